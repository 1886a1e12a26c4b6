/** 6.5p7, 6.7.3p6 and 6.3.2.3p7: whether an lvalue's type may be used for the object that is there. */

import type { Block } from "../../../memory-model/block.js";
import type { Stamp } from "../../../memory-model/effective-types.js";
import { type Path, UNSTAMPED } from "../../../memory-model/effective-types.js";
import type { Clash } from "../../../memory-model/paths.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { contains, firstQualified, offsetWithin, qualifiersAt, type Shape } from "../../../memory-model/shape.js";
import { CONST, VOLATILE } from "../../../memory-model/types.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import type { Machine } from "../machine/machine.js";
import type { Access } from "./access.js";
import { checkAlignment } from "./bounds.js";

/** 6.5p7: an access through a pointer must be aligned, and must suit the declaration of the object if it has one. */
export function checkLvalue(machine: Machine, access: Access, pointer: Pointer, writes: boolean): void {
  const { block, offset } = pointer;
  const { shape, alignment } = block.origin;
  const { claim, enclosing } = access;
  if ((offset | alignment) & (access.alignment - 1))
    checkAlignment(machine, pointer, claim?.type ?? access.type, access.alignment);
  // GNU's empty structs have no bytes, so no object is accessed.
  if (shape === null || access.size === 0) return;
  const start = offset + access.offset;
  const absent =
    enclosing && offsetWithin(shape, start, enclosing) < 0
      ? enclosing
      : claim && !contains(shape, offset, claim)
        ? claim
        : null;
  if (absent) tolerate(machine, "strict-aliasing", { at: machine, block, offset, used: absent, writes, stored: null });
  if (shape.anyQualifiers === 0) return;
  if (writes && qualifiersAt(shape, start) & CONST) checkWritable(machine, block, start, access.size);
  if (!access.isVolatile) checkNotVolatile(machine, block, start, access.size);
}

/** 6.7.3p6: what is defined `volatile` is accessed as that, which the library does only in its atomic functions. */
export function checkNotVolatile(machine: Machine, block: Block, start: number, size: number): void {
  const offset = firstQualified(block.origin.shape, start, size, VOLATILE);
  if (offset < 0) return;
  // A compiler makes the accesses of a library function whatever the qualifiers.
  const form = machine.actor === null ? {} : ({ risk: "low" } as const);
  tolerate(machine, "non-volatile-access", { at: machine, block, offset, size: offset === start ? size : 1 }, form);
}

/** 6.7.3p6, 6.4.5p7, 6.2.4p8: constants, string literals, temporaries and the library's own results are not modified. */
export function checkWritable(machine: Machine, block: Block, offset: number, size: number): void {
  const { storage, readOnly, shape } = block.origin;
  const constant = readOnly ? offset : firstQualified(shape, offset, size, CONST);
  if (constant < 0) return;
  const facts = { at: machine, block, offset: readOnly ? 0 : constant, size: readOnly ? block.size : 1 };
  if (storage === "string-literal") throw undefinedBehaviour("modify-string-literal", facts);
  if (storage !== "temporary") throw undefinedBehaviour(shape ? "modify-const" : "modify-library-result", facts);
  tolerate(machine, "modify-temporary", facts);
}

/** 6.5p6: where no declaration settles the effective type, a scalar access must suit every store that it overlaps. */
export function checkStamps(machine: Machine, access: Access, block: Block, offset: number, writes: boolean): void {
  const { path, size } = access;
  if (!block.origin.stamped || path === null || (offset % 2 === 1 && size > 1 && !path.isBitField)) return;
  const end = Math.min(offset + size, block.size);
  for (let at = offset & ~1, passed = UNSTAMPED; at < end; at += 2) {
    const stamp = machine.memory.stampAt(block, at);
    if (stamp !== passed) checkStamp(machine, path, stamp, block, offset, writes);
    passed = stamp;
  }
}

/** 6.5p6-7 for allocated storage, and the rulings on unions. A store is checked only under `--strict-unions`. */
export function checkStamp(
  machine: Machine,
  path: Path,
  stamp: number,
  block: Block,
  offset: number,
  writes: boolean,
): void {
  const { stamps } = machine.executable;
  const clash = stamps.clash(path, stamp, block.origin.shape !== null);
  if (!clash) return;
  const { path: stored, location } = stamps.byNumber[stamp] as Stamp & { path: Path };
  const id = idOfClash(clash, path, stored, block);
  if (writes && id !== "inactive-union-member") return;
  const as = clash === "claim" ? (stored.claim as Shape) : stored.shape;
  const used = clash === "claim" || path.throughUnion ? (path.claim as Shape) : path.shape;
  // As in GCC, -fno-strict-aliasing covers unions too.
  tolerate(
    machine,
    id,
    { at: machine, block, offset, used, writes, stored: { as, location } },
    { also: "strict-aliasing" },
  );
}

export function idOfClash(
  clash: Clash,
  used: Path,
  stored: Path,
  block: Block,
): "inactive-union-member" | "strict-aliasing" {
  const inUnion = clash === "type" && !used.throughUnion && (block.origin.shape !== null || stored.throughUnion);
  return inUnion ? "inactive-union-member" : "strict-aliasing";
}

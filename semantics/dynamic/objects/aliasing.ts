/** 6.5p7, 6.7.3p6 and 6.3.2.3p7: whether an lvalue's type may be used for the object that is there. */
import type { Block } from "../../../memory-model/block.js";
import { claimsAgree, type Path, shareUnion, UNSTAMPED } from "../../../memory-model/effective-types.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { contains, mayAlias, qualifiersAt, type Shape, shapeOf } from "../../../memory-model/shape.js";
import { CONST, VOLATILE } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Machine } from "../machine/machine.js";
import type { Access } from "./access.js";
import { checkAlignment } from "./bounds.js";

/** 6.5p7: an access through a pointer must be aligned, and must suit the declaration of the object if it has one. */
export function checkLvalue(machine: Machine, access: Access, pointer: Pointer, writes: boolean): void {
  const { block, offset } = pointer;
  const { shape, alignment } = block.origin;
  const { claim } = access;
  if ((offset | alignment) & (access.alignment - 1))
    checkAlignment(machine, pointer, claim?.type ?? access.type, access.alignment);
  // GNU's empty structs have no bytes, so no object is accessed.
  if (shape === null || access.size === 0) return;
  if (claim && !contains(shape, offset, claim) && !machine.allows("strict-aliasing"))
    throw undefinedBehaviour("strict-aliasing", { at: machine, block, offset, used: claim, writes, stored: null });
  if (shape.anyQualifiers !== 0) checkQualifiers(machine, access, block, offset + access.offset, writes);
}

/** 6.7.3p6: what is defined `const` is not modified, and what is defined `volatile` is accessed as that. */
function checkQualifiers(
  machine: Machine,
  { place, size }: Access,
  block: Block,
  offset: number,
  writes: boolean,
): void {
  const defined = qualifiersAt(block.origin.shape as Shape, offset);
  if (writes && defined & CONST) checkWritable(machine, block, offset, size);
  const dropsVolatile = defined & VOLATILE && place && !(shapeOf(place.type).anyQualifiers & VOLATILE);
  if (dropsVolatile && !machine.allows("non-volatile-access"))
    throw undefinedBehaviour("non-volatile-access", { at: machine, block, offset, size });
}

/** 6.7.3p6, 6.4.5p7, 6.2.4p8: constants, string literals, temporaries and the library's own results are not modified. */
export function checkWritable(machine: Machine, block: Block, offset: number, size: number): void {
  const { storage, readOnly, shape } = block.origin;
  const constant = readOnly ? offset : firstConstant(shape, offset, size);
  if (constant < 0 || (storage === "temporary" && machine.allows("modify-temporary"))) return;
  const facts = { at: machine, block, offset: readOnly ? 0 : constant, size: readOnly ? block.size : 1 };
  if (storage === "string-literal") throw undefinedBehaviour("modify-string-literal", facts);
  if (storage === "temporary") throw undefinedBehaviour("modify-temporary", facts);
  throw undefinedBehaviour(shape ? "modify-const" : "modify-library-result", facts);
}

/** The first of some bytes that lies in a `const` member, or -1. */
function firstConstant(shape: Shape | null, offset: number, size: number): number {
  if (!shape || !(shape.anyQualifiers & CONST)) return -1;
  const end = offset + Math.min(size, shape.stride);
  for (let at = offset; at < end; at++) if (qualifiersAt(shape, at) & CONST) return at;
  return -1;
}

/** 6.5p6: where no declaration settles the effective type, a scalar access must suit the stores at both of its ends. */
export function checkStamps(
  machine: Machine,
  { path, size }: Access,
  block: Block,
  offset: number,
  writes: boolean,
): void {
  if (!block.origin.stamped || path === null || offset % 2 === 1) return;
  const first = machine.memory.stampAt(block, offset);
  const last = machine.memory.stampAt(block, offset + size - 1);
  checkStamp(machine, path, first, block, offset, writes);
  if (last !== first) checkStamp(machine, path, last, block, offset, writes);
}

/**
 * Checks the stamps `found` under a struct that is read whole from allocated storage against those of its `layout`.
 * Once a store has claimed that the struct is there, stamps that disagree are left over from an earlier object in the
 * same storage: they mark members that were never written, which may be copied.
 */
export function checkAggregateStamps(
  machine: Machine,
  shape: Shape,
  layout: Uint16Array,
  found: Uint16Array,
  block: Block,
  offset: number,
): void {
  const { byNumber } = machine.executable.stamps;
  const startsScalar = (i: number): boolean => found[i] !== UNSTAMPED && found[i] !== found[i - 1];
  for (let i = 0; i < layout.length; i++) {
    const stored = startsScalar(i) ? byNumber[found[i]].path : null;
    if (stored?.claim && contains(stored.claim, stored.offset - 2 * i, shape)) return;
  }
  for (let i = 0; i < layout.length; i++) {
    const { path } = byNumber[layout[i]];
    if (path && startsScalar(i)) checkStamp(machine, path, found[i], block, offset + 2 * i, false);
  }
}

/** 6.5p6-7 for allocated storage, and the rulings on unions. A store is checked only under `--strict-unions`. */
function checkStamp(machine: Machine, path: Path, stamp: number, block: Block, offset: number, writes: boolean): void {
  const { path: stored, location } = machine.executable.stamps.byNumber[stamp];
  if (stored === null || stored === path || path.throughUnion) return;
  const declared = block.origin.shape !== null;
  const sameScalar = mayAlias(stored.scalar, path.scalar);
  if (sameScalar && (declared || writes || claimsAgree(stored, path))) return;
  if (sameScalar && machine.executable.unions().some((union) => shareUnion(union, stored, path))) return;
  const inUnion = !sameScalar && (declared || stored.throughUnion);
  if (writes && !inUnion) return;
  const id = inUnion ? "inactive-union-member" : "strict-aliasing";
  // As in GCC, -fno-strict-aliasing covers unions too.
  if (machine.allows(id) || machine.allows("strict-aliasing")) return;
  const [as, used] = [stored, path].map((one) => (sameScalar ? (one.claim as Shape) : one.scalar));
  throw undefinedBehaviour(id, { at: machine, block, offset, used, writes, stored: { as, location } });
}

/** 6.5p7, 6.7.3p6 and 6.3.2.3p7: whether an lvalue's type may be used for the object that is there. */
import type { Block } from "../../../memory-model/block.js";
import { claimsAgree, type Path, shareUnion, UNSTAMPED } from "../../../memory-model/effective-types.js";
import { PAGE_MASK, PAGE_SIZE, type Page } from "../../../memory-model/paged/page.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { contains, mayAlias, qualifiersAt, type Shape, shapeOf, subobjectAt } from "../../../memory-model/shape.js";
import { CONST, VOLATILE } from "../../../memory-model/types.js";
import { describeBlock, describeBytes, historyOf } from "../../catalogue/descriptions.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { unqualified } from "../../static/compatibility.js";
import { typeName } from "../../static/type-names.js";
import { checkAlignment } from "../expressions/pointers.js";
import type { Machine } from "../machine/machine.js";
import type { Access } from "./access.js";

/** A struct keeps its typedef name, which may be the only name that it has. */
const nameOf = ({ type }: Shape): string =>
  typeName(type.kind === "record" ? { ...type, qualifiers: 0 } : unqualified(type));

/** Checks an access through a pointer against the object's declaration, if it has one. */
export function checkLvalue(machine: Machine, access: Access, pointer: Pointer, writes: boolean): void {
  const { shape, alignment } = pointer.block.origin;
  if ((pointer.offset | alignment) & (access.alignment - 1))
    checkAlignment(machine, pointer, access.claim?.type ?? access.type, access.alignment);
  if (shape === null) return;
  const within = pointer.offset % shape.stride;
  if (shape !== access.passedShape || within < access.passedFrom || within >= access.passedTo)
    checkDeclared(machine, access, pointer, shape, writes);
}

function checkDeclared(machine: Machine, access: Access, pointer: Pointer, shape: Shape, writes: boolean): void {
  const { block } = pointer;
  const offset = pointer.offset + access.offset;
  const { claim, size } = access;
  // GNU's empty structs have no bytes, so no object is accessed.
  if (size === 0) return;
  if (claim && !contains(shape, pointer.offset, claim) && !machine.allows("strict-aliasing")) {
    const object = describeBytes(block, pointer.offset, Math.min(claim.size, block.size));
    const actual = nameOf(subobjectAt(shape, pointer.offset, Math.min(claim.size, block.size)).shape);
    const notes = historyOf(block, machine.memory);
    throw undefinedBehaviour("strict-aliasing", { object, actual, used: nameOf(claim), writes }, { notes });
  }
  if (shape.anyQualifiers !== 0) {
    const defined = qualifiersAt(shape, offset);
    if (writes && defined & CONST) checkWritable(machine, block, offset, size);
    const dropsVolatile = defined & VOLATILE && !(access.place && shapeOf(access.place.type).anyQualifiers & VOLATILE);
    if (dropsVolatile && access.place && !machine.allows("non-volatile-access")) {
      const notes = historyOf(block, machine.memory);
      throw undefinedBehaviour("non-volatile-access", { object: describeBytes(block, offset, size) }, { notes });
    }
  }
  const within = pointer.offset % shape.stride;
  const anywhere = !claim && (shape.anyQualifiers === 0 || shape.kind === "scalar");
  const [from, to] = anywhere ? [-within, shape.stride - within] : extentOfArray(shape, within, claim);
  access.passedShape = shape;
  access.passedFrom = within + from;
  access.passedTo = within + to;
}

/** How far on either side of `offset` an array of scalars like `claim` reaches; aligned offsets there are all alike. */
function extentOfArray(shape: Shape, offset: number, claim: Shape | null): [number, number] {
  let leaf = shape;
  while (leaf.element) leaf = leaf.element;
  if (leaf.kind === "scalar") return !claim || mayAlias(claim, leaf) ? [-offset, shape.size - offset] : [0, 1];
  if (leaf !== shape) return extentOfArray(leaf, offset % leaf.stride, claim);
  const member = shape.members.find((part) => offset >= part.offset && offset < part.offset + part.size);
  return member && shape.kind === "struct" ? extentOfArray(member.shape, offset - member.offset, claim) : [0, 1];
}

/** Returns only if some bytes of a block that is read-only, or has `const` parts, may be modified. */
export function checkWritable(machine: Machine, block: Block, offset: number, size: number): void {
  const { storage, readOnly, shape, name } = block.origin;
  let constant = readOnly ? offset : -1;
  if (!readOnly && shape && shape.anyQualifiers & CONST) {
    const end = offset + Math.min(size, shape.stride);
    for (let at = offset; at < end && constant < 0; at++) if (qualifiersAt(shape, at) & CONST) constant = at;
  }
  if (constant < 0 || (storage === "temporary" && machine.allows("modify-temporary"))) return;
  const notes = historyOf(block, machine.memory);
  const writer = machine.library.running ? machine.library.name : null;
  if (storage === "string-literal")
    throw undefinedBehaviour("modify-string-literal", { object: describeBlock(block), writer }, { notes });
  if (storage === "temporary") throw undefinedBehaviour("modify-temporary", {}, { notes });
  if (!shape) throw undefinedBehaviour("modify-library-result", { function: name }, { notes });
  const object = readOnly ? describeBlock(block) : describeBytes(block, constant, 1);
  throw undefinedBehaviour("modify-const", { object, writer }, { notes });
}

/** Checks a scalar access against the stamps at both of its ends. */
export function checkStamps(
  machine: Machine,
  access: Access,
  block: Block,
  offset: number,
  page: Page,
  writes: boolean,
): void {
  const index = offset & PAGE_MASK;
  if (index & 1) return;
  const first = page.stampAt(index);
  const last = page.stampAt(Math.min(index + access.size, PAGE_SIZE) - 1);
  if (first !== UNSTAMPED && first !== access.passedStamp) {
    checkStamp(machine, access.path as Path, first, block, offset, writes);
    // Whether a store passes, or a load from a declared object, says nothing of a load from allocated storage.
    if (!writes && block.origin.shape === null) access.passedStamp = first;
  }
  if (last !== UNSTAMPED && last !== first) checkStamp(machine, access.path as Path, last, block, offset, writes);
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
  const [actual, used] = [stored, path].map((one) => nameOf(sameScalar ? (one.claim as Shape) : one.scalar));
  const message = inUnion
    ? `this store of \`${actual}\` chose the active member`
    : `this store gave it the type \`${actual}\``;
  const notes = [...historyOf(block, machine.memory), ...(location ? [{ message, location }] : [])];
  const whole = describeBlock(block);
  const place = offset === 0 ? whole : `offset ${offset} of ${whole}`;
  const object = inUnion ? `${offset === 0 ? "in" : "at"} ${place}` : place;
  throw undefinedBehaviour(id, { object, actual, used, writes }, { notes });
}

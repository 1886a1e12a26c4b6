/**
 * 6.7.3.1: `restrict`. While the block of a restricted pointer runs, a byte that is modified and is accessed through
 * a pointer based on it may not be accessed in any other way.
 *
 * The accesses are recorded in a shadow block of memory, two bytes for each byte of the object: its flags, and a
 * stamp that says where it was last accessed.
 */
import { type Block, NOWHERE, Origin } from "../../memory-model/block.js";
import { cons, itemsOf, type List } from "../../memory-model/list.js";
import type { Location, Note } from "../../memory-model/location.js";
import { PAGE_MASK } from "../../memory-model/page.js";
import { type Basis, type Pointer, UNKNOWN_BASIS } from "../../memory-model/pointer.js";
import { CONST, RESTRICT } from "../../memory-model/types.js";
import { Bytes, type Value } from "../../memory-model/values.js";
import { undefinedBehaviour } from "../catalogue/index.js";
import { selectionOf } from "../core/lvalues.js";
import type { Expression, Place } from "../core/terms.js";
import { describeBytes } from "./descriptions.js";
import type { Lowering } from "./lowering.js";
import type { Machine } from "./machine.js";
import { compute, type Operation } from "./operation.js";
import { type Holder, isRestricted, type RestrictedPointer, restrictedPointersIn } from "./restricted-pointers.js";
import type { Local } from "./routine.js";

export interface Restriction {
  readonly pointer: RestrictedPointer;
  /** How deep the pointer's block is: in calls, and then in scopes. A static pointer's is 0. */
  readonly callDepth: number;
  readonly scopeDepth: number;
  readonly target: Block;
  readonly shadow: Block;
}

const SHADOW = new Origin("restriction", "restrict", null, 1, false, null);
const BASED = 1;
const OTHER = 2;
const MODIFIED = 4;

function isBasedOn(basis: Basis | null, restriction: Restriction): boolean {
  for (let rest = basis; rest; rest = rest.next) if (rest.restriction === restriction.shadow) return true;
  return false;
}

/** `value`, which yields what is assigned to `place`, made to be based on the restricted pointers there. */
export function restrictingAssignment(lower: Lowering, place: Place, term: Expression, value: Operation): Operation {
  const { base, offset } = selectionOf(place);
  const holder = base.kind === "local" ? base.variable : base.kind === "static" ? base.object : null;
  return holder ? restricting(lower, holder, offset, term, value, true) : value;
}

/** The same for a value that is stored at `offset` in `holder`. */
export function restricting(
  lower: Lowering,
  holder: Holder,
  offset: number,
  term: Expression,
  value: Operation,
  assigned: boolean,
): Operation {
  const followed = "slot" in holder ? isRestricted(lower.local(holder)) : holder.type.qualifiers & RESTRICT;
  if (!followed || (term.type.kind !== "pointer" && term.type.kind !== "record")) return value;
  const depth = "slot" in holder ? lower.depthOf(holder) : 0;
  return compute(term, [value], (machine: Machine, stored: Value) =>
    restrictTo(machine, holder, depth, stored, assigned, offset),
  );
}

/** The value that `holder` takes when `value` is stored at `offset` in it; `assigned` tells that from initializing. */
export function restrictTo(
  machine: Machine,
  holder: Holder,
  scopeDepth: number,
  value: Value,
  assigned: boolean,
  offset = 0,
): Value {
  const pointers = restrictedPointersIn(holder);
  if (!(value instanceof Bytes)) {
    const pointer = pointers.find((each) => each.offset === offset);
    return pointer ? basedOn(machine, pointer, scopeDepth, value as Pointer, assigned) : value;
  }
  const parts = value.pointers?.slice();
  if (!parts) return value;
  for (const pointer of pointers) {
    const start = pointer.offset - offset;
    const member = parts[start];
    if (member) parts.fill(basedOn(machine, pointer, scopeDepth, member, assigned), start, start + pointer.type.size);
  }
  return new Bytes(value.data, value.known, parts, value.stamps, value.source);
}

function basedOn(
  machine: Machine,
  pointer: RestrictedPointer,
  scopeDepth: number,
  value: Pointer,
  assigned: boolean,
): Pointer {
  if (value.block === NOWHERE || !machine.memory.isAlive(value.block)) return value;
  const callDepth = "slot" in pointer.holder ? machine.frame.depth : 0;
  const active = itemsOf(machine.restrictions).filter((other) => other.target === value.block);
  let own = active.find((other) => other.pointer === pointer && other.callDepth === callDepth);
  if (own && isBasedOn(value.basis, own)) return value;
  const sources = active.filter((other) => isBasedOn(value.basis, other));
  const peer = sources.find((other) => (other.callDepth - callDepth || other.scopeDepth - scopeDepth) >= 0);
  if (assigned && peer && !machine.allows("restrict-assignment"))
    throw undefinedBehaviour(
      "restrict-assignment",
      { to: pointer.name, from: peer.pointer.name },
      { notes: [pointer, peer.pointer].map(declarationOf) },
    );
  if (!own) {
    const shadow = machine.memory.allocate(2 * value.block.size, SHADOW, false);
    machine.memory.liveBytes -= shadow.size;
    own = { pointer, callDepth, scopeDepth, target: value.block, shadow };
    machine.watch(machine.footprint, cons(own, machine.restrictions));
  }
  let basis = isUnknown(value.basis) ? UNKNOWN_BASIS : null;
  for (const { shadow } of [...sources, own]) basis = { restriction: shadow, next: basis };
  return value.basedOn(basis);
}

function isUnknown(basis: Basis | null): boolean {
  return basis !== null && (basis === UNKNOWN_BASIS || isUnknown(basis.next));
}

/** The block of a restricted local has ended. Its restrictions are the latest, apart from those of outer pointers. */
export function endRestriction(machine: Machine, local: Local): void {
  const { depth } = machine.frame;
  const kept: Restriction[] = [];
  let rest = machine.restrictions;
  for (; rest && (rest.head.callDepth >= depth || rest.head.callDepth === 0); rest = rest.tail) {
    const { pointer, shadow } = rest.head;
    if (pointer.holder !== local.variable) kept.push(rest.head);
    else {
      machine.memory.liveBytes += shadow.size;
      machine.memory.release(shadow, null);
    }
  }
  machine.watch(
    machine.footprint,
    kept.reduceRight<List<Restriction>>((tail, head) => cons(head, tail), rest),
  );
}

export function checkRestrictions(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  writes: boolean,
): void {
  for (let rest = machine.restrictions; rest; rest = rest.tail) {
    const restriction = rest.head;
    if (restriction.target !== pointer.block) continue;
    const based = isBasedOn(pointer.basis, restriction);
    if (!based && isUnknown(pointer.basis)) continue;
    record(machine, restriction, offset, size, (based ? BASED : OTHER) | (writes ? MODIFIED : 0));
  }
}

function record(machine: Machine, restriction: Restriction, offset: number, size: number, flags: number): void {
  const { memory, executable } = machine;
  const { shadow } = restriction;
  const toConst = (restriction.pointer.type.referenced.qualifiers & CONST) !== 0;
  const forbidden = BASED | MODIFIED | (toConst ? 0 : OTHER);
  let stamp = -1;
  for (let at = 2 * offset; at < 2 * (offset + size); at += 2) {
    const index = at & PAGE_MASK;
    const seen = memory.page(shadow, at);
    const before = seen.bytes[seen.data + index];
    if ((before | flags) === before) continue;
    if (((before | flags) & forbidden) === forbidden && !machine.allows("restrict-violation"))
      throw violation(
        restriction,
        offset,
        size,
        flags,
        before,
        executable.stamps.byNumber[seen.stampAt(index)].location,
      );
    const page = memory.writablePage(shadow, at);
    if (stamp < 0) stamp = executable.stamps.number(null, machine.location);
    page.bytes[page.data + index] = before | flags;
    page.bytes[page.known + index] = 0xff;
    page.stamp(index, 2, stamp);
  }
}

function declarationOf({ name, location }: RestrictedPointer): Note {
  return { message: `\`${name}\` is declared \`restrict\` here`, location };
}

function violation(
  restriction: Restriction,
  offset: number,
  size: number,
  flags: number,
  before: number,
  earlier: Location | null,
): unknown {
  const { name } = restriction.pointer;
  const way = before & BASED ? `through \`${name}\`` : `without \`${name}\``;
  const notes = [declarationOf(restriction.pointer)];
  if (earlier)
    notes.push({ message: `it is ${before & MODIFIED ? "modified" : "read"} ${way} here`, location: earlier });
  const object = describeBytes(restriction.target, offset, size);
  return undefinedBehaviour(
    "restrict-violation",
    { object, pointer: name, alone: ((before | flags) & OTHER) === 0 },
    { notes },
  );
}

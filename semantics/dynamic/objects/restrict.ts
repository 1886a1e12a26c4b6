/**
 * 6.7.3.1: `restrict`. While the block of a restricted pointer runs, a byte that is modified and is accessed through
 * a pointer based on it may not be accessed in any other way.
 *
 * The accesses are recorded in a shadow block of memory. It has a pair of bytes for each byte of the object, whose
 * stamp says where that was last accessed, and after those a byte of flags for each.
 */
import { Map as ImmutableMap } from "immutable";
import { type Block, NOWHERE, Origin } from "../../../memory-model/block.js";
import { UNSTAMPED } from "../../../memory-model/effective-types.js";
import { cons, itemsOf, type List } from "../../../memory-model/list.js";
import { type Basis, type Pointer, UNKNOWN_BASIS } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import { CONST, RESTRICT } from "../../../memory-model/types.js";
import { Bytes, type Value } from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { selectionOf } from "../../core/lvalues.js";
import type { Variable } from "../../core/program.js";
import type { Expression, Place } from "../../core/terms.js";
import { qualifiersOf } from "../../static/compatibility.js";
import type { Lowering } from "../code/lowering.js";
import { compute, type Operation } from "../code/operation.js";
import type { Local } from "../code/routine.js";
import { rule } from "../code/rule.js";
import type { Machine } from "../machine/machine.js";
import { type Holder, isRestricted, type RestrictedPointer, restrictedPointersIn } from "./restricted-pointers.js";

export interface Restriction {
  readonly pointer: RestrictedPointer;
  /** How deep the pointer's block is: in calls, and then in scopes. A static pointer's is 0. */
  readonly callDepth: number;
  readonly scopeDepth: number;
  readonly target: Block;
  readonly shadow: Block;
  /** Where the pointer is stored, if a store there need not name it. */
  readonly home: Pointer | null;
}

type Site = Pick<Restriction, "pointer" | "callDepth" | "scopeDepth" | "home">;

const SHADOW = new Origin("restriction", "restrict", null, 1, false, null);
const [BYTE, PAIR, QUARTET] = [1, 2, 4].map(
  (size): IntegerType => ({
    kind: "integer",
    rank: "_BitInt",
    signed: false,
    width: 8 * size,
    size,
    alignment: 1,
    qualifiers: 0,
  }),
);
const BASED = 1;
const OTHER = 2;
const MODIFIED = 4;

function isBasedOn(basis: Basis | null, restriction: Restriction): boolean {
  for (let rest = basis; rest; rest = rest.next) if (rest.restriction === restriction.shadow) return true;
  return false;
}

/** A pointer that walks a linked structure leaves a restriction on each node. Those past the first few are indexed. */
const UNINDEXED = 8;
type Index = ImmutableMap<number, List<Restriction>>;
const indices = new WeakMap<NonNullable<List<Restriction>>, Index>();

function indexOf(restrictions: List<Restriction>): Index {
  const pending = [];
  let rest = restrictions;
  for (; rest && !indices.has(rest); rest = rest.tail) pending.push(rest);
  let index: Index = (rest && indices.get(rest)) ?? ImmutableMap();
  for (const link of pending.reverse()) {
    index = index.update(link.head.target.serial, (others) => cons(link.head, others ?? null));
    indices.set(link, index);
  }
  return index;
}

/** The latest comes first. */
function restrictionsOn({ restrictions }: Machine, target: Block): Restriction[] {
  const found: Restriction[] = [];
  let rest = restrictions;
  for (let count = 0; rest; rest = rest.tail) {
    if (rest.head.target === target) found.push(rest.head);
    if (++count === UNINDEXED) return found.concat(indexedOn(rest.tail, target));
  }
  return found;
}

function indexedOn(restrictions: List<Restriction>, target: Block): Restriction[] {
  return itemsOf(indexOf(restrictions).get(target.serial) ?? null).filter((each) => each.target === target);
}

/** `value`, which yields what is assigned to `place`, made to be based on the restricted pointers there. */
export function restrictingAssignment(lower: Lowering, place: Place, term: Expression, value: Operation): Operation {
  const { base, offset } = selectionOf(place);
  const holder = base.kind === "local" ? base.variable : base.kind === "static" ? base.object : null;
  return holder ? restricting(lower, holder, offset, term, value, true) : value;
}

export const BASING = rule("give a restricted pointer its value", "6.7.3.1p3");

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
  return compute(BASING, term, [value], (machine: Machine, stored: Value) =>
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
  const isLocal = "slot" in holder;
  const site = (pointer: RestrictedPointer): Site => ({
    pointer,
    callDepth: isLocal ? machine.frame.depth : 0,
    scopeDepth: isLocal && isInBody(machine, holder) ? 0 : scopeDepth,
    home: homeOf(machine, holder),
  });
  if (!(value instanceof Bytes)) {
    const pointer = pointers.find((each) => each.offset === offset);
    return pointer ? basedOn(machine, site(pointer), value as Pointer, assigned) : value;
  }
  const parts = value.pointers?.slice();
  if (!parts) return value;
  for (const pointer of pointers) {
    const start = pointer.offset - offset;
    const member = parts[start];
    if (member) parts.fill(basedOn(machine, site(pointer), member, assigned), start, start + pointer.type.size);
  }
  return new Bytes(value.data, value.known, parts, value.stamps, value.source);
}

/** 6.7.3.1p2: the body of a function is also the block of its parameters, whose depth is 0. */
function isInBody({ frame }: Machine, variable: Variable): boolean {
  const body = frame.routine.symbol.definition?.body;
  return body?.kind === "block" && body.variables.includes(variable);
}

function homeOf({ frame, executable }: Machine, holder: Holder): Pointer | null {
  if (!("slot" in holder)) return executable.pointerToObject(holder);
  const local = frame.routine.locals.get(holder);
  return local?.escapes ? (frame.slots[local.slot] as Pointer) : null;
}

/** 6.7.3.1p4: `value` as the restricted pointer at `site` holds it. It may come only from one of an outer block. */
export function basedOn(machine: Machine, site: Site, value: Pointer, assigned: boolean): Pointer {
  if (value.block === NOWHERE || !machine.memory.isAlive(value.block)) return value;
  const { pointer, callDepth, scopeDepth } = site;
  const active = restrictionsOn(machine, value.block);
  let own = active.find((other) => other.pointer === pointer && other.callDepth === callDepth);
  if (own && isBasedOn(value.basis, own)) return value;
  const peer = active.find(
    (other) => isBasedOn(value.basis, other) && (other.callDepth - callDepth || other.scopeDepth - scopeDepth) >= 0,
  );
  if (assigned && peer && !machine.allows("restrict-assignment"))
    throw undefinedBehaviour("restrict-assignment", { to: pointer, from: peer.pointer });
  if (!own) {
    const shadow = machine.memory.allocate(3 * value.block.size, SHADOW, true);
    own = { pointer, callDepth, scopeDepth, home: site.home, target: value.block, shadow };
    machine.restrictions = cons(own, machine.restrictions);
  }
  return value.basedOn({ restriction: own.shadow, next: stillInForce(machine, value.basis) });
}

/** Without the restricted pointers whose blocks have ended. Those of other threads stay. */
function stillInForce(machine: Machine, basis: Basis | null): Basis | null {
  const shadows: Block[] = [];
  for (let rest = basis; rest && rest !== UNKNOWN_BASIS; rest = rest.next)
    if (machine.memory.isAlive(rest.restriction)) shadows.push(rest.restriction);
  return shadows.reduceRight<Basis | null>(
    (next, restriction) => ({ restriction, next }),
    isUnknown(basis) ? UNKNOWN_BASIS : null,
  );
}

export function isUnknown(basis: Basis | null): boolean {
  return basis !== null && (basis === UNKNOWN_BASIS || isUnknown(basis.next));
}

/** The block of a restricted local has ended. */
export function endRestriction(machine: Machine, local: Local): void {
  endRestrictionsOf(machine, local.variable, machine.frame.depth);
}

/** Those of `holder` are the latest, apart from those of other pointers that are as deep in calls, or static. */
export function endRestrictionsOf(machine: Machine, holder: Holder | string, depth: number): void {
  const kept: Restriction[] = [];
  let rest = machine.restrictions;
  let untouched = rest;
  for (let link = rest; link && (link.head.callDepth >= depth || link.head.callDepth === 0); link = link.tail)
    if (link.head.pointer.holder === holder) untouched = link.tail;
  for (; rest && rest !== untouched; rest = rest.tail) {
    const { pointer, shadow } = rest.head;
    if (pointer.holder !== holder) kept.push(rest.head);
    else machine.memory.release(shadow, null);
  }
  machine.restrictions = kept.reduceRight<List<Restriction>>((tail, head) => cons(head, tail), rest);
}

/** 6.7.3.1p4: a byte that is modified, and is accessed through a restricted pointer, is accessed through no other. */
export function checkRestrictions(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  writes: boolean,
): void {
  for (const restriction of restrictionsOn(machine, pointer.block)) {
    const based = isBasedOn(pointer.basis, restriction);
    if (!based && (isUnknown(pointer.basis) || wasOverwritten(machine, restriction))) continue;
    record(machine, restriction, offset, size, (based ? BASED : OTHER) | (writes ? MODIFIED : 0));
  }
}

/** Whether the pointer was given a value through its address. What is derived from that value bears no mark. */
function wasOverwritten({ memory }: Machine, restriction: Restriction): boolean {
  const { home, pointer, target } = restriction;
  const held = home && memory.load(home.block, home.offset, pointer.type.size).pointers?.[0];
  return held?.block === target && !isBasedOn(held.basis, restriction);
}

function record(machine: Machine, restriction: Restriction, offset: number, size: number, flags: number): void {
  const { memory } = machine;
  const { stamps } = machine.executable;
  const { shadow, pointer, target: block } = restriction;
  const start = 2 * block.size;
  const everywhere = flags * 0x01010101;
  let at = offset;
  // Most accesses have been made before.
  while (
    at + 4 <= offset + size &&
    ((memory.loadScalar(shadow, start + at, QUARTET, null) as number) & everywhere) === everywhere
  )
    at += 4;
  for (let stamp = -1; at < offset + size; at++) {
    const before = memory.loadScalar(shadow, start + at, BYTE, null) as number;
    const after = before | flags;
    if (after === before) continue;
    const forbidden = BASED | MODIFIED | (qualifiersOf(pointer.type.referenced) & CONST ? 0 : OTHER);
    if ((after & forbidden) === forbidden && !machine.allows("restrict-violation")) {
      const { location } = stamps.byNumber[memory.stampAt(shadow, 2 * at)];
      const earlier = { writes: (before & MODIFIED) !== 0, isBased: (before & BASED) !== 0, location };
      const alone = (after & OTHER) === 0;
      throw undefinedBehaviour("restrict-violation", { at: machine, block, offset, size, pointer, alone, earlier });
    }
    if (stamp < 0) stamp = stamps.number(null, machine.frame.location);
    memory.storeScalar(shadow, start + at, BYTE, after, UNSTAMPED);
    memory.storeScalar(shadow, 2 * at, PAIR, 0, stamp);
  }
}

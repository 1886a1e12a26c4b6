/**
 * 6.7.3.1: `restrict`. While the block of a restricted pointer runs, a byte that is modified and is accessed through
 * a pointer based on it may not be accessed in any other way.
 *
 * The accesses are recorded in a shadow block of memory. It has a pair of bytes for each byte of the object, whose
 * stamp says where that was last accessed, and after those a byte of flags for each. Its last byte is set while the
 * promise does not bind yet. The accesses of every thread count.
 */

import { Map as ImmutableMap } from "immutable";
import { type Block, NOWHERE, Origin } from "../../../memory-model/block.js";
import { UNSTAMPED } from "../../../memory-model/effective-types.js";
import { cons, itemsOf, type List } from "../../../memory-model/list.js";
import { type Basis, type Pointer, UNKNOWN_BASIS } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import { CONST, RESTRICT } from "../../../memory-model/types.js";
import { Bytes, type Value } from "../../../memory-model/values.js";
import { tolerate } from "../../catalogue/index.js";
import { samePlace } from "../../concurrency/state.js";
import { selectionOf } from "../../core/lvalues.js";
import type { Variable } from "../../core/program.js";
import type { Expression, Place } from "../../core/terms.js";
import { qualifiersOf } from "../../static/compatibility.js";
import type { Lowering } from "../code/lowering.js";
import { compute, type Operation } from "../code/operation.js";
import type { Local } from "../code/routine.js";
import { rule } from "../code/rule.js";
import type { Machine } from "../machine/machine.js";
import { bears, heldAt, isMark } from "./restrict-marks.js";
import { type Holder, isRestricted, type RestrictedPointer, restrictedPointersIn } from "./restricted-pointers.js";

export interface Restriction {
  readonly pointer: RestrictedPointer;
  /** How deep the pointer's block is: in calls, and then in scopes. A static pointer's is 0. */
  readonly callDepth: number;
  readonly scopeDepth: number;
  readonly target: Block;
  readonly shadow: Block;
  /** What the pointers that are based on it bear: its shadow, or else the mark of a pointer in memory. */
  readonly mark: Block;
  /** Where the pointer is stored, if a store there need not name it. */
  readonly home: Pointer | null;
}

export type Site = Pick<Restriction, "pointer" | "callDepth" | "scopeDepth" | "home">;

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
export const MODIFIED = 4;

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

/** Those of this thread come first, the latest before the others. */
export function restrictionsOn(
  { restrictions, threads }: Machine,
  target: Block,
  of: "this thread" | "every thread",
): Restriction[] {
  const found = restrictionsAmong(restrictions, target);
  if (of === "every thread" && threads?.active)
    threads.all.forEach((thread, number) => {
      if (number !== threads.current && thread.state === "running")
        found.push(...restrictionsAmong(thread.restrictions, target));
    });
  return found;
}

function restrictionsAmong(restrictions: List<Restriction>, target: Block): Restriction[] {
  const found: Restriction[] = [];
  let rest = restrictions;
  for (let count = 0; rest; rest = rest.tail) {
    if (rest.head.target === target) found.push(rest.head);
    if (++count === UNINDEXED) return found.concat(indexedOn(rest.tail, target));
  }
  return found;
}

export function hasRestrictions({ restrictions, threads }: Machine): boolean {
  return (
    restrictions !== null || (threads?.active === true && threads.all.some((thread) => thread.restrictions !== null))
  );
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
  const site = (pointer: RestrictedPointer): Site => siteOf(machine, pointer, scopeDepth, homeOf(machine, holder));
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
  return new Bytes(value.data, value.known, parts, value.stamps);
}

/** For a pointer of the running call, whose holder is declared in a scope of this depth. */
export function siteOf(machine: Machine, pointer: RestrictedPointer, scopeDepth: number, home: Pointer | null): Site {
  const holder = pointer.holder as Holder;
  if (!("slot" in holder)) return { pointer, callDepth: 0, scopeDepth: 0, home };
  return { pointer, callDepth: machine.frame.depth, scopeDepth: isInBody(machine, holder) ? 0 : scopeDepth, home };
}

/** 6.7.3.1p2: the body of a function is also the block of its parameters, whose depth is 0. */
function isInBody({ frame }: Machine, variable: Variable): boolean {
  const body = frame.routine.symbol.definition?.body;
  return body?.kind === "block" && body.variables.includes(variable);
}

function homeOf({ frame, executable, threads }: Machine, holder: Holder): Pointer | null {
  if (!("slot" in holder))
    return threads?.localOf(executable.pointerToObject(holder)) ?? executable.pointerToObject(holder);
  const local = frame.routine.locals.get(holder);
  return local?.escapes ? (frame.slots[local.slot] as Pointer) : null;
}

/** 6.7.3.1p3: `value` as the restricted pointer at `site` holds it. */
export function basedOn(machine: Machine, site: Site, value: Pointer, assigned: boolean): Pointer {
  const { memory } = machine;
  if (value.block === NOWHERE || !memory.isAlive(value.block)) return value;
  const { pointer, callDepth, home } = site;
  const own = restrictionsOn(machine, value.block, callDepth === 0 ? "every thread" : "this thread").find(
    (other) => other.pointer === pointer && other.callDepth === callDepth && other.home?.block === home?.block,
  );
  if (own && bears(value, own.mark)) return value;
  if (assigned) checkAssignment(machine, site, value);
  const { mark } = own ?? begin(machine, site, value.block, null);
  // The restricted pointers whose blocks have ended are dropped.
  return value.basedOn({
    restriction: mark,
    next: keptOf(value.basis, (other) => memory.isAlive(other) || isMark(other)),
  });
}

/** 6.7.3.1p4: what is assigned to a restricted pointer may be based on another only if that is of an outer block. */
export function checkAssignment(
  machine: Machine,
  { pointer, callDepth, scopeDepth, home }: Site,
  value: Pointer,
): void {
  const isPeer = (other: Restriction): boolean =>
    bears(value, other.mark) &&
    !other.pointer.isIndirect &&
    !(isMark(other.mark) && (samePlace(home ?? undefined, other.home as Pointer) || hasLapsed(machine, other))) &&
    (other.callDepth - callDepth || other.scopeDepth - scopeDepth) >= 0;
  const peer = restrictionsOn(machine, value.block, "this thread").find(isPeer);
  if (peer) tolerate(machine, "restrict-assignment", { to: pointer, from: peer.pointer });
}

/** Starts to record the accesses to `target`. The promise of a pointer that has a `mark` of its own does not bind yet. */
export function begin(machine: Machine, site: Site, target: Block, mark: Block | null): Restriction {
  machine.observer.promiseBegins(target);
  const shadow = machine.memory.allocate(3 * target.size + 1, SHADOW, true);
  if (mark) machine.memory.storeScalar(shadow, shadow.size - 1, BYTE, 1, UNSTAMPED);
  const restriction = { ...site, target, shadow, mark: mark ?? shadow };
  machine.restrictions = cons(restriction, machine.restrictions);
  return restriction;
}

function binds({ memory }: Machine, { shadow, mark }: Restriction): boolean {
  return mark === shadow || memory.loadScalar(shadow, shadow.size - 1, BYTE, null) === 0;
}

export function bind(machine: Machine, restriction: Restriction): void {
  const { shadow } = restriction;
  if (!binds(machine, restriction)) machine.memory.storeScalar(shadow, shadow.size - 1, BYTE, 0, UNSTAMPED);
}

/** With only the marks that `keeps` accepts. A basis that is unknown stays so. */
export function keptOf(basis: Basis | null, keeps: (mark: Block) => boolean): Basis | null {
  const marks: Block[] = [];
  for (let rest = basis; rest && rest !== UNKNOWN_BASIS; rest = rest.next)
    if (keeps(rest.restriction)) marks.push(rest.restriction);
  return marks.reduceRight<Basis | null>(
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
  for (const restriction of restrictionsOn(machine, pointer.block, "every thread")) {
    const way = wayOfAccess(machine, restriction, pointer);
    if (way !== null) record(machine, restriction, offset, size, way | (writes ? MODIFIED : 0));
  }
}

/** The flag that an access through `pointer` leaves for a restriction; null if it is not recorded. */
export function wayOfAccess(machine: Machine, restriction: Restriction, pointer: Pointer): number | null {
  if (bears(pointer, restriction.mark)) return binds(machine, restriction) ? BASED : 0;
  return isUnknown(pointer.basis) || hasLapsed(machine, restriction) ? null : OTHER;
}

/** The flags that no byte may have all of. */
export function forbiddenBy({ pointer }: Restriction): number {
  return BASED | MODIFIED | (qualifiersOf(pointer.type.referenced) & CONST ? 0 : OTHER);
}

/** Whether the pointer has been given a value that does not bear its mark, so that what is based on it cannot be told. */
export function hasLapsed(machine: Machine, { home, pointer, target, mark }: Restriction): boolean {
  const held = home && heldAt(machine, home, pointer.type);
  return isMark(mark) ? !held || !bears(held, mark) : held?.block === target && !bears(held, mark);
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
    const forbidden = forbiddenBy(restriction);
    if ((after & forbidden) === forbidden) {
      const { location } = stamps.byNumber[memory.stampAt(shadow, 2 * at)];
      const earlier = { writes: (before & MODIFIED) !== 0, isBased: (before & BASED) !== 0, location };
      const alone = (after & OTHER) === 0;
      const form = machine.actor === null ? {} : ({ also: "overlapping-copy" } as const);
      tolerate(machine, "restrict-violation", { at: machine, block, offset, size, pointer, alone, earlier }, form);
    }
    if (stamp < 0) stamp = stamps.number(null, machine.frame.location);
    memory.storeScalar(shadow, start + at, BYTE, after, UNSTAMPED);
    memory.storeScalar(shadow, 2 * at, PAIR, 0, stamp);
  }
}

/**
 * 6.7.3.1: `restrict`. While the block of a restricted pointer runs, a byte that is modified and is accessed through
 * a pointer based on it may not be accessed in any other way.
 *
 * The accesses are recorded in a shadow block of memory, two bytes for each byte of the object: its flags, and a
 * stamp that says where it was last accessed.
 */
import { type Block, NOWHERE, Origin } from "../../memory-model/block.js";
import { cons, itemsOf, type List } from "../../memory-model/list.js";
import type { Location } from "../../memory-model/location.js";
import { PAGE_MASK } from "../../memory-model/page.js";
import { type Basis, type Pointer, UNKNOWN_BASIS } from "../../memory-model/pointer.js";
import { CONST, type PointerType } from "../../memory-model/types.js";
import { undefinedBehaviour } from "../catalogue/index.js";
import type { StaticObject, Variable } from "../core/program.js";
import { describeBytes } from "./descriptions.js";
import type { Machine } from "./machine.js";
import type { Local } from "./routine.js";

export interface Restriction {
  readonly pointer: Variable | StaticObject;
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

/** The value that a restricted pointer takes when `value` is stored in it; `assigned` tells that from initializing. */
export function restrictTo(
  machine: Machine,
  pointer: Variable | StaticObject,
  scopeDepth: number,
  value: Pointer,
  assigned: boolean,
): Pointer {
  if (value.block === NOWHERE || !machine.memory.isAlive(value.block)) return value;
  const callDepth = "slot" in pointer ? machine.frame.depth : 0;
  const active = itemsOf(machine.restrictions).filter((other) => other.target === value.block);
  let own = active.find((other) => other.pointer === pointer && other.callDepth === callDepth);
  if (own && isBasedOn(value.basis, own)) return value;
  const sources = active.filter((other) => isBasedOn(value.basis, other));
  const peer = sources.find((other) => (other.callDepth - callDepth || other.scopeDepth - scopeDepth) >= 0);
  if (assigned && peer && !machine.allows("restrict-assignment"))
    throw undefinedBehaviour("restrict-assignment", { to: pointer.name, from: peer.pointer.name });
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
    if (pointer !== local.variable) kept.push(rest.head);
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
  const toConst = ((restriction.pointer.type as PointerType).referenced.qualifiers & CONST) !== 0;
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

function violation(
  restriction: Restriction,
  offset: number,
  size: number,
  flags: number,
  before: number,
  earlier: Location | null,
): unknown {
  const { name, location } = restriction.pointer;
  const way = before & BASED ? `through \`${name}\`` : `without \`${name}\``;
  const notes = [{ message: `\`${name}\` is declared \`restrict\` here`, location }];
  if (earlier)
    notes.push({ message: `it is ${before & MODIFIED ? "modified" : "read"} ${way} here`, location: earlier });
  const object = describeBytes(restriction.target, offset, size);
  return undefinedBehaviour(
    "restrict-violation",
    { object, pointer: name, alone: ((before | flags) & OTHER) === 0 },
    { notes },
  );
}

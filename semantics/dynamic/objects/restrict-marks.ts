/** 6.7.3.1p3: the marks by which restricted-lvalues.ts knows what is based on a pointer in memory. */

import { type Block, NOWHERE, Origin } from "../../../memory-model/block.js";
import { cons, type List } from "../../../memory-model/list.js";
import type { Basis, Pointer } from "../../../memory-model/pointer.js";
import type { PointerType } from "../../../memory-model/types.js";
import { samePlace } from "../../concurrency/state.js";
import type { Machine } from "../machine/machine.js";
import { begin, bind, hasLapsed, keptOf, type Restriction, restrictionsOn, type Site } from "./restrict.js";

/** A mark is a block that is dead from the start, so that it takes no room and needs no ending. */
const MARK = new Origin("restriction", "mark", null, 1, true, null);

export const isMark = (block: Block): boolean => block.origin === MARK;

/** That of the restricted pointer which held it last. */
function markOf({ basis }: Pointer): Block | null {
  for (let rest = basis; rest; rest = rest.next) if (isMark(rest.restriction)) return rest.restriction;
  return null;
}

export function bears({ basis }: Pick<Pointer, "basis">, mark: Block): boolean {
  for (let rest = basis; rest; rest = rest.next) if (rest.restriction === mark) return true;
  return false;
}

/** The pointer that is stored at `home`, with no access made; undefined if there is none. */
export function heldAt({ memory }: Machine, { block, offset }: Pointer, type: PointerType): Pointer | undefined {
  const isThere = offset >= 0 && offset + type.size <= block.size && memory.isAlive(block);
  return isThere ? (memory.loadScalar(block, offset, type, null) as Pointer | undefined) : undefined;
}

/** `value` as a restricted pointer holds it. If it comes from the `old` value of that pointer, the mark stays the same. */
export function marked(machine: Machine, value: Pointer, old?: Pointer): Pointer {
  if (value.block === NOWHERE) return value;
  let mark = old && markOf(old);
  if (mark && mark === markOf(value)) return value;
  if (!mark || !bears(value, mark)) {
    mark = machine.memory.allocate(0, MARK, false);
    machine.memory.release(mark, null);
  }
  // The marks that no promise in force relies on are dropped, or a value that is handed round would gather them for ever.
  const needed = restrictionsOn(machine, value.block, "every thread").map((restriction) => restriction.mark);
  const next: Basis | null = keptOf(value.basis, (other) => other !== mark && needed.includes(other));
  return value.basedOn({ restriction: mark, next });
}

/** The pointer at `home`. One that got there through an lvalue without `restrict` is given its mark now. */
export function markInPlace(machine: Machine, home: Pointer, type: PointerType): Pointer | undefined {
  const held = heldAt(machine, home, type);
  const { block, offset } = home;
  if (!held || held.block === NOWHERE || markOf(held) || block.origin.readOnly) return held;
  const value = marked(machine, held);
  machine.memory.storeScalar(block, offset, type, value, machine.memory.stampAt(block, offset));
  return value;
}

/** Each access to an object is recorded for every pointer into it that is followed, so one block has only so many. */
const MOST_INTO_ONE_OBJECT = 8;

/** Follows the marked pointer that `site` holds until its block ends. It is bound to its promise if it `isRead`. */
export function promise(machine: Machine, site: Site, value: Pointer, isRead: boolean): void {
  const mark = markOf(value);
  if (!mark || !machine.memory.isAlive(value.block)) return;
  const { callDepth, scopeDepth, home } = site;
  // The identifiers of one block share its record.
  const followed = restrictionsOn(machine, value.block, callDepth === 0 ? "every thread" : "this thread").filter(
    (other) => isMark(other.mark) && other.callDepth === callDepth && other.scopeDepth === scopeDepth,
  );
  const isInForce = (other: Restriction): boolean => !hasLapsed(machine, other);
  let own = followed.find(
    (other) => other.mark === mark && (samePlace(other.home ?? undefined, home as Pointer) || isInForce(other)),
  );
  if (!own) {
    if (followed.filter(isInForce).length >= MOST_INTO_ONE_OBJECT) return;
    machine.restrictions = withoutLapsed(machine, machine.restrictions, 2 * MOST_INTO_ONE_OBJECT);
    own = begin(machine, site, value.block, mark);
  }
  if (isRead) bind(machine, own);
}

/** Looks only at the latest `count`, which is enough to keep a loop from piling them up. */
function withoutLapsed(machine: Machine, restrictions: List<Restriction>, count: number): List<Restriction> {
  if (!restrictions || count === 0) return restrictions;
  const { head, tail } = restrictions;
  const rest = withoutLapsed(machine, tail, count - 1);
  const isSpent = isMark(head.mark) && (!machine.memory.isAlive(head.target) || hasLapsed(machine, head));
  if (!isSpent) return rest === tail ? restrictions : cons(head, rest);
  machine.memory.release(head.shadow, null);
  return rest;
}

/**
 * The shortcut `locksets`: races are ruled out by common locks, and by the creation and joining of threads.
 *
 * What a thread's vector clock knows spreads with every lock, and each way that it can spread is another state. So the
 * plain accesses to a block are assumed to be ordered in one of those two ways, and are recorded with a fork-join epoch
 * and the locks held. Either implies happens-before, so while every conflicting pair passes there is no race. A pair
 * that does not pass refutes the assumption, and the block gets vector clocks; only those ever report a race.
 *
 * While a common lock does all the ordering, it is also assumed to make no difference which thread made an access, and
 * states that differ only in that are merged. An access that shares no lock with such a record refutes this. The same
 * is assumed of what a thread with kin (symmetry.ts) does under no lock, as when workers each fill in some results. Any
 * access that conflicts with that refutes it, but for the thread's own before the next state.
 */

import type { AccessRecord, SharedAccess } from "../../semantics/concurrency/races.js";
import { happensBefore } from "../../semantics/concurrency/races.js";
import type { HeldLock, Thread } from "../../semantics/concurrency/state.js";
import { samePlace } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { Vector } from "../../semantics/concurrency/views.js";
import { FIRST_CLOCKS } from "./fork-join.js";
import { keyOfBlock, keyOfObject } from "./keys.js";
import type { Assumption, Refinement } from "./refinement.js";

/** A record as race-records.ts keeps it. The definition's own records have none of these fields. */
export interface TunedRecord extends AccessRecord {
  /** Whether `epoch` counts on the fork-join clocks. */
  readonly byLockset: boolean;
  readonly held: readonly HeldLock[];
  /** While it is assumed not to matter which thread made it, the key of that assumption. */
  readonly anonymous: string | null;
  /** For one that is anonymous under no lock: the draft that made it. */
  readonly owner: number;
  readonly isModelled: boolean;
}

export function holdAlike(first: readonly HeldLock[], second: readonly HeldLock[]): boolean {
  const isAlike = ({ lock, forReading }: HeldLock, index: number): boolean =>
    samePlace(lock, second[index].lock) && forReading === second[index].forReading;
  return first === second || (first.length === second.length && first.every(isAlike));
}

/** Whether a record is before a thread's next access by the clock that it was made on. */
export function isBefore(record: TunedRecord, thread: Thread, clock: Vector): boolean {
  return record.byLockset ? record.epoch <= (clock[record.thread] ?? 0) : happensBefore(record, thread);
}

/** Whether no state lies between a record and the running thread's next access, so that it is that thread's in all that are merged. */
export function isJustMade({ owner, thread }: TunedRecord, { machine, current }: Threads): boolean {
  return owner === machine.owner && thread === current;
}

export class Locksets {
  clocks = FIRST_CLOCKS;
  /** Of a block. */
  readonly suffice: Assumption<string>;
  private readonly anonymous: Assumption<string>;

  constructor(refinement: Refinement, isOn: boolean) {
    this.suffice = refinement.assume(isOn);
    this.anonymous = refinement.assume(isOn);
  }

  /** An atomic access that no other lock guards needs no lockset, since it races only with plain ones. */
  applyTo({ thread, machine }: Threads, { block, start, atomic }: SharedAccess): boolean {
    const isGuard = ({ lock }: HeldLock): boolean => lock.block !== block || lock.offset !== start;
    return (
      (!atomic || thread.held.some(isGuard)) && !machine.executable.allowsRaces && this.suffice.holds(keyOfBlock(block))
    );
  }

  /** Whether a record is before the running thread's next access. One that shares a lock with it has released that since. */
  precedes(record: TunedRecord, threads: Threads, conflicts: boolean): boolean {
    const { thread, current } = threads;
    if (record.byLockset)
      for (const one of record.held)
        for (const other of thread.held)
          if (samePlace(one.lock, other.lock) && !(one.forReading && other.forReading)) return true;
    if (record.anonymous !== null && (record.held.length > 0 || (conflicts && !isJustMade(record, threads))))
      this.anonymous.spoil(record.anonymous);
    return isBefore(record, thread, this.clocks[current]);
  }

  /** The data in a structure may always be used under its lock, although that lock and pointers to it are not. */
  anonymityOf({ block, start, atomic }: SharedAccess, isLocked: boolean): string | null {
    const key = keyOfObject({ block, offset: -1 - (atomic ? 0 : start === block.size ? 1 : 2) - (isLocked ? 0 : 3) });
    return this.anonymous.holds(key) ? key : null;
  }
}

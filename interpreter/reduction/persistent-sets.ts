/**
 * The shortcut `persistent-sets`: a step that commutes with all that the other threads can do first is taken alone.
 *
 * Such a step is a persistent set of one, so every deadlock, end and fault that another schedule reaches is reached
 * through it too, as long as no cycle puts a thread off for ever (cycle-proviso.ts). Which steps commute is assumed,
 * and every execution checks it. If two steps on one object could come in either order, then in the order that was
 * tried either both wait at once, or the later finds a record of the earlier that does not happen before it.
 */

import type { Block } from "../../memory-model/block.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Range } from "../../semantics/concurrency/histories.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import type { MemoryModel } from "../../semantics/concurrency/models/model.js";
import type { ThreadMove } from "../../semantics/concurrency/scheduler.js";
import type { Segments } from "../../semantics/concurrency/segments.js";
import { segmentsOver } from "../../semantics/concurrency/segments.js";
import type { Pending, Thread } from "../../semantics/concurrency/state.js";
import { samePlace } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { MemoryOrder } from "../../semantics/library/threading.js";
import { CommutingUpdates, LOCKS } from "./commuting-updates.js";
import { keyOfBlock, keyOfObject } from "./keys.js";
import type { Locksets, TunedRecord } from "./locksets.js";
import type { Assumption, Refinement } from "./refinement.js";
import { isRepeat } from "./repeated-stores.js";
import type { Symmetry } from "./symmetry.js";
import type { WholeObjects } from "./whole-objects.js";

/** Those of a mutex that the library uses, at the least. */
const LOCK_BYTES = 12;
const NO_KEYS: readonly string[] = [];

export class PersistentSets {
  /** Of an object: no two threads use it in an order that is not fixed. */
  private readonly uncontended: Assumption<string>;
  /** Of a contended object: every step that acquires it waits, so that a release can only let one go on. */
  private readonly unprobed: Assumption<string>;
  /** Of a library function: it does not end the program, use a cell that another may set, or store to what a property reads. */
  private readonly invisible: Assumption<string>;
  /** Of a library cell: it is not set while there are threads. */
  private readonly constant: Assumption<string>;
  /** Of a block: no temporal property reads it. */
  private readonly unobserved: Assumption<string>;
  /** That these assumptions are enough. Once it is refuted, every schedule is tried. */
  private readonly adequate: Assumption;
  /** The objects whose executions would be spoilt by contention, since something has been dropped that it would need. */
  private readonly reliedOn = new Set<string>();
  /** The offsets of the locks of static storage duration that have been found contended. */
  private readonly staticLocks = new Map<Block, Set<number>>();
  readonly commuting: CommutingUpdates | null;

  constructor(
    refinement: Refinement,
    isOn: boolean,
    private readonly locksets: Locksets,
    readonly wholeObjects: WholeObjects,
    letsUpdatesCommute: boolean,
  ) {
    this.uncontended = refinement.assume(isOn);
    this.commuting = letsUpdatesCommute ? new CommutingUpdates(refinement, this.uncontended) : null;
    this.unprobed = refinement.assume(isOn);
    this.invisible = refinement.assume(isOn);
    this.constant = refinement.assume(isOn);
    this.unobserved = refinement.assume(isOn);
    this.adequate = refinement.assume(isOn, wholeObjects);
  }

  get hasGivenUp(): boolean {
    return this.adequate.isMade && !this.adequate.holds();
  }

  giveUp(): void {
    this.adequate.refute();
  }

  isContended(key: string): boolean {
    return !this.uncontended.holds(key);
  }

  /** The keys of the contended locks of static storage duration that some of these bytes belong to. */
  staticLocksIn({ block, offset, size }: Range): readonly string[] {
    let keys = NO_KEYS;
    for (const start of this.staticLocks.get(block) ?? []) {
      const key = start < offset + size && offset < start + LOCK_BYTES ? keyOfObject({ block, offset: start }) : null;
      if (key && this.isContended(key)) keys = [...keys, key];
    }
    return keys;
  }

  /** Whether each access to an object happens after the one before. Once it has said so, contention spoils an execution. */
  isOrdered(key: string): boolean {
    if (this.isContended(key) || this.uncontended.isBeingRefuted(key) || !this.adequate.holds()) return false;
    this.reliedOn.add(key);
    return true;
  }

  /** Whether a temporal property, or the library's state, could tell if a read-modify-write or a load were made earlier. */
  isVisible({ kind, name, object }: Pending): boolean {
    return !this.invisible.holds(name) || (kind === "update" && this.isObserved(object));
  }

  /** The index of a move that commutes, or -1. Threads take turns, so that one that spins lets the others show what it waits for. */
  moveToTake(threads: Threads, moves: readonly ThreadMove[], ordinary: number, symmetry: Symmetry | null): number {
    if (!this.adequate.holds()) return -1;
    let found = -1;
    for (let index = 0; index < ordinary; index++) {
      const move = moves[index];
      if (
        (found < 0 || move.thread > threads.current) &&
        this.commutes(threads, move) &&
        !symmetry?.defers(threads, move)
      )
        found = index;
      if (found >= 0 && moves[found].thread > threads.current) break;
    }
    return found;
  }

  private isObserved(object: { readonly block: Block } | undefined): boolean {
    return object !== undefined && !this.unobserved.holds(keyOfBlock(object.block));
  }

  private commutes({ all, model }: Threads, move: ThreadMove): boolean {
    if (move.kind === "flush") {
      const store = all[move.thread].buffer[move.index];
      return isRepeat(store) || (this.uncontended.holds(keyOfObject(store.target)) && !this.isObserved(store.target));
    }
    if (move.kind !== "step") return false;
    const { kind, name, object, releases, order = "seq_cst" } = all[move.thread].pending as Pending;
    if (!this.invisible.holds(name) || (releases && !this.unprobed.holds(keyOfObject(releases)))) return false;
    const key = object ? keyOfObject(object) : name;
    switch (kind) {
      case "call":
      case "private":
      case "fence":
        return true;
      case "global":
      case "pause":
        return false;
      case "release":
        return this.unprobed.holds(key);
      case "store":
        return (storeCommutes(model, order) || this.uncontended.holds(key)) && !this.isObserved(object);
      case "update":
        return this.uncontended.holds(key) && !this.isObserved(object);
      default:
        return this.uncontended.holds(key);
    }
  }

  /**
   * The running thread has arrived at a step, or is about to take it. One that waits for ever never takes its step,
   * so its contention must be seen on arrival.
   */
  checkContention(threads: Threads, step: Pending): void {
    const { kind, object } = step;
    this.commuting?.meets(threads, step);
    if (!object || !this.uncontended.isMade) return;
    const key = keyOfObject(object);
    if (this.isContended(key)) {
      if (kind === "probe") this.unprobed.refute(key);
      return;
    }
    if (this.commuting?.isExcused(key)) return;
    const competes = ({ pending }: Thread, number: number): boolean =>
      number !== threads.current && samePlace(pending?.object, object) && (kind !== "load" || pending?.kind !== "load");
    if (!threads.all.some(competes) && !this.hasUnorderedRecord(threads, object, kind !== "load")) return;
    if (LOCKS.has(step.name) && object.block.origin.storage === "static")
      this.staticLocks.set(object.block, (this.staticLocks.get(object.block) ?? new Set<number>()).add(object.offset));
    if (this.reliedOn.has(key)) this.uncontended.spoil(key);
    else if (!this.commuting?.excuses(key)) this.uncontended.refute(key);
  }

  private hasUnorderedRecord(threads: Threads, { block, offset }: Pointer, writes: boolean): boolean {
    const [segment] = segmentsOver(threads.segmentsOf(block) as Segments<TunedRecord>, offset, offset + 1);
    if (!segment) return false;
    return segment.records.some(
      (record) => !this.locksets.precedes(record, threads, true) && (writes || record.verb !== "reads"),
    );
  }

  /** The running library function uses a cell that all threads share. Says whether another thread can tell when. */
  usesCell({ machine, all, current }: Threads, cell: string, writes: boolean): boolean {
    if (!this.constant.isMade) return true;
    const { clocks } = this.locksets;
    const hasEnded = ({ state }: Thread, number: number): boolean =>
      number === current || (state !== "running" && clocks[number][number] <= (clocks[current][number] ?? 0));
    if (all.every(hasEnded)) return false;
    if (writes) this.constant.refute(cell);
    else if (this.constant.holds(cell)) return false;
    this.invisible.refute(machine.library.name);
    return true;
  }

  /** A plain store is made. */
  writes({ machine: { actor } }: Threads, block: Block): void {
    if (actor !== null && this.isObserved({ block })) this.invisible.refute(actor);
  }

  propertyReads(block: Block): void {
    this.unobserved.spoil(keyOfBlock(block));
  }
}

/** Whether making a store at once loses no execution, even when other threads use the object. */
function storeCommutes(model: MemoryModel, order: MemoryOrder): boolean {
  // An early store can still take any later place in modification order, and no load has to read it.
  if (model === MODELS.c11) return true;
  // A buffered one is seen by nobody else until it is flushed, which is a move of its own.
  return model !== MODELS.sc && order !== "seq_cst";
}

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
import { MODELS } from "../../semantics/concurrency/models/index.js";
import type { MemoryModel } from "../../semantics/concurrency/models/model.js";
import type { ThreadMove } from "../../semantics/concurrency/scheduler.js";
import type { Segment } from "../../semantics/concurrency/segments.js";
import { firstAfter } from "../../semantics/concurrency/segments.js";
import type { Pending, Thread } from "../../semantics/concurrency/state.js";
import { samePlace } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { MemoryOrder } from "../../semantics/library/threading.js";
import { keyOfBlock, keyOfObject } from "./keys.js";
import type { Locksets, TunedRecord } from "./locksets.js";
import type { Assumption, Refinement } from "./refinement.js";
import { isRepeat } from "./repeated-stores.js";
import type { WholeObjects } from "./whole-objects.js";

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

  constructor(
    refinement: Refinement,
    isOn: boolean,
    private readonly locksets: Locksets,
    readonly wholeObjects: WholeObjects,
  ) {
    this.uncontended = refinement.assume(isOn);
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

  /** Whether a temporal property, or the library's state, could tell if a read-modify-write or a load were made earlier. */
  isVisible({ kind, name, object }: Pending): boolean {
    return !this.invisible.holds(name) || (kind === "update" && this.isObserved(object));
  }

  /** The index of a move that commutes, or -1. Threads take turns, so that one that spins lets the others show what it waits for. */
  moveToTake(threads: Threads, moves: readonly ThreadMove[], ordinary: number): number {
    if (!this.adequate.holds()) return -1;
    let found = -1;
    for (let index = 0; index < ordinary; index++) {
      if ((found < 0 || moves[index].thread > threads.current) && this.commutes(threads, moves[index])) found = index;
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
  checkContention(threads: Threads, { kind, object }: Pending): void {
    if (!object || !this.uncontended.isMade) return;
    const key = keyOfObject(object);
    if (this.isContended(key)) {
      if (kind === "probe") this.unprobed.refute(key);
      return;
    }
    const competes = ({ pending }: Thread, number: number): boolean =>
      number !== threads.current && samePlace(pending?.object, object) && (kind !== "load" || pending?.kind !== "load");
    if (threads.all.some(competes) || this.hasUnorderedRecord(threads, object, kind !== "load"))
      this.uncontended.refute(key);
  }

  private hasUnorderedRecord(threads: Threads, { block, offset }: Pointer, writes: boolean): boolean {
    const segments = threads.segmentsOf(block) as readonly Segment<TunedRecord>[];
    const segment = segments[firstAfter(segments, offset)];
    if (!segment || segment.start > offset) return false;
    return segment.records.some(
      (record) => !this.locksets.precedes(record, threads) && (writes || record.verb !== "reads"),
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

/**
 * The shortcut `lazy-loads`: under `c11`, a thread that has just loaded takes its next step too, if it can.
 *
 * It assumes that objects are whole (whole-objects.ts). A load that is made later can still read the same store, so a
 * schedule that puts other threads between a load and its thread's next step gives nothing that one with the load just
 * before that step does not. It needs the load to have been tried in every order, and stands back in three cases: for
 * a second load that learns nothing, as in a spin loop; where it matters to fairness that the store grows old; and for
 * a thread so far behind that sleep-sets.ts relies on its load being tried by itself.
 */

import type { ThreadMove } from "../../semantics/concurrency/scheduler.js";
import type { History, Message } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { MemoryOrder } from "../../semantics/library/threading.js";
import { keyOfObject } from "./keys.js";
import type { PersistentSets } from "./persistent-sets.js";
import { LAG, lagAt } from "./sleep-sets.js";

export class LazyLoads {
  /** Whether the thread that ran last takes the next step too. This is part of the state. */
  continues = false;
  /** Whether the present step was taken for that reason. */
  private wasForced = false;

  constructor(private readonly persistentSets: PersistentSets) {}

  loads(threads: Threads, history: History, source: Message, order: MemoryOrder): void {
    const { thread, machine } = threads;
    const learns = source.time > (thread.view.seen[history.location] ?? 0);
    this.continues =
      this.persistentSets.wholeObjects.holds() &&
      this.persistentSets.isContended(keyOfObject(history)) &&
      (learns || !this.wasForced) &&
      !machine.executable.settings.monitored &&
      lagAt(threads, thread, history, order) < LAG.least;
  }

  /** The index of the move that must come next, or -1. */
  moveToTake({ all, current }: Threads, moves: readonly ThreadMove[]): number {
    if (!this.continues || all[current].pending?.kind === "pause") return -1;
    return moves.findIndex(({ kind, thread }) => kind === "step" && thread === current);
  }

  takes(threads: Threads, move: ThreadMove): void {
    this.wasForced = this.moveToTake(threads, [move]) === 0;
    this.continues = false;
  }
}

/** POSIX's cancellation, as far as one thread reaches into another. The functions are in library/concurrent/. */

import type { Pointer } from "../../memory-model/pointer.js";
import type { Cells } from "../dynamic/machine/configuration.js";
import { CANCELLATION, isCancellationPoint, isDue, isOnCondition } from "../library/concurrent/cancellation.js";
import type { Cancellation } from "../library/threading.js";
import type { Threads } from "./threads.js";

/** Stands for all requests: a thread that looks for one can tell whether it comes before or after `pthread_cancel`. */
export const REQUESTS = "requests to cancel";

/** The first thread's own cells are kept with those that all share. */
export function cancellationOf({ all, machine }: Threads, thread: number): Cancellation {
  const { cells } = thread === 0 ? machine.library : all[thread];
  return cells.get(CANCELLATION.name, CANCELLATION.initial) as Cancellation;
}

/** If the request is due and the thread waits at a cancellation point, it stops waiting for all but a condition's mutex. */
export function requestCancellation(threads: Threads, number: number, request: Pointer): void {
  const { machine } = threads;
  // One that comes too late could have come earlier.
  machine.observer.usesCell(REQUESTS, true, false);
  const before = cancellationOf(threads, number);
  if (before.request || threads.all[number].state !== "running") return;
  const state = { ...before, request };
  const thread = threads.own(number);
  const { pending } = thread;
  const interrupts = pending !== null && isDue(state) && isCancellationPoint(pending.name);
  const holder: { cells: Cells } = number === 0 ? machine.library : thread;
  holder.cells = holder.cells.set(CANCELLATION.name, { ...state, hasWoken: interrupts && thread.asleepOn !== null });
  machine.driver.hadEffect();
  if (!interrupts) return;
  thread.asleepOn = null;
  if (pending.until === undefined ? pending.joins !== undefined : !isOnCondition(pending.name))
    thread.pending = { kind: "global", name: pending.name };
}

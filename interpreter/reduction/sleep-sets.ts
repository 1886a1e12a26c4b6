/**
 * The shortcut `sleep-sets`: under `c11`, a thread is kept from falling ever further behind one that loops.
 *
 * It assumes that objects are whole (whole-objects.ts). When every thread is tried at a state, the executions in which
 * a waiting load reads a store that already exists are all found where that load goes first. So where another thread
 * goes first, the load may be confined to the stores still to come, and the older ones can be forgotten. The thread
 * that is furthest behind counts as tried first.
 */

import { type History, indexAt, type Thread } from "../../semantics/concurrency/state.js";
import { acquires } from "../../semantics/concurrency/synchronization.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { MemoryOrder } from "../../semantics/library/threading.js";
import { awaitedBy, oldestReadable } from "./history-pruning.js";
import type { PersistentSets } from "./persistent-sets.js";
import type { UnusedSynchronization } from "./unused-synchronization.js";

/** A smaller lag is left alone: confining it would tell more states apart than it saves. Tests lower it. */
export const LAG = { least: 6 };

/** How far behind a thread is as it is about to read. If it `acquires`, that may bring it up to date elsewhere too. */
export function lagAt(threads: Threads, { view }: Thread, source: History, order: MemoryOrder): number {
  const lagIn = (history: History): number =>
    history.messages.length - 1 - indexAt(history, view.seen[history.location]);
  let lag = lagIn(source);
  if (acquires(order))
    threads.shared.forEach(({ histories }) => {
      for (const history of histories)
        if (history.messages.length > 2 * LAG.least) lag = Math.max(lag, lagIn(history) - LAG.least);
    });
  return lag;
}

/** Every thread is being tried here, and this time it is `chosen`. */
export function confineLaggards(
  threads: Threads,
  chosen: number,
  persistentSets: PersistentSets,
  unused: UnusedSynchronization,
): void {
  const lagOf = (thread: Thread): { history: History; lag: number } | null => {
    const { pending } = thread;
    const reads = pending?.kind === "load" || pending?.kind === "update";
    const history =
      reads && pending.object && !persistentSets.isVisible(pending)
        ? threads.history(pending.object.block, pending.object.offset)
        : undefined;
    return history ? { history, lag: lagAt(threads, thread, history, pending?.order ?? "relaxed") } : null;
  };
  const lags = threads.all.map(lagOf);
  const least = Math.max(LAG.least, (lags[chosen]?.lag ?? 0) + 1);
  lags.forEach((behind, number) => {
    if (!behind || behind.lag < least) return;
    const { history } = behind;
    // A store still to come may go anywhere after what its thread has seen.
    const isAwake = (other: number): boolean =>
      awaitedBy(threads.all, other).every((one) => lags[one]?.history !== history || lags[one].lag < least);
    see(threads.own(number), history, oldestReadable(threads.all, history.location, isAwake));
    // With no relaxed stores, each that is still to come carries at least the present view of another thread.
    if (!unused.headsMatter(history) && !threads.machine.executable.allowsRaces) anticipate(threads, number, history);
  });
}

function see(thread: Thread, history: History, time: number): void {
  thread.view = thread.view.seeing(history.location, history.messages[indexAt(history, time)].time);
}

/** A thread that is about to acquire from `source` will see all that every store which it could read has seen. */
function anticipate(threads: Threads, number: number, source: History): void {
  const { all } = threads;
  const thread = threads.own(number);
  if (!acquires(thread.pending?.order ?? "relaxed")) return;
  const readable = source.messages.slice(indexAt(source, thread.view.seen[source.location]));
  const mayStoreFirst = (other: number): boolean => !awaitedBy(all, other).includes(number);
  for (const history of threads.histories()) {
    const { location } = history;
    if (location < 0 || history === source) continue;
    const carried = readable.map(({ view }) => view.seen[location] ?? 0);
    see(thread, history, Math.min(oldestReadable(all, location, mayStoreFirst), ...carried));
  }
}

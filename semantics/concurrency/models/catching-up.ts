/**
 * A sleep set for the C11 model, which keeps a thread from falling ever further behind one that loops.
 *
 * When every thread is tried at a state, the executions in which a waiting load reads a store that already exists are
 * all found where that load goes first. So where another thread goes first, the load may be confined to the stores
 * still to come, and the older ones can be forgotten. The thread that is furthest behind counts as tried first.
 */
import { type History, indexAt, type Thread } from "../state.js";
import type { Threads } from "../threads.js";
import { oldestReadable } from "./forgetting.js";

/** A smaller lag is left alone: confining it would tell more states apart than it saves. */
export const LEAST_LAG = 4;

export function catchUp(threads: Threads, chosen: number): void {
  const lagOf = ({ pending, view }: Thread): { history: History; lag: number } | null => {
    const reads = pending?.kind === "load" || pending?.kind === "update";
    const history = reads && pending.object ? threads.history(pending.object.block, pending.object.offset) : undefined;
    return history
      ? { history, lag: history.messages.length - 1 - indexAt(history, view.seen[history.location]) }
      : null;
  };
  const lags = threads.all.map(lagOf);
  const least = Math.max(LEAST_LAG, (lags[chosen]?.lag ?? 0) + 1);
  lags.forEach((behind, number) => {
    if (!behind || behind.lag < least) return;
    const { history } = behind;
    // A store still to come may go anywhere after what its thread has seen.
    const isAwake = (other: number): boolean => lags[other]?.history !== history || lags[other].lag < least;
    const floor = oldestReadable(threads.all, history.location, isAwake);
    const thread = threads.own(number);
    thread.view = thread.view.seeing(history.location, history.messages[indexAt(history, floor)].time);
  });
}

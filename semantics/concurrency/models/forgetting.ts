/**
 * What is left of the order of `seq_cst` events when the stores to a location are forgotten.
 *
 * A reach names the stores that lead into it, and only their history says what leads to those (seq-cst.ts). So before a
 * history goes, every reach takes in what the history would have added to it.
 */
import type { History, Message } from "../state.js";
import type { Threads } from "../threads.js";
import { join, NO_PAST, raise, type View, ZEROS } from "../views.js";
import { closed, type Reach } from "./seq-cst.js";

export const bearsOnSeqCst = ({ messages }: History): boolean => messages.some(({ sources }) => sources.length > 0);

/** For a history whose stores will not be read again. Says whether it bore on the order at all. */
export function orderEarlierStores(threads: Threads, history: History): boolean {
  if (!bearsOnSeqCst(history)) return false;
  const { location } = history;
  const through = (reach: Reach): Reach => closed(reach, [history]);
  rewrite(threads, through, (view) => {
    const { seen, past } = view;
    // A later fence follows the stores that its thread knows of.
    const known = raise(raise(ZEROS, 2 * location, past.written[location] ?? 0), 2 * location + 1, seen[location] ?? 0);
    const ordered = through(known);
    const any = threads.machine.observer.mayFence && ordered !== known ? join(past.any, ordered) : past.any;
    if (past === NO_PAST && any === ZEROS) return view;
    return view.withPast({
      fences: through(past.fences),
      elsewhere: through(past.elsewhere),
      any: through(any),
      byLocation: past.byLocation.map((reach) => reach && through(reach)),
    });
  });
  return true;
}

/** For a history whose location may be given to another object. */
export function forgetLocation(threads: Threads, history: History): void {
  const { location } = history;
  const without = (view: View): View =>
    view.past.byLocation[location]?.length
      ? view.withPast({ byLocation: view.past.byLocation.with(location, ZEROS) })
      : view;
  if (orderEarlierStores(threads, history)) rewrite(threads, (reach) => reach, without);
  threads.all.forEach(({ lastLocation }, number) => {
    if (lastLocation === location) threads.own(number).lastLocation = -1;
  });
}

/** Changes every reach and every view that the threads and the histories hold. */
function rewrite(threads: Threads, reach: (reach: Reach) => Reach, view: (view: View) => View): void {
  for (let number = 0; number < threads.all.length; number++) {
    const thread = threads.own(number);
    thread.view = view(thread.view);
    thread.acquirable = view(thread.acquirable);
    thread.fenced = view(thread.fenced);
    thread.own = reach(thread.own);
    thread.arrival = reach(thread.arrival);
  }
  const ofMessage = (old: Message): Message => ({
    ...old,
    view: view(old.view),
    writerFences: reach(old.writerFences),
    sources: reach(old.sources),
    fenceSources: reach(old.fenceSources),
  });
  const ofHistory = (old: History): History => ({
    ...old,
    messages: old.messages.map(ofMessage),
    heads: old.heads.map((head) => head && view(head)),
  });
  for (const { block, histories } of threads.shared.values())
    if (histories.length > 0) threads.setHistories(block, histories.map(ofHistory));
}

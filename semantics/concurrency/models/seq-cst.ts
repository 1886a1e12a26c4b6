/**
 * RC11's condition on `seq_cst` events: the relation `psc` has no cycle (Lahav et al., "Repairing Sequential
 * Consistency in C/C++11", PLDI 2017, definition 1), kept in a form that stays finite.
 *
 * A new event comes after everything that exists, except that it precedes the stores to its location that are later
 * than the one that it reads or makes. So a cycle can close only through such a store, and all that need be known of a
 * set of `seq_cst` events is its `Reach`: for each location, the latest store from which `psc` leads into the set.
 * Entry 2n is for paths that start with an edge of `psc_base` into a store to location n, and entry 2n + 1 for those
 * that start with an edge of `psc_F`, which only a fence can have.
 *
 * A message's `sources` is the reach of the events that precede all later stores, because they read or made it;
 * `fenceSources` is that of the fences among them.
 */
import { type History, indexAt, type Message, type Thread } from "../state.js";
import { join, NO_PAST, raise, type Vector, type View, ZEROS } from "../views.js";

export type Reach = Vector;

/** An event at `location`, or at none when that is -1: `sb` edges into it and, if it moves, `sb|≠loc` edges. */
function arrive(thread: Thread, location: number): void {
  const { own, view } = thread;
  const moves = location < 0 || location !== thread.lastLocation;
  if (moves) thread.arrival = view.past.elsewhere;
  thread.lastLocation = location;
  if (own.length > 0)
    thread.view = view.withPast({
      any: join(view.past.any, own),
      elsewhere: moves ? join(view.past.elsewhere, own) : view.past.elsewhere,
    });
}

/** A thread or lock operation, or a fence. */
export function passElsewhere(thread: Thread): void {
  arrive(thread, -1);
}

export function seqCstFence(thread: Thread): void {
  const { seen, past } = thread.view;
  let reach = join(join(thread.own, past.any), past.fences);
  past.written.forEach((time, location) => {
    reach = raise(reach, 2 * location, time);
  });
  seen.forEach((time, location) => {
    reach = raise(reach, 2 * location + 1, time);
  });
  thread.own = reach;
  thread.view = thread.view.withPast({ fences: reach });
}

/** One access, as it bears on `psc`. */
export interface OrderedAccess {
  readonly location: number;
  /** The time of the message that it reads or makes. */
  readonly time: number;
  readonly isSeqCst: boolean;
  /** For a load, the message; null for a store. */
  readonly source: Message | null;
  /** What it acquires. */
  readonly acquired: View | null;
}

/** Updates the thread for an access, and returns what the access adds to the `sources` and `fenceSources` of its message. */
export function perform(
  thread: Thread,
  { location, time, isSeqCst, source, acquired }: OrderedAccess,
  mayFence: boolean,
): [Reach, Reach] {
  arrive(thread, location);
  const before = join(join(thread.own, thread.arrival), thread.view.past.fences);
  if (acquired) thread.view = thread.view.join(acquired);
  const { past } = thread.view;
  const written = source || !mayFence ? past.written : raise(past.written, location, time);
  if (!isSeqCst && past === NO_PAST && written === ZEROS && !source?.writerFences.length) return [ZEROS, ZEROS];
  const here = past.byLocation[location] ?? ZEROS;
  if (isSeqCst) thread.own = source ? join(before, here) : raise(join(before, here), 2 * location, time);
  const sources = isSeqCst ? join(thread.own, past.fences) : past.fences;
  const any = join(join(past.any, here), source?.writerFences ?? ZEROS);
  const byLocation = Object.assign([...past.byLocation], { [location]: join(here, sources) });
  thread.view = thread.view.withPast({ any, byLocation, written });
  return [sources, past.fences];
}

/** With all that leads to the stores that it holds. */
export function closed(reach: Reach, histories: readonly History[]): Reach {
  for (let closure = reach; ; ) {
    const before = closure;
    for (const history of histories) {
      const { location, messages } = history;
      if (location < 0) continue;
      for (let index = indexAt(history, closure[2 * location]) - 1; index >= 0; index--)
        closure = join(closure, messages[index].sources);
      for (let index = indexAt(history, closure[2 * location + 1]) - 1; index >= 0; index--)
        closure = join(closure, messages[index].fenceSources);
    }
    if (closure === before) return closure;
  }
}

/** Whether an access with these sources may stand at the message `index`, and so precede the later ones. */
export function isAcyclic(
  [sources, fenceSources]: readonly [Reach, Reach],
  history: History,
  index: number,
  histories: () => readonly History[],
): boolean {
  if (sources.length === 0 || index === history.messages.length - 1) return true;
  const all = histories().map((other) => (other.location === history.location ? history : other));
  const reaches = (reach: Reach, entry: number): boolean => indexAt(history, closed(reach, all)[entry]) > index;
  return !reaches(sources, 2 * history.location) && !reaches(fenceSources, 2 * history.location + 1);
}

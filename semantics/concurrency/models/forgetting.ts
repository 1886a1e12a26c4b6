/** Drops the messages that make no difference any more, so that a loop of atomic operations can come back to a state. */
import { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import { type History, indexAt, type Message, type Thread } from "../state.js";
import type { Threads } from "../threads.js";
import { join, type Vector, ZEROS } from "../views.js";
import { isSpent } from "./seq-cst.js";

/** The oldest time at a location that any thread can still read. One that waits in a join will first acquire the other's view. */
function oldestReadable(all: readonly Thread[], location: number): number {
  let oldest = Number.POSITIVE_INFINITY;
  for (const thread of all) {
    if (thread.state !== "running") continue;
    const awaited = thread.pending?.joins === undefined ? undefined : all[thread.pending.joins];
    oldest = Math.min(oldest, Math.max(thread.view.seen[location] ?? 0, awaited?.view.seen[location] ?? 0));
  }
  return oldest;
}

export function withoutUnreadable(
  history: History,
  threads: readonly Thread[],
  histories: () => readonly History[],
): History {
  let result = history;
  const current = (): History[] => histories().map((other) => (other.location === history.location ? result : other));
  const oldest = oldestReadable(threads, history.location);
  while (indexAt(result, oldest) > 0 && isSpent(result.messages[0], current))
    result = { ...result, messages: result.messages.slice(1) };
  return result;
}

export function pruned(threads: Threads, history: History): History {
  let result = withoutUnreadable(history, threads.all, () => threads.histories());
  for (let index = result.messages.length - 2; index >= Math.max(1, result.messages.length - 3); index--) {
    const [earlier, repeated, next] = result.messages.slice(index - 1);
    if (!next.follows || !isRepeat(earlier, repeated, history.location)) continue;
    const merged = {
      ...earlier,
      sources: join(earlier.sources, repeated.sources),
      fenceSources: join(earlier.fenceSources, repeated.fenceSources),
    };
    result = { ...result, messages: result.messages.toSpliced(index - 1, 2, merged) };
    break;
  }
  return result;
}

/** Whether reading the later of two adjacent messages is as reading the earlier, as in a spin on `exchange`. */
function isRepeat(earlier: Message, later: Message, location: number): boolean {
  if (!later.follows || !sameValue(earlier.value, later.value)) return false;
  const [a, b] = [earlier.view, later.view];
  const reaches = ({ view: { past }, writerFences }: Message): Vector[] => [
    writerFences,
    past.fences,
    past.elsewhere,
    past.any,
    ...Array.from(past.byLocation, (reach) => reach ?? ZEROS),
  ];
  const [first, second] = [reaches(earlier), reaches(later)];
  return (
    same(a.clock, b.clock, -1, 1) &&
    same(a.seen, b.seen, location, 1) &&
    same(a.past.written, b.past.written, location, 1) &&
    first.length === second.length &&
    first.every((reach, index) => same(reach, second[index], location, 2))
  );
}

/** Equal, apart from the `width` entries that belong to `location`. */
function same(a: Vector, b: Vector, location: number, width: number): boolean {
  for (let index = Math.max(a.length, b.length) - 1; index >= 0; index--)
    if ((a[index] ?? 0) !== (b[index] ?? 0) && Math.floor(index / width) !== location) return false;
  return true;
}

function sameValue(a: Value, b: Value): boolean {
  return a instanceof Pointer && b instanceof Pointer
    ? a.block === b.block && a.offset === b.offset && a.address === b.address
    : Object.is(a, b);
}

/**
 * The shortcut `history-pruning`: under `c11`, the messages that make no difference any more are dropped.
 *
 * It assumes nothing of an execution. A message older than what every thread has seen can never be read, and goes once
 * no cycle of `seq_cst` events can pass through it. Of two adjacent messages with one value, the later goes if nothing
 * can come between them and reading it allows nothing that reading the earlier does not.
 *
 * Without this no loop of stores comes back to a state. So when it is switched off, a search keeps whole histories
 * until one grows longer than straight-line code makes them, and then starts again with it on.
 */

import type { Value } from "../../memory-model/values.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import { closed } from "../../semantics/concurrency/models/seq-cst.js";
import { type History, indexAt, type Message, sameValue, type Thread } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import { join, type Vector, ZEROS } from "../../semantics/concurrency/views.js";
import { unsupported } from "../../semantics/diagnostics.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Assumption, Refinement } from "./refinement.js";
import type { UpdateOnly } from "./update-only.js";

/** A thread, the one that it waits to join, and so on. */
export function awaitedBy(all: readonly Thread[], number: number): number[] {
  const chain: number[] = [];
  for (
    let next: number | undefined = number;
    next !== undefined && !chain.includes(next);
    next = all[next].pending?.joins
  )
    chain.push(next);
  return chain;
}

/** The oldest time at a location that any thread can still read. One that waits in a join will first acquire the other's view. */
export function oldestReadable(all: readonly Thread[], location: number, counts?: (thread: number) => boolean): number {
  let oldest = Number.POSITIVE_INFINITY;
  for (let number = 0; number < all.length; number++) {
    const thread = all[number];
    if (thread.state !== "running" || counts?.(number) === false) continue;
    let seen = thread.view.seen[location] ?? 0;
    if (thread.pending?.joins !== undefined)
      for (const awaited of awaitedBy(all, number)) seen = Math.max(seen, all[awaited].view.seen[location] ?? 0);
    oldest = Math.min(oldest, seen);
  }
  return oldest;
}

export function withoutUnreadable(
  history: History,
  threads: readonly Thread[],
  histories: () => readonly History[],
): History {
  const floorOf = (one: History): number => indexAt(one, oldestReadable(threads, one.location));
  const floor = floorOf(history);
  if (floor === 0) return history;
  const current = (): History[] => histories().map((other) => (other.location === history.location ? history : other));
  let spent = 0;
  while (spent < floor && isSpent(history.messages[spent], current, floorOf)) spent++;
  return spent === 0 ? history : { ...history, messages: history.messages.slice(spent) };
}

/** Whether it makes any difference to an execution if histories are pruned. */
export function hasHistories({ startsThreads, model }: Executable): boolean {
  return startsThreads && model === MODELS.c11;
}

/** The longest history that is kept whole. */
const LONGEST_WHOLE = 12;

export class HistoryPruning {
  private readonly historiesAreShort: Assumption;

  constructor(
    refinement: Refinement,
    isOn: boolean,
    private readonly updateOnly: UpdateOnly,
  ) {
    this.historiesAreShort = refinement.assume(!isOn);
  }

  get isInUse(): boolean {
    return !this.historiesAreShort.holds();
  }

  toKeep(threads: Threads, history: History, added: Message | null): History {
    if (!this.isInUse) {
      if (history.messages.length > LONGEST_WHOLE) this.historiesAreShort.spoil();
      return this.updateOnly.shortened(history) ?? history;
    }
    if (added) requireBounded(history, added.value);
    const readable = withoutUnreadable(history, threads.all, () => threads.histories());
    return this.updateOnly.shortened(readable) ?? withoutRepeat(readable);
  }
}

function withoutRepeat(history: History): History {
  let result = history;
  for (let index = result.messages.length - 2; index >= Math.max(1, result.messages.length - 3); index--) {
    const [earlier, repeated, next] = result.messages.slice(index - 1);
    if (!next.follows || !addsNothing(earlier, repeated, history.location)) continue;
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

/**
 * Whether reading the later of two adjacent messages adds nothing to reading the earlier, as in a spin on `exchange`.
 * The earlier has the smaller view, so it allows all that the later does, unless `psc` can tell them apart.
 */
function addsNothing(earlier: Message, later: Message, location: number): boolean {
  if (!later.follows || earlier.storedAs?.kind !== later.storedAs?.kind || !sameValue(earlier.value, later.value))
    return false;
  if (later.sources.length === 0) return true;
  const reaches = ({ view: { past }, writerFences }: Message): Vector[] => [
    writerFences,
    past.fences,
    past.elsewhere,
    past.any,
    ...Array.from(past.byLocation, (reach) => reach ?? ZEROS),
  ];
  const [first, second] = [reaches(earlier), reaches(later)];
  return (
    same(earlier.view.seen, later.view.seen, location, 1) &&
    second.every((reach, index) => same(first[index] ?? ZEROS, reach, location, 2))
  );
}

/** A thread that stores for ever while another falls ever further behind has no finite set of states. */
const MOST_REPEATS = 32;

function requireBounded({ messages }: History, value: Value): void {
  if (
    messages.length <= MOST_REPEATS ||
    messages.filter((other) => sameValue(other.value, value)).length <= MOST_REPEATS
  )
    return;
  throw unsupported(
    `a thread that falls more than ${MOST_REPEATS} stores of one value behind another`,
    undefined,
    "try --model sc",
  );
}

/** Equal, apart from the `width` entries that belong to `location`. */
function same(a: Vector, b: Vector, location: number, width: number): boolean {
  for (let index = Math.max(a.length, b.length) - 1; index >= 0; index--)
    if ((a[index] ?? 0) !== (b[index] ?? 0) && Math.floor(index / width) !== location) return false;
  return true;
}

/** Whether a message that nobody can read any more leads from no store that an access could still precede. */
function isSpent(
  { sources }: Message,
  histories: () => readonly History[],
  floorOf: (history: History) => number,
): boolean {
  if (sources.length === 0) return true;
  const all = histories().filter(({ location }) => location >= 0);
  const closure = closed(sources, all);
  return all.every((history) =>
    [0, 1].every((kind) => indexAt(history, closure[2 * history.location + kind]) <= floorOf(history)),
  );
}

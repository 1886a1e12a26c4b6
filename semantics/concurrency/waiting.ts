/** What a thread waits for, and the threads that wait for each other. */
import { peekWord } from "./atomics.js";
import { holdersOf, type Pending, type Thread } from "./state.js";
import type { Threads } from "./threads.js";

/** Whether a step must wait for another thread to end, or for a word of a lock to change. */
export function isHeldUp(threads: Threads, thread: Thread, { until, object, joins }: Pending): boolean {
  if (joins !== undefined)
    return threads.all[joins]?.state === "running" && threads.all[joins] !== thread && !threads.all[joins].detached;
  if (!until || !object) return false;
  const word = peekWord(threads, object.block, object.offset + until.word * threads.machine.executable.target.int.size);
  return word !== undefined && (word === 0) !== until.isZero;
}

/** The threads that must each move before this one can. Anybody may post a semaphore, so it waits for none. */
function awaitedBy(threads: Threads, thread: Thread): number[] {
  const { pending } = thread;
  if (!pending || !isHeldUp(threads, thread, pending)) return [];
  return pending.object
    ? holdersOf(threads.all, pending.object).map((holder) => holder.thread)
    : [pending.joins as number];
}

/** The threads that wait for each other in a cycle, and those that wait for them. None of them will ever move. */
export function waitingInCycle(threads: Threads): number[] {
  const { all } = threads;
  // A cycle has a thread that waits while it holds a lock, or else is one of joins alone.
  const mayBeInCycle = ({ pending, held }: Thread): boolean =>
    held.length > 0
      ? (pending?.until ?? pending?.joins) !== undefined
      : pending?.joins !== undefined && all[pending.joins].pending?.joins !== undefined;
  if (!all.some(mayBeInCycle)) return [];
  const awaited = all.map((thread) => awaitedBy(threads, thread));
  for (let stuck = all.map((_, number) => number); ; ) {
    const left = stuck.filter((number) => awaited[number].some((other) => stuck.includes(other)));
    if (left.length === stuck.length) return stuck;
    stuck = left;
  }
}

/**
 * 5.1.2.4: which thread runs next. A thread runs until it arrives at a library call or an atomic operation, and waits
 * there; every waiting step that is possible is then a choice. Plain accesses need no interleaving, since two whose
 * order could be told are a data race.
 */

import { unsupported } from "../diagnostics.js";
import { rule } from "../dynamic/code/rule.js";
import type { Step } from "../library/threading.js";
import { ALARM } from "../library/time/clock.js";
import type { Pending, Thread } from "./state.js";
import type { Threads } from "./threads.js";
import { isHeldUp, waitingInCycle } from "./waiting.js";

export interface ThreadMove {
  /** A "deadlock" is the move of no thread: all wait and nothing wakes them spuriously, or some wait in a `cycle`. */
  readonly kind: "step" | "flush" | "timeout" | "spurious" | "deadlock";
  readonly thread: number;
  /** For a flush, which store of the buffer. */
  readonly index: number;
  readonly cycle?: readonly number[];
}

const DEADLOCK: ThreadMove = { kind: "deadlock", thread: 0, index: 0 };

/** Called as the running thread is about to take a step. On a yes, it must leave the step for when it is picked. */
export function mustWait(threads: Threads, name: string, describe: (() => Step | Pending) | null): boolean {
  if (threads.granted) {
    threads.granted = false;
    return false;
  }
  threads.event = null;
  if (!describe && !threads.active) return false;
  const step = describe?.();
  const pending: Pending = {
    kind: step?.kind ?? "call",
    object: step?.object,
    releases: step?.releases,
    order: step?.order,
    until: step?.until,
    joins: step?.joins,
    wakes: step?.wakes,
    name,
  };
  const { thread } = threads;
  if (!threads.active && !thread.asleepOn && !isBlocked(threads, thread, pending)) return false;
  threads.machine.observer.arrives(pending);
  threads.setAside();
  thread.pending = pending;
  return true;
}

function isBlocked(threads: Threads, thread: Thread, pending: Pending): boolean {
  return threads.model.waitsForStores(thread, pending) || isHeldUp(threads, thread, pending);
}

/** The ordinary moves come first, then those that need a timeout or a spurious wake-up, and last a cycle of waits. */
export function possibleMoves(threads: Threads): { moves: ThreadMove[]; ordinary: number } {
  const moves: ThreadMove[] = [];
  const unusual: ThreadMove[] = [];
  threads.all.forEach((thread, number) => {
    const { pending } = thread;
    if (thread.buffer.length > 0)
      for (const index of threads.model.flushable(thread)) moves.push({ kind: "flush", thread: number, index });
    if (pending === null || isBlocked(threads, thread, pending)) return;
    if (!thread.asleepOn || !pending.wakes) moves.push({ kind: "step", thread: number, index: 0 });
    else if (pending.wakes !== "when woken")
      unusual.push({ kind: pending.wakes === "timeout" ? "timeout" : "spurious", thread: number, index: 0 });
  });
  const isIdle = moves.length === 0;
  if (isIdle) moves.push(...unusual.filter(({ kind }) => kind === "timeout"));
  if (moves.length === 0) moves.push(DEADLOCK);
  const ordinary = moves.length;
  for (const move of unusual) if (!isIdle || move.kind === "spurious") moves.push(move);
  // The other threads may still go on, and what they come to is an outcome too.
  const cycle = moves[0] === DEADLOCK ? [] : waitingInCycle(threads);
  if (cycle.length > 0 && threads.machine.driver.ordersInFull()) moves.push({ ...DEADLOCK, cycle });
  return { moves, ordinary };
}

/** One bit for each thread and one for its buffer: those that a fair schedule must not pass over for ever. */
export function actorsOf(moves: readonly ThreadMove[]): bigint {
  let actors = 0n;
  for (const { kind, thread } of moves)
    if (kind !== "spurious" && kind !== "deadlock") actors |= 1n << BigInt(2 * thread + Number(kind === "flush"));
  return actors;
}

export const SCHEDULING = rule("let a thread go on", "5.1.2.4p1");

/** True when it has picked a thread's step, which must then be taken before the machine stops. */
export function schedule(threads: Threads): boolean {
  const { machine } = threads;
  const { driver, observer } = machine;
  const { moves, ordinary } = possibleMoves(threads);
  let taken = observer.threadToMove(moves, ordinary);
  const isChosen = taken < 0;
  if (isChosen) {
    if ((moves[0] !== DEADLOCK || moves.length > 1) && machine.stopsAtFork()) return false;
    taken = machine.choose(moves.length, { kind: "schedule", moves, threads: threads.all }, ordinary);
  } else if (moves.length > 1) driver.follow(taken);
  const move = moves[taken];
  observer.takes(move, isChosen);
  driver.scheduled?.(actorsOf(moves) & ~actorsOf([move]));
  if (move.kind === "deadlock" && machine.processes.hasOthers)
    throw unsupported("waiting for a lock, a condition or a semaphore while there is another process");
  if (move.kind === "deadlock" && machine.library.cells.has(ALARM.name))
    throw unsupported("an alarm that rings during a wait for a lock, a condition, a semaphore or a thread");
  if (move.kind === "deadlock") machine.end({ kind: "deadlock", cycle: move.cycle });
  else if (move.kind === "flush") flush(threads, move);
  else resume(threads, move);
  return threads.granted;
}

function flush(threads: Threads, { thread, index }: ThreadMove): void {
  const { target, value, event } = threads.all[thread].buffer[index];
  threads.log({ kind: "flushes", object: target, value }, thread, event?.location);
  threads.model.flush(threads, thread, index);
}

function resume(threads: Threads, { kind, thread }: ThreadMove): void {
  const { machine } = threads;
  const step = threads.all[thread].pending as Pending;
  threads.switchTo(thread);
  threads.granted = true;
  threads.event = null;
  machine.observer.resumes(step);
  if (kind === "spurious") machine.driver.wasUnfair();
  if (step.kind !== "call" && step.kind !== "pause" && machine.frame.caller !== null)
    threads.log({ kind: "step", step, move: kind });
}

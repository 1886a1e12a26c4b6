/**
 * Which thread runs next. A thread runs until it arrives at a library call or an atomic operation, and waits there.
 * If some waiting step is known to commute with all that the other threads can do first, it alone is taken;
 * otherwise every step that is possible is a choice. lessons.ts says how that knowledge is come by.
 */
import type { Note } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import { describeBytes } from "../catalogue/descriptions.js";
import type { Explanation } from "../dynamic/machine/machine.js";
import { writtenName } from "../library/concurrent/atomic-forms.js";
import type { Step } from "../library/threading.js";
import { describeStore } from "./atomics.js";
import { keyOf, keyOfOrigin } from "./lessons.js";
import { peekWord } from "./primitives.js";
import { isUnordered } from "./races.js";
import { type Pending, samePlace, type Thread } from "./state.js";
import type { Threads } from "./threads.js";

export interface Move {
  /** A "deadlock" is the move of no thread: all wait, and nothing wakes them spuriously. */
  readonly kind: "step" | "flush" | "timeout" | "spurious" | "deadlock";
  readonly thread: number;
  /** For a flush, which store of the buffer. */
  readonly index: number;
}

const DEADLOCK: Move = { kind: "deadlock", thread: 0, index: 0 };

function explaining(notes: readonly Note[]): Explanation {
  return Object.assign((choice: number) => notes.slice(choice, choice + 1), { isSchedule: true as const });
}

const UNEXPLAINED = explaining([]);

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
    key: step?.object ? keyOf(step.object) : name,
  };
  const { thread } = threads;
  if (!threads.active && !thread.asleepOn && !isBlocked(threads, thread, pending)) return false;
  // A thread that waits for ever never takes its step, so it is now that its contention must be seen.
  noteContention(threads, pending);
  threads.setAside();
  thread.pending = pending;
  return true;
}

function isBlocked(threads: Threads, thread: Thread, pending: Pending): boolean {
  const { until, object, joins } = pending;
  if (threads.model.waitsForStores(thread, pending)) return true;
  if (joins !== undefined)
    return threads.all[joins]?.state === "running" && threads.all[joins] !== thread && !threads.all[joins].detached;
  if (!until || !object) return false;
  const word = peekWord(threads, object.block, object.offset + until.word * threads.machine.target.int.size);
  return word !== undefined && (word === 0) !== until.isZero;
}

/** The ordinary moves come first, then those that need a timeout or a spurious wake-up. */
export function possibleMoves(threads: Threads): { moves: Move[]; ordinary: number } {
  const moves: Move[] = [];
  const unusual: Move[] = [];
  threads.all.forEach((thread, number) => {
    const { pending } = thread;
    if (thread.buffer.length > 0)
      for (const index of threads.model.flushable(thread)) moves.push({ kind: "flush", thread: number, index });
    if (pending === null || isBlocked(threads, thread, pending)) return;
    if (!thread.asleepOn || !pending.wakes) moves.push({ kind: "step", thread: number, index: 0 });
    else if (pending.wakes !== "when woken")
      unusual.push({ kind: pending.wakes === "timeout" ? "timeout" : "spurious", thread: number, index: 0 });
  });
  if (moves.length === 0) {
    const timeouts = unusual.filter(({ kind }) => kind === "timeout");
    const first = timeouts.length > 0 ? timeouts : [DEADLOCK];
    return { moves: [...first, ...unusual.filter(({ kind }) => kind === "spurious")], ordinary: first.length };
  }
  return { ordinary: moves.length, moves: unusual.length > 0 ? [...moves, ...unusual] : moves };
}

/** Whether the move commutes with every move that can come before it, and changes nothing that a property reads. */
function commutes({ all, lessons, model }: Threads, move: Move): boolean {
  if (move.kind === "flush") {
    const { target, repeats } = all[move.thread].buffer[move.index];
    const { key, block } = target;
    if (repeats) return true;
    return !lessons.knows("contended", key) && !lessons.knows("observed", keyOfOrigin(block.origin));
  }
  if (move.kind !== "step") return false;
  const { kind, name, key, object, releases, order = "seq_cst" } = all[move.thread].pending as Pending;
  if (lessons.knows("call", name) || (releases && lessons.knows("probed", keyOf(releases)))) return false;
  const observed = (): boolean => object !== undefined && lessons.knows("observed", keyOfOrigin(object.block.origin));
  switch (kind) {
    case "call":
    case "private":
    case "fence":
      return true;
    case "global":
    case "pause":
      return false;
    case "release":
      return !lessons.knows("probed", key);
    case "store":
      return (model.storeCommutes(order) || !lessons.knows("contended", key)) && !observed();
    case "update":
      return !lessons.knows("contended", key) && !observed();
    default:
      return !lessons.knows("contended", key);
  }
}

/** Learns whether the running thread's step is unordered with another thread's on the same object. */
function noteContention(threads: Threads, { kind, key, object }: Pending): void {
  const { lessons, all, current } = threads;
  if (!object || !lessons.reduces) return;
  if (lessons.knows("contended", key)) {
    if (kind === "probe") lessons.learn("probed", key);
    return;
  }
  const competes = ({ pending }: Thread, number: number): boolean =>
    number !== current && samePlace(pending?.object, object) && (kind !== "load" || pending?.kind !== "load");
  if (all.some(competes) || isUnordered(threads, object.block, object.offset, kind !== "load"))
    lessons.learn("contended", key);
}

/** One bit for each thread and one for its buffer: those that a fair schedule must not pass over for ever. */
export function actorsOf(moves: readonly Move[]): bigint {
  let actors = 0n;
  for (const { kind, thread } of moves)
    if (kind !== "spurious" && kind !== "deadlock") actors |= 1n << BigInt(2 * thread + Number(kind === "flush"));
  return actors;
}

/** When it picks a step, it leaves that thread running and `granted`; the step must be taken before the machine stops. */
export function schedule(threads: Threads): void {
  const { machine, lessons, current } = threads;
  const { driver } = machine;
  if (machine.deferred) {
    machine.stop();
    return;
  }
  const { moves, ordinary } = possibleMoves(threads);
  let choice =
    threads.continues && threads.all[current].pending?.kind !== "pause"
      ? moves.findIndex(({ kind, thread }) => kind === "step" && thread === current)
      : -1;
  const isForced = choice >= 0;
  // Threads take turns, so that one that spins lets the others show what it is waiting for.
  for (let index = 0; index < ordinary && !isForced && !lessons.knows("everything"); index++) {
    if ((choice < 0 || moves[index].thread > current) && commutes(threads, moves[index])) choice = index;
    if (choice >= 0 && moves[choice].thread > current) break;
  }
  if (choice >= 0) {
    if (moves.length > 1) driver.follow(choice);
  } else {
    if ((moves[0] !== DEADLOCK || moves.length > 1) && machine.stopsAtFork()) return;
    const notes = driver.explainsMoves ? moves.map((move) => explainMove(threads.all, move)) : null;
    choice = machine.choose(moves.length, notes ? explaining(notes) : UNEXPLAINED, ordinary);
    if (lessons.reduces) threads.model.tries(threads, moves[choice].thread);
  }
  driver.scheduled?.(actorsOf(moves) & ~actorsOf([moves[choice]]));
  threads.continues = false;
  threads.wasForced = isForced;
  take(threads, moves[choice]);
}

function take(threads: Threads, { kind, thread: number, index }: Move): void {
  const { machine } = threads;
  const thread = threads.all[number];
  if (kind === "deadlock") machine.end({ kind: "deadlock" });
  else if (kind === "flush") {
    const { target, value, event } = thread.buffer[index];
    threads.log(
      () => `${describeStore(target, value).replace("stores", "lets its store of")} reach memory`,
      number,
      event?.location,
    );
    machine.monitor?.beforeWrite();
    machine.watching = false;
    threads.model.flush(threads, number, index);
    machine.watch(machine.footprint, machine.restrictions);
  } else {
    const pending = thread.pending as Pending;
    threads.switchTo(number);
    threads.granted = true;
    threads.event = null;
    noteContention(threads, pending);
    if (kind === "spurious") machine.driver.wasUnfair();
    if (pending.kind === "call" || pending.kind === "pause") return;
    machine.observeSynchronization();
    if (machine.frame.caller === null) return;
    threads.log(() => describeStep(pending, kind));
  }
}

/** The name of a lock, without the members that are the library's own. */
export function describeLock({ block, offset }: Pointer): string {
  return describeBytes(block, offset, 1).replace(/\.__\w+(?:\[\d+\]|\.\w+)*`$/, "`");
}

function describeStep(pending: Pending, kind: Move["kind"]): string {
  const { name, wakes, object } = pending;
  const on = object ? ` on ${describeLock(object)}` : "";
  if (!wakes) return `calls \`${writtenName(name)}\`${on}`;
  return `${kind === "timeout" ? "times out" : kind === "spurious" ? "wakes spuriously" : "is woken"} in \`${name}\``;
}

function explainMove(all: readonly Thread[], { kind, thread, index }: Move): Note {
  const { pending, frame, buffer } = all[thread];
  if (kind === "deadlock") return { message: "no thread wakes", location: frame.location };
  if (kind === "flush")
    return {
      message: `thread ${thread}'s store reaches memory`,
      location: buffer[index].event?.location ?? frame.location,
    };
  const what = pending?.kind === "pause" || frame.caller === null ? "goes on" : describeStep(pending as Pending, kind);
  return { message: `thread ${thread} ${what}`, location: frame.location };
}

/** The end of one execution, in the terms of a report. */
import type { Location } from "../../memory-model/location.js";
import { describeBytes } from "../../semantics/catalogue/descriptions.js";
import { verbOf } from "../../semantics/catalogue/races.js";
import { holdersOf } from "../../semantics/concurrency/primitives.js";
import { DataRace } from "../../semantics/concurrency/races.js";
import type { HeldLock, Thread } from "../../semantics/concurrency/state.js";
import type { Cause, Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { decodeOutput } from "../byte-strings.js";
import { linksOf, type Trail } from "../search/trail.js";
import type { Note, Outcome, StackEntry, ThreadState } from "./report.js";
import { describeLock, scheduleOf } from "./schedule.js";

export type Result =
  Extract<Cause, { kind: "exit" | "abort" | "deadlock" | "undefined" }> | { readonly kind: "diverges" };

const STACK_ENDS = 24;
const LONGEST_SCHEDULE = 200;

export function outcomeOf(
  result: Result,
  { frame, stdout, stderr, concurrency }: Configuration,
  trail: Trail,
  witness: string,
): Outcome {
  const [out, err] = [decodeOutput(stdout.text()), decodeOutput(stderr.text())];
  const events = linksOf(trail).flatMap(({ event }) => (event && event.deed.kind !== "makes" ? event : []));
  const threads = concurrency?.threads ?? [];
  const observed = {
    stdout: out.text,
    ...(out.base64 && { stdoutBase64: out.base64 }),
    stderr: err.text,
    ...(err.base64 && { stderrBase64: err.base64 }),
    witness,
    ...(threads.length > 1 && { schedule: scheduleOf(events.slice(-LONGEST_SCHEDULE)) }),
    ...(threads.length > 1 && events.length > LONGEST_SCHEDULE && { omittedSteps: events.length - LONGEST_SCHEDULE }),
  };
  const place = (at: Frame): { location: Location; stack: StackEntry[] } => ({ location: at.location, ...stackOf(at) });
  switch (result.kind) {
    case "exit":
      return { kind: "exit", status: result.status, notes: [], ...observed };
    case "abort":
      return {
        kind: "abort",
        ...(result.assertion && { assertion: true }),
        message: result.message,
        ...place(frame),
        notes: [],
        ...observed,
      };
    case "undefined": {
      const { behaviour } = result;
      const { id, clause, message, notes } = behaviour;
      return {
        kind: "undefined",
        id,
        clause,
        message,
        ...place(frame),
        notes,
        ...observed,
        ...(behaviour instanceof DataRace && { threads: racers(behaviour) }),
      };
    }
    default: {
      const left = threads.flatMap((thread, number) =>
        thread.state === "running" ? [stateOf(threads, number, result.kind === "deadlock")] : [],
      );
      // A thread that only waits for another to end is not the one to look at.
      const stuck = threads.find(({ state, pending }) => state === "running" && pending?.joins === undefined);
      const message =
        result.kind === "deadlock"
          ? left.length > 1
            ? "every thread waits, and none can go on"
            : "the only thread waits for ever"
          : "the program runs for ever";
      const listed = (threads.length > 1 || result.kind === "deadlock") && { threads: left };
      return { kind: result.kind, message, ...place(stuck?.frame ?? frame), notes: [], ...observed, ...listed };
    }
  }
}

export function stackOf(top: Frame): { stack: StackEntry[]; omittedCalls?: number } {
  const stack: StackEntry[] = [];
  for (let frame = top; frame.caller; frame = frame.caller)
    if (top.depth - frame.depth < STACK_ENDS || frame.depth <= STACK_ENDS)
      stack.push({ function: frame.routine.symbol.name, location: frame.location });
  return top.depth > stack.length ? { stack, omittedCalls: top.depth - stack.length } : { stack };
}

function locksOf(held: readonly HeldLock[]): Note[] {
  return held.map(({ lock, takenAt }) => ({ message: describeLock(lock), location: takenAt.value }));
}

function racers({ accesses, bytes: { block, start, end } }: DataRace): ThreadState[] {
  const object = describeBytes(block, start, end - start);
  return accesses.map((record) => {
    const { thread } = record;
    const { name, stack, held } = record.site;
    return {
      thread,
      name,
      message: `${verbOf(record)} ${object}`,
      location: stack[0].location,
      stack,
      locks: locksOf(held),
    };
  });
}

function stateOf(threads: readonly Thread[], thread: number, waits: boolean): ThreadState {
  const { name, frame, held, pending, asleepOn } = threads[thread];
  let message = "is here, and never gets to an end";
  if (pending?.joins !== undefined) message = `waits for thread ${pending.joins} to end`;
  else if (asleepOn) message = `waits in \`${pending?.name}\` on ${describeLock(asleepOn)}`;
  else if (waits && pending?.object) {
    const holders = [...new Set(holdersOf(threads, pending.object).map((holder) => holder.thread))];
    const by = holders.map((holder) => (holder === thread ? "it" : `thread ${holder}`)).join(" and ");
    message = `waits in \`${pending.name}\` for ${describeLock(pending.object)}${by && `, which ${by} hold${holders.length > 1 ? "" : "s"}`}`;
  }
  return { thread, name, message, location: frame.location, stack: stackOf(frame).stack, locks: locksOf(held) };
}

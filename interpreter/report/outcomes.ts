/** The end of one execution, in the terms of a report. */

import type { Location } from "../../memory-model/location.js";
import { describeBytes } from "../../semantics/catalogue/descriptions.js";
import { verbOf } from "../../semantics/catalogue/races.js";
import { DataRace } from "../../semantics/concurrency/races.js";
import type { Concurrency, HeldLock, Thread } from "../../semantics/concurrency/state.js";
import { holdersOf } from "../../semantics/concurrency/state.js";
import type { Cause, Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { decodeOutput } from "../byte-strings.js";
import type { Endless } from "../search/endless.js";
import { linksOf, type Trail } from "../search/trail.js";
import type { Note, Outcome, StackEntry, ThreadState } from "./report.js";
import { describeLock, scheduleOf } from "./schedule.js";

export type Result = Extract<Cause, { kind: "exit" | "abort" | "deadlock" | "undefined" }> | Endless;

export const STACK_ENDS = 24;
const LONGEST_SCHEDULE = 200;

/** What an outcome is told from. */
export type Scene = Pick<Configuration, "frame" | "stdout" | "stderr"> & {
  readonly concurrency: Pick<Concurrency, "threads"> | null;
};

/** It holds until the machine takes another step. */
export function sceneOf({ frame, library: { stdout, stderr }, threads }: Draft): Scene {
  return { frame, stdout, stderr, concurrency: threads && { threads: threads.all } };
}

export function outcomeOf(
  result: Result,
  { frame, stdout, stderr, concurrency }: Scene,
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
      const { id, clause, message, notes, risk, leeway } = behaviour;
      return {
        kind: "undefined",
        id,
        clause,
        risk,
        allowance: leeway?.allowance ?? null,
        ...(leeway && { passable: true }),
        message,
        ...place(frame),
        notes,
        ...observed,
        ...(behaviour instanceof DataRace && { threads: racers(behaviour) }),
      };
    }
    default: {
      const cycle = "cycle" in result ? result.cycle : undefined;
      const left = cycle ?? threads.flatMap(({ state }, number) => (state === "running" ? number : []));
      // A thread that only waits for another to end is not the one to look at.
      const stuck = left.map((number) => threads[number]).find(({ pending }) => pending?.joins === undefined);
      const states = left.map((number) => stateOf(threads, number, result));
      const listed = (threads.length > 1 || result.kind === "deadlock") && { threads: states };
      const told = {
        kind: result.kind,
        ...("spins" in result && { spins: result.spins }),
        message: whyEndless(result, left.length),
      };
      return { ...told, ...place(stuck?.frame ?? frame), notes: [], ...observed, ...listed };
    }
  }
}

function whyEndless(result: Result, left: number): string {
  if (result.kind !== "deadlock") return "the program runs for ever";
  if ("spins" in result) return "every thread waits or spins, and none does anything that could let another go on";
  if (!result.cycle) return left > 1 ? "every thread waits, and none can go on" : "the only thread waits for ever";
  return `${left > 1 ? "these threads wait for each other" : "this thread waits for itself"}, whatever the others do`;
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

function stateOf(threads: readonly Thread[], thread: number, result: Result): ThreadState {
  const { name, frame, held, pending, asleepOn } = threads[thread];
  const spins = "spins" in result;
  const waits = result.kind === "deadlock" && (!spins || pending?.until !== undefined);
  let message = spins
    ? `spins here${pending?.object ? `, on ${describeLock(pending.object)}` : ""}`
    : "is here, and never gets to an end";
  if (pending?.joins !== undefined) message = `waits for thread ${pending.joins} to end`;
  // What the library has allocated for a thread to sleep on means nothing to the user.
  else if (asleepOn?.block.origin.storage === "static" && !asleepOn.block.origin.type)
    message = `waits in \`${pending?.name}\``;
  else if (asleepOn) message = `waits in \`${pending?.name}\` on ${describeLock(asleepOn)}`;
  else if (waits && pending?.object) {
    const holders = [...new Set(holdersOf(threads, pending.object).map((holder) => holder.thread))];
    const by = holders.map((holder) => (holder === thread ? "it" : `thread ${holder}`)).join(" and ");
    message = `waits in \`${pending.name}\` for ${describeLock(pending.object)}${by && `, which ${by} hold${holders.length > 1 ? "" : "s"}`}`;
  }
  const joins = pending?.joins !== undefined && { joins: pending.joins };
  return {
    thread,
    name,
    message,
    location: frame.location,
    stack: stackOf(frame).stack,
    locks: locksOf(held),
    ...joins,
  };
}

/** What stepping needs to know of threads: their frames and states, their schedule, and where they must yield. */
import { cons, itemsOf, type List } from "../../memory-model/list.js";
import { possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Event } from "../../semantics/concurrency/state.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { yieldAt } from "../../semantics/dynamic/contests.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { scheduleOf } from "../report/outcomes.js";
import { type EventView, SteppingError, type ThreadView } from "./views.js";

/** The innermost frame of a thread. */
export function topOf({ concurrency, frame }: Configuration, thread: number): Frame {
  if (thread === (concurrency?.current ?? 0)) return frame;
  const other = concurrency?.threads[thread];
  if (!other) throw new SteppingError(`there is no thread ${thread}`);
  return other.frame;
}

export function statesOf({ threads }: Machine): Pick<ThreadView, "number" | "name" | "state">[] {
  if (!threads) return [{ number: 0, name: "main", state: "running" }];
  const ready = new Set(possibleMoves(threads).moves.flatMap(({ kind, thread }) => (kind === "step" ? thread : [])));
  return threads.all.map(({ name, state, pending }, number) => ({
    number,
    name,
    state: state !== "running" || pending === null ? state : ready.has(number) ? "ready" : "blocked",
  }));
}

/** Whether the running thread keeps out another that could go on. */
export function keepsOthersOut({ threads }: Machine): boolean {
  return threads?.active === true && !threads.scheduling && possibleMoves(threads).moves[0].kind !== "deadlock";
}

/** The latest events first, each with the position just after it and the length of the list from there. */
export type History = List<{ readonly event: Event; readonly position: number; readonly length: number }>;

const EVENTS_KEPT = 200;

export function recording(history: History, event: Event, position: number): History {
  const length = (history?.head.length ?? 0) + 1;
  if (length <= 2 * EVENTS_KEPT) return cons({ event, position, length }, history);
  const kept = [{ event, position }, ...itemsOf(history).slice(0, EVENTS_KEPT)];
  return kept.reduceRight<History>((rest, item) => recording(rest, item.event, item.position), null);
}

/**
 * 7.26.5.1p2: the beginning of the running thread, which a report's schedule leaves out. Null if it has begun already:
 * `begun` has the creation of the last thread to begin under each number.
 */
export function beginning(
  { threads, executable, location }: Machine,
  begun: readonly (Event | null | undefined)[],
): Event | null {
  if (!threads) return null;
  const { name, event: creation } = threads.all[threads.current];
  if (!creation || creation.thread === threads.current || begun[threads.current] === creation) return null;
  const start = executable.program.functions.find((symbol) => symbol.name === name)?.location;
  return { thread: threads.current, location: start ?? location, action: () => "begins", after: creation };
}

/** Only those after a position, if one is given. */
export function eventsOf(history: History, after = -1): EventView[] {
  const items = itemsOf(history)
    .slice(0, EVENTS_KEPT)
    .filter(({ position }) => position > after)
    .reverse();
  return scheduleOf(items.map(({ event }) => event)).map((entry, index) => ({
    ...entry,
    position: items[index].position,
  }));
}

interface Yield {
  readonly root: Operation;
  readonly wasContested: boolean;
  /** It holds once so many choices have been made, and from this position on. */
  readonly choices: number;
  readonly position: number;
}

/** A yield is a mark on the program rather than a part of the configuration, so going back must take it away again. */
export class Yields {
  private all: Yield[] = [];

  get count(): number {
    return this.all.length;
  }

  add({ routine, instruction }: Operation, choices: number, position: number): void {
    const { root } = routine.instructions[instruction];
    if (!root.yields) this.all.push({ root, wasContested: root.contested, choices, position });
  }

  forgetAfter(position: number): void {
    this.apply(-1, -1);
    this.all = this.all.filter((one) => one.position <= position);
  }

  apply(choices: number, position: number): void {
    for (const { root, wasContested } of this.all) Object.assign(root, { yields: false, contested: wasContested });
    for (const one of this.all) if (one.choices <= choices && one.position <= position) yieldAt(one.root);
  }
}

/** What stepping needs to know of threads: their frames and states, their schedule, and where they must yield. */
import { cons, itemsOf, type List } from "../../memory-model/list.js";
import { possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Event } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import type { FunctionSymbol } from "../../semantics/core/program.js";
import type { Configuration } from "../../semantics/dynamic/configuration.js";
import { yieldAt } from "../../semantics/dynamic/contests.js";
import type { Frame } from "../../semantics/dynamic/frame.js";
import type { Machine } from "../../semantics/dynamic/machine.js";
import type { Operation } from "../../semantics/dynamic/operation.js";
import { scheduleOf } from "../outcomes.js";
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

interface Recorded {
  readonly event: Event;
  /** The position just after it. */
  readonly position: number;
  /** For a step outside any call: the function that its thread started in. */
  readonly outside: FunctionSymbol | null;
}

/** The latest events first, each with the length of the list from there. */
export type History = List<Recorded & { readonly length: number }>;

const EVENTS_KEPT = 200;
const BEGINS = "begins";

function extended(history: History, item: Recorded): History {
  const length = (history?.head.length ?? 0) + 1;
  if (length <= 2 * EVENTS_KEPT) return cons({ ...item, length }, history);
  return [item, ...itemsOf(history).slice(0, EVENTS_KEPT)].reduceRight<History>(extended, null);
}

function startOf({ threads, executable }: Machine, thread: number): FunctionSymbol | null {
  return executable.program.functions.find(({ name }) => name === threads?.all[thread].name) ?? null;
}

export function recording(history: History, event: Event, position: number, machine: Machine): History {
  return extended(history, { event, position, outside: machine.frame.caller ? null : startOf(machine, event.thread) });
}

/** 7.26.5.1p2: the beginning of a thread that the scheduler has just picked. A report's schedule leaves it out. */
export function beginning(machine: Machine): Event {
  const { current: thread, all } = machine.threads as Threads;
  const location = startOf(machine, thread)?.location ?? machine.location;
  return { thread, location, action: () => BEGINS, after: all[thread].event };
}

/** Only those after a position, if one is given. */
export function eventsOf(history: History, after = -1): EventView[] {
  const items = itemsOf(history)
    .slice(0, EVENTS_KEPT)
    .filter(({ position }) => position > after)
    .reverse();
  return scheduleOf(items.map(({ event }) => event)).map((entry, index) => {
    const { position, outside } = items[index];
    if (!outside?.definition || entry.action === BEGINS) return { ...entry, position };
    const action = entry.action.startsWith("calls") ? `returns from \`${outside.name}\`` : entry.action;
    return { ...entry, action, location: outside.definition.end, position };
  });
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

/** What stepping needs to know of threads: their frames and states, their schedule, and where they are preempted. */
import { cons, itemsOf, type List } from "../../memory-model/list.js";
import { Event } from "../../semantics/concurrency/events.js";
import { possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import type { OrderPlan } from "../reduction/order-plan.js";
import { scheduleOf } from "../report/schedule.js";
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

interface Recorded extends Pick<EventView, "position" | "serial"> {
  readonly event: Event;
}

/** The latest events first, each with the length of the list from there. */
export type History = List<Recorded & { readonly length: number }>;

const EVENTS_KEPT = 200;

export function recording(history: History, { event, position, serial }: Recorded): History {
  const length = (history?.head.length ?? 0) + 1;
  if (length <= 2 * EVENTS_KEPT) return cons({ event, position, serial, length }, history);
  return [{ event, position, serial }, ...itemsOf(history).slice(0, EVENTS_KEPT)].reduceRight<History>(recording, null);
}

/**
 * 7.26.5.1p2: the beginning of the running thread, which a report's schedule leaves out. Null if it has begun already:
 * `begun` has the creation of the last thread to begin under each number.
 */
export function beginning(
  { threads, executable, frame }: Machine,
  begun: readonly (Event | null | undefined)[],
): Event | null {
  if (!threads) return null;
  const { name, event: creation } = threads.all[threads.current];
  if (!creation || creation.thread === threads.current || begun[threads.current] === creation) return null;
  const start = executable.program.functions.find((symbol) => symbol.name === name)?.location;
  return Object.assign(new Event(threads.current, start ?? frame.location, { kind: "begins" }), { after: creation });
}

/** Only those that come after so many, if that is given. */
export function eventsOf(history: History, after = 0): EventView[] {
  const items = itemsOf(history)
    .slice(0, EVENTS_KEPT)
    .filter(({ serial }) => serial > after)
    .reverse();
  return scheduleOf(items.map(({ event }) => event)).map((entry, index) => ({
    ...entry,
    position: items[index].position,
    serial: items[index].serial,
  }));
}

interface Preemption {
  readonly root: Operation;
  /** It holds once so many choices have been made, and from this position on. */
  readonly choices: number;
  readonly position: number;
}

/** A preemption point is in the plan rather than in the configuration, so going back must take it away again. */
export class Preemptions {
  private all: Preemption[] = [];

  constructor(private readonly plan: OrderPlan) {}

  get count(): number {
    return this.all.length;
  }

  get positions(): number[] {
    return this.all.map(({ position }) => position);
  }

  add({ routine, instruction }: Operation, choices: number, position: number): void {
    const preempted = routine.instructions[instruction];
    if (!this.plan.preempts(preempted)) this.all.push({ root: preempted.root, choices, position });
  }

  forgetAfter(position: number): void {
    this.apply(-1, -1);
    this.all = this.all.filter((one) => one.position <= position);
  }

  apply(choices: number, position: number): void {
    const { all } = this;
    // The engine drops its code for a routine whenever one changes.
    for (const { root } of all)
      this.plan.setPreemption(
        root,
        all.some((one) => one.root === root && one.choices <= choices && one.position <= position),
      );
  }
}

/** Where an execution is, besides its configuration. */
import type { List } from "../../memory-model/list.js";
import type { Event } from "../../semantics/concurrency/events.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { type Activations, unwoundTo } from "./lines.js";
import type { End } from "./subject.js";
import { beginning, type History, recording } from "./threads.js";

export interface Cursor {
  /** It goes up by one with each rule, and by more at the end of a leap; see checkpoints.ts. */
  position: number;
  /** The number of rules that have been applied; null if a leap has passed over some. */
  rules: number | null;
  choicesMade: number;
  /** As `Chooser.phase`. */
  phase: number;
  /** The `id` of the latest call. */
  calls: number;
  /** The steps so far that could have let another thread go on. */
  effects: number;
  /** The thread that ran last, its calls, and those of the others. */
  thread: number;
  activations: Activations;
  parked: readonly Activations[];
  /** The latest steps of the schedule, and how many there have been. */
  history: History;
  events: number;
  begun: readonly (Event | null | undefined)[];
  /** Whether the next rule is the first of a line, and whether that is the first line of its function. */
  starts: "line" | "function" | null;
  /** The operands that the user has put first, each in one call, until they have been evaluated. */
  preferred: List<{ readonly operand: Operation; readonly call: number }>;
  end: End | null;
}

export interface Checkpoint {
  readonly cursor: Readonly<Cursor>;
  readonly configuration: Configuration;
}

export const START: Readonly<Cursor> = {
  position: 0,
  rules: 0,
  choicesMade: 0,
  phase: 0,
  calls: 0,
  effects: 0,
  thread: 0,
  activations: null,
  parked: [],
  history: null,
  events: 0,
  begun: [],
  starts: null,
  preferred: null,
  end: null,
};

export function activationsOf(cursor: Readonly<Cursor>, thread: number): Activations {
  return thread === cursor.thread ? cursor.activations : (cursor.parked[thread] ?? null);
}

/** Goes over to the thread that the machine runs, and drops the calls that have returned. */
export function follow(cursor: Cursor, { frame, threads }: Machine): void {
  if (threads && threads.current !== cursor.thread) {
    cursor.parked = Object.assign([...cursor.parked], { [cursor.thread]: cursor.activations });
    cursor.activations = cursor.parked[threads.current] ?? null;
    cursor.thread = threads.current;
  }
  cursor.activations = unwoundTo(cursor.activations, frame.depth);
}

/** Adds to the schedule, in the middle of a rule. */
export function record(cursor: Cursor, event: Event): void {
  const position = cursor.rules === null ? null : cursor.rules + 1;
  cursor.history = recording(cursor.history, { event, position, serial: ++cursor.events });
}

/** After a step of the scheduler, which may have let a thread begin. */
export function recordBeginning(cursor: Cursor, machine: Machine): void {
  const start = beginning(machine, cursor.begun);
  if (!start) return;
  cursor.begun = Object.assign([...cursor.begun], { [start.thread]: start.after });
  record(cursor, start);
}

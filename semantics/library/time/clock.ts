/** The program's one clock. It moves only when it is read or slept on, so a run sees the same times whenever it is made. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { Type } from "../../../memory-model/types.js";
import { unsupported } from "../../diagnostics.js";
import { systemCell } from "../files/cells.js";
import type { Call, Cell } from "../interface.js";
import { loadMember } from "../structures.js";

/** 2024-01-01 00:00:00 UTC. */
export const USUAL_START = 1704067200;
export const MICROSECONDS_A_SECOND = 1_000_000;

/** How long the machine may have been up, in microseconds. */
const LONGEST_UPTIME = 1e12;

/** What the calendar, or the monotonic clock, shows at the start of the program, in microseconds. */
export function startOfProgram({ surroundings }: Call, isCalendarTime: boolean): number {
  const delay = surroundings.delayOfClock?.() ?? 0;
  return isCalendarTime ? USUAL_START * MICROSECONDS_A_SECOND + delay : delay % LONGEST_UPTIME;
}

/** What one reading costs, so that a loop that waits for a time does end. */
export const TICK = 1000;

/** Microseconds since the program started: in all, and asleep. */
export interface Clock {
  readonly elapsed: number;
  readonly slept: number;
}

export const CLOCK: Cell<Clock> = systemCell("clock", { elapsed: 0, slept: 0 });

/** The microseconds that are left until the alarm rings. */
export const ALARM: Cell<number | null> = { name: "alarm", initial: null };

/** Only the calls that a signal interrupts can let the alarm ring, and they see to that before they come here. */
function approachAlarm(call: Call, microseconds: number): void {
  const left = call.get(ALARM);
  if (left === null) return;
  if (left <= microseconds) throw unsupported(`an alarm that rings during \`${call.name}\``);
  call.set(ALARM, left - microseconds);
}

/** The time that has passed, for the times of files. The program has not seen it, so it costs nothing. */
export const peekClock = (call: Call): number => call.get(CLOCK).elapsed;

/** The program has seen a time, so from now on its sleeps must count. */
export function startClock(call: Call): void {
  if (peekClock(call) === 0) readClock(call, "elapsed");
}

/** In microseconds since the program started. The processor's time includes what starting it took. */
export function readClock(call: Call, which: "elapsed" | "processor"): number {
  const { elapsed, slept } = call.get(CLOCK);
  approachAlarm(call, TICK);
  call.set(CLOCK, { elapsed: elapsed + TICK, slept });
  return which === "elapsed" ? elapsed : elapsed - slept + (startOfProgram(call, false) % TICK);
}

/**
 * Sleeping takes no real time, and gives 0. Before the first reading it leaves the clock
 * alone, so that an endless loop that only sleeps still has finitely many states.
 */
export function sleepFor(call: Call, microseconds: number): 0 {
  approachAlarm(call, microseconds);
  letTimePass(call, microseconds);
  return 0;
}

export function letTimePass(call: Call, microseconds: number): void {
  const { elapsed, slept } = call.get(CLOCK);
  if (elapsed > 0) call.set(CLOCK, { elapsed: elapsed + microseconds, slept: slept + microseconds });
}

/** Lets the clock reach a deadline, in microseconds since the epoch or else on the monotonic clock. */
export function sleepUntil(call: Call, deadline: number, isCalendarTime: boolean): void {
  const left = deadline - startOfProgram(call, isCalendarTime) - call.get(CLOCK).elapsed;
  if (left > 0) sleepFor(call, left);
}

/** A `struct timespec`, rounded up; null when its nanoseconds are out of range. */
export function microsecondsIn(call: Call, timespec: Type, time: Pointer): number | null {
  const [seconds, nanoseconds] = ["tv_sec", "tv_nsec"].map((name) => Number(loadMember(call, timespec, time, name)));
  return nanoseconds < 0 || nanoseconds >= 1e9 ? null : seconds * MICROSECONDS_A_SECOND + Math.ceil(nanoseconds / 1000);
}

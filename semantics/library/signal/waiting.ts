/** The calls that wait, for a time or for ever. Only the alarm can interrupt them. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { unsupported } from "../../diagnostics.js";
import { HAS_THREADS } from "../concurrent/conventions.js";
import type { Call, Continuation, Transfer } from "../interface.js";
import { ALARM, MICROSECONDS_A_SECOND, sleepFor } from "../time/clock.js";
import {
  ACTION_FLAGS,
  actionOf,
  deliverSignals,
  generate,
  isBlocked,
  isCaught,
  isIgnored,
  type Sequel,
} from "./delivery.js";
import { numberOf, type SignalSet } from "./numbers.js";

export function alarm(call: Call, seconds: number): number {
  const left = call.get(ALARM);
  call.set(ALARM, seconds === 0 ? null : seconds * MICROSECONDS_A_SECOND);
  if (seconds !== 0)
    call.warn("computing is assumed to take no time, so the alarm rings only while the program sleeps or waits");
  return left === null ? 0 : Math.max(Math.round(left / MICROSECONDS_A_SECOND), 1);
}

/** Sleeps until the alarm rings, if it does within that time, and gives the time that this took. */
export function sleepUntilAlarm(call: Call, microseconds: number): number | null {
  const left = call.get(ALARM);
  if (left === null || left > microseconds) return null;
  if (call.get(HAS_THREADS)) throw unsupported("an alarm that rings in a program with threads");
  call.set(ALARM, null);
  sleepFor(call, left);
  generate(call, "SIGALRM", "kernel");
  return left;
}

function alarmInterrupts(call: Call): boolean {
  const signal = numberOf("SIGALRM");
  return !isBlocked(call, signal) && !isIgnored(call, signal);
}

/** Gives 0 after that time. If it is interrupted, it ends as `interrupted` says, given the time that is left. */
export function sleepInterruptibly(
  call: Call,
  microseconds: number,
  interrupted: (left: number) => Sequel,
): number | Transfer {
  const slept = sleepUntilAlarm(call, microseconds);
  if (slept === null) return sleepFor(call, microseconds);
  if (alarmInterrupts(call)) return deliverSignals(call, interrupted(microseconds - slept));
  sleepFor(call, microseconds - slept);
  return deliverSignals(call, { result: 0 });
}

const BLOCKED: Continuation<Pointer> = {
  name: "endless wait",
  step: () => ({ kind: "private", wakes: "when woken" }),
  resume: (call, nothing) => call.proceed(BLOCKED, nothing),
};

const BLOCKING: Continuation<null> = {
  name: "start of an endless wait",
  step: () => ({ kind: "private" }),
  resume: (call) => {
    const nothing = call.allocate("static", 0);
    call.threads.sleep(nothing);
    return call.proceed(BLOCKED, nothing);
  },
};

export const waitForEver = (call: Call): Transfer => call.proceed(BLOCKING, null);

export interface Wait {
  /** `SA_RESTART` makes it go on after the handler. */
  readonly restartable?: boolean;
  /** The bytes that a transfer has moved already, which it then reports instead of an error. */
  readonly transferred?: number;
  /** The mask to restore afterwards. */
  readonly mask?: SignalSet;
}

/** Waits for something that will not happen, so that only a signal can end the call. */
export function awaitSignal(call: Call, { restartable, transferred, mask }: Wait): number | Transfer {
  if (sleepUntilAlarm(call, Number.POSITIVE_INFINITY) === null || !alarmInterrupts(call)) return waitForEver(call);
  const signal = numberOf("SIGALRM");
  if (restartable && isCaught(call, signal) && actionOf(call, signal).flags & ACTION_FLAGS.SA_RESTART)
    throw unsupported(`restarting \`${call.name}\` after a signal`);
  return deliverSignals(
    call,
    transferred === undefined ? { result: -1, error: "EINTR", mask } : { result: transferred },
  );
}

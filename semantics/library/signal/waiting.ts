/** The calls that wait, for a time or for ever. Only the alarm, other processes and, for a pipe, other threads can end the wait. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { unsupported } from "../../diagnostics.js";
import { forReport } from "../../remark.js";
import { actOnRequest, mustCancel } from "../concurrent/cancellation.js";
import { HAS_THREADS } from "../concurrent/conventions.js";
import { type Call, type Continuation, TRANSFER, type Transfer } from "../interface.js";
import { giveWay, wakeUp } from "../processes/turns.js";
import { attempt } from "../refusal.js";
import { ALARM, MICROSECONDS_A_SECOND, sleepFor } from "../time/clock.js";
import {
  ACTION_FLAGS,
  actionOf,
  deliverSignals,
  generate,
  interruption,
  isBlocked,
  isCaught,
  isIgnored,
  type Sequel,
} from "./delivery.js";
import { waitForEver } from "./endless-wait.js";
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

function sleepAlone(call: Call, microseconds: number, interrupted: (left: number) => Sequel): number | Transfer {
  const slept = sleepUntilAlarm(call, microseconds);
  if (slept === null) return sleepFor(call, microseconds);
  if (alarmInterrupts(call)) return deliverSignals(call, interrupted(microseconds - slept));
  sleepFor(call, microseconds - slept);
  return deliverSignals(call, { result: 0 });
}

/** A sleep that gives 0 after its time. If it is interrupted, it ends as `interrupted` says, given the time that is left. */
export function sleeping<Rest>(
  interrupted: (call: Call, left: number, rest: Rest) => Sequel,
): (call: Call, state: { readonly microseconds: number; readonly rest: Rest }) => number | Transfer {
  return blocking("sleep", (call, { microseconds, rest }, waited) => {
    const left = microseconds - (waited ?? 0);
    if (waited !== null && left <= 0) return 0;
    if (!call.processes.hasOthers && (waited === null || interruption(call) === undefined))
      return sleepAlone(call, left, (unslept) => interrupted(call, unslept, rest));
    return { state: { microseconds: left, rest }, timeout: left, interrupted: () => interrupted(call, left, rest) };
  });
}

/** An attempt at a call that has found that it must wait. */
export interface Wait<State> {
  /** What the next attempt starts from. */
  readonly state: State;
  /** It has done something that another process could be waiting for. */
  readonly hasProgressed?: boolean;
  /** The next attempt is due after so many microseconds at the latest. */
  readonly timeout?: number;
  /** Among threads, the object on which another wakes it. */
  readonly sleepsOn?: Pointer;
  /** Whether it goes on after a signal's handler. */
  readonly restarts?: "under SA_RESTART" | "always";
  /** How it ends otherwise, if not with `EINTR`. */
  readonly interrupted?: () => Sequel;
}

/**
 * A call that is attempted until it need not wait. `once` is told how many microseconds have passed since its last
 * attempt, or null at the first. A `Refusal` gives -1.
 */
export function blocking<State>(
  name: string,
  once: (call: Call, state: State, waited: number | null) => number | Transfer | Wait<State>,
): (call: Call, state: State) => number | Transfer {
  const restarted: Continuation<State> = { name: `${name} anew`, resume: (call, state) => drive(call, state, null) };
  const resumed: Continuation<State> = { name, resume: (call, state) => drive(call, state, wakeUp(call)) };
  const woken: Continuation<State> = {
    name: `${name} among threads`,
    step: () => ({ kind: "global", wakes: "when woken" }),
    resume: (call, state) => (mustCancel(call) ? actOnRequest(call) : drive(call, state, null)),
  };
  function drive(call: Call, state: State, waited: number | null): number | Transfer {
    const signal = waited === null ? undefined : interruption(call);
    if (signal !== undefined && !isCaught(call, signal)) return deliverSignals(call, { result: 0 });
    const result = attempt(call, -1, () => once(call, state, waited));
    if (result === TRANSFER) return result;
    if (typeof result === "number") return signal === undefined ? result : deliverSignals(call, { result });
    if (signal !== undefined) {
      const isAsked = result.restarts && actionOf(call, signal).flags & ACTION_FLAGS.SA_RESTART;
      if (isAsked || result.restarts === "always")
        return deliverSignals(call, { restart: forReport(restarted as Continuation<never>), state: result.state });
      return deliverSignals(call, result.interrupted?.() ?? { result: -1, error: "EINTR" });
    }
    const { timeout = Number.POSITIVE_INFINITY, hasProgressed = waited === null } = result;
    if (result.sleepsOn && call.get(ALARM) === null) {
      call.threads.sleep(result.sleepsOn);
      return call.proceed(woken, result.state);
    }
    if (call.processes.hasOthers) return giveWay(call, resumed, result.state, timeout, hasProgressed);
    const slept = sleepUntilAlarm(call, timeout);
    if (slept !== null) return drive(call, result.state, slept);
    if (result.timeout === undefined) return waitForEver(call);
    sleepFor(call, timeout);
    return drive(call, result.state, timeout);
  }
  return (call, state) => drive(call, state, null);
}

/** Waits for a signal, and then restores the mask if it is given one. */
export const awaitSignal = blocking<SignalSet | undefined>("wait for a signal", (_, mask) => ({
  state: mask,
  interrupted: () => ({ result: -1, error: "EINTR", mask }),
}));

/** 7.26.3, and POSIX's condition variables. They order nothing themselves: only the mutex does. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Call, Continuation, Traits, Transfer } from "../interface.js";
import { actOnRequest, mustCancel } from "./cancellation.js";
import { failure } from "./conventions.js";
import { deadlineAt, timeOut } from "./deadlines.js";
import { waitUntilFree } from "./locking.js";
import { attemptToLock, DEPTH, MUTEX, unlock } from "./mutexes.js";
import { destroy, isHeldBySelf, misused, type Primitive, placeOf, requireUsable, wordOf } from "./objects.js";

export const CONDITION: Primitive = {
  kind: "condition",
  misuse: "invalid-condition-use",
  initializer: "PTHREAD_COND_INITIALIZER",
};

/** The `clockid_t` of its deadlines; 0 is calendar time. */
const CLOCK = 1;
/** The `placeOf` the mutex that its sleepers gave. */
const PARTNER = 2;

/** It does not name the condition variable, which may be destroyed and freed as soon as its sleepers are woken. */
export interface Wait {
  readonly mutex: Pointer;
  readonly timeout: { readonly deadline: number; readonly isCalendarTime: boolean } | null;
}

const WAKING: Continuation<Wait> = {
  name: "condition wait",
  resume: wakeAndLock,
  step: (call, { mutex, timeout }) => ({
    // A recursive mutex that was locked several times is still held.
    ...(isHeldBySelf(call, mutex) ? { object: mutex } : waitUntilFree(mutex, DEPTH)),
    kind: "global",
    wakes: timeout ? "timeout" : "spuriously",
  }),
};

/** 7.26.3.5, 7.26.3.6. */
export function wait(call: Call, condition: Pointer, mutex: Pointer, time?: Pointer): number | Transfer {
  const { threads } = call;
  requireUsable(call, CONDITION, condition);
  const deadline = time && deadlineAt(call, time);
  if (deadline === null) return failure(call, "EINVAL");
  const isCalendarTime = wordOf(call, CONDITION, condition, CLOCK) === 0;
  if (isHeldBySelf(call, mutex)) {
    const [sleeper] = threads.sleepers(condition);
    if (sleeper !== undefined && wordOf(call, CONDITION, condition, PARTNER) !== placeOf(mutex))
      throw misused(call, CONDITION, condition, { sleeper, withOtherMutex: true });
    threads.setWord(condition, PARTNER, placeOf(mutex));
  }
  const error = unlock(call, MUTEX, mutex, time ? "7.26.3.5p2" : "7.26.3.6p2");
  if (error !== 0) return error;
  threads.sleep(condition);
  return call.proceed(WAKING, { mutex, timeout: deadline === undefined ? null : { deadline, isCalendarTime } });
}

/**
 * A thread that was signalled before the request may also return. If it does not, it must not use up that signal, so
 * the other sleepers wake, as they always may.
 */
function isCancelledInWait(call: Call): boolean {
  const { threads } = call;
  if (threads.cancellationOf(threads.self).hasWoken) return true;
  if (call.choose(2, (choice) => (choice === 0 ? "returns although it is cancelled" : "is cancelled")) === 0)
    return false;
  for (const sleeper of threads.sleepersOnConditions()) threads.wake(sleeper);
  return true;
}

/** A timed wait has both results, woken or not: it may wake spuriously, and its time may run out as a signal comes. */
function wakeAndLock(call: Call, { mutex, timeout }: Wait): number | Transfer {
  const wasAsleep = call.threads.wake(call.threads.self);
  attemptToLock(call, MUTEX, mutex, "waits");
  if (mustCancel(call) && isCancelledInWait(call)) return actOnRequest(call);
  if (!timeout) return 0;
  const results = wasAsleep ? ["times out", "wakes spuriously"] : ["is woken", "times out although it is signalled"];
  const timesOut = (call.choose(2, (choice) => results[choice], wasAsleep ? 1 : undefined) === 0) === wasAsleep;
  return timesOut ? timeOut(call, timeout.deadline, timeout.isCalendarTime) : 0;
}

/** 7.26.3.4. */
export function signal(call: Call, condition: Pointer): 0 {
  requireUsable(call, CONDITION, condition);
  const sleepers = call.threads.sleepers(condition);
  const chosen = sleepers.length > 1 ? call.choose(sleepers.length, (index) => `wakes thread ${sleepers[index]}`) : 0;
  if (sleepers.length > 0) call.threads.wake(sleepers[chosen]);
  return 0;
}

/** 7.26.3.1. */
export function broadcast(call: Call, condition: Pointer): 0 {
  requireUsable(call, CONDITION, condition);
  for (const sleeper of call.threads.sleepers(condition)) call.threads.wake(sleeper);
  return 0;
}

export const destroyCondition = (call: Call, condition: Pointer): 0 =>
  destroy(call, CONDITION, condition, "7.26.3.2p2");

/** A wake-up that a signal could have followed can as well follow the signal, so only steps on the variable compete. */
export const ON_CONDITION: Traits = {
  step: (_: Call, object: Pointer, mutex?: Pointer) => ({ kind: "acquire", object, releases: mutex }),
};

/** POSIX's deferred cancellation: a request waits until its thread comes to a cancellation point. */
import { Pointer } from "../../../memory-model/pointer.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import { wrap } from "../../arithmetic/index.js";
import { unsupported } from "../../diagnostics.js";
import type { Call, Cell, Continuation, LibraryFunction, Transfer } from "../interface.js";
import type { Cancellation, Step } from "../threading.js";
import { failure } from "./conventions.js";
import { exitThread, misuse } from "./lifecycle.js";

export const CANCELLATION: Cell<Cancellation> = {
  name: "cancellation",
  initial: { request: null, isEnabled: true, isAsynchronous: false, hasWoken: false },
  perThread: true,
};

const ON_CONDITIONS = ["pthread_cond_wait", "pthread_cond_timedwait", "cnd_wait", "cnd_timedwait"];

/** Those of ours that POSIX requires to be one, and their twins in <threads.h>. */
const POINTS = new Set([
  ...ON_CONDITIONS,
  ...`pthread_testcancel pthread_join thrd_join sem_wait sem_timedwait sleep usleep nanosleep thrd_sleep pause sigsuspend
  sigwait wait waitpid open openat creat close read readv pread write writev pwrite fsync fdatasync msync poll select`.split(
    /\s+/,
  ),
]);

export const isCancellationPoint = (name: string): boolean => POINTS.has(name);
export const isOnCondition = (name: string): boolean => ON_CONDITIONS.includes(name);
export const isDue = ({ request, isEnabled }: Cancellation): boolean => request !== null && isEnabled;

/** Whether the running function is a cancellation point of a program that can make a request, and one is due. */
export function mustCancel(call: Call, isPeeking = false): boolean {
  if (!call.mentions("pthread_cancel") || !isCancellationPoint(call.name)) return false;
  return isDue(call.threads.cancellationOf(call.threads.self, isPeeking));
}

const globalStep = (): Step => ({ kind: "global" });

const CANCELLED: Continuation<null> = {
  name: "cancellation",
  step: globalStep,
  resume: (call) => {
    call.threads.acquire(call.get(CANCELLATION).request as Pointer, 0);
    return exitThread(call, Pointer.withoutProvenance(wrap(-1, 8 * call.target.pointer.size, false)));
  },
};

/** The thread exits with `PTHREAD_CANCELED`, after all that came before the request. */
export const actOnRequest = (call: Call): Transfer => call.proceed(CANCELLED, null);

/** A thread that has begun to exit is not cancelled. */
export function disableCancellation(call: Call): void {
  if (call.mentions("pthread_cancel")) call.set(CANCELLATION, { ...call.get(CANCELLATION), isEnabled: false });
}

/** The function as a program that names `pthread_cancel` has it. */
export function cancellable(original: LibraryFunction): LibraryFunction {
  if (!isCancellationPoint(original.name)) return original;
  const { meaning, traits } = original;
  const { step } = traits;
  return {
    ...original,
    meaning: (call: Call, ...values: never[]): Value | Transfer =>
      mustCancel(call) ? actOnRequest(call) : meaning(call, ...values),
    traits: {
      ...traits,
      step: step && ((call, ...values) => (mustCancel(call, true) ? globalStep() : step(call, ...values))),
    },
  };
}

function requireDeferred(state: Cancellation): void {
  if (isDue(state) && state.isAsynchronous) throw unsupported("asynchronous cancellation");
}

export function cancel(call: Call, identifier: Integer): 0 {
  const { threads } = call;
  const facts = threads.about(Number(identifier));
  if (!facts) throw misuse(call, { kind: "no-thread" });
  const { thread, state, detached } = facts;
  if (state === "joined") throw misuse(call, { kind: "joined", thread });
  if (state === "finished" && detached) throw misuse(call, { kind: "detached", thread });
  const request = call.allocate("static", call.types.int.size, { zeroed: true });
  threads.release(request, 0);
  threads.cancel(thread, request);
  requireDeferred(threads.cancellationOf(thread));
  return 0;
}

/** `pthread_setcancelstate` or `pthread_setcanceltype`. The setting holds when the argument is `truth`, of 0 and 1. */
export function settingCancellation(
  setting: "isEnabled" | "isAsynchronous",
  truth: number,
): (call: Call, wanted: number, old: Pointer) => number {
  return (call, wanted, old) => {
    if (wanted !== 0 && wanted !== 1) return failure(call, "EINVAL");
    const before = call.threads.cancellationOf(call.threads.self);
    const after = { ...before, [setting]: wanted === truth };
    requireDeferred(after);
    call.set(CANCELLATION, after);
    if (!old.isNull) call.store(call.types.int, old, before[setting] ? truth : 1 - truth);
    return 0;
  };
}

/** The three ways to take a lock or a semaphore: waiting for it, trying once, and waiting until a deadline. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { ErrorName } from "../errno.js";
import { type Call, type Continuation, define, type LibraryFunction, type Transfer } from "../interface.js";
import type { Step } from "../threading.js";
import { actOnRequest, mustCancel } from "./cancellation.js";
import { failure, stepOn } from "./conventions.js";
import { deadlineAt, timeOut } from "./deadlines.js";
import { isHeldBySelf, looksUsable } from "./objects.js";

export type Patience = "waits" | "tries" | "timed";

export interface Locking {
  readonly name: string;
  /** The word that is nonzero while the object cannot be taken. */
  readonly busy: number;
  /** Takes the object and gives 0, or gives the function's result for an error, or null when it is busy. */
  readonly attempt: (call: Call, object: Pointer, patience: Patience) => number | null;
  /** What trying in vain reports. */
  readonly refusal: ErrorName;
}

export function waitUntilFree(object: Pointer, word: number): Step {
  return { kind: "acquire", object, until: { word, isZero: true } };
}

export type LockingFunctions = Record<Patience, (prototype: string) => LibraryFunction>;

/**
 * A timed wait is a single attempt: to wait and then succeed is the same as to make the attempt later, and the search
 * covers that schedule too.
 */
export function lockingFunctions({ name, busy, attempt, refusal }: Locking): LockingFunctions {
  const take = (call: Call, object: Pointer): number | Transfer =>
    attempt(call, object, "waits") ?? call.proceed(blocked, object);
  const blocked: Continuation<Pointer> = {
    name,
    resume: (call, object) => (mustCancel(call) ? actOnRequest(call) : take(call, object)),
    step: (_, object) => waitUntilFree(object, busy),
  };
  // A holder must not wait before the kind of lock has said what taking it again means.
  const step = (call: Call, object: Pointer): Step =>
    isHeldBySelf(call, object) || !looksUsable(call, object)
      ? { kind: "acquire", object }
      : waitUntilFree(object, busy);
  const tries = (call: Call, object: Pointer): number => attempt(call, object, "tries") ?? failure(call, refusal);
  const timed = (call: Call, object: Pointer, time: Pointer): number =>
    attempt(call, object, "timed") ?? timeOut(call, deadlineAt(call, time));
  return {
    waits: (prototype) => define(prototype, take, { step }),
    tries: (prototype) => define(prototype, tries, stepOn("probe")),
    timed: (prototype) => define(prototype, timed, stepOn("probe")),
  };
}

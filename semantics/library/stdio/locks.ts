/**
 * The lock of a stream (7.21.2p7-8), as POSIX lets a program hold it. Any other call is one step, which holds
 * the lock only while it lasts, and waits while another thread holds it.
 */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import { invalidArgument } from "../arguments.js";
import { stepOn } from "../concurrent/conventions.js";
import { waitUntilFree } from "../concurrent/locking.js";
import { isHeldBySelf } from "../concurrent/objects.js";
import { errorNumber } from "../errno.js";
import { POSIX } from "../features.js";
import { type Call, type Continuation, define, type LibraryFunction, type Transfer } from "../interface.js";
import type { Step } from "../threading.js";
import { DEPTH, LockedByOther, streamEvenIfLocked, updated } from "./stream.js";

/** The function, which starts again once the lock is free. It must find its stream before it changes anything. */
export function waitingForLock(definition: LibraryFunction): LibraryFunction {
  const meaning = (call: Call, ...values: Value[]): Value | Transfer => {
    try {
      return definition.meaning(call, ...(values as never[]));
    } catch (thrown) {
      if (!(thrown instanceof LockedByOther)) throw thrown;
      return call.proceed(again, { file: thrown.file, values });
    }
  };
  const again: Continuation<{ readonly file: Pointer; readonly values: Value[] }> = {
    name: `${definition.name} after a lock`,
    step: (_, { file }) => ({ ...waitUntilFree(file, DEPTH), kind: "global" }),
    resume: (call, { values }) => meaning(call, ...values),
  };
  return { ...definition, meaning };
}

function tryToLock(call: Call, file: Pointer): number {
  const { threads } = call;
  const stream = streamEvenIfLocked(call, file);
  if (stream.locked && !isHeldBySelf(call, file)) return errorNumber("EBUSY");
  threads.acquire(file, DEPTH);
  threads.setWord(file, DEPTH, threads.holders(file).length + 1);
  threads.hold(file);
  updated(call, stream, { locked: true });
  return 0;
}

const WAITING: Continuation<Pointer> = { name: "flockfile", step: lockingStep, resume: lock };

function lockingStep(call: Call, file: Pointer): Step {
  const waits = file.block.origin.storage === "stream" && !isHeldBySelf(call, file);
  return { ...(waits && waitUntilFree(file, DEPTH)), kind: "global", object: file };
}

function lock(call: Call, file: Pointer): undefined | Transfer {
  return tryToLock(call, file) === 0 ? undefined : call.proceed(WAITING, file);
}

function unlock(call: Call, file: Pointer): undefined {
  const { threads } = call;
  const stream = streamEvenIfLocked(call, file);
  if (!isHeldBySelf(call, file)) throw invalidArgument(call, { kind: "stream-not-locked" });
  threads.drop(file);
  const depth = threads.holders(file).length;
  threads.setWord(file, DEPTH, depth);
  threads.release(file, DEPTH);
  updated(call, stream, { locked: depth > 0 });
}

export const LOCK_FUNCTIONS = [
  define("void flockfile(FILE *)", lock, { ...POSIX, step: lockingStep }),
  define("int ftrylockfile(FILE *)", tryToLock, { ...POSIX, ...stepOn("global") }),
  define("void funlockfile(FILE *)", unlock, { ...POSIX, ...stepOn("global") }),
];

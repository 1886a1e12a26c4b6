/** 7.26.4, and POSIX's mutexes and spin locks. `Threading.holders` says who owns one; its bytes do not. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Call } from "../interface.js";
import { failure, isPosix } from "./conventions.js";
import { type LockingFunctions, lockingFunctions, type Patience } from "./locking.js";
import { destroy, isHeldBySelf, misused, type Primitive, requireUsable, wordOf } from "./objects.js";

export const MUTEX: Primitive = {
  kind: "mutex",
  misuse: "invalid-mutex-use",
  initializer: "PTHREAD_MUTEX_INITIALIZER",
};
export const SPIN_LOCK: Primitive = { kind: "spinlock", misuse: "invalid-mutex-use" };

/** What locking it again does: it is undefined, counts, fails, or blocks for ever. */
export const MUTEX_TYPES = { DEFAULT: 0, RECURSIVE: 1, ERRORCHECK: 2, NORMAL: 3 } as const;
/** Added to the type of a C11 mutex that does not support timeouts. */
export const UNTIMED = 4;

const TYPE = 1;
/** How many times its owner has locked it. */
export const DEPTH = 2;

const typeOf = (call: Call, primitive: Primitive, mutex: Pointer): number =>
  wordOf(call, primitive, mutex, TYPE) & ~UNTIMED;

export function attemptToLock(call: Call, primitive: Primitive, mutex: Pointer, patience: Patience): number | null {
  const { threads } = call;
  requireUsable(call, primitive, mutex);
  if (patience === "timed" && wordOf(call, primitive, mutex, TYPE) & UNTIMED)
    throw misused(call, primitive, mutex, "untimed", "7.26.4.4p2");
  const depth = wordOf(call, primitive, mutex, DEPTH);
  if (depth > 0) {
    if (!isHeldBySelf(call, mutex)) return null;
    const type = typeOf(call, primitive, mutex);
    if (type !== MUTEX_TYPES.RECURSIVE) {
      if (patience === "tries" || type === MUTEX_TYPES.NORMAL) return null;
      if (type === MUTEX_TYPES.ERRORCHECK) return failure(call, "EDEADLK");
      throw misused(call, primitive, mutex, "relocked", "7.26.4.3p2");
    }
  }
  threads.acquire(mutex, DEPTH);
  threads.setWord(mutex, DEPTH, depth + 1);
  threads.hold(mutex);
  return 0;
}

/** 7.26.4.6. `clause` is the one that asks the running function's caller to own the mutex. */
export function unlock(call: Call, primitive: Primitive, mutex: Pointer, clause?: string): number {
  const { threads } = call;
  requireUsable(call, primitive, mutex);
  const depth = wordOf(call, primitive, mutex, DEPTH);
  if (depth === 0 || !isHeldBySelf(call, mutex)) {
    const type = typeOf(call, primitive, mutex);
    const isChecked = type === MUTEX_TYPES.RECURSIVE || type === MUTEX_TYPES.ERRORCHECK;
    if (isChecked && isPosix(call)) return failure(call, "EPERM");
    throw misused(call, primitive, mutex, "not-held", clause);
  }
  threads.setWord(mutex, DEPTH, depth - 1);
  threads.drop(mutex);
  threads.release(mutex, DEPTH);
  return 0;
}

export const unlockMutex = (call: Call, mutex: Pointer): number => unlock(call, MUTEX, mutex, "7.26.4.6p2");
export const destroyMutex = (call: Call, mutex: Pointer): number => destroy(call, MUTEX, mutex, "7.26.4.1p2");

function locking(primitive: Primitive): LockingFunctions {
  return lockingFunctions({
    name: primitive.kind,
    busy: DEPTH,
    attempt: (call, mutex, patience) => attemptToLock(call, primitive, mutex, patience),
    refusal: "EBUSY",
  });
}

export const LOCK_MUTEX = locking(MUTEX);
export const LOCK_SPIN_LOCK = locking(SPIN_LOCK);

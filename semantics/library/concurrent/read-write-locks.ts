/** POSIX's read-write locks. As in glibc, a writer that waits does not hold up new readers. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Call } from "../interface.js";
import { failure } from "./conventions.js";
import { type LockingFunctions, lockingFunctions } from "./locking.js";
import { addToWord, isHeldBySelf, misused, type Primitive, requireUsable, wordOf } from "./objects.js";

export const READ_WRITE_LOCK: Primitive = {
  kind: "rwlock",
  misuse: "invalid-rwlock-use",
  initializer: "PTHREAD_RWLOCK_INITIALIZER",
};

/** Whether a writer holds it. Writers release this word, and everyone acquires it. */
const WRITER = 1;
/** How many hold it in either way. Readers release this word and only writers acquire it, so readers may race. */
const HOLDERS = 2;

function locking(writes: boolean): LockingFunctions {
  const busy = writes ? HOLDERS : WRITER;
  return lockingFunctions({
    name: writes ? "write lock" : "read lock",
    busy,
    refusal: "EBUSY",
    attempt: (call, lock, patience) => {
      const { threads } = call;
      requireUsable(call, READ_WRITE_LOCK, lock);
      if (wordOf(call, READ_WRITE_LOCK, lock, busy) !== 0) {
        const isOwnWriter = wordOf(call, READ_WRITE_LOCK, lock, WRITER) !== 0 && isHeldBySelf(call, lock);
        return isOwnWriter && patience !== "tries" ? failure(call, "EDEADLK") : null;
      }
      threads.acquire(lock, WRITER);
      if (writes) {
        threads.acquire(lock, HOLDERS);
        threads.setWord(lock, WRITER, 1);
      }
      addToWord(call, READ_WRITE_LOCK, lock, HOLDERS, 1);
      threads.hold(lock, !writes);
      return 0;
    },
  });
}

export const LOCK_TO_READ = locking(false);
export const LOCK_TO_WRITE = locking(true);

export function unlockReadWriteLock(call: Call, lock: Pointer): 0 {
  const { threads } = call;
  requireUsable(call, READ_WRITE_LOCK, lock);
  if (!isHeldBySelf(call, lock)) throw misused(call, READ_WRITE_LOCK, lock, "not-held");
  const wrote = wordOf(call, READ_WRITE_LOCK, lock, WRITER) !== 0;
  if (wrote) threads.setWord(lock, WRITER, 0);
  addToWord(call, READ_WRITE_LOCK, lock, HOLDERS, -1);
  threads.drop(lock);
  threads.release(lock, wrote ? WRITER : HOLDERS);
  return 0;
}

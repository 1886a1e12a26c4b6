/** POSIX's barriers. As in glibc, the last thread to arrive is the serial one. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { fits } from "../../arithmetic/index.js";
import type { Call, Continuation, Traits, Transfer } from "../interface.js";
import { failure } from "./conventions.js";
import { waitUntilFree } from "./locking.js";
import { addToWord, destroy, initialize, looksUsable, type Primitive, requireUsable, wordOf } from "./objects.js";

const BARRIER: Primitive = { kind: "barrier", misuse: "invalid-barrier-use" };

export const SERIAL_THREAD = -1;

/** How many threads make a round. Each releases this word when it arrives, and acquires it when it leaves. */
const COUNT = 1;
/** How many have been woken and have yet to leave. Destroying waits for them, so any thread that has left may do it. */
const LEAVING = 2;

const PASSING: Continuation<Pointer> = {
  name: "barrier",
  // Leaving waits for nothing, and whatever else is done to the barrier meanwhile can as well come after it.
  step: (_, object) => ({ kind: "private", object, wakes: "when woken" }),
  resume: (call, barrier) => {
    requireUsable(call, BARRIER, barrier);
    call.threads.acquire(barrier, COUNT);
    addToWord(call, BARRIER, barrier, LEAVING, -1);
    call.threads.release(barrier, LEAVING);
    return 0;
  },
};

export function initializeBarrier(call: Call, barrier: Pointer, count: number): number {
  return count === 0 || !fits(count, call.types.int)
    ? failure(call, "EINVAL")
    : initialize(call, BARRIER, barrier, count);
}

export function waitAtBarrier(call: Call, barrier: Pointer): number | Transfer {
  const { threads } = call;
  requireUsable(call, BARRIER, barrier);
  const sleepers = threads.sleepers(barrier);
  if (sleepers.length + 1 < wordOf(call, BARRIER, barrier, COUNT)) {
    threads.release(barrier, COUNT);
    threads.sleep(barrier);
    return call.proceed(PASSING, barrier);
  }
  addToWord(call, BARRIER, barrier, LEAVING, sleepers.length);
  for (const sleeper of sleepers) threads.wake(sleeper);
  threads.acquire(barrier, COUNT);
  threads.release(barrier, COUNT);
  return SERIAL_THREAD;
}

export function destroyBarrier(call: Call, barrier: Pointer): 0 {
  destroy(call, BARRIER, barrier);
  call.threads.acquire(barrier, LEAVING);
  return 0;
}

export const DESTROYS_BARRIER: Traits = {
  step: (call: Call, object: Pointer) => ({
    ...(looksUsable(call, object) && waitUntilFree(object, LEAVING)),
    kind: "global",
    object,
  }),
};

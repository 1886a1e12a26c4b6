/** A wait that nothing can end. The scheduler then finds a deadlock, or runs the other threads. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Call, Continuation, Transfer } from "../interface.js";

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

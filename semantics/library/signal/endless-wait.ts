/** A wait that nothing can end but cancellation. The scheduler then finds a deadlock, or runs the other threads. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { actOnRequest, mustCancel } from "../concurrent/cancellation.js";
import type { Call, Continuation, Transfer } from "../interface.js";

const BLOCKED: Continuation<Pointer> = {
  name: "endless wait",
  step: () => ({ kind: "private", wakes: "when woken" }),
  resume: (call, nothing) => (mustCancel(call) ? actOnRequest(call) : call.proceed(BLOCKED, nothing)),
};

const BLOCKING: Continuation<null> = {
  name: "start of an endless wait",
  step: () => ({ kind: "private" }),
  resume: (call) => {
    if (mustCancel(call)) return actOnRequest(call);
    const nothing = call.allocate("static", 0);
    call.threads.sleep(nothing);
    return call.proceed(BLOCKED, nothing);
  },
};

export const waitForEver = (call: Call): Transfer => call.proceed(BLOCKING, null);

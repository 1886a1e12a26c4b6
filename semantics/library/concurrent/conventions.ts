/** C11 and POSIX share each primitive. They differ in how a function tells its result, and in whose rules it has. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Particulars } from "../../catalogue/index.js";
import { type ErrorName, errorNumber, setErrno } from "../errno.js";
import type { Call, Cell, Traits } from "../interface.js";
import type { Step, StepKind } from "../threading.js";

/** 7.26.1p5, with glibc's values. */
export const RESULTS = { thrd_success: 0, thrd_busy: 1, thrd_error: 2, thrd_nomem: 3, thrd_timedout: 4 } as const;

/** Whether a second thread has ever been started. */
export const HAS_THREADS: Cell<boolean> = { name: "has threads", initial: false };

export function isPosix({ name }: Call): boolean {
  return name.startsWith("pthread_") || name.startsWith("sem_");
}

/** What the running function returns when it fails. Success is 0 in every family. */
export function failure(call: Call, error: ErrorName): number {
  if (call.name.startsWith("sem_")) {
    setErrno(call, error);
    return -1;
  }
  if (isPosix(call)) return errorNumber(error);
  return error === "EBUSY" ? RESULTS.thrd_busy : error === "ETIMEDOUT" ? RESULTS.thrd_timedout : RESULTS.thrd_error;
}

/** `clause` is for the C11 function. What POSIX leaves undefined is, to ISO C, an invalid argument. */
export function citing(call: Call, clause = "7.1.4p1"): Particulars {
  return { clause: isPosix(call) ? "7.1.4p1" : clause };
}

export const privateStep = (): Step => ({ kind: "private" });
export const PRIVATE: Traits = { step: privateStep };

/** For a function that never waits, and whose first argument is the object that it works on. */
export function stepOn(kind: StepKind): Traits {
  return { step: (_: Call, object: Pointer) => ({ kind, object }) };
}

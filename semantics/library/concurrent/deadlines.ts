/** Timed waits. Threads run at any speed, so a wait that has to block may time out whatever its deadline is. */
import type { Pointer } from "../../../memory-model/pointer.js";
import { referencedByParameter, requireNonNull } from "../arguments.js";
import type { Call } from "../interface.js";
import { microsecondsIn, sleepUntil } from "../time/clock.js";
import { failure } from "./conventions.js";

/** In microseconds, from the function's last argument; null when that is not a valid time. */
export function deadlineAt(call: Call, time: Pointer): number | null {
  requireNonNull(call, time, "deadline");
  return microsecondsIn(call, referencedByParameter(call, call.argumentTypes.length - 1), time);
}

export function timeOut(call: Call, deadline: number | null, isCalendarTime = true): number {
  if (deadline === null) return failure(call, "EINVAL");
  sleepUntil(call, deadline, isCalendarTime);
  return failure(call, "ETIMEDOUT");
}

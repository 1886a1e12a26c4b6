/** Every status that cexplore exits with, other than the program's own under `run`. */
import type { Status, Verdict } from "../interpreter/index.js";

export const VERDICT_STATUS: Readonly<Record<Verdict, number>> = {
  defined: 0,
  undefined: 1,
  failed: 1,
  invalid: 2,
  incomplete: 3,
};

export const USAGE_STATUS = 2;
/** `EX_SOFTWARE` of sysexits.h. */
export const FAULT_STATUS = 70;

export const SUITE_STATUS: Readonly<Record<Status, number>> = { ...VERDICT_STATUS, passed: 0, fault: FAULT_STATUS };

/** Under `run`. A shell shows 128 + N for signal N, and `timeout` exits 124. */
export const RUN_STATUS = { diverges: 124, deadlock: 124, undefined: 125, abort: 134, closedPipe: 141 } as const;

/** No status: the process is to die of the signal that it has caught. */
export const BY_SIGNAL = 256;

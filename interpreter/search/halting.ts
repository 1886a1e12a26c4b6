/** Stops work that cannot pause, when the time runs out or the user interrupts it: translation, and one library call. */
import { Incomplete } from "../../semantics/diagnostics.js";
import { OverBudget } from "../../semantics/dynamic/machine/limits.js";
import type { Surroundings } from "../../semantics/library/interface.js";
import type { Budget } from "./budget.js";

/** What a host that has threads can do about such work. */
export interface Supervisor {
  /** The time limit counts from here, in the terms of `Date.now()`. */
  readonly started: number;
  /** Is asked now and then in the middle of it, when no signal can arrive. */
  isInterrupted(): boolean;
  /** Gives what `work` does, or undefined if it was broken off, because of the time or an interruption. */
  within<Result>(milliseconds: number, work: () => Result): Result | undefined;
}

const NO_INPUT = "give it its input with `< FILE`, or none with `< /dev/null`";

export function translatedInTime<Result>(
  budget: Budget,
  supervisor: Supervisor | undefined,
  work: () => Result,
): Result {
  if (!supervisor) return work();
  for (;;) {
    const { calledOff } = budget;
    if (calledOff) throw new Incomplete(`${calledOff.problem} during translation`, undefined, calledOff.advice);
    const result = supervisor.within(budget.millisecondsLeft + 2, work);
    if (result !== undefined) return result;
  }
}

export function heeding(budget: Budget): NonNullable<Surroundings["heed"]> {
  return (isWaiting) => {
    const reason = budget.mayHalt ? budget.calledOff : null;
    if (!reason) return;
    budget.exhausted ??= reason;
    budget.mustStopAtOnce = true;
    const { problem, advice } = isWaiting
      ? { problem: `${reason.problem} while the program waited for standard input`, advice: NO_INPUT }
      : reason;
    throw new OverBudget("time", problem, undefined, advice ?? null);
  };
}

/** Stops work that cannot pause, when the time runs out or the user interrupts it: translation, one library call, and a wait for input. */
import { Incomplete } from "../../semantics/diagnostics.js";
import { OverBudget } from "../../semantics/dynamic/machine/limits.js";
import type { ExecutionOptions } from "../options.js";
import type { Report } from "../report/report.js";
import { Budget, INTERRUPTED, type Limit } from "./budget.js";

/** What a host that has threads can do about such work. */
export interface Supervisor {
  /** The time limit counts from here, in the terms of `Date.now()`. */
  readonly started: number;
  /** Is asked now and then in the middle of it, when no signal can arrive. */
  isInterrupted(): boolean;
  /** Hears of each source and header, so that it can tell a large translation early. */
  reads?(bytes: number): void;
  /** Does the work, unless it takes longer than that or is interrupted. It is then broken off wherever it is. */
  within(milliseconds: number, work: () => void): void;
}

const NO_INPUT = "give it its input with `< FILE`, or none with `< /dev/null`";

/** So that work which is broken off for want of time finds that none is left. */
const OVERTIME = 5;

export class Halting {
  constructor(
    private readonly budget: Budget,
    private readonly supervisor: Supervisor | undefined,
  ) {}

  /** Gives what the work does; or why it was broken off, or not begun. */
  private attempt<Result>(work: () => Result): { readonly result: Result } | Limit {
    const { budget, supervisor } = this;
    if (!supervisor) return { result: work() };
    let done: { result: Result } | null = null;
    if (!budget.calledOff)
      supervisor.within(budget.millisecondsLeft + OVERTIME, () => {
        done = { result: work() };
      });
    return done ?? budget.calledOff ?? INTERRUPTED;
  }

  private halt(reason: Limit, { problem, advice }: Limit = reason): never {
    this.budget.callOff(reason);
    throw new OverBudget("time", problem, undefined, advice ?? null);
  }

  translating<Result>(work: () => Result): Result {
    const done = this.attempt(work);
    if ("result" in done) return done.result;
    throw new Incomplete(`${done.problem} during translation`, undefined, done.advice);
  }

  readonly calling = <Result>(work: () => Result): Result => {
    const done = this.budget.mayHalt ? this.attempt(work) : { result: work() };
    return "result" in done ? done.result : this.halt(done);
  };

  /** Returns only if the program may go on waiting for its input. */
  waiting(): void {
    const reason = this.budget.mayHalt ? this.budget.calledOff : null;
    if (reason)
      this.halt(reason, { problem: `${reason.problem} while the program waited for standard input`, advice: NO_INPUT });
  }
}

/** For a host that has interrupted a search only to look round: its report, if the user or the time has meanwhile called it off. */
export function calledOffSince(report: Report, options: ExecutionOptions): Report | null {
  const { calledOff, milliseconds } = new Budget(options);
  if (!calledOff) return null;
  const limit = report.limit?.replace(INTERRUPTED.problem, calledOff.problem) ?? null;
  return { ...report, limit, stats: { ...report.stats, milliseconds } };
}

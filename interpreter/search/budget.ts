/** Counts what a search spends, and says when it must stop. */

import type { Incomplete } from "../../semantics/diagnostics.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import type { ExecutionOptions } from "../options.js";
import type { Reductions } from "../reduction/reductions.js";

export const DEFAULT_BUDGETS = {
  maxSteps: 20_000_000_000,
  maxStates: 10_000_000,
  maxMemory: 2 ** 30,
  timeout: 600,
} as const;

/** How long a search runs before it lets the host handle signals and timers. */
const SLICE_MILLISECONDS = 50;
/** No search fills the host's heap sooner than this. */
const QUIET_MILLISECONDS = 500;
/** The share of the host's heap that a search may fill. */
const HOST_SHARE = 0.8;

/** After the time has run out, a search may take this long to find the ways to what it has found. */
const GRACE_MILLISECONDS = 250;

/** Effort is counted in steps among threads. So many other steps, or units of a fingerprint's work, cost as much as one. */
const LONE_STEPS = 40;
/** After the first few, only so many steps count as among threads for each that is scheduled. The rest are a thread computing by itself. */
const AROUND_SCHEDULED = 200;
const FINGERPRINT_WORK = 60;
/** What a transition costs besides its steps. */
const TRANSITION = 15;
/** A search that has found a failure gets this much effort in all, which is a few seconds' worth. */
const LEAST_EFFORT = 3_000_000;

/** Why a search or an execution stopped short. */
export type Limit = Pick<Incomplete, "problem" | "advice" | "location">;

export const INTERRUPTED: Limit = { problem: "the search was interrupted" };

/** `place` goes between the problem and the advice. */
export function textOfLimit({ problem, advice }: Limit, place = ""): string {
  return `${problem}${place}${advice ? `; ${advice}` : ""}`;
}

export class Budget {
  steps = 0;
  states = 0;
  /** A measure of time that is the same in every run. */
  effort = 0;
  /** Why the search must stop, once it must. */
  exhausted: Limit | null = null;
  /** Whether a long library call may be stopped in the middle. A path that is taken again must end where it did. */
  mayHalt = false;
  private readonly started: number;
  private lastPause = Date.now();
  private maxSteps: number;
  private readonly maxStates: number;
  private whenOutOfSteps: Limit;
  private firstAmongThreads = 500_000;
  private maxEffort = Number.POSITIVE_INFINITY;
  private calledOffAt = Number.POSITIVE_INFINITY;

  constructor(private readonly options: ExecutionOptions) {
    this.started = options.supervisor?.started ?? this.lastPause;
    this.maxSteps = options.maxSteps ?? DEFAULT_BUDGETS.maxSteps;
    this.maxStates = options.maxStates ?? DEFAULT_BUDGETS.maxStates;
    this.whenOutOfSteps = { problem: `the budget of ${this.maxSteps} steps ran out`, advice: "raise --max-steps" };
  }

  get milliseconds(): number {
    return Math.round(Date.now() - this.started);
  }

  get millisecondsLeft(): number {
    return 1000 * (this.options.timeout ?? DEFAULT_BUDGETS.timeout) - this.milliseconds;
  }

  /** Whether the user or the time says to stop, as far as that can be known without a pause. */
  get calledOff(): Limit | null {
    const { signal, supervisor, timeout = DEFAULT_BUDGETS.timeout } = this.options;
    if (signal?.aborted || supervisor?.isInterrupted()) return INTERRUPTED;
    if (this.millisecondsLeft > 0) return null;
    return { problem: `the time limit of ${timeout} s ran out`, advice: "raise --timeout" };
  }

  /** Whether it is the user, the time or the host that says to stop. Otherwise, what was found may still be worked out. */
  get mustStopAtOnce(): boolean {
    return Number.isFinite(this.calledOffAt);
  }

  /** Whether even the working out of what was found must stop. */
  get isOverdue(): boolean {
    return this.mustStopAtOnce && Date.now() > this.calledOffAt + GRACE_MILLISECONDS;
  }

  /** The user, the time or the host says to stop. */
  callOff(reason: Limit): void {
    if (!this.mustStopAtOnce) this.calledOffAt = Date.now();
    this.exhausted ??= reason;
  }

  spend(steps: number, { threads, observer }: Machine): void {
    const reductions = observer as Reductions;
    const scheduled = threads?.active ? this.firstAmongThreads + AROUND_SCHEDULED * reductions.stepsOfThreads : 0;
    reductions.stepsOfThreads = 0;
    if (threads?.active) this.firstAmongThreads = Math.max(0, this.firstAmongThreads - steps);
    this.steps += steps;
    this.effort += Math.min(steps, scheduled + steps / LONE_STEPS);
  }

  spendOnState(fingerprintWork: number): void {
    this.effort += TRANSITION + fingerprintWork / FINGERPRINT_WORK;
  }

  spendOnStart(): void {
    this.effort += 60 * TRANSITION;
  }

  get stepsLeft(): number {
    return this.maxSteps - this.steps;
  }

  /** How much of the steps or the states has been used, from 0 to 1. */
  get shareUsed(): number {
    return Math.max(this.steps / this.maxSteps, this.states / this.maxStates);
  }

  /**
   * Once the verdict cannot be `defined`, the rest of the search only adds outcomes. Unless the user has set a budget, it
   * gets a few seconds, or some more than it has had so far.
   */
  windDown(found: string, hasThreads: boolean): void {
    const { maxSteps, maxStates, timeout } = this.options;
    if ([maxSteps, maxStates, timeout].some((given) => given !== undefined) || Number.isFinite(this.maxEffort)) return;
    this.maxEffort = Math.max(LEAST_EFFORT, this.effort * (hasThreads ? 1.1 : 5));
    const allowance = 5 * this.steps + 3_000_000;
    if (allowance >= this.maxSteps) this.maxEffort = Number.MAX_VALUE;
    else {
      this.maxSteps = allowance;
      this.whenOutOfSteps = {
        problem: `the search stopped some time after it had found ${found}`,
        advice: "set --max-steps to go on",
      };
    }
  }

  /** Whether the search may go on. When `pauseIsDue`, it should await `pause` first. */
  holds(): boolean {
    if (this.steps >= this.maxSteps || this.effort >= this.maxEffort) this.exhausted ??= this.whenOutOfSteps;
    if (this.states > this.maxStates)
      this.exhausted ??= { problem: `the budget of ${this.maxStates} states ran out`, advice: "raise --max-states" };
    return this.exhausted === null;
  }

  get pauseIsDue(): boolean {
    return Date.now() - this.lastPause >= SLICE_MILLISECONDS;
  }

  async pause(outcomes: number): Promise<void> {
    const { onProgress, hostMemory } = this.options;
    onProgress?.({ states: this.states, steps: this.steps, outcomes, milliseconds: this.milliseconds });
    await new Promise((resolve) => setTimeout(resolve));
    this.lastPause = Date.now();
    // Asking the host costs a short search a tenth of its time.
    const host = this.milliseconds > QUIET_MILLISECONDS ? hostMemory?.() : undefined;
    let reason = this.calledOff;
    if (!reason && host && host.used > HOST_SHARE * (host.used + host.available))
      reason = {
        problem: "the host is running out of memory",
        advice: "raise its limit, with NODE_OPTIONS=--max-old-space-size or ulimit",
      };
    if (reason) this.callOff(reason);
  }
}

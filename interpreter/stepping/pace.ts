/** The budget of one motion. */
import type { RunOptions } from "../options.js";
import { Budget, INTERRUPTED, type Limit, textOfLimit } from "../search/budget.js";
import type { Stop } from "./views.js";

/** The rules between two looks at the budget. */
const SLICE = 1024;

/** Ends a motion wherever it has got to. */
export class Exhausted {
  constructor(readonly stop: Stop) {}
}

export class Pace {
  private readonly budget: Budget;

  constructor(options: RunOptions) {
    this.budget = new Budget(options);
  }

  get stepsLeft(): number {
    return this.budget.stepsLeft;
  }

  /** Counts a rule, and says whether it is time to `look`. */
  tick(): boolean {
    return ++this.budget.steps % SLICE === 0;
  }

  spend(steps: number): Promise<void> {
    this.budget.steps += steps;
    return this.look();
  }

  /** Lets the host handle its events, and throws `Exhausted` if the motion may not go on. */
  async look(): Promise<void> {
    const { budget } = this;
    if (budget.pauseIsDue) await budget.pause(0);
    if (budget.holds()) return;
    const limit = budget.exhausted as Limit;
    throw new Exhausted(
      limit === INTERRUPTED
        ? { reason: "limit", message: "interrupted" }
        : { reason: "limit", message: textOfLimit(limit), advice: limit.advice },
    );
  }
}

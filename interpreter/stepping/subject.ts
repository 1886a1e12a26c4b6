/** The program that is stepped through. This is all that stepping knows of sessions and witnesses. */

import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Cause, Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Driver } from "../../semantics/dynamic/machine/driver.js";
import type { Engine } from "../../semantics/step.js";
import { ONE_RULE } from "../../semantics/step.js";
import type { RunOptions } from "../options.js";
import type { OrderPlan } from "../reduction/order-plan.js";
import { cutShortAt, explained } from "../report/cut-short.js";
import { outcomeOf } from "../report/outcomes.js";
import type { Report, ScheduleEntry } from "../report/report.js";
import { textOfLimit } from "../search/budget.js";
import type { Chooser } from "../search/choosers.js";
import type { Endless } from "../search/endless.js";
import { type Prepared, prepareExecution } from "../search/execution.js";
import type { Started } from "../session.js";
import { Session } from "../session.js";
import { Names } from "./names.js";
import { SourceText } from "./source-text.js";
import type { Ending } from "./views.js";

export type End = Cause | Endless;

export class Subject {
  readonly executable: Executable;
  readonly plan: OrderPlan;
  /** Makes the choices of the witness, the seed or the order that was asked for. */
  readonly chooser: Chooser;
  /** The one that leaps take; null if there are to be none. */
  readonly engine: Engine | null;

  private constructor(
    private readonly session: Session,
    private readonly prepared: Prepared,
    readonly names: Names,
    readonly text: SourceText,
  ) {
    this.executable = prepared.rig.executable;
    this.plan = prepared.rig.plan;
    this.chooser = prepared.chooser;
    const { engine, shortcuts } = prepared.rig;
    this.engine = shortcuts.has("leaps") && engine !== ONE_RULE ? engine : null;
  }

  /** The report has the diagnostics, and says why there is no subject when there is none. */
  static async open(options: RunOptions): Promise<{ subject: Subject | null; report: Report }> {
    const text = new SourceText(options);
    const names = new Names(text.options);
    const session = new Session(text.options, (cx) => names.follow(cx));
    let subject: Subject | null = null;
    const report = await session.conduct(async () => {
      subject = new Subject(session, prepareExecution(session, options), names, text);
    });
    return { subject, report };
  }

  start(driver: Pick<Driver, "choose"> & Partial<Driver>): Started {
    return this.session.start(this.prepared.rig, driver);
  }

  /** Whether its witness says that the endless loop which it comes to is a deadlock. */
  get spins(): boolean {
    return this.prepared.witness.spins;
  }

  /** The operations before which the witness lets other threads run, each once so many choices have been made. */
  get preemptions(): { readonly operation: Operation; readonly choices: number }[] {
    return this.prepared.witness.preemptions.flatMap(([routine, id, choices]) => {
      const operation = this.executable.routineAt(routine)?.operations[id];
      return operation ? [{ operation, choices }] : [];
    });
  }

  endingOf(end: End, configuration: Configuration, schedule: readonly ScheduleEntry[]): Ending {
    const { location } = configuration.frame;
    if (end.kind === "incomplete") {
      const limit = explained(end.reason, cutShortAt(end.reason, configuration));
      return { limit: textOfLimit(limit), advice: limit.advice, location: limit.location ?? location };
    }
    if (end.kind === "discarded") return { limit: "`cexplore_assume` dropped this execution", location };
    const { witness: _, ...outcome } = outcomeOf(end, configuration, null, "");
    return { outcome: outcome.schedule ? { ...outcome, schedule } : outcome };
  }
}

/** The semantics as a relation: from any configuration, every configuration that one step can lead to. */

import type { Executable } from "../semantics/dynamic/code/executable.js";
import { Contests } from "../semantics/dynamic/contests.js";
import type { Configuration } from "../semantics/dynamic/machine/configuration.js";
import type { Cause, Machine } from "../semantics/dynamic/machine/machine.js";
import { type Engine, takeSteps } from "../semantics/dynamic/machine/running.js";
import type { ExploreOptions } from "./options.js";
import type { Report } from "./report/report.js";
import { makeChoice, nextChoices, type Script } from "./search/transitions.js";
import { Session } from "./session.js";

export interface Successor {
  readonly configuration: Configuration;
  /** Why the execution has ended, in which case the configuration takes no further step. */
  readonly cause: Cause | null;
  /** The alternative taken at each choice on the way. */
  readonly choices: readonly number[];
}

/**
 * With the reference engine a step is one rule, in any order that the standard allows. With the fast engine it may be
 * many rules, and only operations that may conflict are reordered.
 */
export class TransitionSystem {
  readonly executable: Executable;
  readonly initial: Configuration;
  private readonly engine: Engine;
  private readonly machine: Machine;
  private script: Script = { planned: [], made: [] };

  private constructor(session: Session) {
    const order = session.options.engine === "reference" ? "every" : "any";
    this.executable = session.prepare(order);
    this.engine = session.engineFor(order);
    const choose = (count: number): number => makeChoice(this.script, count);
    // With contests, calls keep footprints, so that the configurations have all that those of a search have.
    const contests = order === "every" ? null : new Contests(this.executable.effects);
    this.machine = session.start(this.executable, { choose, forks: false, contests, output: null });
    this.initial = this.machine.publish();
  }

  /** That of a program, or the report that says why the program cannot start. */
  static async of(options: ExploreOptions): Promise<TransitionSystem | Report> {
    const session = new Session(options);
    let system: TransitionSystem | undefined;
    const report = await session.conduct(async () => {
      system = new TransitionSystem(session);
    });
    return system ?? report;
  }

  /** All the successors of a configuration of this system, which stays as it is. There is at least one. */
  step(configuration: Configuration): Successor[] {
    const { machine } = this;
    const successors: Successor[] = [];
    for (let planned: number[] | null = []; planned; planned = nextChoices(this.script.made)) {
      this.script = { planned, made: [] };
      machine.load(configuration);
      takeSteps(machine, this.engine, 1);
      const choices = this.script.made.map(({ choice }) => choice);
      successors.push({ ...(machine.termination ?? { configuration: machine.publish(), cause: null }), choices });
    }
    return successors;
  }
}

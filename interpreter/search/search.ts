/**
 * The search: passes over the states of a program, until one refutes none of the assumptions that the reductions make
 * (reduction/refinement.ts). It then works out the divergences, the temporal properties, and which outcomes need weak memory.
 */

import type { Fault } from "../../semantics/catalogue/index.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import { checkProperty } from "../ltl/checking.js";
import type { Reductions } from "../reduction/reductions.js";
import type { Result } from "../report/outcomes.js";
import type { PropertyResult } from "../report/report.js";
import type { Session } from "../session.js";
import { blankWitness } from "./execution.js";
import { Harvest } from "./harvest.js";
import { Pass } from "./pass.js";
import { Probes } from "./probes/probes.js";
import { choicesOf, type Trail } from "./trail.js";
import { Walker } from "./transitions.js";
import type { Runs } from "./witness.js";
import { encodeWitness } from "./witness.js";

/** A pass over threads that has refuted something is given up after this many steps. */
const WORTH_FINISHING = 3000;
const MANY_FORKS = 1000;

export class Search {
  readonly executable: Executable;
  readonly walker: Walker;
  readonly reductions: Reductions;
  /** Whether a limit was reached that other paths would only reach again. */
  abandoned = false;
  /** Whether the outcomes are known, and it is left to find which of them plain interleaving gives. */
  isComparing = false;
  private readonly initial: Configuration;
  private readonly probes: Probes | null;

  constructor(readonly session: Session) {
    const { shortcuts } = session;
    const rig = session.prepare(shortcuts.has("operand-order") ? "left" : "every", shortcuts);
    this.executable = rig.executable;
    this.walker = new Walker(session, rig, (fault) => this.passes(fault));
    this.reductions = this.walker.reductions;
    this.initial = this.walker.machine.publish();
    this.chooseModel();
    this.probes = shortcuts.has("bugs-first") ? new Probes(this) : null;
    this.walker.interludes = this.probes;
  }

  /** Whether the present pass will have to be made again. */
  get hasRefuted(): boolean {
    return this.reductions.refinement.hasRefuted;
  }

  get interleaves(): boolean {
    return this.executable.model !== MODELS[this.session.model];
  }

  private chooseModel(): void {
    this.executable.model =
      MODELS[this.isComparing || this.reductions.interleavingFirst.holds ? "sc" : this.session.model];
  }

  async complete(): Promise<void> {
    const { budget, findings, properties } = this.session;
    const { harvest, isComplete } = await this.converge();
    this.walker.interludes = null;
    findings.covered = this.probes?.covered ?? [];
    if (!isComplete && budget.exhausted) findings.stopShort(budget.exhausted, this.walker.machine.frame.location);
    if (!isComplete && budget.exhausted && !findings.hasUndefined && !this.executable.startsThreads) this.blameOrders();
    if (isComplete && findings.count === 0 && findings.limit === null)
      findings.warn(
        "`cexplore_assume` dropped every execution, so nothing after it was checked",
        this.walker.machine.frame.location,
      );
    const isWhole = isComplete && findings.limit === null && !findings.hasUndefined;
    const searched = {
      pass: harvest.pass,
      labels: this.walker.labels,
      endings: harvest.endings,
      isWhole,
      witness: (prefix: Trail, looped: Trail) => this.witness(choicesOf(prefix), choicesOf(looped, prefix)),
    };
    const results: PropertyResult[] = [];
    for (const property of properties) results.push(await checkProperty(property, searched, budget));
    findings.properties = results;
    if (results.some(({ result }) => result === "unknown") && budget.exhausted) findings.stopShort(budget.exhausted);
    if (!this.interleaves && this.session.model !== "sc" && this.executable.startsThreads)
      await this.compareWithInterleaving();
  }

  /** When a search was cut short among the orders of one expression, says which, since that is what the user can change. */
  private blameOrders(): void {
    const { budget, findings } = this.session;
    const [[root, forks] = []] = [...this.walker.orderForks].sort((a, b) => b[1] - a[1]);
    if (!root || !forks || forks < Math.max(MANY_FORKS, budget.states / 4)) return;
    const advice = "give each call a statement of its own, or use `cexplore run` or --sample";
    findings.warn(
      `the operands here affect each other, and trying their orders took most of the search; ${advice}`,
      root.location,
    );
  }

  /** Makes passes until one refutes nothing, or a limit is reached. */
  private async converge(): Promise<{ harvest: Harvest; isComplete: boolean }> {
    const { budget, findings } = this.session;
    for (;;) {
      const harvest = await this.pass();
      const isComplete = harvest.pass.isFinished && !this.hasRefuted;
      if (isComplete || this.abandoned || !budget.holds() || (this.isComparing && findings.areAllInterleaved))
        return { harvest, isComplete };
      this.settle();
      if (!this.isComparing) findings.beginPass();
    }
  }

  private settle(): void {
    this.reductions.settle();
    this.chooseModel();
  }

  /** Finds which outcomes need weak memory, unless each has been seen without it already. */
  private async compareWithInterleaving(): Promise<void> {
    const { budget, findings } = this.session;
    if (findings.areAllInterleaved || !budget.holds()) return;
    this.isComparing = true;
    this.abandoned = false;
    this.settle();
    findings.knowsInterleavings = (await this.converge()).isComplete && !this.abandoned;
  }

  private async pass(): Promise<Harvest> {
    const { budget, findings } = this.session;
    const { startsThreads } = this.executable;
    const harvest = new Harvest(this, new Pass(this.walker, budget, this.initial));
    // A pass that will have to be repeated must leave some of the budget for that.
    const halfway = (1 + budget.shareUsed) / 2;
    const lastStep = startsThreads ? budget.steps + WORTH_FINISHING : Number.POSITIVE_INFINITY;
    this.walker.continues = () =>
      !this.abandoned &&
      !this.reductions.refinement.isSpoilt &&
      !(this.isComparing && findings.areAllInterleaved) &&
      !(this.hasRefuted && (budget.shareUsed > halfway || budget.steps > lastStep));
    await harvest.pass.run(startsThreads && !this.isComparing, harvest);
    this.walker.continues = () => true;
    this.reductions.endPass();
    await harvest.finish();
    return harvest;
  }

  private passes(fault: Fault): void {
    const { machine, trail } = this.walker;
    if (!this.reductions.refinement.isSpoilt)
      this.session.findings.passes(
        fault,
        machine,
        () => trail,
        () => this.witness(choicesOf(trail)),
      );
  }

  /** After this result, the search only adds outcomes to a verdict that is settled. */
  windDownAfter({ kind }: Result): void {
    if (kind === "exit" || kind === "diverges" || this.executable.settings.policy.keepsGoing) return;
    this.session.budget.windDown(
      kind === "undefined" ? "undefined behaviour" : "a failure",
      this.executable.startsThreads,
    );
  }

  /** For the execution that makes these choices, and then those of `loop` for ever. */
  witness(choices: Runs, loop: Runs = [], spins = false): string {
    const { plan, dependence, cycleProviso, historyPruning, deadlineClock } = this.reductions;
    return encodeWitness({
      ...blankWitness(this.session, plan, historyPruning.isInUse),
      deadlineClock: deadlineClock?.isInUse ?? false,
      dependent: (dependence?.operations ?? []).map(({ routine, id }) => [routine.index, id]),
      choices,
      preemptions: cycleProviso.preemptionPoints.map(({ routine, id }) => [routine.index, id, 0]),
      loop,
      spins,
    });
  }
}

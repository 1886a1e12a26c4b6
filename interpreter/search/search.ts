/**
 * The search: passes over the states of a program, until one refutes none of the assumptions that the reductions make
 * (reduction/refinement.ts). It then works out the divergences, the temporal properties, and which outcomes need weak memory.
 */

import type { Location } from "../../memory-model/location.js";
import type { Fault } from "../../semantics/catalogue/index.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import { UnsupportedConstruct } from "../../semantics/diagnostics.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Cause } from "../../semantics/dynamic/machine/configuration.js";
import { type Configuration, strandsOf } from "../../semantics/dynamic/machine/configuration.js";
import { OverBudget } from "../../semantics/dynamic/machine/limits.js";
import { checkProperty } from "../ltl/checking.js";
import type { ExploreOptions } from "../options.js";
import { hasHistories } from "../reduction/history-pruning.js";
import type { Reductions } from "../reduction/reductions.js";
import { Drawing } from "../report/drawing.js";
import { type Result, sceneOf } from "../report/outcomes.js";
import type { PropertyResult } from "../report/report.js";
import type { Session } from "../session.js";
import type { Limit } from "./budget.js";
import type { Endless } from "./endless.js";
import { endlessAt, idleTrapsIn, trapsIn, whyNotEndless } from "./endless.js";
import { Pass, type Retraced } from "./pass.js";
import { choicesOf, type Trail } from "./trail.js";
import { Walker } from "./transitions.js";
import { encodeWitness, runsOf } from "./witness.js";

/** Looking for leaks walks the whole heap, so past this many exits it is done only for new outcomes. */
const EXITS_CHECKED = 256;
const MOST_OUTCOMES = 100_000;
/** A pass over threads that has refuted something is given up after this many steps. */
const WORTH_FINISHING = 3000;

/** The edges by which a pass has come to one outcome. */
interface Arrival {
  readonly isNew: boolean;
  readonly ways: { readonly from: number; readonly edge: number }[];
}

const MANY_FORKS = 1000;
const WAYS_COMPARED = 256;

function stopsEveryThread(cause: Cause): boolean {
  return cause.kind === "deadlock" ? !cause.cycle : cause.kind !== "undefined";
}

export class Search {
  private readonly executable: Executable;
  private readonly walker: Walker;
  private readonly reductions: Reductions;
  private readonly initial: Configuration;
  private drawing: Drawing | null = null;
  /** The edges of the present pass that end an execution as C defines: by an exit, an abort or a deadlock. */
  private endings = new Set<number>();
  private exits = 0;
  /** Whether a limit was reached that other paths would only reach again. */
  private abandoned = false;
  /** Whether the outcomes are known, and it is left to find which of them plain interleaving gives. */
  private isComparing = false;

  constructor(private readonly session: Session) {
    const { shortcuts } = session;
    const rig = session.prepare(shortcuts.has("operand-order") ? "left" : "every", shortcuts);
    this.executable = rig.executable;
    this.walker = new Walker(session, rig, (fault) => this.passes(fault));
    this.reductions = this.walker.reductions;
    this.initial = this.walker.machine.publish();
    this.chooseModel();
  }

  /** Whether the present pass will have to be made again. */
  private get hasRefuted(): boolean {
    return this.reductions.refinement.hasRefuted;
  }

  private get interleaves(): boolean {
    return this.executable.model !== MODELS[this.session.model];
  }

  private chooseModel(): void {
    this.executable.model =
      MODELS[this.isComparing || this.reductions.interleavingFirst.holds ? "sc" : this.session.model];
  }

  async complete(): Promise<void> {
    const { budget, findings, properties } = this.session;
    const { pass, isComplete } = await this.converge();
    if (!isComplete && budget.exhausted) findings.stopShort(budget.exhausted, this.walker.machine.frame.location);
    if (!isComplete && budget.exhausted && !findings.hasUndefined && !this.executable.startsThreads) this.blameOrders();
    if (isComplete && findings.count === 0 && findings.limit === null)
      findings.warn(
        "`cexplore_assume` dropped every execution, so nothing after it was checked",
        this.walker.machine.frame.location,
      );
    const isWhole = isComplete && findings.limit === null && !findings.hasUndefined;
    const searched = {
      pass,
      labels: this.walker.labels,
      endings: this.endings,
      isWhole,
      witness: this.witness.bind(this),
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
  private async converge(): Promise<{ pass: Pass; isComplete: boolean }> {
    const { budget, findings } = this.session;
    for (;;) {
      const pass = await this.pass();
      const isComplete = pass.isFinished && !this.hasRefuted;
      if (isComplete || this.abandoned || !budget.holds() || (this.isComparing && findings.areAllInterleaved))
        return { pass, isComplete };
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

  private async pass(): Promise<Pass> {
    const { budget, findings } = this.session;
    const { graph: mostDrawn } = this.session.options as ExploreOptions;
    const drawing = mostDrawn === undefined || this.isComparing ? null : new Drawing(mostDrawn);
    const pass = new Pass(this.walker, budget, this.initial);
    // A pass that will have to be repeated must leave some of the budget for that.
    const halfway = (1 + budget.shareUsed) / 2;
    const lastStep = this.executable.startsThreads ? budget.steps + WORTH_FINISHING : Number.POSITIVE_INFINITY;
    this.drawing = drawing;
    this.endings = new Set();
    if (drawing) findings.graph = (indexOf) => drawing.graph(indexOf);
    const arrivals = new Map<string, Arrival>();
    /** The steps that had been taken when a path last ended or joined another. */
    let lastClosed = budget.steps;
    let newest = 0;
    let cutAt: Arrival["ways"][number] | undefined;
    await pass.run(this.executable.startsThreads && !this.isComparing, {
      continues: () =>
        !this.abandoned &&
        !this.reductions.refinement.isSpoilt &&
        !(this.isComparing && findings.areAllInterleaved) &&
        !(this.hasRefuted && (budget.shareUsed > halfway || budget.steps > lastStep)),
      reached: (_, configuration) => drawing?.addState(configuration),
      took: (edge, from, trail, end) => {
        const known = findings.count;
        const { limit } = findings;
        const outcome = end && this.terminate(end);
        if (findings.limit !== limit && end?.ending?.kind === "incomplete" && end.ending.reason instanceof OverBudget)
          cutAt = { from, edge };
        if (pass.graph.target.get(edge) > newest) newest++;
        else lastClosed = budget.steps;
        if (outcome && this.executable.startsThreads) {
          const arrival = arrivals.get(outcome) ?? { isNew: findings.count > known, ways: [] };
          if (arrival.ways.length < WAYS_COMPARED) arrival.ways.push({ from, edge });
          arrivals.set(outcome, arrival);
        }
        if (outcome && this.executable.settings.monitored && stopsEveryThread(end.ending as Cause))
          this.endings.add(edge);
        drawing?.addTransition(from, pass.graph.target.get(edge), outcome, this.walker.trail, trail);
      },
    });
    // The execution in hand is to blame if it has taken most of the budget by itself.
    if (budget.exhausted && !pass.isFinished && !this.isComparing && budget.steps - lastClosed > budget.steps / 3)
      findings.cutShort(budget.exhausted, sceneOf(this.walker.machine), () => this.witnessSoFar());
    const depths = pass.graph.shortenPaths();
    if (cutAt && this.executable.startsThreads) {
      const reached = await pass.retrace([...pass.graph.pathTo(cutAt.from), cutAt.edge]);
      if (reached) findings.retellCutShort(this.witness(reached.trail, reached.trail));
    }
    await this.tellSchedules(pass, arrivals, depths);
    if (!this.hasRefuted) this.reductions.cycleProviso.check(pass.graph, pass.partial, this.executable.root);
    if (!this.hasRefuted) await this.findDivergence(pass, depths);
    return pass;
  }

  /** A pass over threads keeps no trails. Each outcome gets its witness and schedule from a short path to it. */
  private async tellSchedules(pass: Pass, arrivals: ReadonlyMap<string, Arrival>, depths: Int32Array): Promise<void> {
    const paths = [...arrivals].map(([key, { isNew, ways }]) => {
      const { from, edge } = ways.reduce((best, way) => (depths[way.from] < depths[best.from] ? way : best));
      return { key, isNew, edges: [...pass.graph.pathTo(from), edge] };
    });
    await pass.retraceAll(paths, ({ key, isNew }, { configuration, trail }) => {
      const cause = configuration.ending;
      if (!cause || cause.kind === "incomplete" || cause.kind === "discarded")
        throw new Error("a path to an outcome led elsewhere when it was taken again");
      this.session.findings.retell(key, isNew, cause, configuration, trail, () => this.witness(trail, trail));
    });
  }

  /** A component with no way out never ends. What is under way in it never finishes, which may refute something. */
  private async findDivergence(pass: Pass, depths: Int32Array): Promise<void> {
    const { graph } = pass;
    const { budget, findings } = this.session;
    const unfinished = pass.unfinished();
    const idle = this.executable.startsThreads ? idleTrapsIn(graph, unfinished, this.walker.labels) : [];
    const deadlocked = new Set<number>();
    const found: (Retraced & { readonly result: Endless })[] = [];
    const doubts: [Limit, Location][] = [];
    for (const [index, states] of [...idle, ...trapsIn(graph, unfinished)].entries()) {
      if (states.some((state) => deadlocked.has(state))) continue;
      const reached = await pass.retrace(graph.pathTo(states.reduce((a, b) => (depths[a] <= depths[b] ? a : b))));
      if (!reached) {
        this.abandoned = true;
        if (!this.isComparing) findings.stopShort(budget.exhausted as Limit);
        break;
      }
      const isIdle = index < idle.length;
      const result = endlessAt(reached.configuration, !isIdle);
      // A thread that is alone diverges only if nothing at all gets it out.
      if (isIdle && result.kind === "diverges") continue;
      if (isIdle) deadlocked.add(reached.state);
      for (const { frame } of strandsOf(reached.configuration)) this.reductions.dependence?.addStack(frame, false);
      const doubt = whyNotEndless(reached.configuration);
      if (doubt) {
        doubts.push([doubt, reached.configuration.frame.location]);
        continue;
      }
      this.drawing?.addDivergence(states);
      found.push({ ...reached, result });
    }
    if (!this.hasRefuted && doubts.length > 0) findings.stopShort(...doubts[0]);
    if (!this.hasRefuted)
      for (const { result, configuration, trail } of found) this.record(result, configuration, trail);
  }

  private passes(fault: Fault): void {
    const { machine, trail } = this.walker;
    if (!this.reductions.refinement.isSpoilt)
      this.session.findings.passes(
        fault,
        machine,
        () => trail,
        () => this.witness(trail, trail),
      );
  }

  /** Returns the key of the outcome, if it is one. */
  private terminate(configuration: Configuration): string | null {
    const cause = configuration.ending as Cause;
    const { findings, budget } = this.session;
    for (const { frame } of strandsOf(configuration))
      this.reductions.dependence?.addStack(frame, cause.kind === "undefined");
    if (cause.kind === "discarded") return null;
    if (cause.kind === "incomplete" && this.isComparing) {
      this.abandoned = true;
      return null;
    }
    if (cause.kind === "incomplete") {
      if (!findings.limit) budget.windDown();
      if (cause.reason instanceof OverBudget) findings.cutShort(cause.reason, configuration, () => this.witnessSoFar());
      findings.stopShort(cause.reason, configuration.frame.location);
      this.abandoned ||= !(cause.reason instanceof UnsupportedConstruct);
      return null;
    }
    if (cause.kind === "undefined" && !findings.hasUndefined && !this.executable.settings.policy.keepsGoing)
      budget.windDown();
    const { key, isNew } = this.record(cause, configuration, this.walker.trail);
    if (findings.count >= MOST_OUTCOMES) {
      findings.stopShort({ problem: `there are more than the ${MOST_OUTCOMES} outcomes that a report can hold` });
      this.abandoned = true;
    }
    if (cause.kind === "exit" && (this.exits++ < EXITS_CHECKED || isNew))
      findings.leaked(this.walker.identity.unreachable(configuration));
    return key;
  }

  private record(result: Result, configuration: Configuration, trail: Trail): { key: string; isNew: boolean } {
    const { findings } = this.session;
    if (this.interleaves) findings.interleaved(result, configuration);
    if (this.isComparing) return { key: "", isNew: false };
    return findings.add(result, configuration, trail, () => this.witness(trail, trail, "spins" in result));
  }

  /** For the execution in hand, unless it has threads, whose trails are not kept. */
  private witnessSoFar(): string | undefined {
    return this.executable.startsThreads ? undefined : this.witness(this.walker.trail, this.walker.trail);
  }

  /** For the execution that follows `prefix`, and then for ever the rest of `looped`. */
  private witness(prefix: Trail, looped: Trail, spins = false): string {
    const { plan, dependence, cycleProviso, historyPruning } = this.reductions;
    return encodeWitness({
      order: plan.order,
      interleaved: this.interleaves && this.executable.startsThreads,
      program: this.session.programHash,
      dependent: (dependence?.operations ?? []).map(({ routine, id }) => [routine.index, id]),
      choices: runsOf(choicesOf(prefix)),
      preemptions: cycleProviso.preemptionPoints.map(({ routine, id }) => [routine.index, id, 0]),
      loop: runsOf(choicesOf(looped, prefix)),
      wholeHistories: hasHistories(this.executable) && !historyPruning.isInUse,
      amendments: this.session.amendments,
      spins,
    });
  }
}

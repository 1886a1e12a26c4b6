/**
 * The search: passes over the states of a program, until one learns nothing new.
 *
 * The fast engine starts by assuming that no order of evaluation and no schedule matters, and each pass corrects that
 * (dynamic/contests.ts, concurrency/lessons.ts). Threads are plainly interleaved until one uses an order weaker
 * than `seq_cst`, and are then searched under the memory model.
 */
import { Lessons } from "../../semantics/concurrency/lessons.js";
import { MODELS } from "../../semantics/concurrency/models/index.js";
import type { Executable, Order } from "../../semantics/dynamic/code/executable.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { Contests, yieldAt } from "../../semantics/dynamic/contests.js";
import { type Configuration, strandsOf } from "../../semantics/dynamic/machine/configuration.js";
import type { Termination } from "../../semantics/dynamic/machine/machine.js";
import { Fingerprinter } from "../fingerprint/fingerprint.js";
import { checkProperty } from "../ltl/checking.js";
import type { ExploreOptions } from "../options.js";
import { Drawing } from "../report/drawing.js";
import type { Result } from "../report/outcomes.js";
import type { PropertyResult } from "../report/report.js";
import type { Session } from "../session.js";
import { Pass, type Retraced } from "./pass.js";
import { choicesOf, type Trail } from "./trail.js";
import { Walker } from "./transitions.js";
import { encodeWitness, runsOf } from "./witness.js";

/** Looking for leaks walks the whole heap, so past this many exits it is done only for new outcomes. */
const EXITS_CHECKED = 256;
const MOST_OUTCOMES = 100_000;
/** A pass over threads that has learnt something is given up after this many steps. */
const WORTH_FINISHING = 3000;

/** The edges by which a pass has come to one outcome. */
interface Arrival {
  readonly isNew: boolean;
  readonly ways: { readonly from: number; readonly edge: number }[];
}

const MANY_FORKS = 1000;
const WAYS_COMPARED = 256;

export class Search {
  private readonly executable: Executable;
  private readonly contests: Contests | null;
  private readonly lessons: Lessons;
  private readonly walker: Walker;
  private readonly fingerprints: Fingerprinter;
  private readonly initial: Configuration;
  /** The instructions before which threads may switch, and those to add for the next pass. */
  private readonly yields: Operation[] = [];
  private starving: Operation[] = [];
  private drawing: Drawing | null = null;
  /** The edges of the present pass that end an execution as C defines: by an exit, an abort or a deadlock. */
  private endings = new Set<number>();
  private exits = 0;
  /** Whether a limit was reached that other paths would only reach again. */
  private abandoned = false;
  /** Whether the outcomes are known, and it is left to find which of them plain interleaving gives. */
  private isComparing = false;

  constructor(
    private readonly session: Session,
    private readonly order: Order,
  ) {
    this.executable = session.prepare(order);
    this.contests = order === "every" ? null : new Contests(this.executable.effects);
    this.lessons = new Lessons(order !== "every");
    this.fingerprints = new Fingerprinter(this.executable);
    this.walker = new Walker(session, this.executable, this.contests, this.lessons);
    this.walker.machine.concurrency.model = MODELS.sc;
    this.initial = this.walker.machine.publish();
  }

  private get hasLearnt(): boolean {
    return this.contests?.hasLearnt === true || this.lessons.hasLearnt || this.starving.length > 0 || this.mustWeaken;
  }

  private get interleaves(): boolean {
    return this.walker.machine.concurrency.model !== MODELS[this.session.model];
  }

  /** Whether the search must go over from plain interleaving to the memory model. */
  private get mustWeaken(): boolean {
    return this.interleaves && this.lessons.sawWeakOrder && !this.isComparing;
  }

  async complete(): Promise<void> {
    const { budget, findings, properties } = this.session;
    const { pass, isComplete } = await this.converge();
    if (!isComplete && budget.exhausted)
      findings.stopShort({ message: budget.exhausted }, this.walker.machine.location);
    if (!isComplete && budget.exhausted && !findings.hasUndefined && !this.executable.startsThreads) this.blameOrders();
    if (isComplete && findings.count === 0 && findings.limit === null)
      findings.warn(
        "`cexplore_assume` dropped every execution, so nothing after it was checked",
        this.walker.machine.location,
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
    if (results.some(({ result }) => result === "unknown") && budget.exhausted)
      findings.stopShort({ message: budget.exhausted });
    if (!this.interleaves && this.session.model !== "sc") await this.compareWithInterleaving();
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

  /** Makes passes until one learns nothing, or a limit is reached. */
  private async converge(): Promise<{ pass: Pass; isComplete: boolean }> {
    const { budget, findings } = this.session;
    for (;;) {
      const pass = await this.pass();
      const isComplete = pass.isFinished && !this.hasLearnt;
      if (isComplete || this.abandoned || !budget.holds() || (this.isComparing && findings.areAllInterleaved))
        return { pass, isComplete };
      if (this.mustWeaken) this.walker.machine.concurrency.model = MODELS[this.session.model];
      this.settle();
      if (!this.isComparing) findings.beginPass();
    }
  }

  private settle(): void {
    this.contests?.settle();
    this.lessons.settle();
    for (const operation of this.starving.splice(0)) {
      yieldAt(operation);
      this.yields.push(operation);
    }
  }

  /** Finds which outcomes need weak memory, unless each has been seen without it already. */
  private async compareWithInterleaving(): Promise<void> {
    const { budget, findings } = this.session;
    if (findings.areAllInterleaved || !budget.holds()) return;
    this.isComparing = true;
    this.abandoned = false;
    this.walker.machine.concurrency.model = MODELS.sc;
    this.settle();
    findings.knowsInterleavings = (await this.converge()).isComplete && !this.abandoned;
  }

  private async pass(): Promise<Pass> {
    const { budget, findings } = this.session;
    const { graph: mostDrawn } = this.session.options as ExploreOptions;
    const drawing = mostDrawn === undefined || this.isComparing ? null : new Drawing(mostDrawn);
    const pass = new Pass(this.walker, this.fingerprints, budget, this.initial);
    // A pass that will have to be repeated must leave some of the budget for that.
    const halfway = (1 + budget.shareUsed) / 2;
    const lastStep = this.executable.startsThreads ? budget.steps + WORTH_FINISHING : Number.POSITIVE_INFINITY;
    this.drawing = drawing;
    this.endings = new Set();
    if (drawing) findings.graph = (indexOf) => drawing.graph(indexOf);
    const arrivals = new Map<string, Arrival>();
    await pass.run(this.executable.startsThreads && !this.isComparing, {
      continues: () =>
        !this.abandoned &&
        !this.lessons.isSpoilt &&
        !(this.isComparing && findings.areAllInterleaved) &&
        !(this.hasLearnt && (budget.shareUsed > halfway || budget.steps > lastStep)),
      reached: (_, configuration) => drawing?.addState(configuration),
      took: (edge, from, trail, termination) => {
        const known = findings.count;
        const outcome = termination && this.terminate(termination);
        if (outcome && this.executable.startsThreads) {
          const arrival = arrivals.get(outcome) ?? { isNew: findings.count > known, ways: [] };
          if (arrival.ways.length < WAYS_COMPARED) arrival.ways.push({ from, edge });
          arrivals.set(outcome, arrival);
        }
        if (outcome && termination.cause.kind !== "undefined" && this.executable.settings.monitored)
          this.endings.add(edge);
        drawing?.addTransition(from, pass.graph.target.get(edge), outcome, this.walker.trail, trail);
      },
    });
    const depths = pass.graph.shortenPaths();
    await this.tellSchedules(pass, arrivals, depths);
    if (!this.hasLearnt) this.findStarvation(pass);
    if (!this.hasLearnt) await this.findDivergence(pass, depths);
    return pass;
  }

  /** A pass over threads keeps no trails. Each outcome gets its witness and schedule from a short path to it. */
  private async tellSchedules(pass: Pass, arrivals: ReadonlyMap<string, Arrival>, depths: Int32Array): Promise<void> {
    const paths = [...arrivals].map(([key, { isNew, ways }]) => {
      const { from, edge } = ways.reduce((best, way) => (depths[way.from] < depths[best.from] ? way : best));
      return { key, isNew, edges: [...pass.graph.pathTo(from), edge] };
    });
    await pass.retraceAll(paths, ({ key, isNew }, { configuration, trail }) => {
      const cause = this.walker.machine.termination?.cause;
      if (!cause || cause.kind === "incomplete" || cause.kind === "discarded")
        throw new Error("a path to an outcome led elsewhere when it was taken again");
      this.session.findings.retell(key, isNew, cause, configuration, trail, () => this.witness(trail, trail));
    });
  }

  /** Every cycle must have a state at which all threads are tried, or one that loops could hide the others for ever. */
  private findStarvation({ graph, partial }: Pass): void {
    if (partial.size === 0) return;
    graph.cycles(
      (edge) => partial.has(graph.target.get(edge)),
      (states) => {
        const rootOf = ({ routine, instruction }: Operation): Operation => routine.instructions[instruction].root;
        const roots = states.map((state) => rootOf(partial.get(state) as Operation));
        if (roots.some((root) => this.starving.includes(root))) return;
        const root = roots.find(({ routine, yields }) => routine !== this.executable.root && !yields);
        if (root) this.starving.push(root);
        else this.lessons.learn("everything");
      },
    );
  }

  /** A component with no way out is a divergence. What is under way in it never finishes, which may teach something. */
  private async findDivergence(pass: Pass, depths: Int32Array): Promise<void> {
    const { graph } = pass;
    const { budget, findings } = this.session;
    const unfinished = pass.unfinished();
    const closed: (readonly number[])[] = [];
    graph.cycles(
      () => true,
      (states, contains) => {
        const stays = (state: number): boolean =>
          !unfinished.has(state) && graph.edgesOf(state).every((edge) => contains(graph.target.get(edge)));
        if (states.every(stays)) closed.push(states);
      },
    );
    const found: Retraced[] = [];
    for (const states of closed) {
      const reached = await pass.retrace(graph.pathTo(states.reduce((a, b) => (depths[a] <= depths[b] ? a : b))));
      if (!reached) {
        this.abandoned = true;
        if (!this.isComparing) findings.stopShort({ message: budget.exhausted as string });
        break;
      }
      for (const { frame } of strandsOf(reached.configuration)) this.contests?.addStack(frame, false);
      this.drawing?.addDivergence(states);
      found.push(reached);
    }
    if (!this.hasLearnt)
      for (const { configuration, trail } of found) this.record({ kind: "diverges" }, configuration, trail);
  }

  /** Returns the key of the outcome, if it is one. */
  private terminate({ cause, configuration }: Termination): string | null {
    const { findings, budget } = this.session;
    for (const { frame } of strandsOf(configuration)) this.contests?.addStack(frame, cause.kind === "undefined");
    if (cause.kind === "discarded") return null;
    if (cause.kind === "incomplete" && this.isComparing) {
      this.abandoned = true;
      return null;
    }
    if (cause.kind === "incomplete") {
      if (!findings.limit) budget.windDown();
      findings.stopShort(cause.reason, configuration.frame.location);
      this.abandoned ||= !cause.reason.message.startsWith("unsupported");
      return null;
    }
    if (cause.kind === "undefined" && !findings.hasUndefined) budget.windDown();
    const { key, isNew } = this.record(cause, configuration, this.walker.trail);
    if (findings.count >= MOST_OUTCOMES) {
      findings.stopShort({ message: `there are more than the ${MOST_OUTCOMES} outcomes that a report can hold` });
      this.abandoned = true;
    }
    if (cause.kind === "exit" && (this.exits++ < EXITS_CHECKED || isNew))
      findings.leaked(this.fingerprints.unreachable(configuration));
    return key;
  }

  private record(result: Result, configuration: Configuration, trail: Trail): { key: string; isNew: boolean } {
    const { findings } = this.session;
    if (this.interleaves) findings.interleaved(result, configuration);
    if (this.isComparing) return { key: "", isNew: false };
    return findings.add(result, configuration, trail, () => this.witness(trail, trail));
  }

  /** For the execution that follows `prefix`, and then for ever the rest of `looped`. */
  private witness(prefix: Trail, looped: Trail): string {
    return encodeWitness({
      order: this.order,
      interleaved: this.interleaves && this.executable.startsThreads,
      program: this.session.programHash,
      contested: (this.contests?.settled ?? []).map(({ routine, id }) => [routine.index, id]),
      choices: runsOf(choicesOf(prefix)),
      yields: this.yields.map(({ routine, id }) => [routine.index, id, 0]),
      loop: runsOf(choicesOf(looped, prefix)),
    });
  }
}

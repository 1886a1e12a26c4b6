/** Turns one pass into outcomes: those that it meets on its way, the endless ones, and the other outputs of its graph. */

import type { Location } from "../../memory-model/location.js";
import { UnsupportedConstruct } from "../../semantics/diagnostics.js";
import type { Cause, Configuration } from "../../semantics/dynamic/machine/configuration.js";
import { OverBudget } from "../../semantics/dynamic/machine/limits.js";
import type { ExploreOptions } from "../options.js";
import { Drawing } from "../report/drawing.js";
import { causeAt, MOST_OUTCOMES } from "../report/findings.js";
import type { Result } from "../report/outcomes.js";
import { sceneOf } from "../report/outcomes.js";
import type { Limit } from "./budget.js";
import type { Endless } from "./endless.js";
import { endlessAt, idleTrapsIn, trapsIn, whyNotEndless } from "./endless.js";
import { Futures } from "./outputs/futures.js";
import { listOutputs } from "./outputs/listing.js";
import { TooManyWords, Vocabulary } from "./outputs/words.js";
import type { Pass, PassObserver, Retraced } from "./pass.js";
import type { Search } from "./search.js";
import type { Trail } from "./trail.js";
import { choicesOf, Trails } from "./trail.js";
import type { Runs } from "./witness.js";

const EXITS_CHECKED = 256;
const WAYS_COMPARED = 256;

interface Way {
  readonly from: number;
  readonly edge: number;
}

/** The edges by which a pass has come to one outcome. */
interface Ways {
  readonly isNew: boolean;
  /** Whether it was the first with its cause. */
  readonly isFirst: boolean;
  readonly ways: Way[];
}

function stopsEveryThread(cause: Cause): boolean {
  return cause.kind === "deadlock" ? !cause.cycle : cause.kind !== "undefined";
}

export class Harvest implements PassObserver {
  /** The edges that end an execution as C defines: by an exit, an abort or a deadlock. */
  readonly endings = new Set<number>();
  private readonly drawing: Drawing | null;
  private readonly ways = new Map<string, Ways>();
  /** The ways of ending that have an output, by their numbers, and where they are. */
  private readonly causes = new Map<string, number>();
  private readonly kinds: Result["kind"][] = [];
  private readonly ends = { byEdge: new Map<number, number>(), byState: new Map<number, number>() };
  private readonly endless = new Map<number, Endless>();
  /** Looking for leaks walks the whole heap, so past `EXITS_CHECKED` it is done only for new outcomes. */
  private exits = 0;
  /** The steps that had been taken when a path last ended or joined another. */
  private lastClosed: number;
  private newest = 0;

  constructor(
    private readonly search: Search,
    readonly pass: Pass,
  ) {
    const { options, findings, budget } = search.session;
    const { graph: mostDrawn } = options as ExploreOptions;
    const drawing = mostDrawn === undefined || search.isComparing ? null : new Drawing(mostDrawn);
    if (drawing) findings.graph = (indexOf) => drawing.graph(indexOf);
    this.drawing = drawing;
    this.lastClosed = budget.steps;
  }

  reached(_: number, configuration: Configuration): void {
    this.drawing?.addState(configuration);
  }

  took(edge: number, from: number, trail: Trail, end: Configuration | null): void {
    const to = this.pass.graph.target.get(edge);
    const outcome = end && this.terminate(end, { from, edge });
    if (to > this.newest) this.newest = to;
    else this.lastClosed = this.search.session.budget.steps;
    this.drawing?.addTransition(from, to, outcome, this.search.walker.trail, trail);
  }

  /** Returns the key of the outcome, if it is one. */
  private terminate(configuration: Configuration, way: Way): string | null {
    const { search } = this;
    const { walker, executable, session } = search;
    const { findings } = session;
    const cause = configuration.ending as Cause;
    const choices = (): Runs => this.pass.choicesTo(way.from, way.edge);
    search.reductions.leavesUnfinished(configuration, cause);
    if (cause.kind === "discarded") return null;
    if (cause.kind === "incomplete") {
      search.abandoned ||= search.isComparing || !(cause.reason instanceof UnsupportedConstruct);
      if (search.isComparing) return null;
      session.budget.windDown("what it cannot check", executable.startsThreads);
      if (cause.reason instanceof OverBudget)
        findings.cutShort(cause.reason, configuration, () => search.witness(choices()));
      findings.stopShort(cause.reason, configuration.frame.location);
      return null;
    }
    if (cause.kind !== "undefined") this.ends.byEdge.set(way.edge, this.numberOf(cause, configuration));
    const isFirst = findings.isNews(cause, configuration);
    // A pass over threads keeps no trails.
    const { key, isNew } = this.record(cause, configuration, executable.startsThreads ? null : walker.trail, choices);
    if (search.isComparing) return null;
    if (cause.kind === "exit" && (this.exits++ < EXITS_CHECKED || isNew))
      findings.leaked(walker.identity.unreachable(configuration));
    if (executable.settings.monitored && stopsEveryThread(cause)) this.endings.add(way.edge);
    if (!executable.startsThreads) return key;
    const known = this.ways.get(key) ?? { isNew, isFirst, ways: [] };
    if (known.ways.length < WAYS_COMPARED) known.ways.push(way);
    this.ways.set(key, known);
    return key;
  }

  private numberOf(result: Result, configuration: Configuration): number {
    const cause = `${causeAt(result, configuration)} ${configuration.afterUndefined}`;
    if (!this.causes.has(cause)) this.causes.set(cause, this.kinds.push(result.kind) - 1);
    return this.causes.get(cause) as number;
  }

  private record(
    result: Result,
    configuration: Configuration,
    trail: Trail,
    choices: () => Runs,
  ): { key: string; isNew: boolean } {
    const { search } = this;
    const { findings } = search.session;
    if (search.interleaves) findings.interleaved(result, configuration);
    if (search.isComparing) return { key: "", isNew: false };
    search.windDownAfter(result);
    return findings.add(result, configuration, trail, () => search.witness(choices(), [], "spins" in result));
  }

  /** Once the pass has ended or been stopped. Any of this may refute something. */
  async finish(): Promise<void> {
    const { pass, search } = this;
    const { walker, reductions, executable, session } = search;
    const { budget, findings } = session;
    // The execution in hand is to blame if it has taken most of the budget by itself.
    if (
      budget.exhausted &&
      !pass.isFinished &&
      !search.isComparing &&
      budget.steps - this.lastClosed > budget.steps / 3
    )
      findings.cutShort(budget.exhausted, sceneOf(walker.machine), () => search.witness(pass.choicesSoFar()));
    if (budget.mustStopAtOnce) return this.tellSchedules(null);
    const depths = pass.graph.shortenPaths((edge) => pass.labelOf(edge).arrival === "alike");
    await this.tellSchedules(depths);
    if (!search.hasRefuted) reductions.checkCycles(pass.graph, pass.partial, executable.root);
    if (!search.hasRefuted) await this.findDivergence(depths);
    if (!search.hasRefuted && pass.isFinished && (pass.mergesOutputs || findings.omittedOutcomes))
      await this.findOutputs();
  }

  /** Each outcome among threads gets its schedule from a short path. With no time to find those, only the first of a cause does. */
  private async tellSchedules(depths: Int32Array | null): Promise<void> {
    const { pass, search } = this;
    const wanted = [...this.ways].filter(([, { isFirst }]) => depths || isFirst);
    const paths = wanted.map(([key, { isNew, ways }]) => {
      const { from, edge } = ways.reduce((best, way) => (depths && depths[way.from] < depths[best.from] ? way : best));
      return { key, isNew, edges: [...pass.graph.pathTo(from), edge] };
    });
    await pass.retraceAll(paths, ({ key, isNew }, { configuration, trail }) => {
      const cause = configuration.ending;
      if (!cause || cause.kind === "incomplete" || cause.kind === "discarded")
        throw new Error("a path to an outcome led elsewhere when it was taken again");
      search.session.findings.retell(key, isNew, cause, configuration, trail, () => search.witness(choicesOf(trail)));
    });
  }

  /** A component with no way out never ends. What is under way in it never finishes, which may refute something. */
  private async findDivergence(depths: Int32Array): Promise<void> {
    const { pass, search } = this;
    const { graph } = pass;
    const { budget, findings } = search.session;
    const unfinished = pass.unfinished();
    const idle = search.executable.startsThreads ? idleTrapsIn(graph, unfinished, search.walker.labels) : [];
    const deadlocked = new Set<number>();
    const found: (Retraced & { readonly result: Endless; readonly prints: boolean })[] = [];
    const doubts: [Limit, Location][] = [];
    for (const [index, states] of [...idle, ...trapsIn(graph, unfinished)].entries()) {
      if (states.some((state) => deadlocked.has(state))) continue;
      const reached = await pass.retrace(graph.pathTo(states.reduce((a, b) => (depths[a] <= depths[b] ? a : b))));
      if (!reached) {
        search.abandoned = true;
        if (!search.isComparing) findings.stopShort(budget.exhausted as Limit);
        break;
      }
      const isIdle = index < idle.length;
      const result = endlessAt(reached.configuration, !isIdle);
      // A thread that is alone diverges only if nothing at all gets it out.
      if (isIdle && result.kind === "diverges") continue;
      if (isIdle) deadlocked.add(reached.state);
      search.reductions.leavesUnfinished(reached.configuration, null);
      const doubt = whyNotEndless(reached.configuration);
      if (doubt) {
        doubts.push([doubt, reached.configuration.frame.location]);
        continue;
      }
      this.drawing?.addDivergence(states);
      const prints = !isIdle && states.some((state) => graph.edgesOf(state).some((edge) => pass.labelOf(edge).prints));
      found.push({ ...reached, result, prints });
    }
    if (search.hasRefuted) return;
    if (doubts.length > 0) findings.stopShort(...doubts[0]);
    for (const { state, result, configuration, trail, prints } of found) {
      this.record(result, configuration, trail, () => choicesOf(trail));
      // An output that never ends has no whole to be listed by, so one beginning stands for all.
      if (prints) continue;
      this.ends.byState.set(state, this.numberOf(result, configuration));
      this.endless.set(state, result);
    }
  }

  /** Counts the outputs, and lists those that the pass has not met, if they are few enough. */
  private async findOutputs(): Promise<void> {
    const { pass, search } = this;
    const { budget, findings } = search.session;
    const counts = (ending: number): boolean => this.kinds[ending] === "exit" || this.kinds[ending] === "abort";
    const vocabulary = new Vocabulary(counts, () => budget.calledOff === null);
    const futuresBy = (follows: (edge: number) => boolean): Futures =>
      new Futures(pass.graph, pass.labelOf, follows, this.ends, vocabulary);
    let isListed = false;
    try {
      const all = futuresBy(() => true);
      const { outcomes = 0n, outputs = 0n } = all.words[0] ?? {};
      if (!search.isComparing && !findings.limit)
        findings.outputs = all.hasEndlessOutputs ? "infinite" : String(outputs);
      if (!all.hasEndlessOutcomes && outcomes <= MOST_OUTCOMES) {
        const real = pass.exchangesThreads
          ? futuresBy((edge) => pass.labelOf(edge).arrival !== "with threads exchanged")
          : all;
        // After an exchange, the choices that the graph has are those of other threads.
        if ((real.words[0]?.outcomes ?? 0n) < outcomes) return search.reductions.symmetry?.refute();
        isListed = await listOutputs(pass, real, new Trails(findings.trails), budget, (stays, configuration, trail) => {
          const result = this.endless.get(stays) ?? (configuration.ending as Result);
          this.record(result, configuration, trail, () => choicesOf(trail));
        });
      }
    } catch (thrown) {
      if (!(thrown instanceof TooManyWords)) throw thrown;
    }
    if (isListed) return;
    if (search.isComparing) return findings.interleavedByCause();
    findings.keepOnlyExamples();
    const { calledOff } = budget;
    if (calledOff) findings.stopShort(calledOff);
  }
}

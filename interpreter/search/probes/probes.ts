/**
 * The shortcut `bugs-first`: between stretches of the search, probes try the executions that most often show a fault.
 *
 * It skips nothing. A probe is a real execution, so what it finds is an outcome. Probes are seeded, and take their turns
 * by effort and never by time, so a report is the same in every run. Each of three lanes gets a share of what the search has had.
 */

import { countOf } from "../../../semantics/catalogue/descriptions.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Routine } from "../../../semantics/dynamic/code/routine.js";
import { forOneExecution } from "../../reduction/reductions.js";
import type { Chooser } from "../choosers.js";
import type { End, Prepared } from "../execution.js";
import { blankWitness, Execution } from "../execution.js";
import type { Search } from "../search.js";
import type { Trail } from "../trail.js";
import { decodeWitness } from "../witness.js";
import { BoundedSearch } from "./bounded.js";
import { byPriority, settling, turningRound, uniform } from "./strategies.js";

/** A search that ends within this effort has no need of probes. Tests lower it. */
export const PROBING = { after: 60_000 };
/** Where a short probe is given up. */
const SHORT_STEPS = 20_000;
/** A search with fewer choices than this is itself little more than one execution. */
const FEW_FORKS = 200;
/** The first whole execution comes before the search, up to this effort. */
const FIRST_WHOLE = 20_000_000;

interface Lane {
  spent: number;
  /** The effort that is its due in all, given that of the search. */
  share(searched: number): number;
  advance(goesOn: () => boolean): Promise<void>;
}

/** What a probe is: a way to choose, and what to call it once it has been tried. */
interface Probe {
  readonly chooser: Chooser;
  readonly mostSteps: number;
  tried(): void;
}

export class Probes {
  private readonly lanes: Lane[];
  private dueAt = PROBING.after;
  private hasBegun = false;
  private hasFoundFailure = false;
  private bounded: BoundedSearch | null = null;
  private schedules = 0;
  private wholes = 0;
  private seeds = 0;
  /** The full expressions that have been turned round alone, as a routine and an instruction. */
  private readonly turned = new Set<string>();
  private turnedAll = 0;

  constructor(private readonly search: Search) {
    const { startsThreads } = search.executable;
    const modest = (searched: number): number => Math.min(searched / 8, 50_000 + searched / 60);
    const whole = (searched: number): number => {
      if (search.walker.forks < FEW_FORKS || this.hasFoundFailure) return 0;
      return startsThreads && this.wholes === 0
        ? Math.max(Math.min(12 * searched, FIRST_WHOLE), modest(searched))
        : modest(searched);
    };
    this.lanes = [this.laneOf(whole, () => this.nextWhole())];
    if (!startsThreads) return;
    const advance = (goesOn: () => boolean): Promise<void> => {
      this.bounded ??= new BoundedSearch(search.session, (...found) => this.found(...found));
      return this.bounded.advance(goesOn);
    };
    // A search that has run long is unlikely to end, and then this is all that it can say it has covered.
    const bounded = (searched: number): number =>
      modest(searched) + Math.min(searched / 10, 100_000) + Math.max(0, searched - FIRST_WHOLE) / 5;
    this.lanes.unshift(
      { spent: 0, share: bounded, advance },
      this.laneOf(modest, () => this.nextShort()),
    );
  }

  get isDue(): boolean {
    const { budget } = this.search.session;
    return !this.search.isComparing && (budget.effort >= this.dueAt || (!this.hasBegun && budget.shareUsed > 1 / 4));
  }

  async take(): Promise<void> {
    const { budget } = this.search.session;
    const searched = this.lanes.reduce((effort, { spent }) => effort - spent, budget.effort);
    this.hasBegun = true;
    for (const lane of this.lanes) {
      const start = budget.effort;
      const goesOn = (): boolean => lane.spent + budget.effort - start < lane.share(searched);
      if (goesOn()) await lane.advance(goesOn);
      lane.spent += budget.effort - start;
    }
    this.dueAt = budget.effort + searched / 4;
  }

  /** What they have covered, for the report of a search that is not complete. */
  get covered(): string[] {
    const { schedules, turned, search } = this;
    const bound = this.bounded?.covered ?? -1;
    const most = bound === 0 ? "no pre-emption" : `up to ${countOf(bound, "pre-emption")}`;
    const memory =
      search.reductions.interleavingFirst.holds || search.session.model === "sc" ? "" : ", without weak memory";
    const orders = search.reductions.dependence?.operations.length === 0 ? "" : ", taking operands from left to right";
    return [
      ...(bound >= 0 ? [`every schedule with ${most}${memory}${orders}`] : []),
      ...(schedules > 0 ? [countOf(schedules, "random schedule")] : []),
      ...(turned.size > 0 ? [`${countOf(turned.size, "expression")} turned round alone`] : []),
    ];
  }

  private nextShort(): Probe {
    const seed = this.seeds++;
    return {
      chooser: (seed % 2 === 0 ? uniform : byPriority)(seed),
      mostSteps: SHORT_STEPS,
      tried: () => void this.schedules++,
    };
  }

  /** Among threads a schedule comes first; then each expression whose order matters, all of them, and random choices. */
  private nextWhole(): Probe {
    const { executable, reductions } = this.search;
    const nameOf = ({ routine, instruction }: Operation): string => `${routine.index} ${instruction}`;
    const names = (reductions.dependence?.operations ?? []).map(nameOf);
    const name = names.find((each) => !this.turned.has(each));
    const probe = (chooser: Chooser, tried: () => unknown): Probe => ({
      chooser,
      mostSteps: Number.POSITIVE_INFINITY,
      tried: () => {
        this.wholes++;
        tried();
      },
    });
    if (executable.startsThreads && (this.wholes === 0 || !name))
      return probe(settling(this.seeds++), () => this.schedules++);
    if (name)
      return probe(
        turningRound((operation) => nameOf(operation) === name),
        () => this.turned.add(name),
      );
    if (this.turnedAll < names.length)
      return probe(
        turningRound(() => true),
        () => {
          this.turnedAll = names.length;
        },
      );
    return probe(uniform(this.seeds++), () => {});
  }

  /** One that makes probe after probe, and goes on where it stopped. */
  private laneOf(share: Lane["share"], next: () => Probe): Lane {
    const { session } = this.search;
    const { budget } = session;
    let stage: Stage | null = null;
    let current: { probe: Probe; execution: Execution; steps: number } | null = null;
    let areAllAlike = false;
    const advance = async (goesOn: () => boolean): Promise<void> => {
      while (!areAllAlike && goesOn() && budget.holds()) {
        if (!current) {
          const probe = next();
          stage = this.stageFor(stage);
          current = { probe, execution: new Execution(session, { ...stage, chooser: probe.chooser }), steps: 0 };
          current.execution.hasTimeSlices = Number.isFinite(probe.mostSteps);
          budget.spendOnStart();
        }
        const { probe, execution } = current;
        const last = budget.steps + probe.mostSteps - current.steps;
        current.steps -= budget.steps;
        const end = await execution.advance(() => goesOn() && budget.steps < last);
        current.steps += budget.steps;
        if (!end && budget.steps < last) return;
        if (end) this.found(end, execution.trail, () => execution.witness());
        for (const point of execution.preemptionPoints) stage?.rig.plan.setPreemption(point, false);
        // One that is given up before its first choice shows what any other would.
        areAllAlike = !end && execution.choicesMade === 0;
        if (!areAllAlike) probe.tried();
        current = null;
      }
    };
    return { spent: 0, share, advance };
  }

  /** The program made ready with what the search knows by now of its orders and its memory model. */
  private stageFor(last: Stage | null): Stage {
    const { session, reductions, executable } = this.search;
    const dependent = (reductions.dependence?.operations ?? []).map(({ routine, id }) => [routine.index, id] as const);
    const rig = last?.rig ?? session.prepare(reductions.plan.order, forOneExecution(session.shortcuts));
    rig.executable.model = executable.model;
    for (const [routine, id] of dependent)
      rig.plan.makeDependent((rig.executable.routineAt(routine) as Routine).operations[id]);
    return { rig, witness: { ...blankWitness(session, rig.plan, rig.shortcuts.has("history-pruning")), dependent } };
  }

  /** Whether a loop is endless, or a limit is to blame, is for the search to say. */
  private found({ result, configuration }: End, trail: Trail, witness: () => string): void {
    const { findings } = this.search.session;
    if (result.kind === "discarded" || result.kind === "incomplete" || result.kind === "diverges" || "spins" in result)
      return;
    if (!findings.isNews(result, configuration)) return;
    this.hasFoundFailure ||= result.kind !== "exit";
    this.search.windDownAfter(result);
    const text = witness();
    findings.probed(result, configuration, trail, () => text);
    if (decodeWitness(text).interleaved) findings.interleaved(result, configuration);
  }
}

type Stage = Omit<Prepared, "chooser">;

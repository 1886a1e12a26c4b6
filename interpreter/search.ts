/**
 * The search: depth first over the states of a program, merging those with equal fingerprints.
 *
 * A state is stored at each fork, and now and then on a long stretch without one, so that an endless loop closes.
 * Tarjan's algorithm finds the strongly connected components on the way; one with no way out is a divergence.
 * The fast engine starts with no operation contested, and searches again whenever a pass has learnt of more.
 */
import type { Configuration } from "../semantics/dynamic/configuration.js";
import { Contests } from "../semantics/dynamic/contests.js";
import type { Executable, Order } from "../semantics/dynamic/executable.js";
import type { Explanation, Machine, Termination } from "../semantics/dynamic/machine.js";
import { type Engine, takeSteps } from "../semantics/dynamic/running.js";
import type { Remains, Result } from "./findings.js";
import { Fingerprinter } from "./fingerprint.js";
import { FIRST_STRIDE, nextStride, SLICE } from "./sampling.js";
import type { Session } from "./session.js";
import { StateTable } from "./state-table.js";
import { choicesOf, type Trail } from "./trail.js";
import { encodeWitness, runsOf } from "./witness.js";

/** How the choices of one transition are made, and how they went. */
export interface Script {
  /** The choices to make; any further ones are 0. */
  readonly planned: readonly number[];
  readonly made: { readonly choice: number; readonly count: number }[];
}

/** A state on the path from the start. */
interface Visit {
  readonly number: number;
  /** Dropped when its last transition is taken; `remains` is what a report needs of it. */
  configuration: Configuration | null;
  readonly remains: Remains;
  readonly trail: Trail;
  /** The choices of its next transition; null when all have been taken. */
  next: readonly number[] | null;
  /** The steps after which a transition from it ends in a state although there is no fork. */
  readonly stride: number;
  /** Tarjan's low link, and whether its component is known to have a way out. */
  low: number;
  leaves: boolean;
}

/** Looking for leaks walks the whole heap, so past this many exits it is done only for new outcomes. */
const EXITS_CHECKED = 256;

/** The next script in the order of an odometer, after one whose choices went as `made`. */
export function nextChoices(made: Script["made"]): number[] | null {
  const last = made.findLastIndex(({ choice, count }) => choice + 1 < count);
  return last < 0 ? null : made.slice(0, last + 1).map(({ choice }, index) => (index === last ? choice + 1 : choice));
}

export class Search {
  private readonly executable: Executable;
  private readonly engine: Engine;
  private readonly machine: Machine;
  private readonly contests: Contests | null;
  private readonly fingerprints: Fingerprinter;
  private script: Script = { planned: [], made: [] };
  private trail: Trail = null;
  private exits = 0;
  /** Whether a limit was reached that other paths would only reach again. */
  private abandoned = false;

  private states = new StateTable();
  private path: Visit[] = [];
  /** The states whose component is not finished, in ascending order. */
  private open: number[] = [];

  constructor(
    private readonly session: Session,
    private readonly order: Order,
  ) {
    this.executable = session.prepare(order);
    this.engine = session.engineFor(order);
    this.contests = order === "every" ? null : new Contests(this.executable.effects);
    this.fingerprints = new Fingerprinter(this.executable);
    const choose = (count: number, explain: Explanation): number => {
      const choice = this.script.planned[this.script.made.length] ?? 0;
      this.script.made.push({ choice, count });
      this.trail = { choice, explain, earlier: this.trail };
      return choice;
    };
    this.machine = session.start(this.executable, { choose, forks: true, contests: this.contests, output: null });
  }

  async complete(): Promise<void> {
    const { budget, findings } = this.session;
    const initial = this.machine.publish();
    for (;;) {
      await this.pass(initial);
      if (!this.contests?.hasLearnt) break;
      findings.forgetDivergence();
      if (this.abandoned || !budget.holds()) break;
      this.contests.settle();
      findings.beginPass();
    }
    if (budget.exhausted && (this.path.length > 0 || this.contests?.hasLearnt))
      findings.stopShort({ message: budget.exhausted }, this.machine.frame.location);
  }

  private async pass(initial: Configuration): Promise<void> {
    const { budget, findings } = this.session;
    // A pass that will have to be repeated must leave some of the budget for that.
    const halfway = (1 + budget.shareUsed) / 2;
    this.states = new StateTable();
    this.path = [];
    this.open = [];
    this.trail = null;
    this.arrive(initial, null, FIRST_STRIDE);
    let left = 0;
    while (this.path.length > 0) {
      const visit = this.path[this.path.length - 1];
      if (left <= 0 && visit.next === null) {
        this.retreat();
        continue;
      }
      if (this.abandoned || !budget.holds() || (this.contests?.hasLearnt && budget.shareUsed > halfway)) return;
      if (left <= 0) left = this.depart(visit);
      left = this.advance(visit, left);
      if (budget.pauseIsDue) await budget.pause(findings.count);
    }
  }

  private depart(visit: Visit): number {
    this.machine.load(visit.configuration as Configuration);
    this.script = { planned: visit.next as number[], made: [] };
    this.trail = visit.trail;
    return visit.stride;
  }

  /** Runs the transition from `visit` for one slice, and returns how many of its `left` steps remain. */
  private advance(visit: Visit, left: number): number {
    const { machine } = this;
    const { budget } = this.session;
    const steps = takeSteps(machine, this.engine, Math.min(left, SLICE, budget.stepsLeft));
    budget.steps += steps;
    const stopped = machine.termination !== null || machine.stopped;
    if (!stopped && steps < left) return left - steps;
    visit.next = nextChoices(this.script.made);
    if (visit.next === null) visit.configuration = null;
    if (machine.termination) {
      visit.leaves = true;
      this.terminate(machine.termination);
    } else this.arrive(machine.publish(), visit, stopped ? FIRST_STRIDE : visit.stride);
    return 0;
  }

  private arrive(configuration: Configuration, from: Visit | null, stride: number): void {
    const { budget } = this.session;
    const known = this.states.size;
    const number = this.states.numberOf(this.fingerprints.of(configuration));
    if (number < known && from) {
      if (this.isOpen(number)) from.low = Math.min(from.low, number);
      else from.leaves = true;
      return;
    }
    budget.states++;
    const { frame, stdout, stderr } = configuration;
    const affordable = nextStride(stride, this.fingerprints.work);
    this.open.push(number);
    this.path.push({
      number,
      configuration,
      remains: { frame, stdout, stderr },
      trail: this.trail,
      next: [],
      stride: affordable,
      low: number,
      leaves: false,
    });
  }

  private isOpen(number: number): boolean {
    let low = 0;
    for (let high = this.open.length; low < high; ) {
      const middle = (low + high) >>> 1;
      if (this.open[middle] < number) low = middle + 1;
      else high = middle;
    }
    return this.open[low] === number;
  }

  private retreat(): void {
    const visit = this.path.pop() as Visit;
    const parent = this.path.at(-1);
    const closesComponent = visit.low === visit.number;
    if (parent) {
      parent.low = Math.min(parent.low, visit.low);
      parent.leaves ||= closesComponent || visit.leaves;
    }
    if (!closesComponent) return;
    while (this.open.pop() !== visit.number);
    if (visit.leaves) return;
    this.contests?.addStack(visit.remains.frame, false);
    this.record({ kind: "diverges" }, visit.remains, visit.trail);
  }

  private terminate({ cause, configuration }: Termination): void {
    const { findings, budget } = this.session;
    this.contests?.addStack(configuration.frame, cause.kind === "undefined");
    if (cause.kind === "discarded") return;
    if (cause.kind === "incomplete") {
      findings.stopShort(cause.reason, configuration.frame.location);
      this.abandoned ||= !cause.reason.message.startsWith("unsupported");
      return;
    }
    if (cause.kind === "undefined" && !findings.hasUndefined) budget.windDown();
    const isNew = this.record(cause, configuration, this.trail);
    if (cause.kind === "exit" && (this.exits++ < EXITS_CHECKED || isNew))
      findings.leaked(this.fingerprints.unreachable(configuration));
  }

  private record(result: Result, remains: Remains, trail: Trail): boolean {
    const { findings, programHash } = this.session;
    return findings.add(result, remains, trail, () => {
      const contested = (this.contests?.settled ?? []).map(({ routine, id }) => [routine.index, id] as const);
      return encodeWitness({ order: this.order, program: programHash, contested, choices: runsOf(choicesOf(trail)) });
    });
  }
}

/** Runs a machine from one stored state to the next, making the choices that it is told to. */
import type { Lessons } from "../../semantics/concurrency/lessons.js";
import { actorsOf, possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Contests } from "../../semantics/dynamic/contests.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { type Engine, takeSteps } from "../../semantics/dynamic/machine/running.js";
import { AtomMonitor } from "../ltl/monitor.js";
import type { ExploreOptions } from "../options.js";
import type { Session } from "../session.js";
import { SLICE } from "./sampling.js";
import type { Trail } from "./trail.js";

/** How the choices of one transition are made, and how they went. */
export interface Script {
  /** The choices to make; any further ones are 0. */
  readonly planned: readonly number[];
  readonly made: { readonly choice: number; readonly count: number }[];
}

/** The choice that a script makes next among `count` alternatives, which it records. */
export function makeChoice({ planned, made }: Script, count: number): number {
  const choice = planned[made.length] ?? 0;
  made.push({ choice, count });
  return choice;
}

/** The next script in the order of an odometer, after one whose choices went as `made`. */
export function nextChoices(made: Script["made"]): number[] | null {
  const last = made.findLastIndex(({ choice, count }) => choice + 1 < count);
  return last < 0 ? null : made.slice(0, last + 1).map(({ choice }, index) => (index === last ? choice + 1 : choice));
}

/** What is kept of a transition: enough to take it again, and to check a property over it. */
export interface Label {
  readonly planned: readonly number[];
  /** The truth values of the atoms on the way, each a set of bits, without repeats. */
  readonly valuations: readonly number[];
  /** The threads and buffers that could have moved throughout and did not, and whether it may not recur for ever. */
  readonly passedOver: bigint;
  readonly isUnfair: boolean;
}

export class Walker {
  readonly machine: Machine;
  script: Script = { planned: [], made: [] };
  trail: Trail = null;
  readonly labels: Label[] = [];
  /** How often an order of evaluation has been chosen in each full expression. */
  readonly orderForks = new Map<Operation, number>();
  private readonly labelNumbers = new Map<string, number>();
  private readonly engine: Engine;
  private readonly monitor: AtomMonitor | null;
  private passedOver = 0n;
  private isUnfair = false;

  constructor(
    private readonly session: Session,
    executable: Executable,
    contests: Contests | null,
    private readonly lessons: Lessons,
  ) {
    const { monitored, order } = executable.settings;
    this.engine = session.engineFor(order);
    this.machine = session.start(executable, {
      forks: true,
      contests,
      lessons,
      output: null,
      explainsMoves: (session.options as ExploreOptions).graph !== undefined,
      choose: (count, explain) => {
        const choice = makeChoice(this.script, count);
        const { progress, instruction } = this.machine.frame;
        if (progress && !progress.calling && !explain.isSchedule)
          this.orderForks.set(instruction.root, (this.orderForks.get(instruction.root) ?? 0) + 1);
        this.trail = { choice, explain, event: null, earlier: this.trail };
        return choice;
      },
      follow: (choice) => {
        this.trail = { choice, explain: null, event: null, earlier: this.trail };
      },
      happened: (event) => {
        this.trail = { choice: -1, explain: null, event, earlier: this.trail };
      },
      scheduled: monitored ? (actors) => this.passOver(actors) : null,
      wasUnfair: () => {
        this.isUnfair = true;
      },
    });
    this.monitor = monitored ? new AtomMonitor(this.machine, session.properties) : null;
  }

  private passOver(actors: bigint): void {
    this.passedOver &= actors;
  }

  /** Runs to a fork or an end, or for `stride` steps. False when the budget ran out first; one that is only taken again costs none of it. */
  async take(
    from: Configuration,
    trail: Trail,
    planned: readonly number[],
    stride: number,
    purpose: "search" | "again" | "again, in any case" = "search",
  ): Promise<boolean> {
    const { machine, monitor } = this;
    const { budget, findings } = this.session;
    const again = purpose !== "search";
    machine.load(from);
    this.script = { planned, made: [] };
    this.trail = trail;
    this.isUnfair = false;
    if (monitor) {
      const { threads } = machine;
      const running = threads && !threads.scheduling ? 1n << BigInt(2 * threads.current) : 0n;
      this.passedOver = threads ? actorsOf(possibleMoves(threads).moves) & ~running : 0n;
      monitor.begin();
    }
    for (let left = stride; left > 0; ) {
      if (budget.pauseIsDue) await budget.pause(findings.count);
      if (again ? purpose === "again" && budget.mustStopAtOnce : !budget.holds()) return false;
      const steps = takeSteps(machine, this.engine, Math.min(left, SLICE, again ? SLICE : budget.stepsLeft));
      if (!again) budget.steps += steps;
      left = machine.termination || machine.stopped || (this.lessons.isSpoilt && !again) ? 0 : left - steps;
    }
    monitor?.end();
    return true;
  }

  /** The number of the label of the transition just taken. */
  label(): number {
    const { script, monitor, passedOver, isUnfair } = this;
    const key = monitor ? `${script.planned} ${monitor.valuations} ${passedOver} ${isUnfair}` : script.planned.join();
    let number = this.labelNumbers.get(key);
    if (number === undefined) {
      number =
        this.labels.push({ planned: script.planned, valuations: monitor?.valuations ?? [], passedOver, isUnfair }) - 1;
      this.labelNumbers.set(key, number);
    }
    return number;
  }
}

/** Runs a machine from one stored state to the next, making the choices that it is told to. */

import { actorsOf, possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Choice, Driver } from "../../semantics/dynamic/machine/driver.js";
import { Branch, step } from "../../semantics/step.js";
import type { StateIdentity } from "../fingerprint/identity.js";
import { AtomMonitor } from "../ltl/monitor.js";
import type { ExploreOptions } from "../options.js";
import type { Reductions } from "../reduction/reductions.js";
import { explain } from "../report/alternatives.js";
import type { Rig, Session } from "../session.js";
import { SLICE } from "./sampling.js";
import type { Trail } from "./trail.js";

/** What is kept of a transition: enough to take it again, and to check a property over it. */
export interface Label {
  readonly planned: readonly number[];
  /** The truth values of the atoms on the way, each a set of bits, without repeats. */
  readonly valuations: readonly number[];
  /** The threads and buffers that could have moved throughout and did not, and whether it may not recur for ever. */
  readonly passedOver: bigint;
  readonly isUnfair: boolean;
  /** Whether it has done anything that could let another thread go on. */
  readonly hasEffect: boolean;
}

export class Walker {
  readonly machine: Draft;
  readonly reductions: Reductions;
  readonly identity: StateIdentity;
  /** Those of the transition that was taken last. */
  branch = new Branch();
  trail: Trail = null;
  readonly labels: Label[] = [];
  /** How often an order of evaluation has been chosen in each full expression. */
  readonly orderForks = new Map<Operation, number>();
  private readonly labelNumbers = new Map<string, number>();
  private readonly monitor: AtomMonitor | null;
  private passedOver = 0n;
  private isUnfair = false;
  private hasEffect = false;

  constructor(
    private readonly session: Session,
    private readonly rig: Rig,
    passes: Driver["passes"],
  ) {
    const { monitored } = rig.executable.settings;
    const started = session.start(rig, {
      forks: true,
      passes,
      choose: (count, choice) => this.choose(count, choice),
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
      hadEffect: () => {
        this.hasEffect = true;
      },
    });
    ({ machine: this.machine, reductions: this.reductions, identity: this.identity } = started);
    this.monitor = monitored ? new AtomMonitor(this.machine, this.reductions, session.properties) : null;
  }

  private choose(count: number, choice: Choice): number {
    const taken = this.branch.choose(count);
    if (choice.kind === "order") {
      const { root } = this.machine.frame.instruction;
      this.orderForks.set(root, (this.orderForks.get(root) ?? 0) + 1);
    }
    const isSchedule = choice.kind === "schedule";
    // Only a drawing shows the threads that were not chosen.
    const isExplained = !isSchedule || (this.session.options as ExploreOptions).graph !== undefined;
    const explanation = isExplained ? explain(choice, this.reductions.dependence) : null;
    this.trail = { choice: taken, explain: explanation, event: null, earlier: this.trail, isSchedule };
    return taken;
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
    budget.mayHalt = !again;
    machine.load(from);
    this.branch = new Branch(planned);
    this.trail = trail;
    this.isUnfair = false;
    this.hasEffect = false;
    if (monitor) {
      const { threads } = machine;
      const running = threads && !threads.scheduling ? 1n << BigInt(2 * threads.current) : 0n;
      this.passedOver = threads ? actorsOf(possibleMoves(threads).moves) & ~running : 0n;
      monitor.begin();
    }
    for (let left = stride; left > 0; ) {
      if (budget.pauseIsDue) await budget.pause(findings.count);
      if (again ? purpose === "again" && budget.mustStopAtOnce : !budget.holds()) return false;
      const steps = step(machine, Math.min(left, SLICE, again ? SLICE : budget.stepsLeft), this.rig.engine);
      if (!again) budget.steps += steps;
      left = machine.ending || machine.stopped || (this.reductions.refinement.isSpoilt && !again) ? 0 : left - steps;
    }
    monitor?.end();
    return true;
  }

  /** The number of the label of the transition just taken. */
  label(): number {
    const { branch, monitor, passedOver, isUnfair, hasEffect } = this;
    const marked = `${branch.planned} ${2 * Number(isUnfair) + Number(hasEffect)}`;
    const key = monitor ? `${marked} ${monitor.valuations} ${passedOver}` : marked;
    let number = this.labelNumbers.get(key);
    if (number === undefined) {
      const valuations = monitor?.valuations ?? [];
      number = this.labels.push({ planned: branch.planned, valuations, passedOver, isUnfair, hasEffect }) - 1;
      this.labelNumbers.set(key, number);
    }
    return number;
  }
}

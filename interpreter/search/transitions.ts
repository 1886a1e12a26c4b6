/** Runs a machine from one stored state to the next, making the choices that it is told to. */

import { actorsOf, possibleMoves } from "../../semantics/concurrency/scheduler.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Choice, Driver } from "../../semantics/dynamic/machine/driver.js";
import type { ByteString } from "../../semantics/library/interface.js";
import { Branch, step } from "../../semantics/step.js";
import type { StateIdentity } from "../fingerprint/identity.js";
import { AtomMonitor } from "../ltl/monitor.js";
import type { ExploreOptions } from "../options.js";
import type { CallSummaries } from "../reduction/call-summaries/summaries.js";
import type { Reductions } from "../reduction/reductions.js";
import { explain } from "../report/alternatives.js";
import type { Rig, Session } from "../session.js";
import type { Budget } from "./budget.js";
import { recordCall } from "./recording.js";
import { extensionOfStride, FIRST_STRIDE, SLICE } from "./sampling.js";
import type { Trail } from "./trail.js";
import { choicesOf } from "./trail.js";
import type { Runs } from "./witness.js";

/** What is kept of a transition: enough to take it again, to write its witness, and to check a property over it. */
export interface Label {
  readonly planned: readonly number[];
  /** As in `Transition`. */
  readonly summarized: string;
  /** All its choices, as a witness has them. */
  readonly choices: Runs;
  readonly stdout: ByteString;
  readonly stderr: ByteString;
  readonly prints: boolean;
  readonly arrival: Arrival;
  /** The truth values of the atoms on the way, each a set of bits, without repeats. */
  readonly valuations: readonly number[];
  /** The threads and buffers that could have moved throughout and did not, and whether it may not recur for ever. */
  readonly passedOver: bigint;
  readonly isUnfair: boolean;
  /** Whether it has printed, or done anything that could let another thread go on. */
  readonly hasEffect: boolean;
}

/** How the configuration that an edge comes to differs from the one that stands for its state. */
export type Arrival = "alike" | "with other output" | "with threads exchanged";

/** One run from a stored state to the next. */
export class Transition {
  /** For each call that could have been summarized, `y` if it was and `n` if not. */
  summarized = "";
  /** Its choices, as text. */
  made = "";
  passedOver = 0n;
  isUnfair = false;
  hasEffect = false;
  /** For each alternative of its choice of thread, if it began with one: whether that is a pre-emption. */
  preemptions: readonly boolean[] = [];

  constructor(
    readonly from: Configuration,
    readonly start: Trail,
    readonly branch: Branch,
    public trail: Trail = start,
  ) {}

  add(link: NonNullable<Trail>): void {
    this.trail = link;
    if (link.choice >= 0) this.made += link.times ? `${link.choice}*${link.times},` : `${link.choice},`;
  }
}

export class Walker {
  readonly machine: Draft;
  readonly reductions: Reductions;
  readonly identity: StateIdentity;
  /** The one that is being taken, or was taken last. */
  transition!: Transition;
  readonly labels: Label[] = [];
  /** How many choices have been made, and how many of them were of an order in each full expression. */
  forks = 0;
  readonly orderForks = new Map<Operation, number>();
  /** Other work that takes turns with this walker's. */
  interludes: { readonly isDue: boolean; take(): Promise<void> } | null = null;
  /** Whether the present pass is worth going on with. */
  continues: () => boolean = () => true;
  private readonly labelNumbers = new Map<string, number>();
  private readonly monitor: AtomMonitor | null;
  /** Whether what is being taken has been taken before. */
  isRetaking = false;

  constructor(
    private readonly session: Session,
    private readonly rig: Rig,
    passes: Driver["passes"],
    private readonly notesPreemptions = false,
  ) {
    const { monitored } = rig.executable.settings;
    const started = session.start(rig, {
      forks: true,
      passes,
      choose: (count, choice, usual) => this.choose(count, choice, usual),
      follow: (choice) => this.transition.add({ choice, explain: null, event: null, earlier: this.trail }),
      happened: (event) => this.transition.add({ choice: -1, explain: null, event, earlier: this.trail }),
      scheduled: monitored
        ? (actors) => {
            this.transition.passedOver &= actors;
          }
        : null,
      wasUnfair: () => {
        this.transition.isUnfair = true;
      },
      hadEffect: () => {
        this.transition.hasEffect = true;
      },
    });
    ({ machine: this.machine, reductions: this.reductions, identity: this.identity } = started);
    this.monitor = monitored ? new AtomMonitor(this.machine, this.reductions, session.properties) : null;
  }

  get budget(): Budget {
    return this.session.budget;
  }

  get trail(): Trail {
    return this.transition?.trail ?? null;
  }

  private choose(count: number, choice: Choice, usual: number): number {
    const { transition, machine, reductions } = this;
    const isSchedule = choice.kind === "schedule";
    const worthTrying = isSchedule ? reductions.movesToTry(choice.moves) : null;
    const taken = worthTrying
      ? worthTrying[transition.branch.choose(worthTrying.length)]
      : transition.branch.choose(count);
    this.forks++;
    if (choice.kind === "order") {
      const { root } = machine.frame.instruction;
      this.orderForks.set(root, (this.orderForks.get(root) ?? 0) + 1);
    }
    if (isSchedule && this.notesPreemptions) {
      const stays = choice.moves.findIndex(
        ({ kind, thread }) => kind === "step" && thread === machine.threads?.current,
      );
      transition.preemptions = choice.moves.map(
        ({ kind }, index) => kind !== "deadlock" && (index >= usual || (stays >= 0 && index !== stays)),
      );
    }
    // Only a drawing shows the threads that were not chosen.
    const isExplained = !isSchedule || (this.session.options as ExploreOptions).graph !== undefined;
    const explanation = isExplained ? explain(choice, reductions.dependence) : null;
    transition.add({ choice: taken, explain: explanation, event: null, earlier: transition.trail, isSchedule });
    return taken;
  }

  /** Takes an edge again, at no cost to the budget. False if there is no time for it. */
  async retake(from: Configuration, trail: Trail, { planned, summarized }: Label, stride: number): Promise<boolean> {
    this.isRetaking = true;
    const isTaken = await this.take(from, trail, planned, stride, summarized);
    this.isRetaking = false;
    return isTaken;
  }

  /** Runs to a fork or an end, or for `stride` steps. False when the budget ran out first. */
  async take(
    from: Configuration,
    trail: Trail,
    planned: readonly number[],
    stride: number,
    summarized: string | null = null,
  ): Promise<boolean> {
    const { machine, monitor, isRetaking: again } = this;
    const { budget, findings } = this.session;
    const { refinement, callSummaries } = this.reductions;
    const transition = new Transition(from, trail, new Branch(planned));
    this.transition = transition;
    machine.load(from);
    if (monitor) {
      const { threads } = machine;
      const running = threads && !threads.scheduling ? 1n << BigInt(2 * threads.current) : 0n;
      transition.passedOver = threads ? actorsOf(possibleMoves(threads).moves) & ~running : 0n;
      monitor.begin();
    }
    if (!again) budget.spendOnState(this.identity.work);
    for (let left = stride, taken = 0, isAligned = false; left > 0; ) {
      if (budget.pauseIsDue) await budget.pause(findings.count);
      if (!again && this.interludes?.isDue) await this.interludes.take();
      if (again ? budget.isOverdue : !budget.holds()) return false;
      budget.mayHalt = !again;
      const steps = step(machine, Math.min(left, SLICE, again ? SLICE : budget.stepsLeft), this.rig.engine);
      if (!again) budget.spend(steps, machine);
      const reason = callSummaries?.takeReasonToStop() ?? null;
      const isOver = machine.ending || (machine.stopped && !reason) || (refinement.isSpoilt && !again);
      taken += steps;
      if (isOver) left = 0;
      else if (steps < left) left -= steps;
      else left = extensionOfStride(taken, machine.memory.liveCount - from.memory.liveCount);
      if (machine.ending || !callSummaries) continue;
      // Orders that agree then come to their next state at the same step.
      if (reason === "expression" && !isAligned) [left, isAligned] = [FIRST_STRIDE, true];
      if (reason === "call" && !(await this.summarize(callSummaries, summarized))) return false;
    }
    monitor?.end();
    return true;
  }

  /** The machine has just entered a call. Puts it at the call's return, if there is a summary or one can be made. */
  private async summarize(summaries: CallSummaries, before: string | null): Promise<boolean> {
    const { machine, transition } = this;
    const entry =
      (before === null ? summaries.isWorthTrying() : before[transition.summarized.length] === "y") && summaries.entry();
    let summary = entry ? summaries.find(entry) : null;
    if (entry && !summary) {
      const made = await recordCall(this, summaries, entry);
      this.transition = transition;
      if (made === "cut short") return false;
      summary = made;
    }
    transition.summarized += summary ? "y" : "n";
    if (entry) machine.load(entry.configuration);
    if (!summary) return true;
    summaries.apply(summary);
    if (summary.choices > 0)
      transition.add({ choice: 0, times: summary.choices, explain: null, event: null, earlier: transition.trail });
    return true;
  }

  /** The number of the label of the transition just taken. */
  label(arrival: Arrival): number {
    const { from, start, trail, branch, made, summarized, passedOver, isUnfair, hasEffect } = this.transition;
    const { monitor } = this;
    const { library } = this.machine;
    const prints = library.stdout !== from.stdout || library.stderr !== from.stderr;
    const stdout = prints ? library.stdout.text(from.stdout.length) : "";
    const stderr = prints ? library.stderr.text(from.stderr.length) : "";
    let key = `${branch.planned} ${made}${summarized}${2 * Number(isUnfair) + Number(hasEffect)} ${arrival}`;
    if (monitor) key += ` ${monitor.valuations} ${passedOver}`;
    if (prints) key += `;${stdout.length} ${stdout}${stderr}`;
    let number = this.labelNumbers.get(key);
    if (number === undefined) {
      number = this.labels.length;
      this.labelNumbers.set(key, number);
      this.labels.push({
        planned: branch.planned,
        summarized,
        choices: choicesOf(trail, start),
        stdout,
        stderr,
        prints,
        arrival,
        valuations: monitor?.valuations ?? [],
        passedOver,
        isUnfair,
        hasEffect,
      });
    }
    return number;
  }
}

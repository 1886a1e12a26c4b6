/**
 * Every schedule with no pre-emption, then with one, and so on (Musuvathi and Qadeer, "Iterative Context Bounding", 2007).
 *
 * A pre-emption is a switch away from a thread that could have gone on, a spurious wake-up, or an early time-out. Nothing
 * is assumed and no schedule is skipped, so what it has covered can be told even if the search proper never ends.
 */

import type { Fault } from "../../../semantics/catalogue/index.js";
import { MODELS } from "../../../semantics/concurrency/models/index.js";
import type { ThreadMove } from "../../../semantics/concurrency/scheduler.js";
import type { Configuration } from "../../../semantics/dynamic/machine/configuration.js";
import type { States } from "../../fingerprint/identity.js";
import { forOneExecution } from "../../reduction/reductions.js";
import type { Session } from "../../session.js";
import type { End } from "../execution.js";
import { blankWitness, keepsOthersOut } from "../execution.js";
import { FIRST_STRIDE, nextStride } from "../sampling.js";
import type { Trail } from "../trail.js";
import { choicesOf } from "../trail.js";
import { Walker } from "../transitions.js";
import type { Witness } from "../witness.js";
import { encodeWitness } from "../witness.js";

/** It keeps the configurations of its path, so it gives up on executions with more steps of threads than this. */
const DEEPEST = 20_000;

interface Task {
  readonly state: number;
  readonly configuration: Configuration;
  readonly trail: Trail;
  readonly stride: number;
  /** The pre-emptions that it may still have. */
  readonly left: number;
  /** Known once its first transition has been taken. */
  preemptions: readonly boolean[];
  next: readonly number[] | null;
}

export class BoundedSearch {
  /** Every schedule with up to so many pre-emptions has been tried. */
  covered = -1;
  isDone = false;
  private readonly walker: Walker;
  private readonly witness: Witness;
  private readonly initial: Configuration;
  private states!: States;
  /** By state: the most pre-emptions that it has been searched with. */
  private searchedWith: number[] = [];
  private readonly path: Task[] = [];
  private readonly onPath = new Set<number>();
  private hasSkipped = false;
  /** The pre-emptions that are left after the transition in hand, as far as that is known before it. */
  private left = 0;

  constructor(
    private readonly session: Session,
    private readonly found: (end: End, trail: Trail, witness: () => string) => void,
  ) {
    const rig = session.prepare("left", forOneExecution(session.shortcuts));
    rig.executable.model = MODELS.sc;
    this.witness = blankWitness(session, rig.plan, true);
    const passes = (fault: Fault): void =>
      session.findings.passes(fault, this.walker.machine, () => this.walker.trail, this.witnessSoFar);
    this.walker = new Walker(session, rig, passes, true);
    this.initial = this.walker.machine.publish();
    this.walker.reductions.scheduler = (moves) => this.onlyMove(moves);
    this.beginRound();
  }

  /** With no pre-emption left, a thread that can go on does, and no state is needed there. Otherwise -1. */
  private onlyMove(moves: readonly ThreadMove[]): number {
    const { machine, transition } = this.walker;
    const isAtChoice = transition.from.atFork && transition.made === "";
    if (this.left > 0 || isAtChoice || moves.at(-1)?.cycle) return -1;
    const index = moves.findIndex(({ kind, thread }) => kind === "step" && thread === machine.threads?.current);
    this.hasSkipped ||= index >= 0 && moves.length > 1;
    return index;
  }

  private readonly witnessSoFar = (): string =>
    encodeWitness({ ...this.witness, choices: choicesOf(this.walker.trail) });

  private beginRound(): void {
    this.states = this.walker.identity.newTable();
    this.searchedWith = [];
    this.hasSkipped = false;
    this.path.push({
      state: -1,
      configuration: this.initial,
      trail: null,
      stride: FIRST_STRIDE,
      left: this.covered + 1,
      preemptions: [],
      next: [],
    });
  }

  async advance(goesOn: () => boolean): Promise<void> {
    while (!this.isDone && goesOn() && this.session.budget.holds()) {
      const task = this.path.at(-1);
      if (task?.next) await this.takeNext(task, task.next);
      else if (task) this.onPath.delete((this.path.pop() as Task).state);
      else {
        this.covered++;
        this.isDone = !this.hasSkipped;
        this.beginRound();
      }
    }
  }

  private async takeNext(task: Task, planned: readonly number[]): Promise<void> {
    const { walker } = this;
    const { machine, identity } = walker;
    if (task.preemptions[planned[0]] && task.left === 0) return this.skip(task, planned[0]);
    this.left = task.left - Number(task.preemptions[planned[0]] ?? false);
    if (!(await walker.take(task.configuration, task.trail, planned, task.stride))) return;
    task.preemptions = walker.transition.preemptions;
    task.next = walker.transition.branch.next();
    const left = task.left - Number(task.preemptions[planned[0] ?? 0] ?? false);
    if (left < 0) return this.skip(task, 0);
    const configuration = machine.publish();
    if (configuration.ending) {
      this.isDone = configuration.ending.kind === "incomplete";
      return this.found({ result: configuration.ending, configuration }, walker.trail, this.witnessSoFar);
    }
    const state = this.states.numberOf(configuration, machine.threads?.current ?? 0);
    // A thread that loops without a step would have to be pre-empted in the middle.
    this.isDone =
      this.path.length > DEEPEST ||
      (this.onPath.has(state) && walker.transition.made === "" && !machine.atFork && keepsOthersOut(machine));
    if ((this.searchedWith[state] ?? -1) >= left) return;
    this.searchedWith[state] = left;
    this.onPath.add(state);
    const stride = nextStride(machine.stopped ? FIRST_STRIDE : task.stride, identity.work, machine);
    this.path.push({ state, configuration, trail: walker.trail, stride, left, preemptions: [], next: [] });
  }

  private skip(task: Task, alternative: number): void {
    this.hasSkipped = true;
    task.next = alternative + 1 < task.preemptions.length ? [alternative + 1] : null;
  }
}

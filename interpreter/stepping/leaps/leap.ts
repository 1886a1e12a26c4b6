/**
 * The shortcut `leaps`: the debugger lets the fast engine pass over a stretch in which it could not stop.
 *
 * It assumes that the engine ends where the rules would, as every run does. A leap that meets its fence (fences.ts) or the
 * end of the execution is undone, so each stop is come to rule by rule, from a landing some way before it. A landing is made
 * to look as the rules would have left it (frames.ts). All that is lost is the number of the rules that were passed over.
 */

import { cons } from "../../../memory-model/list.js";
import type { Instruction } from "../../../semantics/dynamic/code/routine.js";
import type { Configuration } from "../../../semantics/dynamic/machine/configuration.js";
import type { Frame } from "../../../semantics/dynamic/machine/frame.js";
import { type Engine, step } from "../../../semantics/step.js";
import type { OrderPlan } from "../../reduction/order-plan.js";
import { SLICE } from "../../search/sampling.js";
import { activationsOf, type Checkpoint, follow, recordBeginning } from "../cursor.js";
import { noEffects } from "../effects.js";
import { type Activations, rolesOf, unwoundTo } from "../lines.js";
import { framesFrom } from "../memory.js";
import type { Pace } from "../pace.js";
import { topOf } from "../threads.js";
import type { Timeline } from "../timeline.js";
import { type Fence, OPEN } from "./fences.js";
import { accessesToTrack, forRules, needsRules } from "./frames.js";
import type { Lookout } from "./lookout.js";

/** The most steps from where the engine has stopped to a statement. Only a loop that has none needs more. */
const LONGEST_APPROACH = 256;
/** The steps that are taken singly between two looks at the time. */
const SINGLE_STEPS = 4096;

export class Leap {
  /** The fuel that it has used. */
  fuel = 0;
  private hasHitFence = false;
  private readonly marks = new Map<Instruction, boolean>();
  private readonly start: Checkpoint;
  private readonly processesLeft: number;

  /** It starts from the timeline's present position, which `undo` goes back to. */
  constructor(
    private readonly timeline: Timeline,
    private readonly plan: OrderPlan,
    private readonly engine: Engine,
    private readonly pace: Pace,
    private readonly fence: Fence = OPEN,
  ) {
    this.start = timeline.save();
    this.processesLeft = timeline.observer.processesLeft;
    timeline.cursor.rules = null;
    plan.demand({
      tracked: accessesToTrack,
      isStepped: (instruction) => this.isMarked(instruction) || needsRules(plan, instruction),
    });
    const { watched = [] } = fence;
    if (watched.length > 0)
      timeline.observer.listener = (block, offset, size, writes) => {
        for (const { block: other, start, end } of watched)
          if (writes && other === block && offset < end && start < offset + size) {
            this.hasHitFence = true;
            timeline.machine.stop();
          }
      };
  }

  undo(): void {
    this.timeline.observer.listener = null;
    this.timeline.restore(this.start);
  }

  private isMarked(instruction: Instruction): boolean {
    const { marks } = this.fence;
    if (!marks) return false;
    if (!this.marks.has(instruction)) this.marks.set(instruction, marks(instruction));
    return this.marks.get(instruction) as boolean;
  }

  /** Whether it has neither met the fence nor come to the end. */
  get isClear(): boolean {
    const { machine, cursor, observer } = this.timeline;
    const { frame, threads } = machine;
    const { floor, choices } = this.fence;
    this.hasHitFence ||=
      machine.ending !== null ||
      // The frames of a process that is set aside are out of reach.
      observer.processesLeft !== this.processesLeft ||
      (frame.caller !== null && this.isMarked(frame.instruction)) ||
      (choices === true && cursor.choicesMade !== this.start.cursor.choicesMade) ||
      (floor !== undefined &&
        (floor.thread === cursor.thread
          ? frame.depth <= floor.depth
          : threads?.all[floor.thread]?.state !== "running"));
    return !this.hasHitFence;
  }

  /**
   * The engine, for as long as it keeps the innermost frame to itself. Every frame that was there at the start has a
   * `Progress`, so the return to each of them is seen.
   */
  private readonly untilRules: Engine = (machine, frame) => {
    this.engine(machine, frame);
    if (machine.frame.progress !== null || machine.frame.waiting !== null) machine.stop();
  };

  /** One step of the rules. */
  private stepOnce(): void {
    const { timeline } = this;
    const { machine, cursor } = timeline;
    const wasScheduling = machine.threads?.scheduling;
    if (timeline.last.choices.length > 0) timeline.last = noEffects();
    step(machine);
    if (wasScheduling) recordBeginning(cursor, machine);
    follow(cursor, machine);
  }

  /** Goes on until it has used so much fuel in all, or is no longer clear. */
  private fly(fuel: number): void {
    const { machine, cursor, observer } = this.timeline;
    while (this.fuel < fuel && this.isClear) {
      if (machine.frame.progress !== null || machine.frame.waiting !== null) {
        this.stepOnce();
        this.fuel++;
      } else {
        observer.tracksAll = false;
        this.fuel += step(machine, fuel - this.fuel, this.untilRules);
        observer.tracksAll = true;
        follow(cursor, machine);
      }
    }
  }

  /** The same, with pauses. It also stops once the lookout has seen a state twice. */
  async run(fuel: number, lookout: Lookout | null = null): Promise<void> {
    while (this.fuel < fuel && this.isClear && !lookout?.repeats) {
      const before = this.fuel;
      this.fly(Math.min(fuel, before + Math.min(SLICE, lookout?.left ?? SLICE)));
      if (this.isClear) lookout?.passed(this.fuel - before);
      this.timeline.last = noEffects();
      await this.pace.look();
    }
  }

  /**
   * Goes on to a position of the timeline, which is numbered by the fuel so far. New calls get the ids after `calls`. Null if the leap is
   * not clear.
   */
  land(positionFor: (fuel: number) => number, calls: number): Checkpoint | null {
    const { timeline } = this;
    const { machine, cursor } = timeline;
    if (!this.isClear) return null;
    machine.load(forRules(machine.publish(), this.plan));
    const isInStatement = ({ waiting, progress, routine, operation }: Frame): boolean =>
      waiting === null && progress?.calling === false && rolesOf(routine)[operation.instruction] === "statement";
    for (let steps = 0; !isInStatement(machine.frame); steps++) {
      this.stepOnce();
      if (steps === LONGEST_APPROACH || !this.isClear) return null;
    }
    cursor.calls = calls;
    this.findCalls(timeline.publish());
    // Whether a line starts is known only after a rule whose own statement is.
    if (!this.applyRule()) return null;
    timeline.cursor.position = positionFor(this.fuel);
    return this.fence.holds?.() === false ? null : timeline.save();
  }

  /** The steps that go along with a rule may pass marked instructions, so they are first tried singly. */
  private applyRule(): boolean {
    const { timeline } = this;
    const { machine } = timeline;
    const before = timeline.save();
    const isBetweenRules = ({ waiting, progress, routine, operation }: Frame): boolean =>
      waiting === null && (progress?.calling !== false || rolesOf(routine)[operation.instruction] === "layout");
    do this.stepOnce();
    while (this.isClear && isBetweenRules(machine.frame));
    if (!this.isClear) return false;
    timeline.restore(before);
    timeline.apply();
    return this.isClear;
  }

  /** Gives every frame its activation. */
  private findCalls(configuration: Configuration): void {
    const { cursor } = this.timeline;
    const all = (configuration.concurrency?.threads ?? [configuration]).map((_, thread) => {
      const top = topOf(configuration, thread);
      // The innermost call that is known may have gone on, and those around it cannot have.
      const known = unwoundTo(activationsOf(cursor, thread), top.depth);
      const frames = framesFrom(top, top.depth - (known?.head.depth ?? 0) + 1);
      return frames.reduceRight<Activations>((outer, { depth, routine, operation }) => {
        const id = depth === known?.head.depth ? known.head.id : ++cursor.calls;
        const latest = rolesOf(routine).lastIndexOf("statement", operation.instruction);
        return cons({ id, depth, latest: latest < 0 ? null : latest }, outer);
      }, known?.tail ?? null);
    });
    cursor.parked = all;
    cursor.activations = all[cursor.thread];
  }

  /** After landing: takes at most so many single steps, and says whether they have come to the state of a checkpoint. */
  async reaches(checkpoint: Checkpoint, most: number): Promise<boolean> {
    for (let steps = 1; steps <= most; steps++) {
      this.stepOnce();
      if (!this.isClear) return false;
      if (this.timeline.recognizer.isAt(checkpoint)) return true;
      if (steps % SINGLE_STEPS === 0) await this.pace.look();
    }
    return false;
  }

  /** Whether it is the fence that it has met, and not the end. */
  get isFenced(): boolean {
    return this.hasHitFence && this.timeline.machine.ending === null;
  }
}

/**
 * The shortcuts `whole-instructions` and `generated-code`: many rules are applied to a frame without stopping.
 *
 * The first takes the operations of an instruction from left to right (walk.ts). That is the order which the rules take
 * when no operation is dependent, so an instruction that has one, or a statement expression, is left to them.
 *
 * The second turns a routine that has been walked enough to repay it into WebAssembly (compiler/), which works on the
 * blocks in an arena (arena/). That code handles only the cases in which no check can fire, or in which the rule has let
 * the same thing pass before. Otherwise it has the rule applied (host/).
 *
 * Both count steps alike and stop at the same places, with all that they need to go on in the frames. So which of them
 * runs changes nothing but the time.
 */

import type { Routine } from "../../semantics/dynamic/code/routine.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import type { Engine } from "../../semantics/step.js";
import type { OrderPlan } from "../reduction/order-plan.js";
import { Arena } from "./arena/arena.js";
import type { ResidentMemory } from "./arena/resident-memory.js";
import { type Halt, Runner } from "./host/runner.js";
import { RoutineCode } from "./routine-code.js";
import { resumeKey, walk } from "./walk.js";
import { WARM_UP } from "./warm-up.js";

/** The first routine to be generated pays for the compiler's own start, so all must have walked this many times `besides`. */
const FIRST = 10;
/** A memory becomes the arena's holder only after so many operations, since a short transition would not repay it. */
const SINCE_STATE = 400;
/** What it costs, in operations, to leave a frame to the walker or to take it up. */
const CHANGE_OVER = 20;

export class FastEngine {
  /** By `Routine.index`. */
  private readonly routines: (RoutineCode | undefined)[] = [];
  private runner: Runner | null = null;
  private walked = 0;
  /** The memory that was last walked on, and how much had been walked when it came. */
  private memory: unknown = null;
  private walkedBefore = 0;
  /** The `lineage` of the memory on which generated code has just paused, or -1. */
  private pausedOn = -1;
  private pauses = 0;

  constructor(
    readonly plan: OrderPlan,
    private generates: boolean,
  ) {
    plan.onChange = ({ index }) => {
      this.routines[index]?.drop();
      if (index >= 0) this.routines[index] = undefined;
    };
  }

  readonly run: Engine = (machine, frame) => {
    const code = this.codeOf(frame.routine);
    const continues = (machine.memory as ResidentMemory).lineage === this.pausedOn;
    this.pausedOn = -1;
    this.runner?.forgetFaultsOfOthers(machine);
    this.generateIfDue(machine, code);
    const halt = code.function ? this.enter(machine, frame, code, continues) : "not entered";
    if (halt === "moved") return;
    if (halt === "paused") return this.pause(machine);
    const walking = halt === "not entered" ? code : this.codeOf(machine.frame.routine);
    // A routine that only generated code calls comes here in no other way.
    if (walking !== code) this.generateIfDue(machine, walking);
    const before = walking.work;
    walking.work += CHANGE_OVER;
    walk(this.plan, machine, machine.frame, walking, halt === "not entered" ? null : halt);
    this.walked += walking.work - before;
  };

  private codeOf(routine: Routine): RoutineCode {
    const { routines } = this;
    while (routines.length <= routine.index) routines.push(undefined);
    routines[routine.index] ??= new RoutineCode(routine);
    return routines[routine.index] as RoutineCode;
  }

  private generateIfDue(machine: Draft, code: RoutineCode): void {
    if (!this.generates || !code.isDue || this.walked < FIRST * WARM_UP.besides) return;
    if (!this.runner) {
      const arena = Arena.create(machine.executable.target);
      if (arena) this.runner = new Runner(arena, machine.executable);
      else this.generates = false;
    }
    if (this.runner) code.generate(this.runner, this.plan, machine);
  }

  private enter(machine: Draft, frame: Frame, code: RoutineCode, continues: boolean): Halt {
    const memory = machine.memory as ResidentMemory;
    if (memory.residence === null && !continues) {
      if (memory !== this.memory) [this.memory, this.walkedBefore] = [memory, this.walked];
      if (this.walked - this.walkedBefore < Math.min(SINCE_STATE, WARM_UP.besides)) return "not entered";
    }
    const entrance = code.entrances.get(
      frame.saved ? resumeKey(frame.operation, true) : resumeKey(frame.instruction.root, false),
    );
    if (!entrance || !code.function) return "not entered";
    return (this.runner as Runner).run(machine, frame, code.function, entrance, continues);
  }

  /** Where the code pauses is a sample of where it spends its time. */
  private pause(machine: Draft): void {
    this.pausedOn = ++this.pauses;
    (machine.memory as ResidentMemory).lineage = this.pausedOn;
    this.codeOf(machine.frame.routine).sample();
  }
}

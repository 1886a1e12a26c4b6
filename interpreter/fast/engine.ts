/**
 * The shortcuts `whole-instructions` and `generated-code`: many rules are applied to a frame without stopping.
 *
 * The first takes the operations of an instruction from left to right (walk.ts). That is the order which the rules take
 * when no operation is dependent, so an instruction that has one, or a statement expression, is left to them.
 *
 * The second turns a region of a routine that has been walked enough to repay it into one JavaScript function
 * (statements.ts). Its tuned code (tuned.ts) handles only the case in which no check can fire and nobody is listening,
 * and otherwise applies the rule.
 *
 * Either returns whenever control leaves the frame or the fuel runs out, having put all that it needs to go on into the
 * frame, and each can go on from where the other stopped.
 */

import type { Routine } from "../../semantics/dynamic/code/routine.js";
import type { Engine } from "../../semantics/step.js";
import type { OrderPlan } from "../reduction/order-plan.js";
import type { Region } from "./regions.js";
import { regionsOf } from "./regions.js";
import { generateRegion } from "./statements.js";
import { walk } from "./walk.js";

/** A region is generated once it has walked this many operations for each that it has, and this many besides. */
export const WARM_UP = { each: 60, besides: 3000 };

/** The code for one routine. It is dropped whenever the plan for the routine changes. */
export interface Compiled {
  run: Engine | null;
}

export class FastEngine {
  /** By `Routine.index`. */
  private readonly routines: Compiled[] = [];

  constructor(
    readonly plan: OrderPlan,
    private readonly generates: boolean,
  ) {
    plan.onChange = (routine) => {
      if (routine.index >= 0) this.compiled(routine).run = null;
    };
  }

  /** Generated code remembers what has passed, and an execution that has passed no fault must not profit by one that has. */
  private faultsPassed = 0;

  readonly run: Engine = (machine, frame) => {
    if (machine.faultsPassed !== this.faultsPassed && !machine.afterUndefined) {
      this.faultsPassed = machine.faultsPassed;
      for (const compiled of this.routines) compiled.run = null;
    }
    const compiled = this.compiled(frame.routine);
    compiled.run ??= this.dispatcher(frame.routine);
    compiled.run(machine, frame);
  };

  compiled({ index }: Routine): Compiled {
    while (this.routines.length <= index) this.routines.push({ run: null });
    return this.routines[index];
  }

  private dispatcher(routine: Routine): Engine {
    const regions = regionsOf(routine);
    const engines: Engine[] = [];
    const install = ({ start, end }: Region, engine: Engine): void => {
      for (let index = start; index < end; index++) engines[index] = engine;
      if (regions.length === 1) this.compiled(routine).run = engine;
    };
    for (const region of regions) {
      let due = this.generates ? WARM_UP.each * region.size + WARM_UP.besides : Number.POSITIVE_INFINITY;
      install(region, (machine, frame) => {
        if (due > 0) {
          due -= walk(this.plan, machine, frame, region.end);
          return;
        }
        const generated = generateRegion(this, machine, routine, region);
        install(region, generated);
        generated(machine, frame);
      });
    }
    return regions.length === 1 ? engines[0] : (machine, frame) => engines[frame.operation.instruction](machine, frame);
  }
}

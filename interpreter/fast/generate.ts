/**
 * The fast engine: runs many steps of a frame without stopping.
 *
 * It takes the operations of an instruction from left to right, which is the order that evaluation.ts takes when
 * nothing is contested; an instruction with a contested operation or a statement expression is handed to
 * evaluation.ts. Code that has run little is walked (walk.ts). A region of a routine that has run enough to repay it
 * becomes one JavaScript function (statements.ts), in which the common operations are tuned (tuned.ts). Either
 * returns whenever control leaves the frame or the fuel runs out, having put all that it needs to go on into the
 * frame, and each can go on from where the other stopped.
 */
import type { Routine } from "../../semantics/dynamic/code/routine.js";
import type { Engine } from "../../semantics/dynamic/machine/running.js";
import { type Region, regionsOf } from "./regions.js";
import { generateRegion } from "./statements.js";
import { instructionToResume, walk } from "./walk.js";

/** A region is generated once it has walked this many operations for each that it has, and this many besides. */
export const WARM_UP = { each: 60, besides: 3000 };

export const fastEngine: Engine = (machine, frame) => {
  const { routine } = frame;
  routine.generated ??= dispatcher(routine);
  routine.generated(machine, frame);
};

function dispatcher(routine: Routine): Engine {
  const regions = regionsOf(routine);
  const engines: Engine[] = [];
  const install = ({ start, end }: Region, engine: Engine): void => {
    for (let index = start; index < end; index++) engines[index] = engine;
    if (regions.length === 1) routine.generated = engine;
  };
  for (const region of regions) {
    let due = WARM_UP.each * region.size + WARM_UP.besides;
    install(region, (machine, frame) => {
      if (due > 0) {
        due -= walk(machine, frame, region.end);
        return;
      }
      const generated = generateRegion(machine, routine, region);
      install(region, generated);
      generated(machine, frame);
    });
  }
  return regions.length === 1 ? engines[0] : (machine, frame) => engines[instructionToResume(frame)](machine, frame);
}

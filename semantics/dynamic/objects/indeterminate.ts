/** 6.3.2.1p2, 6.7.9p10 and 7.13.2.1p3: the use of a value that is indeterminate. */
import type { Block } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import type { UndefinedBehaviour } from "../../catalogue/index.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Variable } from "../../core/program.js";
import type { Term } from "../../core/traverse.js";
import type { Frame } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";

/** Some bytes in memory have no value. `place` is the lvalue that reads them. */
export function indeterminate(
  machine: Machine,
  place: Term | null,
  block: Block,
  offset: number,
  size: number,
): UndefinedBehaviour {
  const lostAt = lostToJump(machine, block.origin.location);
  return undefinedBehaviour("uninitialized-read", { kind: "bytes", at: machine, block, offset, size, place, lostAt });
}

/** A variable that lives in a slot has no value. */
export function indeterminateVariable(machine: Machine, variable: Variable): UndefinedBehaviour {
  return undefinedBehaviour("uninitialized-read", {
    kind: "variable",
    variable,
    lostAt: lostToJump(machine, variable.location),
  });
}

/** The `longjmp`, if any, that took its value from the variable declared at `declaration`. */
function lostToJump(machine: Machine, declaration: Location | null): Location | null {
  for (let frame: Frame | null = machine.frame; frame; frame = frame.caller)
    for (const { lastJump } of frame.belongings.checkpoints)
      if (lastJump.value?.forgot.includes(declaration)) return lastJump.value.location;
  return null;
}

/** 6.3.2.1p2, 6.7.9p10 and 7.13.2.1p3: the reports of a value that is indeterminate. */
import type { Block } from "../../../memory-model/block.js";
import type { Location, Note } from "../../../memory-model/location.js";
import { describeBytes, historyOf } from "../../catalogue/descriptions.js";
import { type UndefinedBehaviour, undefinedBehaviour } from "../../catalogue/index.js";
import { routeOf } from "../../core/lvalues.js";
import type { Variable } from "../../core/program.js";
import { quote } from "../../core/spelling.js";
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
  const reader = machine.library.running ? machine.library.name : null;
  const notes = [...historyOf(block, machine.memory), ...lostToJump(machine, block.origin.location)];
  return undefinedBehaviour("uninitialized-read", { object: describe(place, block, offset, size), reader }, { notes });
}

/** A variable that lives in a slot has no value. */
export function indeterminateVariable(machine: Machine, { name, location }: Variable): UndefinedBehaviour {
  const lost = lostToJump(machine, location);
  return undefinedBehaviour(
    "uninitialized-read",
    { object: `\`${name}\``, reader: null },
    {
      notes: [{ message: `\`${name}\` is declared here`, location }, ...lost],
      clause: lost.length > 0 ? "7.13.2.1p3" : "6.3.2.1p2",
    },
  );
}

function describe(place: Term | null, block: Block, offset: number, size: number): string {
  const { shape } = block.origin;
  const found = describeBytes(block, offset, size);
  const spelled = place && quote(place, "");
  if (!spelled) return shape || size === block.size ? found : `byte ${offset} of ${found}`;
  // Bytes do not tell bit-fields, or the members of a union, apart as well as the lvalue does.
  const isMember = place.kind === "member" && (place.member.bitField !== null || routeOf(place).throughUnion);
  if (spelled === found || (isMember && routeOf(place).named)) return spelled;
  if (shape) return `${spelled} (${isMember ? "in" : "that is,"} ${found})`;
  return `${spelled} (${size === block.size ? "" : `at offset ${offset} of `}${found})`;
}

/** The `longjmp`, if any, that took its value from the variable declared at `declaration`. */
function lostToJump(machine: Machine, declaration: Location | null): Note[] {
  for (let frame: Frame | null = machine.frame; frame; frame = frame.caller) {
    const jump = frame.belongings.checkpoints.find(({ lastJump }) => lastJump?.forgot.includes(declaration))?.lastJump;
    if (jump)
      return [
        { message: "it had changed since `setjmp`, so this `longjmp` left it indeterminate", location: jump.location },
      ];
  }
  return [];
}

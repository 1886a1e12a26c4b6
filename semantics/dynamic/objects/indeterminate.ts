/** 6.3.2.1p2, 6.7.9p10 and 7.13.2.1p3: the use of a value that is indeterminate. */

import type { Block } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import type { Value } from "../../../memory-model/values.js";
import { Unset } from "../../../memory-model/values.js";
import { faultOf, tolerate } from "../../catalogue/index.js";
import type { UnsetRead } from "../../catalogue/unset.js";
import { UnsetSource } from "../../catalogue/unset.js";
import type { Variable } from "../../core/program.js";
import type { Term } from "../../core/traverse.js";
import type { Call } from "../../library/interface.js";
import { leadsToDecision } from "../expressions/decisions.js";
import type { Frame } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";
import { Marks } from "./marks.js";
import { withCause } from "./unset-causes.js";

/** Some bytes in memory, as the facts of a read. `place` is the lvalue that reads them. */
export function unsetBytes(
  machine: Machine,
  place: Term | null,
  block: Block,
  offset: number,
  size: number,
): UnsetRead {
  const [lostAt, source] = [lostToJump(machine, block.origin.location), sourceAt(machine, block, offset, size)];
  return { kind: "bytes", at: machine, block, offset, size, place, lostAt, source };
}

/** The same for a variable that lives in a slot. */
export function unsetVariable(machine: Machine, variable: Variable): UnsetRead {
  return { kind: "variable", variable, lostAt: lostToJump(machine, variable.location) };
}

/** The library, or an atomic operation, needs the value of what has none. If that is passed, its unset bits are 0. */
export function requireValue(machine: Machine, read: UnsetRead): void {
  tolerate(machine, "uninitialized-read", withCause(machine, read), { allowance: null });
}

/** The program reads a scalar that has `unknown` bits. If that is passed, they are followed from here on. */
export function readUnset(machine: Machine, read: UnsetRead, value: Unset["value"], unknown: bigint): Value {
  const { frame } = machine;
  const copied = read.kind === "bytes" ? read.source : null;
  if (copied && mayCopyAgain(machine)) return new Unset(value, unknown, copied);
  if (!isCopyingAllowed(machine) && leadsToDecision(frame.operation)) {
    requireValue(machine, read);
    return value;
  }
  const explained = withCause(machine, read);
  machine.meet(faultOf("uninitialized-read", explained, COPYING));
  return new Unset(value, unknown, copied ?? new UnsetSource(explained, frame.location));
}

const COPYING = { allowance: "indeterminate-copy", risk: "low" } as const;

function isCopyingAllowed({ frame, executable }: Machine): boolean {
  const fault = { id: "uninitialized-read", also: null, ...COPYING } as const;
  return executable.settings.policy.allowanceFor(fault, frame.location, frame.routine.symbol) !== null;
}

/** Whether one more copy of unset bits leaves the verdict as it is, so that it need not be reported. */
export function mayCopyAgain(machine: Machine): boolean {
  return machine.afterUndefined || isCopyingAllowed(machine);
}

/** The bytes that unset bits were stored in. */
const COPIES = new Marks<UnsetSource>("copies of unset bits");

/**
 * Unset bytes leave the program. As padding they may, but once it has been let store unset bits, they cannot be told
 * from those. Says whether that was so.
 */
export function transferUnset(call: Call): boolean {
  if (!call.get(COPIES.cell)) return false;
  tolerate(call, "uninitialized-read", { kind: "transferred", actor: call.name }, { allowance: null });
  return true;
}

/** So that a report can say where the unset bits in memory came from. */
export function rememberCopy(machine: Machine, block: Block, start: number, size: number, source: UnsetSource): void {
  COPIES.add(machine, block, start, size, source);
}

export function sourceAt(machine: Machine, block: Block, offset: number, size: number): UnsetSource | null {
  return COPIES.at(machine, block, offset, size) ?? null;
}

/** The `longjmp`, if any, that took its value from the variable declared at `declaration`. */
function lostToJump(machine: Machine, declaration: Location | null): Location | null {
  for (let frame: Frame | null = machine.frame; frame; frame = frame.caller)
    for (const { lastJump } of frame.belongings.checkpoints)
      if (lastJump.value?.forgot.includes(declaration)) return lastJump.value.location;
  return null;
}

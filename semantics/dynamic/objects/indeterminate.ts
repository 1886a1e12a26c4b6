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
import { forReport, type Remark } from "../../remark.js";
import { leadsToDecision } from "../expressions/decisions.js";
import type { Frame } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";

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
  tolerate(machine, "uninitialized-read", read, { allowance: null });
}

/** The program reads a scalar that has `unknown` bits. If that is passed, they are followed from here on. */
export function readUnset(machine: Machine, read: UnsetRead, value: Unset["value"], unknown: bigint): Value {
  const { frame, executable } = machine;
  const copied = read.kind === "bytes" ? read.source : null;
  if (copied) return new Unset(value, unknown, copied);
  const copying = faultOf("uninitialized-read", read, { allowance: "indeterminate-copy", risk: "low" });
  const isAllowed =
    executable.settings.policy.allowanceFor(copying, frame.location, frame.routine.symbol.name) !== null;
  if (!isAllowed && leadsToDecision(frame.operation)) {
    requireValue(machine, read);
    return value;
  }
  machine.meet(copying);
  return new Unset(value, unknown, new UnsetSource(read, frame.location));
}

/** Some bytes that unset bits were stored in. */
interface Copy {
  readonly block: Block;
  readonly start: number;
  readonly end: number;
  readonly source: UnsetSource;
}

/** The latest first. It is a remark, and so no part of the state. */
const COPIES = "copies of unset bits";
const MOST_COPIES = 64;

function copiesOf({ library }: Machine): readonly Copy[] {
  return (library.cells.get(COPIES) as Remark<readonly Copy[]> | undefined)?.value ?? [];
}

/** So that a report can say where the unset bits in memory came from. */
export function rememberCopy(machine: Machine, block: Block, start: number, size: number, source: UnsetSource): void {
  const isElsewhere = (copy: Copy): boolean => copy.block !== block || copy.start !== start;
  const others = copiesOf(machine)
    .filter(isElsewhere)
    .slice(0, MOST_COPIES - 1);
  const { library } = machine;
  library.cells = library.cells.set(COPIES, forReport([{ block, start, end: start + size, source }, ...others]));
}

export function sourceAt(machine: Machine, block: Block, offset: number, size: number): UnsetSource | null {
  return (
    copiesOf(machine).find((copy) => copy.block === block && copy.start < offset + size && offset < copy.end)?.source ??
    null
  );
}

/** The `longjmp`, if any, that took its value from the variable declared at `declaration`. */
function lostToJump(machine: Machine, declaration: Location | null): Location | null {
  for (let frame: Frame | null = machine.frame; frame; frame = frame.caller)
    for (const { lastJump } of frame.belongings.checkpoints)
      if (lastJump.value?.forgot.includes(declaration)) return lastJump.value.location;
  return null;
}

/** What a report of an unset value can say about its cause. None of this changes what a program does. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { isArithmetic } from "../../../memory-model/types.js";
import type { UnsetRead } from "../../catalogue/unset.js";
import type { Shortfall, UnsetCause } from "../../catalogue/unset-causes.js";
import { describeUnnoticed } from "../../catalogue/unset-causes.js";
import { libraryFunction } from "../../library/index.js";
import { objectPassed } from "../../library/stdio/format-remedies.js";
import { directCallee } from "../code/summaries.js";
import type { Machine } from "../machine/machine.js";
import { Marks } from "./marks.js";

const UNFILLED = new Marks<UnsetCause>("input that was not stored");

/** Bytes that have a value already need no explanation, but a warning if the program ignores a failure that `matters`. */
export function noteUnfilled(
  machine: Machine,
  { block, offset }: Pointer,
  size: number,
  why: Shortfall,
  matters: boolean,
): void {
  const { memory, frame, driver } = machine;
  const { name: actor, location } = machine.library;
  if (!memory.isAlive(block) || offset < 0 || offset >= block.size || size <= 0) return;
  const isStatement = frame.operation.parent === null && frame.instruction.control.kind === "jump";
  if (memory.load(block, offset, 1).known[0] !== 0xff)
    UNFILLED.add(machine, block, offset, size, { kind: "unfilled", actor, location, why });
  else if (matters && isStatement) driver.warn(describeUnnoticed(actor, why), location);
}

/** The read that the machine is making, with its cause if that is known. */
export function withCause(machine: Machine, read: UnsetRead): UnsetRead {
  const cause = misusedInScan(machine) ?? read.cause ?? unfilled(machine, read);
  return cause ? { ...read, cause } : read;
}

function unfilled(machine: Machine, read: UnsetRead): UnsetCause | undefined {
  if (read.kind === "variable") return undefined;
  const { block, offset } = read.kind === "bytes" ? read : read.byte.source;
  return UNFILLED.at(machine, block, offset, read.kind === "bytes" ? read.size : 1);
}

/** As in `scanf("%d", n)`, or `scanf("%s", p)`. */
function misusedInScan({ frame }: Machine): UnsetCause | undefined {
  let argument = frame.operation;
  while (argument.parent?.term?.kind === "convert") argument = argument.parent;
  const call = argument.parent?.term;
  if (call?.kind !== "call") return undefined;
  const callee = directCallee(call.callee);
  const format = callee?.definedBy === "library" ? libraryFunction(callee.name)?.traits.format : undefined;
  if (!callee || format?.family !== "scan") return undefined;
  const written = call.arguments.slice(format.fixed).find((each) => each === argument.term);
  const place = written && objectPassed(written);
  if (!place) return undefined;
  const at = { actor: callee.name, location: call.location };
  return isArithmetic(place.type) ? { kind: "passed by value", place, ...at } : { kind: "points nowhere", ...at };
}

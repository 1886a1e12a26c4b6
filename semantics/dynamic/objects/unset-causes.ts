/** What a report of an unset value can say about its cause. None of this changes what a program does. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { isArithmetic } from "../../../memory-model/types.js";
import type { UnsetRead } from "../../catalogue/unset.js";
import type { UnsetCause } from "../../catalogue/unset-causes.js";
import { libraryFunction } from "../../library/index.js";
import { objectPassed } from "../../library/stdio/format-remedies.js";
import { directCallee } from "../code/summaries.js";
import type { Machine } from "../machine/machine.js";
import { Marks } from "./marks.js";

const UNFILLED = new Marks<UnsetCause>("input that was not stored");

/** Bytes that have a value already need no explanation. */
export function rememberUnfilled(machine: Machine, { block, offset }: Pointer, size: number, cause: UnsetCause): void {
  const { memory } = machine;
  if (!memory.isAlive(block) || offset < 0 || offset >= block.size || size <= 0) return;
  if (memory.load(block, offset, 1).known[0] === 0xff) return;
  UNFILLED.add(machine, block, offset, size, cause);
}

/** The read that the machine is making, with its cause if that is known. */
export function withCause(machine: Machine, read: UnsetRead): UnsetRead {
  const cause = passedByValue(machine) ?? unfilled(machine, read);
  return cause ? { ...read, cause } : read;
}

function unfilled(machine: Machine, read: UnsetRead): UnsetCause | undefined {
  if (read.kind === "variable") return undefined;
  const { block, offset } = read.kind === "bytes" ? read : read.byte.source;
  return UNFILLED.at(machine, block, offset, read.kind === "bytes" ? read.size : 1);
}

/** As in `scanf("%d", n)`. */
function passedByValue({ frame }: Machine): UnsetCause | undefined {
  let argument = frame.operation;
  while (argument.parent?.term?.kind === "convert") argument = argument.parent;
  const call = argument.parent?.term;
  if (call?.kind !== "call") return undefined;
  const callee = directCallee(call.callee);
  const format = callee?.definedBy === "library" ? libraryFunction(callee.name)?.traits.format : undefined;
  if (!callee || format?.family !== "scan") return undefined;
  const written = call.arguments.slice(format.fixed).find((each) => each === argument.term);
  const place = written && isArithmetic(written.type) ? objectPassed(written) : null;
  return place ? { kind: "passed by value", actor: callee.name, location: call.location, place } : undefined;
}

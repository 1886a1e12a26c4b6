/**
 * 5.1.2.3p3 and 6.5p2: which evaluations of a full expression are sequenced, and what follows when two that are not
 * touch the same object. Between plain accesses that is undefined; a call or an initializer list keeps them apart.
 */

import type { Block } from "../../../memory-model/block.js";
import { cons } from "../../../memory-model/list.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { mayAlias, shapeOf } from "../../../memory-model/shape.js";
import type { Value } from "../../../memory-model/values.js";
import type { UndefinedBehaviour } from "../../catalogue/index.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import { placesBehind } from "../../core/lvalues.js";
import type { AccessEffect, Operation } from "../code/operation.js";
import type { Machine } from "../machine/machine.js";

export type Relation = "sequenced" | "unsequenced" | "indeterminately sequenced";

/** Whether there is a sequence point between the evaluation of `operand` and the step of its parent. */
export function precedesSequencePoint(operand: Operation): boolean {
  const { form, sharedAccess } = operand.parent as Operation;
  if (form === "sequence" || form === "conditional") return operand.position === 0;
  return (form === "call" && !sharedAccess) || form === "element" || form === "list";
}

/** How two different operations of one full expression are ordered. For an assignment, it is its store that counts. */
export function relation(one: Operation, other: Operation): Relation {
  const [earlier, later] = one.id < other.id ? [one, other] : [other, one];
  let sequencePoint = false;
  let common = earlier;
  for (; common.id < later.id; common = common.parent as Operation) sequencePoint ||= precedesSequencePoint(common);
  // An operator follows the values of its operands, but not their side effects (6.5p1).
  if (common === later) return earlier.access?.kind === "write" && !sequencePoint ? "unsequenced" : "sequenced";
  if (common.form === "sequence" || common.form === "conditional") return "sequenced";
  const isBody = ({ isCall, sharedAccess }: Operation): boolean => isCall && !sharedAccess;
  return common.form === "list" || isBody(one) || isBody(other) ? "indeterminately sequenced" : "unsequenced";
}

/** An entry of the `read` and `written` cells: a block and some bits in it, or null and a slot. */
export interface Touch {
  readonly operation: Operation;
  readonly block: Block | null;
  readonly start: number;
  readonly end: number;
}

export function isWrite({ operation }: Touch): boolean {
  return operation.access?.kind === "write";
}

/** Whether two accesses share a bit, and one of them writes it. */
export function clash(one: Touch, other: Touch): boolean {
  return (
    one.block === other.block && one.start < other.end && other.start < one.end && (isWrite(one) || isWrite(other))
  );
}

/**
 * 6.5p2: an access joins those of its full expression, unless it clashes with one that it is unsequenced with.
 * It has just been made at `place` (undefined for a slot), and has yielded `value`.
 */
export function recordAccess(machine: Machine, operation: Operation, place: Value, value: Value): void {
  const { frame, observer } = machine;
  const touch = touchAt(operation, place as Pointer);
  observer.touched(touch, value);
  for (let rest = frame.touched; rest; rest = rest.tail) {
    const earlier = rest.head;
    if (earlier.operation === operation || !clash(earlier, touch)) continue;
    if (relation(earlier.operation, operation) === "unsequenced") throw unsequenced(machine, earlier, touch);
    if (assignsFrom(operation, earlier.operation)) checkOverlap(machine, earlier, touch);
  }
  frame.touched = cons(touch, frame.touched);
}

/** Whether `write` is an assignment of the value that `read` reads. */
export function assignsFrom({ term, access }: Operation, read: Operation): boolean {
  return (
    access !== null &&
    term?.kind === "assign" &&
    read.term?.kind === "load" &&
    placesBehind(term.value).includes(read.term.place)
  );
}

/** 6.5.16.1p3: the value may come from the very object that is assigned to, but not from one that only overlaps it. */
function checkOverlap(machine: Machine, read: Touch, write: Touch): void {
  const { block } = write;
  const [from, to] = [read, write].map(({ operation }) => shapeOf((operation.access as AccessEffect).place.type));
  const isExact = read.start === write.start && read.end === write.end && mayAlias(from, to);
  if (block && !isExact)
    tolerate(machine, "overlapping-assignment", { block, distance: Math.abs(read.start - write.start) >> 3 });
}

export function touchAt(operation: Operation, place: Pointer): Touch {
  const { slot, access } = (operation.access as AccessEffect).storage;
  if (!access) return { operation, block: null, start: slot, end: slot + 1 };
  const start = 8 * (place.offset + access.offset) + (access.bitField?.start ?? 0);
  return { operation, block: place.block, start, end: start + (access.bitField?.width ?? 8 * access.size) };
}

function unsequenced(machine: Machine, first: Touch, second: Touch): UndefinedBehaviour {
  machine.observer.unsequenced(first.operation);
  const { operation, block, start, end } = second;
  const object = block
    ? { block, offset: Math.floor(start / 8), size: Math.ceil((end - start) / 8) }
    : (operation.access as AccessEffect).place;
  const [earlier, later] = [first, second].map((touch) => ({
    writes: isWrite(touch),
    location: touch.operation.location,
  }));
  return undefinedBehaviour("unsequenced-access", { object, earlier, later });
}

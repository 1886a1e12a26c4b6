/** 6.5.6, 6.5.8 and 6.5.9 for pointers, and what makes a pointer's value usable at all. */
import { NOWHERE } from "../../../memory-model/block.js";
import type { Note } from "../../../memory-model/location.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType, Type } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { fits, wrap } from "../../arithmetic/index.js";
import { describeBlock, describePointee, historyOf } from "../../catalogue/descriptions.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { notePointerUse } from "../../concurrency/plain-accesses.js";
import { quote } from "../../core/spelling.js";
import type { Comparison } from "../../core/terms.js";
import type { Term } from "../../core/traverse.js";
import { typeName } from "../../static/type-names.js";
import type { Frame } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";
import { addressOf, pointerAt } from "../objects/addresses.js";
import { leaveBounds } from "../objects/bounds.js";

/**
 * 6.2.4p2: the value of a pointer to a dead object may not be used.
 *
 * The execution is undefined from here on, but it is let run a little further: when the pointer is on its way to an
 * access or to `free`, that is the fault that the user needs to hear of.
 */
export function usePointer(machine: Machine, pointer: Pointer, source: Term): Pointer {
  const { block } = pointer;
  if (block === NOWHERE) return pointer;
  if (machine.footprint !== null && block.origin.storage !== "function") machine.observeWhole(block, false);
  if (machine.memory.contents(block) === null) useDangling(machine, pointer, source);
  else if (machine.threads?.active) notePointerUse(machine.threads, block);
  return pointer;
}

function useDangling(machine: Machine, { block }: Pointer, source: Term): void {
  if (machine.deferred || machine.allows("dangling-pointer-value")) return;
  const facts = { pointer: quote(source, "a pointer"), object: describeBlock(block) };
  const behaviour = undefinedBehaviour("dangling-pointer-value", facts, { notes: historyOf(block, machine.memory) });
  machine.deferred = {
    cause: { kind: "undefined", behaviour },
    configuration: { ...machine.publish(), frame: copyStack(machine) },
  };
  machine.stop();
}

/** The frames as they are now, whatever the machine goes on to do. */
function copyStack(machine: Machine): Frame {
  const frames: Frame[] = [];
  for (let frame: Frame | null = machine.frame; frame; frame = frame.caller) frames.push(frame);
  return frames.reduceRight<Frame | null>((caller, frame) => frame.copyFor(0, caller), null) as Frame;
}

/** 6.5.6p8: `pointer + index`, in elements of `stride` bytes. A negative stride subtracts. */
export function addToPointer(
  machine: Machine,
  pointer: Pointer,
  index: Integer,
  stride: number,
  source: Term,
): Pointer {
  const bytes = Number(index) * stride;
  const offset = pointer.offset + bytes;
  if (offset >= pointer.low && offset <= pointer.high && pointer.block !== NOWHERE) return pointer.plus(bytes);
  if (pointer.block === NOWHERE) {
    const name = quote(source, "the pointer");
    if (pointer.isNull && !machine.allows("null-pointer-arithmetic")) {
      // In `p[i]` it is the access that the user needs to hear of.
      const isSubscript = machine.frame.operation.isSubscript;
      if (isSubscript) throw undefinedBehaviour("null-dereference", { pointer: name, library: null });
      throw undefinedBehaviour("null-pointer-arithmetic", { pointer: name });
    }
    if (!pointer.isNull && !machine.allows("invalid-provenance"))
      throw undefinedBehaviour("invalid-provenance", {
        pointer: name,
        address: pointer.address,
        use: "used in arithmetic",
      });
    return pointerAt(machine, BigInt(pointer.address) + BigInt(index) * BigInt(stride));
  }
  if (!machine.memory.isAlive(pointer.block)) return pointer.plus(bytes);
  const size = Math.abs(stride);
  const start = pointer.offset - pointer.low;
  const inElements = size > 1 && start % size === 0;
  const target = inElements
    ? `element ${BigInt(start / size) + BigInt(index) * BigInt(Math.sign(stride))}`
    : `offset ${offset - pointer.low}`;
  const attempt = `this points to ${target}, ${offset < pointer.low ? "before the start" : "beyond the end"} of`;
  leaveBounds(machine, pointer, offset, 0, () => attempt, inElements ? size : 1);
  return pointer.widened().plus(bytes);
}

/** The distance in bytes from `right` to `left`, where the two do not point into one array. */
function unrelatedDistance(machine: Machine, left: Pointer, right: Pointer, operator: string): bigint {
  const nulls = left.isNull && right.isNull;
  if (!machine.allows(nulls ? "null-pointer-arithmetic" : "unrelated-pointers")) {
    if (nulls) throw undefinedBehaviour("null-pointer-arithmetic", { pointer: `each operand of \`${operator}\`` });
    const [first, second] = [left, right].map(describePointee);
    const notes = [...new Set([left.block, right.block])].flatMap((block) => historyOf(block, machine.memory));
    const clause = operator === "-" ? "6.5.6p9" : "6.5.8p5";
    throw undefinedBehaviour("unrelated-pointers", { operator, first, second }, { notes, clause });
  }
  return BigInt(addressOf(machine, left)) - BigInt(addressOf(machine, right));
}

/** 6.5.6p9. */
export function subtractPointers(
  machine: Machine,
  left: Pointer,
  right: Pointer,
  stride: number,
  type: IntegerType,
): Integer {
  const bytes = left.offset - right.offset;
  const overlap = left.low === right.low || (left.low < right.high && right.low < left.high);
  const related = left.block === right.block && left.block !== NOWHERE && overlap && bytes % (stride || 1) === 0;
  const count = related
    ? bytes / (stride || 1)
    : Number(unrelatedDistance(machine, left, right, "-") / BigInt(stride || 1));
  if (fits(count, type)) return count;
  if (machine.allows("pointer-difference-overflow")) return wrap(count, type.width, true);
  throw undefinedBehaviour("pointer-difference-overflow", { count, type: typeName(type) });
}

/** 6.5.8p5: a number whose sign says how two pointers into one object are ordered. */
export function orderPointers(machine: Machine, left: Pointer, right: Pointer, operator: Comparison): number {
  if (left.block === right.block && left.block !== NOWHERE) return left.offset - right.offset;
  return Number(unrelatedDistance(machine, left, right, operator));
}

/** 6.5.9p6. */
export function pointersEqual(machine: Machine, left: Pointer, right: Pointer): boolean {
  if (left.block === right.block) return left.offset === right.offset && left.address === right.address;
  if (left.block === NOWHERE) return hasAddress(machine, right, left.address);
  if (right.block === NOWHERE) return hasAddress(machine, left, right.address);
  if (!mayAdjoin(left, right) && !mayAdjoin(right, left)) return false;
  const { location } = machine;
  const objects = `${describeBlock(left.block)} and ${describeBlock(right.block)}`;
  const explain = (choice: number): Note[] => [
    { message: `happens when ${objects} are ${choice ? "" : "not "}adjacent in memory`, location },
  ];
  const adjacent = machine.choose(2, explain) === 1;
  if (machine.driver.forks) machine.stop();
  return adjacent;
}

function hasAddress(machine: Machine, pointer: Pointer, address: Integer): boolean {
  return address !== 0 && machine.memory.addresses.addressOf(pointer.block) === Number(address) - pointer.offset;
}

/** Whether `end` is one past an object and `start` is the start of another that could follow it. */
function mayAdjoin(end: Pointer, start: Pointer): boolean {
  return end.offset === end.block.size && end.offset > 0 && start.offset === 0 && start.block.size > 0;
}

/** 6.3.2.3p7. Until a block has an address, it is taken to be no more aligned than it was declared. */
export function checkAlignment(machine: Machine, pointer: Pointer, type: Type, alignment: number): void {
  const { block, offset } = pointer;
  const isCode = block.origin.storage === "function" || block.origin.storage === "label";
  if (block === NOWHERE || isCode || !machine.memory.isAlive(block)) return;
  const address = machine.memory.addresses.addressOf(block) ?? block.origin.alignment;
  if ((address + offset) % alignment === 0 || machine.allows("misaligned-pointer")) return;
  const facts = {
    type: typeName(type),
    alignment,
    object: describeBlock(block),
    offset,
    known: block.origin.alignment,
  };
  throw undefinedBehaviour("misaligned-pointer", facts, { notes: historyOf(block, machine.memory) });
}

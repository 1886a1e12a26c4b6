/** 6.5.6, 6.5.8 and 6.5.9 for pointers. */

import { NOWHERE } from "../../../memory-model/block.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { fits, wrap } from "../../arithmetic/integer.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import type { Comparison } from "../../core/terms.js";
import type { Term } from "../../core/traverse.js";
import { unsupported } from "../../diagnostics.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import type { Operation, Use } from "../code/operation.js";
import { compute } from "../code/operation.js";
import { rule } from "../code/rule.js";
import type { Machine } from "../machine/machine.js";
import { addressOf, pointerAt } from "../objects/addresses.js";
import { isFollowedAtOnce, leaveBounds } from "../objects/bounds.js";
import { areAdjacent, areOneObject, asEndOfNeighbour } from "../objects/layout.js";

export const POINTER_ARITHMETIC = rule("pointer arithmetic", "6.5.6p8");

export function lowerPointerAdd(lower: Lowering, term: TermOf<"pointer-add">, use: Use): Operation {
  const sign = term.operator === "+" ? 1 : -1;
  const pointer = lower.expression(term.pointer, use === "subscript" ? use : "value");
  const operands = [pointer, lower.expression(term.index), lower.size(term.stride, term)];
  const meaning = (machine: Machine, start: Pointer, index: Integer, stride: number): Pointer =>
    addToPointer(machine, start, index, sign * stride, term.pointer);
  return compute(POINTER_ARITHMETIC, term, operands, meaning).with({ use });
}

/** Offsets up to here can be added and subtracted without rounding. */
const FURTHEST = 2 ** 51;

/** 6.5.6p8: the result points into the same array as `pointer`, or one past its last element. A negative stride subtracts. */
export function addToPointer(
  machine: Machine,
  pointer: Pointer,
  index: Integer,
  stride: number,
  source: Term,
): Pointer {
  if (pointer.block === NOWHERE) return addWithoutObject(machine, pointer, index, stride, source);
  const bytes = Number(index) * stride;
  const offset = pointer.offset + bytes;
  if (pointer.low <= offset && offset <= pointer.high) return pointer.plus(bytes);
  // 6.2.4p2 is broken already, and the access that follows makes the better report.
  if (!machine.memory.isAlive(pointer.block)) return pointer.plus(bytes);
  const end = bytes < 0 && asEndOfNeighbour(machine, pointer);
  if (end) return addToPointer(machine, end, index, stride, source);
  const from = leaveBounds(machine, pointer, offset, 0, { kind: "arithmetic", index, stride });
  // On hardware the address wraps around, which is how adding `(size_t)-1` subtracts.
  const width = 8 * machine.executable.target.pointer.size;
  const wrapped = wrap(BigInt(pointer.offset) + BigInt(index) * BigInt(stride), width, true);
  if (Math.abs(Number(wrapped)) > FURTHEST) throw unsupported("a pointer more than 2^51 bytes from its object");
  return from.plus(Number(wrapped) - pointer.offset);
}

/** A null pointer, or one that was made from a bare address, is in no array. */
function addWithoutObject(machine: Machine, pointer: Pointer, index: Integer, stride: number, source: Term): Pointer {
  const { isNull, address } = pointer;
  const sum = BigInt(address) + BigInt(index) * BigInt(stride);
  const { memory, frame } = machine;
  // In `p[i]` it is the access that the user needs to hear of, unless the sum is the address of some object.
  if (isNull && isFollowedAtOnce(frame.operation) && !memory.addresses.find(Number(sum)))
    throw undefinedBehaviour("null-dereference", { source, actor: null });
  if (isNull) tolerate(machine, "null-pointer-arithmetic", { source });
  else tolerate(machine, "invalid-provenance", { source, address, isFollowed: false });
  return pointerAt(machine, sum);
}

export const POINTER_DIFFERENCE = rule("pointer difference", "6.5.6p9");

export function lowerPointerDifference(lower: Lowering, term: TermOf<"pointer-difference">): Operation {
  const operands = [lower.expression(term.left), lower.expression(term.right), lower.size(term.stride, term)];
  return compute(
    POINTER_DIFFERENCE,
    term,
    operands,
    (machine: Machine, left: Pointer, right: Pointer, stride: number) =>
      subtractPointers(machine, left, right, stride || 1, term.type as IntegerType),
  );
}

/** 6.5.6p9: the difference of the subscripts of two elements of one array, which must fit in `ptrdiff_t`. */
function subtractPointers(machine: Machine, a: Pointer, b: Pointer, stride: number, type: IntegerType): Integer {
  const [left, right] = a.block === b.block ? [a, b] : intoOneBlock(machine, a, b);
  const count = inOneArray(left, right, stride)
    ? (left.offset - right.offset) / stride
    : Number(unrelatedDistance(machine, left, right, "-") / BigInt(stride));
  if (fits(count, type)) return count;
  tolerate(machine, "pointer-difference-overflow", { count, type });
  return wrap(count, type.width, true);
}

function inOneArray(left: Pointer, right: Pointer, stride: number): boolean {
  const includes = (outer: Pointer, inner: Pointer): boolean => outer.low <= inner.low && inner.high <= outer.high;
  // A flexible array member may have no element, and so no byte to share with the object that it lies in.
  const overlap = includes(left, right) || includes(right, left) || (left.low < right.high && right.low < left.high);
  return inOneObject(left, right) && overlap && (left.offset - right.offset) % stride === 0;
}

function inOneObject(left: Pointer, right: Pointer): boolean {
  return left.block === right.block && left.block !== NOWHERE;
}

/** Pointers into two blocks that may yet point into one object, as pointers into one block; otherwise as they are. */
function intoOneBlock(machine: Machine, left: Pointer, right: Pointer): [Pointer, Pointer] {
  if (areOneObject(machine, left.block, right.block))
    return [left, new Pointer(left.block, right.offset, right.low, right.high, 0, right.basis)];
  const [leftEnd, rightEnd] = [asEndOfNeighbour(machine, left), asEndOfNeighbour(machine, right)];
  return leftEnd?.block === right.block ? [leftEnd, right] : [left, rightEnd?.block === left.block ? rightEnd : right];
}

/** 6.5.8p5: a number whose sign says how two pointers into one object are ordered. */
export function orderPointers(machine: Machine, a: Pointer, b: Pointer, operator: Comparison): number {
  const [left, right] = a.block === b.block ? [a, b] : intoOneBlock(machine, a, b);
  if (inOneObject(left, right)) return left.offset - right.offset;
  return Number(unrelatedDistance(machine, left, right, operator));
}

/** The distance in bytes from `right` to `left`, where the two do not point into one array. */
function unrelatedDistance(machine: Machine, left: Pointer, right: Pointer, operator: string): bigint {
  if (left.isNull && right.isNull) tolerate(machine, "null-pointer-arithmetic", { operator });
  else tolerate(machine, "unrelated-pointers", { at: machine, operator, left, right });
  return BigInt(addressOf(machine, left)) - BigInt(addressOf(machine, right));
}

/** 6.5.9p6: two pointers are equal if they point to the same place, and may be if one object follows the other. */
export function pointersEqual(machine: Machine, left: Pointer, right: Pointer): boolean {
  if (left.block === right.block) return left.offset === right.offset && left.address === right.address;
  if (left.block === NOWHERE) return hasAddress(machine, right, left.address);
  if (right.block === NOWHERE) return hasAddress(machine, left, right.address);
  if (left.offset === right.offset) return left.block.origin.readOnly && areOneObject(machine, left.block, right.block);
  if (mayAdjoin(left, right)) return areAdjacent(machine, left.block, right.block, [left.block, right.block]);
  return mayAdjoin(right, left) && areAdjacent(machine, right.block, left.block, [left.block, right.block]);
}

function hasAddress(machine: Machine, pointer: Pointer, address: Integer): boolean {
  return address !== 0 && machine.memory.addresses.addressOf(pointer.block) === Number(address) - pointer.offset;
}

/** Whether `end` is one past an object and `start` is the start of another that could follow it. */
function mayAdjoin(end: Pointer, start: Pointer): boolean {
  return end.offset === end.block.size && end.offset > 0 && start.offset === 0 && start.block.size > 0;
}

/** 7.22.5p1-4: what `qsort` and `bsearch` require of an array and its comparison function. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { FunctionType } from "../../../memory-model/types.js";
import type { Bytes, Integer } from "../../../memory-model/values.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import type { Contradiction } from "../../catalogue/library/sorting.js";
import { referencedByParameter, requireFunction, requireNonNull } from "../arguments.js";
import type { Call } from "../interface.js";

export interface ComparedArray {
  readonly base: Pointer;
  readonly count: number;
  readonly size: number;
  readonly comparison: Pointer;
}

/** 7.22.5p1: the pointers must be valid even when there is no element. */
export function comparedArray(
  call: Call,
  base: Pointer,
  count: Integer,
  size: Integer,
  comparison: Pointer,
): ComparedArray {
  requireNonNull(call, base, "array", "7.22.5p1");
  requireFunction(call, comparison, "comparison", "7.22.5p1");
  call.check(base, Number(count) * Number(size), "read");
  return { base, count: Number(count), size: Number(size), comparison };
}

export function elementOf(array: ComparedArray, index: number): Pointer {
  return array.base.plus(index * array.size);
}

export function comparisonType(call: Call): FunctionType {
  return referencedByParameter(call, call.name === "bsearch" ? 4 : 3) as FunctionType;
}

/** 7.22.5p4. */
export function reportInconsistency(call: Call, { comparison }: ComparedArray, contradiction: Contradiction): void {
  tolerate(call, "inconsistent-comparison", { function: call.name, comparison, contradiction });
}

/** 7.22.5p3: the elements from `first` on must still hold `before`. */
export function requireUnaltered(call: Call, array: ComparedArray, first: number, before: Bytes): void {
  const now = call.readBytes(elementOf(array, first), before.length);
  for (let index = 0; index < before.length; index++) {
    if (isSameByte(before, now, index)) continue;
    const element = first + Math.floor(index / array.size);
    const facts = { function: call.name, comparison: array.comparison, element, array: call.describe(array.base) };
    throw undefinedBehaviour("comparison-alters-array", facts);
  }
}

function isSameByte(a: Bytes, b: Bytes, index: number): boolean {
  if (a.data[index] !== b.data[index] || a.known[index] !== b.known[index]) return false;
  if (a.known[index] !== 0 || a.data[index] === 0) return true;
  const [p, q] = [a.pointers?.[index], b.pointers?.[index]];
  return p?.block === q?.block && p?.offset === q?.offset && p?.address === q?.address;
}

/**
 * The shortcut `commuting-counters`: two calls that only add to one counter, as `calls++;` does, do not conflict.
 *
 * It assumes nothing of an execution. The value of such an addition is discarded, so only the sum can be seen.
 * Unsigned sums wrap alike in any order, and signed ones that only grow overflow in every order or in none. Any other
 * use of the counter's bytes still conflicts with the additions, and so does an addition in another type.
 */

import type { IntegerType } from "../../memory-model/types.js";
import type { Integer } from "../../memory-model/values.js";
import type { TermOf } from "../../semantics/dynamic/code/lowering.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { additionOf } from "./additions.js";
import type { Counter } from "./footprint.js";

export function isCounting(operation: Operation): boolean {
  const addition = additionOf(operation);
  if (!addition || operation.isCall) return false;
  const { type, operator, addend } = addition;
  return !type.signed || (operator === "+" && addend.kind === "constant" && (addend.value as Integer) >= 0);
}

/** The kind of counter that such an operation adds to, by its size and signedness. */
export function counterOf({ term }: Operation): Counter {
  const { size, signed } = (term as TermOf<"modify">).place.type as IntegerType;
  return 2 * (Math.log2(size) - 1) + Number(signed);
}

export function typeOfCounter(counter: Counter): { size: number; signed: boolean } {
  return { size: 2 << (counter >> 1), signed: counter % 2 === 1 };
}

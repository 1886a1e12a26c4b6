/**
 * The shortcut `commuting-counters`: two calls that only add to one counter, as `calls++;` does, do not conflict.
 *
 * It assumes nothing of an execution. The value of such an addition is discarded, so only the sum can be seen.
 * Unsigned sums wrap alike in any order, and signed ones that only grow overflow in every order or in none. Any other
 * use of the counter's bytes still conflicts with the additions, and so does an addition in another type.
 */

import type { IntegerType } from "../../memory-model/types.js";
import type { Integer } from "../../memory-model/values.js";
import { routeOf, selectionOf } from "../../semantics/core/lvalues.js";
import type { TermOf } from "../../semantics/dynamic/code/lowering.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { compatible, unqualified } from "../../semantics/static/compatibility.js";
import type { Counter } from "./footprint.js";

export function isCounting({ term, use }: Operation): boolean {
  if (term?.kind !== "modify" || use !== "discarded") return false;
  const { place, modification, operand } = term;
  const { type } = place;
  if (modification.kind !== "arithmetic" || type.kind !== "integer" || ![2, 4, 8, 16].includes(type.size)) return false;
  const { operator } = modification;
  const isWhole =
    !selectionOf(place).bitField && !routeOf(place).throughUnion && compatible(unqualified(type), modification.type);
  const grows = operator === "+" && operand.kind === "constant" && (operand.value as Integer) >= 0;
  return isWhole && (grows || (!type.signed && (operator === "+" || operator === "-")));
}

/** The kind of counter that such an operation adds to, by its size and signedness. */
export function counterOf({ term }: Operation): Counter {
  const { size, signed } = (term as TermOf<"modify">).place.type as IntegerType;
  return 2 * (Math.log2(size) - 1) + Number(signed);
}

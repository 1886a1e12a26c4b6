/**
 * The shortcut `commuting-counters`: two calls that only add to one counter, as `calls++;` does, do not conflict.
 *
 * It assumes nothing of an execution. The value of such an addition is discarded, so only the sum can be seen.
 * Unsigned sums wrap alike in any order, and signed ones that only grow overflow in every order or in none. Any other
 * use of the counter's bytes still conflicts with the additions.
 */
import type { Integer } from "../../memory-model/values.js";
import { routeOf, selectionOf } from "../../semantics/core/lvalues.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { compatible, unqualified } from "../../semantics/static/compatibility.js";

export function isCounting({ term, use }: Operation): boolean {
  if (term?.kind !== "modify" || use !== "discarded") return false;
  const { place, modification, operand } = term;
  const { type } = place;
  if (modification.kind !== "arithmetic" || type.kind !== "integer") return false;
  const { operator } = modification;
  const isWhole =
    !selectionOf(place).bitField && !routeOf(place).throughUnion && compatible(unqualified(type), modification.type);
  const grows = operator === "+" && operand.kind === "constant" && (operand.value as Integer) >= 0;
  return isWhole && (grows || (!type.signed && (operator === "+" || operator === "-")));
}

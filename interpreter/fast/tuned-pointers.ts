/** Tuned: pointer arithmetic, comparison and the selection of members, on pointers that stay in parts. */

import { NOWHERE } from "../../memory-model/block.js";
import { NULL } from "../../memory-model/pointer.js";
import { selectionOf } from "../../semantics/core/lvalues.js";
import type { Comparison, Place } from "../../semantics/core/terms.js";
import type { Term } from "../../semantics/core/traverse.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { isTrailingArray, leastExtent } from "../../semantics/dynamic/expressions/places.js";
import { addToPointer } from "../../semantics/dynamic/expressions/pointers.js";
import { areNumbers, asMoved, asWhole, constantOf, type Moved, type Operand, spell, whole } from "./operands.js";
import type { Source } from "./source.js";

function pointsSomewhere(source: Source, { base }: Moved): string {
  return `${base}.block !== ${source.name(NOWHERE)}`;
}

/** The parts are `quick` if the condition holds, and otherwise those of the pointer that `slow` yields. */
function either(source: Source, condition: string, quick: Moved, slow: string): Moved {
  const [base, offset, low, high] = [0, 1, 2, 3].map(() => source.temporary());
  const take = (from: Moved): string =>
    `${base} = ${from.base}; ${offset} = ${from.offset}; ${low} = ${from.low}; ${high} = ${from.high};`;
  source.line(`if (${condition}) { ${take(quick)} } else { u = ${slow}; ${take(asMoved(whole("u")))} }`);
  return { kind: "moved", base, offset, low, high };
}

/** Equivalent to `addToPointer`. */
export function pointerSum(
  source: Source,
  operation: Operation,
  operator: "+" | "-",
  [pointer, count, size]: readonly Operand[],
  term: Term,
): Operand {
  const from = asMoved(pointer);
  const [index, stride] = [asWhole(source, count), asWhole(source, size)];
  const offset = `(u = ${from.offset} ${operator} ${index.text} * ${stride.text})`;
  const within = `${areNumbers(index)} && ${offset} >= ${from.low} && u <= ${from.high}`;
  const operands = [spell(source, pointer), index.text, `${operator === "-" ? -1 : 1} * ${stride.text}`];
  const slow = source.byRule(operation, addToPointer, ...operands, source.name(term));
  // Unless an access follows, the pointer is about to be made whole anyway.
  if (pointer.kind === "whole" && operation.use !== "subscript") return whole(source.bind(slow));
  return either(source, `${within} && ${pointsSomewhere(source, from)}`, { ...from, offset: "u" }, slow);
}

/** Equivalent to the rules of `designate`. */
export function confinement(
  source: Source,
  operation: Operation,
  place: Place,
  holder: Operand,
  extent: Operand,
): Operand | null {
  const size = constantOf(extent);
  if (typeof size !== "number" || isTrailingArray(place)) return null;
  const { base, offset } = selectionOf(place);
  const from = asMoved(holder);
  const start = source.bind(`${from.offset} + ${offset}`);
  const high =
    size < 0 ? `${from.base}.block.size` : `${start} + ${size} < ${from.high} ? ${start} + ${size} : ${from.high}`;
  const confined: Moved = { kind: "moved", base: from.base, offset: start, low: start, high };
  if (base.kind !== "dereference") return { ...confined, high: source.bind(high) };
  const present = `${from.offset} >= ${from.low} && ${from.offset} + ${leastExtent(place)} <= ${from.high} && ${pointsSomewhere(source, from)}`;
  return either(source, present, confined, source.byRule(operation, operation.meaning, spell(source, holder), size));
}

/** Equivalent to `pointersEqual` and `orderPointers`. */
export function pointerComparison(
  source: Source,
  operation: Operation,
  operator: Comparison,
  left: Operand,
  right: Operand,
): Operand {
  const [a, b] = [asMoved(left), asMoved(right)];
  const slow = source.byRule(operation, operation.meaning, spell(source, left), spell(source, right));
  if (constantOf(right) === NULL && (operator === "==" || operator === "!=")) {
    const [ifNull, otherwise] = operator === "==" ? [1, 0] : [0, 1];
    const isNull = `${spell(source, left)} === ${source.name(NULL)}`;
    return whole(source.bind(`${pointsSomewhere(source, a)} ? ${otherwise} : ${isNull} ? ${ifNull} : ${slow}`));
  }
  const related = `${a.base}.block === ${b.base}.block && ${pointsSomewhere(source, a)}`;
  return whole(source.bind(`${related} ? (${a.offset} ${operator} ${b.offset} ? 1 : 0) : ${slow}`));
}

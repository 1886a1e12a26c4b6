/** The operators on real floating types (6.5.3.3, 6.5.5, 6.5.6, 6.5.8, 6.5.9), as Annex F binds them to IEEE 754. */
import { decodeFloat, encodeFloat, FORMATS } from "../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../memory-model/target.js";
import type { Floating } from "../../memory-model/values.js";
import type { Comparison } from "../core/terms.js";
import { FE_INVALID } from "./context.js";
import { isSignalling, round, unpack } from "./exact.js";
import type { BinaryRule, ComparisonRule } from "./rules.js";
import { compareNumbers } from "./rules.js";
import { compare, difference, product, quotient, sum } from "./soft-float.js";

export type FloatingOperator = "+" | "-" | "*" | "/";

const OPERATIONS = { "+": sum, "-": difference, "*": product, "/": quotient };

/** The exact result, rounded once. */
export function floatingBinaryRule(operator: FloatingOperator, format: FloatFormat): BinaryRule<Floating> {
  const operation = OPERATIONS[operator];
  return ({ floating }, a, b) => round(format, operation(unpack(format, a), unpack(format, b), floating), floating);
}

export function signBit(format: FloatFormat, value: Floating): boolean {
  if (typeof value === "number" && (value < 0 || value > 0)) return value < 0;
  return encodeFloat(format, value) >> BigInt(FORMATS[format].width - 1) === 1n;
}

/** Changes the sign bit and nothing else, even of a NaN. */
export function flipSign(format: FloatFormat, value: Floating): Floating {
  return decodeFloat(format, encodeFloat(format, value) ^ (1n << BigInt(FORMATS[format].width - 1)));
}

/** F.3: an ordering of a NaN is invalid, and an equality only if the NaN is signalling. */
export function floatingComparisonRule(operator: Comparison, format: FloatFormat): ComparisonRule<Floating> {
  const quiet = operator === "==" || operator === "!=";
  return (context, a, b) => {
    const left = unpack(format, a);
    const right = unpack(format, b);
    const order = compare(left, right);
    if (Number.isNaN(order) && (!quiet || isSignalling(left) || isSignalling(right)))
      context.floating?.raise(FE_INVALID);
    return compareNumbers(operator, order, 0);
  };
}

/** The operators on real floating types (6.5.3.3, 6.5.5, 6.5.6, 6.5.8, 6.5.9), as Annex F binds them to IEEE 754. */
import { decodeFloat, encodeFloat, FORMATS, isWide } from "../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../memory-model/target.js";
import type { Floating } from "../../memory-model/values.js";
import type { Comparison } from "../core/terms.js";
import { FE_INVALID } from "./context.js";
import { isSignalling, round, unpack } from "./exact.js";
import type { BinaryRule, ComparisonRule, UnaryRule } from "./rules.js";
import { compare, difference, product, quotient, sum } from "./soft-float.js";

export type FloatingOperator = "+" | "-" | "*" | "/";

const OPERATIONS = { "+": sum, "-": difference, "*": product, "/": quotient };

/** The definition: the exact result, rounded once. */
export function softBinaryRule(operator: FloatingOperator, format: FloatFormat): BinaryRule<Floating> {
  const operation = OPERATIONS[operator];
  return ({ floating }, a, b) => round(format, operation(unpack(format, a), unpack(format, b), floating), floating);
}

/**
 * Equivalent to `softBinaryRule`. The host's arithmetic serves when nothing observes the environment, except for a
 * NaN, whose sign would depend on the host. A double has over twice the bits of a float, so rounding twice is harmless.
 */
export function floatingBinaryRule(operator: FloatingOperator, format: FloatFormat): BinaryRule<Floating> {
  const soft = softBinaryRule(operator, format);
  if (isWide(format)) return soft;
  return (format === "binary64" ? binary64 : binary32)(operator, soft as BinaryRule<number>) as BinaryRule<Floating>;
}

function binary64(operator: FloatingOperator, soft: BinaryRule<number>): BinaryRule<number> {
  switch (operator) {
    case "+":
      return (context, a, b) => (context.floating === null && !Number.isNaN(a + b) ? a + b : soft(context, a, b));
    case "-":
      return (context, a, b) => (context.floating === null && !Number.isNaN(a - b) ? a - b : soft(context, a, b));
    case "*":
      return (context, a, b) => (context.floating === null && !Number.isNaN(a * b) ? a * b : soft(context, a, b));
    case "/":
      return (context, a, b) => (context.floating === null && !Number.isNaN(a / b) ? a / b : soft(context, a, b));
  }
}

function binary32(operator: FloatingOperator, soft: BinaryRule<number>): BinaryRule<number> {
  switch (operator) {
    case "+":
      return (context, a, b) =>
        context.floating === null && !Number.isNaN(a + b) ? Math.fround(a + b) : soft(context, a, b);
    case "-":
      return (context, a, b) =>
        context.floating === null && !Number.isNaN(a - b) ? Math.fround(a - b) : soft(context, a, b);
    case "*":
      return (context, a, b) =>
        context.floating === null && !Number.isNaN(a * b) ? Math.fround(a * b) : soft(context, a, b);
    case "/":
      return (context, a, b) =>
        context.floating === null && !Number.isNaN(a / b) ? Math.fround(a / b) : soft(context, a, b);
  }
}

export function signBit(format: FloatFormat, value: Floating): boolean {
  if (typeof value === "number" && (value < 0 || value > 0)) return value < 0;
  return encodeFloat(format, value) >> BigInt(FORMATS[format].width - 1) === 1n;
}

/** Changes the sign bit and nothing else, even of a NaN. */
export function flipSign(format: FloatFormat, value: Floating): Floating {
  return decodeFloat(format, encodeFloat(format, value) ^ (1n << BigInt(FORMATS[format].width - 1)));
}

export function negationRule(format: FloatFormat): UnaryRule<Floating> {
  if (isWide(format)) return (_, a) => flipSign(format, a);
  return (_, a) => (Number.isNaN(a) ? flipSign(format, a) : -(a as number));
}

/** The definition. F.3: an ordering of a NaN is invalid, and an equality only if the NaN is signalling. */
export function softComparisonRule(operator: Comparison, format: FloatFormat): ComparisonRule<Floating> {
  const holds = numberComparison(operator);
  const quiet = operator === "==" || operator === "!=";
  return (context, a, b) => {
    const left = unpack(format, a);
    const right = unpack(format, b);
    const order = compare(left, right);
    if (Number.isNaN(order) && (!quiet || isSignalling(left) || isSignalling(right)))
      context.floating?.raise(FE_INVALID);
    return holds(context, order, 0);
  };
}

/** Equivalent to `softComparisonRule`. */
export function floatingComparisonRule(operator: Comparison, format: FloatFormat): ComparisonRule<Floating> {
  const soft = softComparisonRule(operator, format);
  if (isWide(format)) return soft;
  const host = numberComparison(operator) as ComparisonRule<Floating>;
  return (context, a, b) => (context.floating === null ? host(context, a, b) : soft(context, a, b));
}

function numberComparison(operator: Comparison): ComparisonRule<number> {
  switch (operator) {
    case "==":
      return (_, a, b) => (a === b ? 1 : 0);
    case "!=":
      return (_, a, b) => (a !== b ? 1 : 0);
    case "<":
      return (_, a, b) => (a < b ? 1 : 0);
    case ">":
      return (_, a, b) => (a > b ? 1 : 0);
    case "<=":
      return (_, a, b) => (a <= b ? 1 : 0);
    case ">=":
      return (_, a, b) => (a >= b ? 1 : 0);
  }
}

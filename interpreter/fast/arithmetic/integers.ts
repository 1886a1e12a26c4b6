/**
 * Quick closures for the common integer types. Each is equivalent to `integerBinary` or `integerUnary`, and hands
 * over to it whenever the result might be undefined. V8 keeps its type feedback for each function literal, so types
 * whose values it represents differently do not share one.
 */
import type { IntegerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import type { BinaryRule, ComparisonRule, UnaryRule } from "../../../semantics/arithmetic/rules.js";
import type { BinaryOperator, Comparison, UnaryOperator } from "../../../semantics/core/terms.js";
import { signed64, unsigned64 } from "./integers-64.js";

export function integerBinaryRule(
  operator: BinaryOperator,
  type: IntegerType,
  plain: BinaryRule<Integer>,
): BinaryRule<Integer> {
  if (type.width === 64) return (type.signed ? signed64 : unsigned64)(operator, plain);
  if (type.width > 32) return plain;
  // Every value of such a type is a number. A shift count may not be, and is compared before it is used.
  const narrow = plain as BinaryRule<number>;
  if (type.width < 32) return below32(operator, type, narrow) as BinaryRule<Integer>;
  return (type.signed ? signed32 : unsigned32)(operator, narrow) as BinaryRule<Integer>;
}

function signed32(operator: BinaryOperator, plain: BinaryRule<number>): BinaryRule<number> {
  switch (operator) {
    case "+":
      return (context, a, b) => (((a + b) | 0) === a + b ? (a + b) | 0 : plain(context, a, b));
    case "-":
      return (context, a, b) => (((a - b) | 0) === a - b ? (a - b) | 0 : plain(context, a, b));
    case "*":
      return (context, a, b) => (Math.imul(a, b) === a * b ? Math.imul(a, b) : plain(context, a, b));
    case "/":
      return (context, a, b) => (b > 0 || b < -1 ? (a / b) | 0 : plain(context, a, b));
    case "%":
      return (context, a, b) => (b > 0 || b < -1 ? (a % b) | 0 : plain(context, a, b));
    case "&":
      return (_, a, b) => a & b;
    case "|":
      return (_, a, b) => a | b;
    case "^":
      return (_, a, b) => a ^ b;
    case "<<":
      return (context, a, b) => (b >= 0 && b < 32 && a >>> (31 - b) === 0 ? a << b : plain(context, a, b));
    case ">>":
      return (context, a, b) => (b >= 0 && b < 32 ? a >> b : plain(context, a, b));
  }
}

function unsigned32(operator: BinaryOperator, plain: BinaryRule<number>): BinaryRule<number> {
  switch (operator) {
    case "+":
      return (_, a, b) => (a + b) >>> 0;
    case "-":
      return (_, a, b) => (a - b) >>> 0;
    case "*":
      return (_, a, b) => Math.imul(a, b) >>> 0;
    case "/":
      return (context, a, b) => (b !== 0 ? ((a >>> 0) / (b >>> 0)) >>> 0 : plain(context, a, b));
    case "%":
      return (context, a, b) => (b !== 0 ? ((a >>> 0) % (b >>> 0)) >>> 0 : plain(context, a, b));
    case "&":
      return (_, a, b) => (a & b) >>> 0;
    case "|":
      return (_, a, b) => (a | b) >>> 0;
    case "^":
      return (_, a, b) => (a ^ b) >>> 0;
    case "<<":
      return (context, a, b) => (b >= 0 && b < 32 ? (a << b) >>> 0 : plain(context, a, b));
    case ">>":
      return (context, a, b) => (b >= 0 && b < 32 ? a >>> b : plain(context, a, b));
  }
}

/** A result that the 32-bit operator gives and that is in range is the result here too. */
function below32(operator: BinaryOperator, type: IntegerType, plain: BinaryRule<number>): BinaryRule<number> {
  const { width } = type;
  const min = type.signed ? -(2 ** (width - 1)) : 0;
  const max = min + 2 ** width - 1;
  const wide = signed32(operator, () => NaN);
  const shifts = operator === "<<" || operator === ">>";
  return (context, a, b) => {
    const result = wide(context, a, b);
    return result >= min && result <= max && !(shifts && b >= width) ? result : plain(context, a, b);
  };
}

export function integerUnaryRule(
  operator: UnaryOperator,
  type: IntegerType,
  plain: UnaryRule<Integer>,
): UnaryRule<Integer> {
  if (type.width === 32 && !type.signed) {
    return operator === "-" ? (_, a) => -(a as number) >>> 0 : (_, a) => ~(a as number) >>> 0;
  }
  if (!type.signed) return plain;
  if (operator === "~") return (context, a) => (typeof a === "number" && (a | 0) === a ? ~a : plain(context, a));
  const min = -(2 ** (type.width - 1));
  return (context, a) => (typeof a === "number" && a !== min ? 0 - a : plain(context, a));
}

/** Equivalent to `compareNumbers`. */
export function integerComparisonRule(operator: Comparison, type: IntegerType): ComparisonRule<Integer> {
  const narrow = type.width <= 32;
  switch (operator) {
    case "==":
      return narrow ? (_, a, b) => (a === b ? 1 : 0) : (_, a, b) => (a === b ? 1 : 0);
    case "!=":
      return narrow ? (_, a, b) => (a !== b ? 1 : 0) : (_, a, b) => (a !== b ? 1 : 0);
    case "<":
      return narrow ? (_, a, b) => (a < b ? 1 : 0) : (_, a, b) => (a < b ? 1 : 0);
    case ">":
      return narrow ? (_, a, b) => (a > b ? 1 : 0) : (_, a, b) => (a > b ? 1 : 0);
    case "<=":
      return narrow ? (_, a, b) => (a <= b ? 1 : 0) : (_, a, b) => (a <= b ? 1 : 0);
    case ">=":
      return narrow ? (_, a, b) => (a >= b ? 1 : 0) : (_, a, b) => (a >= b ? 1 : 0);
  }
}

/**
 * The arithmetic of C (6.3.1, 6.5.3-6.5.12), for translation time and run time alike. Ask for a rule once for each
 * term and call it for each evaluation. Equal requests get the same closure.
 */
import type { ArithmeticType } from "../../memory-model/types.js";
import { type Arithmetic, Complex } from "../../memory-model/values.js";
import type { BinaryOperator, Comparison, UnaryOperator } from "../core/terms.js";
import { complexBinaryRule, complexComparisonRule, complexUnaryRule } from "./complex.js";
import { arithmeticConversion } from "./conversions.js";
import { floatingOperator, realBinaryRule, realComparisonRule, realUnaryRule, realZero } from "./real.js";
import { type BinaryRule, type ComparisonRule, typeKey, type UnaryRule } from "./rules.js";

export { fits, limitsOf, wrap } from "./integer.js";
export type { BinaryRule, ComparisonRule, UnaryRule } from "./rules.js";

const rules = new Map<string, unknown>();

function shared<Rule>(key: string, make: () => Rule): Rule {
  if (!rules.has(key)) rules.set(key, make());
  return rules.get(key) as Rule;
}

/** 6.5.3.3p3-4, on an operand that is already promoted. */
export function unaryRule(operator: UnaryOperator, type: ArithmeticType): UnaryRule {
  return shared(`${operator}${typeKey(type)}`, () =>
    type.kind === "complex"
      ? (complexUnaryRule(operator, type) as UnaryRule)
      : (realUnaryRule(operator, type) as UnaryRule),
  );
}

/** 6.5.5-6.5.7, 6.5.10-6.5.12. The types differ only for a shift, or for a real operand beside a complex one. */
export function binaryRule(operator: BinaryOperator, left: ArithmeticType, right: ArithmeticType): BinaryRule {
  if (left.kind === "complex" || right.kind === "complex") {
    const key = `${typeKey(left)}${operator}${typeKey(right)}`;
    return shared(key, () => complexBinaryRule(floatingOperator(operator), left, right));
  }
  return shared(`${typeKey(left)}${operator}`, () => realBinaryRule(operator, left) as BinaryRule);
}

/** 6.5.8, 6.5.9, on two operands of `type`. */
export function comparisonRule(operator: Comparison, type: ArithmeticType): ComparisonRule {
  return shared(`${typeKey(type)}${operator}`, () =>
    type.kind === "complex"
      ? (complexComparisonRule(operator, type) as ComparisonRule)
      : (realComparisonRule(operator, type) as ComparisonRule),
  );
}

/** 6.3.1. Null when every value is left unchanged. */
export function conversionRule(from: ArithmeticType, to: ArithmeticType): UnaryRule | null {
  return shared(`${typeKey(from)} to ${typeKey(to)}`, () => arithmeticConversion(from, to));
}

export function zeroOf(type: ArithmeticType): Arithmetic {
  return type.kind === "complex" ? new Complex(realZero(type.real), realZero(type.real)) : realZero(type);
}

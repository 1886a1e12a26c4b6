/**
 * The arithmetic of C (6.3.1, 6.5.3-6.5.12), for translation time and run time alike. Ask for a rule once for each
 * term and call it for each evaluation. Equal requests get the same closure.
 */

import type { ArithmeticType } from "../../memory-model/types.js";
import type { Arithmetic } from "../../memory-model/values.js";
import { Complex } from "../../memory-model/values.js";
import type { BinaryOperator, Comparison, UnaryOperator } from "../core/terms.js";
import { complexBinaryRule, complexComparisonRule, complexUnaryRule } from "./complex.js";
import { arithmeticConversion } from "./conversions.js";
import type { RoundedFunctions } from "./functions/rounded.js";
import { ROUNDED_FUNCTIONS } from "./functions/rounded.js";
import type { RealOperators } from "./real.js";
import { floatingOperator, PLAIN_REALS } from "./real.js";
import type { BinaryRule, ComparisonRule, UnaryRule } from "./rules.js";
import { realZero, typeKey } from "./rules.js";

export { fits, limitsOf, wrap } from "./integer.js";
export type { BinaryRule, ComparisonRule, UnaryRule } from "./rules.js";

export interface Operators {
  /** 6.5.3.3p3-4, on an operand that is already promoted. */
  unaryRule(operator: UnaryOperator, type: ArithmeticType): UnaryRule;
  /** 6.5.5-6.5.7, 6.5.10-6.5.12. The types differ only for a shift, or for a real operand beside a complex one. */
  binaryRule(operator: BinaryOperator, left: ArithmeticType, right: ArithmeticType): BinaryRule;
  /** 6.5.8, 6.5.9, on two operands of `type`. */
  comparisonRule(operator: Comparison, type: ArithmeticType): ComparisonRule;
  /** 6.3.1. Null when every value is left unchanged. */
  conversionRule(from: ArithmeticType, to: ArithmeticType): UnaryRule | null;
  readonly functions: RoundedFunctions;
}

/** The operators on every arithmetic type, given those on the real types. */
export function operatorsOver(reals: RealOperators, functions: RoundedFunctions): Operators {
  const rules = new Map<string, unknown>();
  const shared = <Rule>(key: string, make: () => Rule): Rule => {
    if (!rules.has(key)) rules.set(key, make());
    return rules.get(key) as Rule;
  };
  return {
    unaryRule: (operator, type) =>
      shared(`${operator}${typeKey(type)}`, () =>
        type.kind === "complex"
          ? (complexUnaryRule(reals, operator, type) as UnaryRule)
          : (reals.unary(operator, type) as UnaryRule),
      ),
    binaryRule: (operator, left, right) =>
      left.kind === "complex" || right.kind === "complex"
        ? shared(`${typeKey(left)}${operator}${typeKey(right)}`, () =>
            complexBinaryRule(reals, floatingOperator(operator), left, right),
          )
        : shared(`${typeKey(left)}${operator}`, () => reals.binary(operator, left) as BinaryRule),
    comparisonRule: (operator, type) =>
      shared(`${typeKey(type)}${operator}`, () =>
        type.kind === "complex"
          ? (complexComparisonRule(reals, operator, type) as ComparisonRule)
          : (reals.comparison(operator, type) as ComparisonRule),
      ),
    conversionRule: (from, to) =>
      shared(`${typeKey(from)} to ${typeKey(to)}`, () => arithmeticConversion(reals, from, to)),
    functions,
  };
}

/** The definition: exact results, which are then checked, wrapped or rounded. */
export const PLAIN_OPERATORS = operatorsOver(PLAIN_REALS, ROUNDED_FUNCTIONS);

export const { unaryRule, binaryRule, comparisonRule, conversionRule } = PLAIN_OPERATORS;

export function zeroOf(type: ArithmeticType): Arithmetic {
  return type.kind === "complex" ? new Complex(realZero(type.real), realZero(type.real)) : realZero(type);
}

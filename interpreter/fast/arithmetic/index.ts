/**
 * The shortcut `tuned-arithmetic`: the host's own operators in place of exact arithmetic.
 *
 * Each closure takes only the cases in which the result is defined and the host is known to round as C does, and hands
 * any other to the plain rule. arithmetic.test.ts holds the two equal on generated operands.
 */

import { isWide } from "../../../memory-model/float-encoding.js";
import type { Integer, Real } from "../../../memory-model/values.js";
import type { RoundedFunction, RoundedFunctions } from "../../../semantics/arithmetic/functions/rounded.js";
import { ROUNDED_FUNCTIONS, roundedFunctions } from "../../../semantics/arithmetic/functions/rounded.js";
import { operatorsOver } from "../../../semantics/arithmetic/index.js";
import type { RealOperators } from "../../../semantics/arithmetic/real.js";
import { floatingOperator, PLAIN_REALS } from "../../../semantics/arithmetic/real.js";
import type { BinaryRule, ComparisonRule, UnaryRule } from "../../../semantics/arithmetic/rules.js";
import { quickConversion } from "./conversions.js";
import { binary32, binary64, numberComparison } from "./floats.js";
import * as quick from "./functions.js";
import { integerBinaryRule, integerComparisonRule, integerUnaryRule } from "./integers.js";

const TUNED_REALS: RealOperators = {
  unary(operator, type) {
    const plain = PLAIN_REALS.unary(operator, type);
    if (type.kind === "integer")
      return integerUnaryRule(operator, type, plain as UnaryRule<Integer>) as UnaryRule<Real>;
    return isWide(type.format) ? plain : (context, a) => (Number.isNaN(a) ? plain(context, a) : -(a as number));
  },
  binary(operator, type) {
    const plain = PLAIN_REALS.binary(operator, type);
    if (type.kind === "integer")
      return integerBinaryRule(operator, type, plain as BinaryRule<Integer>) as BinaryRule<Real>;
    if (isWide(type.format)) return plain;
    const inFormat = type.format === "binary64" ? binary64 : binary32;
    return inFormat(floatingOperator(operator), plain as BinaryRule<number>) as BinaryRule<Real>;
  },
  comparison(operator, type) {
    if (type.kind === "integer") return integerComparisonRule(operator, type) as ComparisonRule<Real>;
    const plain = PLAIN_REALS.comparison(operator, type);
    if (isWide(type.format)) return plain;
    const host = numberComparison(operator) as ComparisonRule<Real>;
    return (context, a, b) => (context.floating === null ? host(context, a, b) : plain(context, a, b));
  },
  conversion(from, to) {
    const plain = PLAIN_REALS.conversion(from, to);
    return plain && quickConversion(from, to, plain);
  },
};

const QUICK: RoundedFunctions = { ...quick };

const TUNED_FUNCTIONS = roundedFunctions((name) => {
  const [first, plain]: RoundedFunction[] = [QUICK[name], ROUNDED_FUNCTIONS[name]];
  return (x, y) => {
    const result = first(x, y);
    return Number.isNaN(result) ? plain(x, y) : result;
  };
});

export const TUNED_OPERATORS = operatorsOver(TUNED_REALS, TUNED_FUNCTIONS);

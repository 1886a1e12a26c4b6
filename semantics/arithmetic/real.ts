/** The rules for real types, integer or floating, which are also those for the parts of complex ones. */

import type { RealType } from "../../memory-model/types.js";
import type { Floating, Integer, Real } from "../../memory-model/values.js";
import type { BinaryOperator, Comparison, UnaryOperator } from "../core/terms.js";
import { realConversion } from "./conversions.js";
import type { FloatingOperator } from "./floating.js";
import { flipSign, floatingBinaryRule, floatingComparisonRule } from "./floating.js";
import { integerBinary, integerUnary } from "./integer.js";
import type { BinaryRule, ComparisonRule, UnaryRule } from "./rules.js";
import { compareNumbers } from "./rules.js";

export interface RealOperators {
  unary(operator: UnaryOperator, type: RealType): UnaryRule<Real>;
  binary(operator: BinaryOperator, type: RealType): BinaryRule<Real>;
  comparison(operator: Comparison, type: RealType): ComparisonRule<Real>;
  /** Null when every value is left unchanged. */
  conversion(from: RealType, to: RealType): UnaryRule<Real> | null;
}

export const PLAIN_REALS: RealOperators = {
  unary(operator, type) {
    if (type.kind === "integer") return (context, a) => integerUnary(context, operator, type, a as Integer);
    if (operator === "~") throw new Error("the operator ~ takes no real floating operand");
    return (_, a) => flipSign(type.format, a as Floating);
  },
  binary(operator, type) {
    if (type.kind === "floating")
      return floatingBinaryRule(floatingOperator(operator), type.format) as BinaryRule<Real>;
    return (context, a, b) => integerBinary(context, operator, type, a as Integer, b as Integer);
  },
  comparison(operator, type) {
    if (type.kind === "floating") return floatingComparisonRule(operator, type.format) as ComparisonRule<Real>;
    return (_, a, b) => compareNumbers(operator, a as Integer, b as Integer);
  },
  conversion: realConversion,
};

/** The constraints of 6.5.5-6.5.12 leave these four to operands that are not integers. */
export function floatingOperator(operator: BinaryOperator): FloatingOperator {
  if (operator === "+" || operator === "-" || operator === "*" || operator === "/") return operator;
  throw new Error(`the operator ${operator} takes only integers`);
}

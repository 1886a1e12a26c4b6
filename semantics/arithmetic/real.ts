/** The rules for real types, integer or floating, which are also those for the parts of complex ones. */
import { decodeFloat } from "../../memory-model/float-encoding.js";
import type { RealType } from "../../memory-model/types.js";
import type { Real } from "../../memory-model/values.js";
import type { BinaryOperator, Comparison, UnaryOperator } from "../core/terms.js";
import { type FloatingOperator, floatingBinaryRule, floatingComparisonRule, negationRule } from "./floating.js";
import { integerBinaryRule, integerComparisonRule, integerUnaryRule } from "./integer-tuned.js";
import type { BinaryRule, ComparisonRule, UnaryRule } from "./rules.js";

export function realZero(type: RealType): Real {
  return type.kind === "integer" ? 0 : decodeFloat(type.format, 0n);
}

/** The constraints of 6.5.5-6.5.12 leave these four to operands that are not integers. */
export function floatingOperator(operator: BinaryOperator): FloatingOperator {
  if (operator === "+" || operator === "-" || operator === "*" || operator === "/") return operator;
  throw new Error(`the operator ${operator} takes only integers`);
}

export function realUnaryRule(operator: UnaryOperator, type: RealType): UnaryRule<Real> {
  if (type.kind === "integer") return integerUnaryRule(operator, type) as UnaryRule<Real>;
  if (operator === "~") throw new Error("the operator ~ takes no real floating operand");
  return negationRule(type.format) as UnaryRule<Real>;
}

export function realBinaryRule(operator: BinaryOperator, type: RealType): BinaryRule<Real> {
  if (type.kind === "integer") return integerBinaryRule(operator, type) as BinaryRule<Real>;
  return floatingBinaryRule(floatingOperator(operator), type.format) as BinaryRule<Real>;
}

export function realComparisonRule(operator: Comparison, type: RealType): ComparisonRule<Real> {
  if (type.kind === "integer") return integerComparisonRule(operator, type) as ComparisonRule<Real>;
  return floatingComparisonRule(operator, type.format) as ComparisonRule<Real>;
}

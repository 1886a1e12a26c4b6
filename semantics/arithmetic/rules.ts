/** The shapes of the closures that this folder hands out, and how they are shared. */

import { decodeFloat } from "../../memory-model/float-encoding.js";
import type { ArithmeticType, RealType } from "../../memory-model/types.js";
import type { Arithmetic, Integer, Real } from "../../memory-model/values.js";
import type { Comparison } from "../core/terms.js";
import type { ArithmeticContext } from "./context.js";

export type UnaryRule<Operand = Arithmetic, Result = Operand> = (context: ArithmeticContext, a: Operand) => Result;
export type BinaryRule<Operand = Arithmetic> = (context: ArithmeticContext, a: Operand, b: Operand) => Operand;
export type ComparisonRule<Operand = Arithmetic> = (context: ArithmeticContext, a: Operand, b: Operand) => 0 | 1;

/** Equal for two types exactly when a rule for one serves the other, its messages included. */
export function typeKey(type: ArithmeticType): string {
  switch (type.kind) {
    case "integer":
      return `${type.plain ? "plain " : ""}${type.rank} ${type.signed ? "s" : "u"}${type.width}`;
    case "floating":
      return `${type.rank} ${type.format}`;
    case "complex":
      return `complex ${typeKey(type.real)}`;
  }
}

export function realZero(type: RealType): Real {
  return type.kind === "integer" ? 0 : decodeFloat(type.format, 0n);
}

/** 6.5.8p6, 6.5.9p3. Integers are canonical, and JavaScript orders numbers and bigints together exactly. */
export function compareNumbers(operator: Comparison, a: Integer, b: Integer): 0 | 1 {
  const holds = { "==": a === b, "!=": a !== b, "<": a < b, ">": a > b, "<=": a <= b, ">=": a >= b };
  return holds[operator] ? 1 : 0;
}

/** The shapes of the closures that this folder hands out, and how they are shared. */
import type { ArithmeticType } from "../../memory-model/types.js";
import type { Arithmetic } from "../../memory-model/values.js";
import { typeName } from "../static/type-names.js";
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

/** The name of a type without the typedef, enumeration or qualifiers that its key leaves out. */
export function plainName(type: ArithmeticType): string {
  const bare = { ...type, qualifiers: 0, alias: undefined, enumeration: undefined };
  return typeName(bare);
}

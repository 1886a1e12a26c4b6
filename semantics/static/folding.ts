/** 6.6p2: arithmetic on constants, done during translation by the same rules as at run time. */

import { type ArithmeticType, isArithmetic } from "../../memory-model/types.js";
import type { Arithmetic } from "../../memory-model/values.js";
import type { ArithmeticContext } from "../arithmetic/context.js";
import { binaryRule, comparisonRule, conversionRule, unaryRule } from "../arithmetic/index.js";
import { refuse, UndefinedBehaviour } from "../catalogue/index.js";
import type { Expression } from "../core/terms.js";
import type { Context } from "./context.js";

export type Constant = Expression & { kind: "constant" };
export type Operation = Expression & { kind: "convert" | "unary" | "binary" | "compare" };
type Number = Constant & { readonly type: ArithmeticType; readonly value: Arithmetic };

export function isNumber(term: Expression): term is Number {
  return term.kind === "constant" && isArithmetic(term.type);
}

export function operandsOf(term: Operation): readonly Expression[] {
  return term.kind === "convert" || term.kind === "unary" ? [term.operand] : [term.left, term.right];
}

/** Applies the rule of `term` to these operands. It throws what the rule throws. */
export function compute(term: Operation, [a, b]: readonly Number[], context: ArithmeticContext): Constant {
  const { type, location } = term;
  const result = (value: Arithmetic): Constant => ({ kind: "constant", type, location, value });
  switch (term.kind) {
    case "convert":
      return result(conversionRule(a.type, type as ArithmeticType)?.(context, a.value) ?? a.value);
    case "unary":
      return result(unaryRule(term.operator, a.type)(context, a.value));
    case "binary":
      return result(binaryRule(term.operator, a.type, b.type)(context, a.value, b.value));
    case "compare":
      return result(comparisonRule(term.operator, a.type)(context, a.value, b.value));
  }
}

const TO_NEAREST = 0;

/** The value of `term` if its operands are constants and evaluating it could have no other effect; else `term`. */
export function folded(cx: Context, term: Operation): Expression {
  const operands = operandsOf(term);
  return operands.every(isNumber) && isArithmetic(term.type) ? foldedNumbers(cx, term, operands) : term;
}

function foldedNumbers(cx: Context, term: Operation, operands: readonly Number[]): Expression {
  const truncates = term.kind === "convert" && term.type.kind === "integer";
  let flags = 0;
  const raise = (raised: number): void => {
    flags |= raised;
  };
  try {
    const floating = truncates ? null : { rounding: () => TO_NEAREST, raise };
    const result = compute(term, operands, { meet: refuse, floating });
    if (flags !== 0) return term;
    const castsLiteral = truncates && term.cast;
    const integral = castsLiteral || operands.every(({ type }) => type.kind === "integer");
    const strict = term.type.kind === "integer" && integral && !operands.some((each) => cx.merelyFolded.has(each));
    return strict ? result : merelyFolded(cx, result);
  } catch (thrown) {
    if (thrown instanceof UndefinedBehaviour) return term;
    throw thrown;
  }
}

export function merelyFolded(cx: Context, term: Expression): Expression {
  if (term.kind !== "constant") return term;
  const copy = { ...term };
  cx.merelyFolded.add(copy);
  return copy;
}

/** 6.6p6: whether it has the form of an integer constant expression, even if evaluating it would be undefined. */
export function hasIntegerConstantForm(cx: Context, term: Expression, evaluated = true): boolean {
  if (term.type.kind !== "integer") return false;
  const has = (part: Expression): boolean => hasIntegerConstantForm(cx, part, evaluated);
  switch (term.kind) {
    case "constant":
      return !cx.merelyFolded.has(term);
    case "convert":
    case "unary":
    case "binary":
    case "compare":
      return operandsOf(term).every(has);
    case "conditional":
      return has(term.condition) && has(term.whenTrue) && has(term.whenFalse);
    case "sequence":
      return !evaluated && has(term.second);
    default:
      return false;
  }
}

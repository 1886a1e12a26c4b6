/** 6.5.3.3 and 6.5.5-6.5.15: the operators that only compute. What they do to numbers is in semantics/arithmetic. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { ArithmeticType } from "../../../memory-model/types.js";
import { compareNumbers } from "../../arithmetic/rules.js";
import type { BinaryOperator, Expression, UnaryOperator } from "../../core/terms.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import type { Meaning, Use } from "../code/operation.js";
import { compute, Operation } from "../code/operation.js";
import type { Rule } from "../code/rule.js";
import { rule } from "../code/rule.js";
import type { Machine } from "../machine/machine.js";
import { orderPointers, pointersEqual } from "./pointers.js";

export const UNARY_OPERATORS: Readonly<Record<UnaryOperator, Rule>> = {
  "-": rule("negation", "6.5.3.3p3"),
  "~": rule("bitwise complement", "6.5.3.3p4"),
};

export function lowerUnary(lower: Lowering, term: TermOf<"unary">): Operation {
  const meaning = lower.executable.settings.operators.unaryRule(term.operator, term.type as ArithmeticType);
  return compute(UNARY_OPERATORS[term.operator], term, [lower.expression(term.operand)], meaning);
}

export const BINARY_OPERATORS: Readonly<Record<BinaryOperator, Rule>> = {
  "*": rule("multiplication", "6.5.5p4"),
  "/": rule("division", "6.5.5p5"),
  "%": rule("remainder", "6.5.5p5"),
  "+": rule("addition", "6.5.6p5"),
  "-": rule("subtraction", "6.5.6p6"),
  "<<": rule("left shift", "6.5.7p4"),
  ">>": rule("right shift", "6.5.7p5"),
  "&": rule("bitwise and", "6.5.10p4"),
  "^": rule("bitwise exclusive or", "6.5.11p4"),
  "|": rule("bitwise or", "6.5.12p4"),
};

/** A long sum nests to the left, so that side is followed by a loop. */
export function lowerBinary(lower: Lowering, term: TermOf<"binary">): Operation {
  const { binaryRule } = lower.executable.settings.operators;
  const chain: TermOf<"binary">[] = [];
  let first: Expression = term;
  for (; first.kind === "binary"; first = first.left) chain.push(first);
  return chain.reduceRight((earlier, link) => {
    const { operator, left, right } = link;
    const meaning = binaryRule(operator, left.type as ArithmeticType, right.type as ArithmeticType);
    return compute(BINARY_OPERATORS[operator], link, [earlier, lower.expression(right)], meaning);
  }, lower.expression(first));
}

export const RELATION = rule("relation", "6.5.8p6");
export const EQUALITY = rule("equality", "6.5.9p3");

export function lowerComparison(lower: Lowering, term: TermOf<"compare">): Operation {
  const { operator, left, right } = term;
  const isEquality = operator === "==" || operator === "!=";
  let meaning: Meaning;
  if (left.type.kind !== "pointer")
    meaning = lower.executable.settings.operators.comparisonRule(operator, left.type as ArithmeticType);
  else if (isEquality)
    meaning = (machine: Machine, a: Pointer, b: Pointer) =>
      pointersEqual(machine, a, b) === (operator === "==") ? 1 : 0;
  else
    meaning = (machine: Machine, a: Pointer, b: Pointer) =>
      compareNumbers(operator, orderPointers(machine, a, b, operator), 0);
  return compute(isEquality ? EQUALITY : RELATION, term, [lower.expression(left), lower.expression(right)], meaning);
}

const CONDITIONAL = rule("conditional evaluation", "6.5.15p4");

/** `&&` and `||` are conditionals too. */
export function lowerConditional(lower: Lowering, term: TermOf<"conditional">, use: Use): Operation {
  const armUse = use === "discarded" ? use : "value";
  const arms = [term.whenTrue, term.whenFalse].map((arm) => lower.expression(arm, armUse));
  const operands = [lower.expression(term.condition), ...arms];
  return new Operation(CONDITIONAL, "conditional", operands, null, term.location, term);
}

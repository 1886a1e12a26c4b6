/** 6.5.6, 6.5.8 and 6.5.9: the operators that take pointers. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { ArithmeticType, IntegerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { comparisonRule } from "../../arithmetic/index.js";
import type { Lowering, TermOf, Use } from "../code/lowering.js";
import { compute, type Operation, type Rule } from "../code/operation.js";
import type { Machine } from "../machine/machine.js";
import { addToPointer, orderPointers, pointersEqual, subtractPointers } from "./pointers.js";

export function lowerComparison(lower: Lowering, term: TermOf<"compare">): Operation {
  const { operator, left, right } = term;
  let rule: Rule;
  if (left.type.kind !== "pointer") rule = comparisonRule(operator, left.type as ArithmeticType);
  else if (operator === "==" || operator === "!=") {
    const wanted = operator === "==";
    rule = (machine: Machine, a: Pointer, b: Pointer) => (pointersEqual(machine, a, b) === wanted ? 1 : 0);
  } else {
    const compare = comparisonRule(operator, lower.executable.types["long long"]);
    rule = (machine: Machine, a: Pointer, b: Pointer) => compare(machine, orderPointers(machine, a, b, operator), 0);
  }
  const operands = [lower.expression(left), lower.expression(right)];
  return compute(term, operands, rule).with({ plain: true, inert: left.type.kind === "integer" });
}

export function lowerPointerAdd(lower: Lowering, term: TermOf<"pointer-add">, use: Use): Operation {
  const isSubscript = use === "subscript";
  const sign = term.operator === "+" ? 1 : -1;
  const pointer = lower.expression(term.pointer, isSubscript ? use : "value");
  const operands = [pointer, lower.expression(term.index), lower.size(term.stride, term)];
  return compute(term, operands, (machine: Machine, start: Pointer, index: Integer, stride: number) =>
    addToPointer(machine, start, index, sign * stride, term.pointer),
  ).with({ plain: true, isSubscript });
}

export function lowerPointerDifference(lower: Lowering, term: TermOf<"pointer-difference">): Operation {
  const operands = [lower.expression(term.left), lower.expression(term.right), lower.size(term.stride, term)];
  return compute(term, operands, (machine: Machine, left: Pointer, right: Pointer, stride: number) =>
    subtractPointers(machine, left, right, stride, term.type as IntegerType),
  );
}

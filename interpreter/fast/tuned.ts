/**
 * Tuned code for the common operations. Each piece handles only the case in which no check can fire, and otherwise
 * applies the rule, so it is equivalent to the rule. tuned.test.ts holds them equal.
 */
import type { ArithmeticType } from "../../memory-model/types.js";
import { unaryRule } from "../../semantics/arithmetic/index.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { type Operand, whole } from "./operands.js";
import type { Source } from "./source.js";
import { Arithmetic } from "./tuned-arithmetic.js";
import { assignment, initialization, lvalueConversion, modification } from "./tuned-memory.js";
import { confinement, pointerComparison, pointerSum } from "./tuned-pointers.js";

/** Emits an operation and returns its value; or emits nothing and returns null. */
export function tunedCode(
  machine: Machine,
  source: Source,
  operation: Operation,
  values: readonly Operand[],
): Operand | null {
  const { term } = operation;
  const [a, b] = values;
  const arithmetic = new Arithmetic(source, operation, machine.floating === null);
  if (term?.kind === "unary" && operation.rule === unaryRule(term.operator, term.type as ArithmeticType))
    return arithmetic.unary(term.operator, term.type as ArithmeticType, a);
  if (!operation.plain || !term) return null;
  switch (term.kind) {
    case "local":
    case "compound-literal": {
      const slot = operation.routine.locals.get(term.variable)?.slot as number;
      return operation.form === "element" ? initialization(source, slot, a) : whole(source.bind(`s[${slot}]`));
    }
    case "load":
      return lvalueConversion(source, operation, a);
    case "assign":
      return assignment(source, operation, a, b);
    case "modify":
      return modification(source, operation, arithmetic, values);
    case "binary":
      return arithmetic.binary(
        term.operator,
        term.left.type as ArithmeticType,
        term.right.type as ArithmeticType,
        a,
        b,
      );
    case "compare":
      return term.left.type.kind === "pointer"
        ? pointerComparison(source, operation, term.operator, a, b)
        : arithmetic.comparison(term.operator, term.left.type as ArithmeticType, a, b);
    case "convert":
      return term.type.kind === "pointer" || term.operand.type.kind === "pointer"
        ? null
        : arithmetic.conversion(term.operand.type as ArithmeticType, term.type as ArithmeticType, a);
    case "pointer-add":
      return pointerSum(source, operation, term.operator, values, term.pointer);
    case "address":
    case "decay":
      return confinement(source, operation, term.place, a, b);
    default:
      return null;
  }
}

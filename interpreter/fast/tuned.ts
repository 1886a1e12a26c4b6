/**
 * Tuned code for the common operations. Each piece handles only the case in which no check can fire, and otherwise
 * applies the rule, so it is equivalent to the rule. tuned.test.ts holds them equal.
 */
import type { ArithmeticType } from "../../memory-model/types.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Rule } from "../../semantics/dynamic/code/rule.js";
import { ASSIGNMENT, LVALUE_CONVERSION, MODIFICATIONS } from "../../semantics/dynamic/expressions/assignment.js";
import { CONVERSIONS } from "../../semantics/dynamic/expressions/conversions.js";
import {
  BINARY_OPERATORS,
  EQUALITY,
  RELATION,
  UNARY_OPERATORS,
} from "../../semantics/dynamic/expressions/operators.js";
import { DECAY, DESIGNATION, MEMBER_ADDRESS } from "../../semantics/dynamic/expressions/places.js";
import { POINTER_ARITHMETIC } from "../../semantics/dynamic/expressions/pointers.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { INITIALIZATION } from "../../semantics/dynamic/statements/initialization.js";
import { type Operand, whole } from "./operands.js";
import type { Source } from "./source.js";
import { Arithmetic } from "./tuned-arithmetic.js";
import { assignment, initialization, lvalueConversion, modification } from "./tuned-memory.js";
import { confinement, pointerComparison, pointerSum } from "./tuned-pointers.js";

const TUNED: ReadonlySet<Rule> = new Set([
  ...[UNARY_OPERATORS, BINARY_OPERATORS, MODIFICATIONS, CONVERSIONS].flatMap((rules) => Object.values(rules)),
  ...[
    DESIGNATION,
    INITIALIZATION,
    LVALUE_CONVERSION,
    ASSIGNMENT,
    RELATION,
    EQUALITY,
    POINTER_ARITHMETIC,
    MEMBER_ADDRESS,
    DECAY,
  ],
]);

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
  if (!term || !TUNED.has(operation.rule)) return null;
  switch (term.kind) {
    case "unary":
      return arithmetic.unary(term.operator, term.type as ArithmeticType, a);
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

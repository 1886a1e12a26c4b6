/** 6.5.5 to 6.5.12, 6.5.17: the multiplicative, additive, shift, comparison, bitwise and comma operators. */

import { type IntegerType, isArithmetic, type PointerType, type Type } from "../../../memory-model/types.js";
import type { BinaryOperator, Comparison, Expression, Size } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, unqualifiedButAtomic } from "../compatibility.js";
import type { Context } from "../context.js";
import { type At, invalid } from "../failures.js";
import { folded } from "../folding.js";
import {
  convert,
  isNullPointerConstant,
  isNullptr,
  type Operand,
  promote,
  promotedTypeOf,
  sequence,
  sizeOfType,
  usualArithmeticTypes,
} from "../operands.js";
import { quoted } from "../type-names.js";
import { isComplete, isReal } from "../type-properties.js";
import { checkDivisor } from "../warnings/forecasts.js";
import { checkComparison } from "../warnings/slips.js";
import { adviceOnOperator } from "./advice.js";
import { readingSize, withOperandChecks } from "./array-lengths.js";
import { logical } from "./conditional.js";
import { checkingRest, value } from "./index.js";

const CONSTRAINTS: Readonly<Record<BinaryOperator | Comparison, string>> = {
  "*": "6.5.5p2",
  "/": "6.5.5p2",
  "%": "6.5.5p2",
  "+": "6.5.6p2",
  "-": "6.5.6p3",
  "<<": "6.5.7p2",
  ">>": "6.5.7p2",
  "<": "6.5.8p2",
  ">": "6.5.8p2",
  "<=": "6.5.8p2",
  ">=": "6.5.8p2",
  "==": "6.5.9p2",
  "!=": "6.5.9p2",
  "&": "6.5.10p2",
  "^": "6.5.11p2",
  "|": "6.5.12p2",
};

function invalidOperands(operator: BinaryOperator | Comparison, left: Operand, right: Operand, at: At): Error {
  const message = `\`${operator}\` cannot be applied to ${quoted(left.type)} and ${quoted(right.type)}`;
  return invalid(message + adviceOnOperator(operator, left.type, right.type), at, CONSTRAINTS[operator]);
}

/** Goes down the left operands in a loop, since a chain of operators is as deep as it is long. */
export function binaryChain(cx: Context, last: Syntax.Binary): Expression {
  const chain: Syntax.Binary[] = [];
  let first: Syntax.Expression = last;
  for (; first.kind === "binary"; first = first.left) chain.push(first);
  const all = (): Expression => {
    let left = value(cx, first);
    for (let node = chain.pop(); node; node = chain.pop()) left = binary(cx, left, node);
    return left;
  };
  return checkingRest(cx, all, () => chain.map(({ right }) => right).reverse());
}

function binary(cx: Context, left: Expression, node: Syntax.Binary): Expression {
  const { operator } = node;
  if (operator === "&&" || operator === "||") return logical(cx, left, node);
  const right = value(cx, node.right);
  switch (operator) {
    case ",":
      return sequence(left, right, node.location);
    case "<":
    case ">":
    case "<=":
    case ">=":
    case "==":
    case "!=":
      checkComparison(cx, node);
      return comparison(cx, operator, left, right, node);
    case "+":
    case "-":
      if (isAddress(left.type) && right.type.kind === "integer") return pointerAdd(cx, operator, left, right, node);
      if (!isAddress(right.type)) break;
      if (operator === "+" && left.type.kind === "integer") return pointerAdd(cx, operator, right, left, node);
      if (operator === "-" && isAddress(left.type)) return pointerDifference(cx, left, right, node);
  }
  return arithmetic(cx, operator, left, right, node);
}

export function isAddress(type: Type): boolean {
  return type.kind === "pointer" && !isNullptr(type);
}

/** Checks the operands of an operator on numbers, and gives the types that they and the result have. */
export function operationTypes(
  cx: Context,
  operator: BinaryOperator,
  left: Operand,
  right: Operand,
  at: At,
): { readonly result: Type; readonly left: Type; readonly right: Type } {
  const fits = (type: Type): boolean => ("+-*/".includes(operator) ? isArithmetic(type) : type.kind === "integer");
  if (!fits(left.type) || !fits(right.type)) throw invalidOperands(operator, left, right, at);
  if (operator !== "<<" && operator !== ">>") return usualArithmeticTypes(cx, left, right);
  const promoted = promotedTypeOf(cx, left) as IntegerType;
  // C89 shifts the bits of a signed value as it does those of an unsigned one (DR 81); C99 made that undefined.
  const bitwise = operator === "<<" && promoted.signed && cx.dialect.year < 1999;
  const result = bitwise ? { ...promoted, signed: false, alias: undefined } : promoted;
  return { result, left: result, right: promotedTypeOf(cx, right) };
}

export function arithmetic(
  cx: Context,
  operator: BinaryOperator,
  left: Expression,
  right: Expression,
  at: At,
): Expression {
  const types = operationTypes(cx, operator, left, right, at);
  if (types.result.kind === "integer") checkDivisor(cx, operator, right, at);
  const result = folded(cx, {
    kind: "binary",
    type: types.result,
    location: at.location,
    operator,
    left: convert(cx, left, types.left),
    right: convert(cx, right, types.right),
  });
  return operator === "<<" && cx.dialect.year < 1999 ? convert(cx, result, promotedTypeOf(cx, left)) : result;
}

/** 6.5.6p2: the size of what a pointer steps over. */
export function strideOf(cx: Context, pointer: Type, at: At): Size {
  const { referenced } = pointer as PointerType;
  if (referenced.kind === "void" || referenced.kind === "function") {
    cx.extension(`arithmetic on ${quoted(pointer)} is a GNU extension`, at, "6.5.6p2");
  } else if (!isComplete(referenced)) {
    throw invalid(`there is no arithmetic on a pointer to the incomplete type ${quoted(referenced)}`, at, "6.5.6p2");
  }
  return sizeOfType(cx, referenced, at.location);
}

export function pointerAdd(
  cx: Context,
  operator: "+" | "-",
  pointer: Expression,
  index: Expression,
  at: At,
): Expression {
  const { type } = pointer;
  const stride = strideOf(cx, type, at);
  const { location } = at;
  return readingSize(cx, stride, [pointer, promote(cx, index)], (pointer, index) => ({
    kind: "pointer-add",
    type,
    location,
    operator,
    pointer,
    index,
    stride,
  }));
}

/** Whether two pointers point to qualified or unqualified versions of compatible types. */
export function pointToCompatible(a: Type, b: Type): boolean {
  if (a.kind !== "pointer" || b.kind !== "pointer") return false;
  return compatible(unqualifiedButAtomic(a.referenced), unqualifiedButAtomic(b.referenced));
}

/** 6.5.6p9. */
function pointerDifference(cx: Context, left: Expression, right: Expression, at: At): Expression {
  if (!pointToCompatible(left.type, right.type)) throw invalidOperands("-", left, right, at);

  const stride = strideOf(cx, isComplete((right.type as PointerType).referenced) ? left.type : right.type, at);
  if (stride === 0) throw invalid("pointers to objects of size zero cannot be subtracted", at, "6.5.6p3");
  const [type, { location }] = [cx.types.ptrdiff_t, at];
  const difference = (left: Expression, right: Expression): Expression => ({
    kind: "pointer-difference",
    type,
    location,
    left,
    right,
    stride,
  });
  return withOperandChecks(cx, left, right, at, (...operands) => readingSize(cx, stride, operands, difference));
}

/** 6.5.8, 6.5.9. */
function comparison(cx: Context, operator: Comparison, left: Expression, right: Expression, at: At): Expression {
  const equality = operator === "==" || operator === "!=";
  const compare = (a: Expression, b: Expression): Expression =>
    folded(cx, { kind: "compare", type: cx.types.int, location: at.location, operator, left: a, right: b });
  const numbers = equality ? isArithmetic : isReal;
  if (numbers(left.type) && numbers(right.type)) {
    const { result } = usualArithmeticTypes(cx, left, right);
    return compare(convert(cx, left, result), convert(cx, right, result));
  }
  const [pointer, other] = left.type.kind === "pointer" ? [left, right] : [right, left];
  if (pointer.type.kind !== "pointer" || (other.type.kind !== "pointer" && other.type.kind !== "integer")) {
    throw invalidOperands(operator, left, right, at);
  }
  const clause = CONSTRAINTS[operator];
  const operands = (): string => `${quoted(left.type)} and ${quoted(right.type)}`;
  const isNull = (term: Expression): boolean => isNullptr(term.type) || isNullPointerConstant(cx, term);
  if (isNullptr(left.type) || isNullptr(right.type)) {
    if (!equality || (other.type.kind === "integer" && !isNull(other)))
      throw invalidOperands(operator, left, right, at);
  }
  if (other.type.kind === "integer") {
    if (!equality || !isNull(other)) cx.tolerate(`a pointer is compared with an integer: ${operands()}`, at, clause);
    return compare(convert(cx, left, pointer.type), convert(cx, right, pointer.type));
  }
  const kinds = [pointer.type.referenced.kind, other.type.referenced.kind];
  if (pointToCompatible(left.type, right.type)) {
    if (!equality && kinds[0] === "function") cx.extension("pointers to functions have no order", at, clause);
  } else if (!equality || !kinds.includes("void")) {
    cx.tolerate(`pointers to incompatible types are compared: ${operands()}`, at, clause);
  } else if (kinds.includes("function") && !isNull(left) && !isNull(right)) {
    cx.extension("comparing `void *` with a pointer to a function is an extension", at, clause);
  }
  return withOperandChecks(cx, left, right, at, compare);
}

/** 6.5: expressions. Each is typed, checked against its constraints and turned into a core term in one pass. */

import type { Type } from "../../../memory-model/types.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { Reported, recover, standIn } from "../failures.js";
import { type Operand, toValue } from "../operands.js";
import { statementExpression } from "../statements/blocks.js";
import { labelAddress } from "../statements/jumps.js";
import { assignment, increment } from "./assignment.js";
import { binaryChain } from "./binary.js";
import { typesCompatible } from "./builtins.js";
import { call } from "./calls.js";
import { cast } from "./casts.js";
import { compoundLiteral } from "./compound-literals.js";
import { conditionalChain } from "./conditional.js";
import { hasAttribute } from "./has-attribute.js";
import { characterOrNumber, predefinedConstant, stringObject } from "./literals.js";
import { memberAccess, offsetOf, subscript } from "./members.js";
import { checkUnselected, genericSelection, identifier } from "./primary.js";
import { sizeOrAlignment, unary } from "./unary.js";
import { variableArgument } from "./variable-arguments.js";

export function operand(cx: Context, node: Syntax.Expression): Operand {
  switch (node.kind) {
    case "identifier":
      return identifier(cx, node);
    case "number":
    case "character":
      return characterOrNumber(cx, node);
    case "string":
      return stringObject(cx, node);
    case "predefined-constant":
      return predefinedConstant(cx, node);
    case "parenthesized":
      return operand(cx, withoutParentheses(node));
    case "generic":
      return genericSelection(cx, node);
    case "subscript":
      return subscript(cx, node);
    case "call":
      return call(cx, node);
    case "member":
      return memberAccess(cx, node);
    case "postfix":
      return increment(cx, node, node.operator, "old");
    case "compound-literal":
      return compoundLiteral(cx, node);
    case "unary":
      return unary(cx, node);
    case "sizeof":
    case "alignof":
    case "gnu-alignof":
      return sizeOrAlignment(cx, node);
    case "cast":
      return cast(cx, node);
    case "binary":
      return binaryChain(cx, node);
    case "conditional":
      return conditionalChain(cx, node);
    case "assignment":
      return assignment(cx, node);
    case "statement-expression":
      return statementExpression(cx, node);
    case "label-address":
      return labelAddress(cx, node);
    case "va-arg":
      return variableArgument(cx, node);
    case "offsetof":
      return offsetOf(cx, node);
    case "types-compatible":
      return typesCompatible(cx, node);
    case "has-attribute":
      return hasAttribute(cx, node);
  }
}

export function value(cx: Context, node: Syntax.Expression): Expression {
  return toValue(cx, operand(cx, node));
}

/** The term that `elaborate` gives, or if it fails one of `type` that stands in for it. */
export function orStandIn(cx: Context, node: Syntax.Node, type: Type, elaborate: () => Expression): Expression {
  return recover(cx, elaborate, (failure) => standIn(failure, type, node));
}

/** Runs `elaborate`. If that reports an error, the operands that it has not come to may have errors of their own. */
export function checkingRest<Result>(
  cx: Context,
  elaborate: () => Result,
  rest: () => readonly Syntax.Expression[],
): Result {
  try {
    return elaborate();
  } catch (thrown) {
    if (thrown instanceof Reported) for (const node of rest()) checkUnselected(cx, node);
    throw thrown;
  }
}

export function withoutParentheses(node: Syntax.Expression): Syntax.Expression {
  let inner = node;
  while (inner.kind === "parenthesized") inner = inner.operand;
  return inner;
}

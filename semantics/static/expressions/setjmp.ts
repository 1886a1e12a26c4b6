/** 7.13.1.1p4-5: the contexts in which `setjmp` may be invoked. */
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import type { At } from "../failures.js";
import type { Operand } from "../operands.js";
import { withoutParentheses } from "./index.js";

export function isSetjmp(cx: Context, designator: Operand): boolean {
  return (
    designator.kind === "function" &&
    designator.symbol.name === "setjmp" &&
    cx.linked.get("setjmp")?.fromHeader === true
  );
}

/** The call comes from our own macro, but the user chose where it stands. */
export function misplacedSetjmp(cx: Context, { location }: At): void {
  cx.undefinedByTheLetter(undefinedBehaviour("invalid-setjmp-context", undefined), { location });
}

/** The one part of a controlling expression, or of an expression statement, that may invoke `setjmp`. */
export function placeForSetjmp(node: Syntax.Expression, controlling: boolean): Syntax.Expression {
  const whole = withoutParentheses(node);
  if (!controlling) return whole.kind === "cast" ? withoutParentheses(whole.operand) : whole;
  if (whole.kind === "unary" && whole.operator === "!") return withoutParentheses(whole.operand);
  if (whole.kind !== "binary" || !/^(?:[<>]=?|[=!]=)$/.test(whole.operator)) return whole;
  const [left, right] = [withoutParentheses(whole.left), withoutParentheses(whole.right)];
  return left.kind === "call" ? left : right;
}

/** A condition may compare the result only with an integer constant expression. */
export function checkSetjmpComparison(cx: Context, condition: Expression): void {
  if (condition.kind !== "compare" || condition.left.kind === "constant" || condition.right.kind === "constant") return;
  for (const side of [condition.left, condition.right]) {
    const term = side.kind === "convert" ? side.operand : side;
    const permitted = term.kind === "call" && term.location === cx.setjmpCall?.location;
    if (permitted && term.callee.kind === "address" && isSetjmp(cx, term.callee.place)) misplacedSetjmp(cx, term);
  }
}

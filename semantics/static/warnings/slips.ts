/** `-Wall`: code that is defined, but is seldom what its author meant. What a macro has produced is left alone. */
import type { Variable } from "../../core/program.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { withoutParentheses } from "../expressions/index.js";
import type { At } from "../failures.js";

export function slip(cx: Context, message: string, { location }: At): void {
  if (cx.environment.warnsOfSlips && !location.expansion) cx.diagnostics.warn(`${message} [-Wall]`, location);
}

export function checkCondition(cx: Context, node: Syntax.Expression): void {
  if (node.kind !== "assignment" || node.operator !== null || node.left.kind === "binary") return;
  const message = "`=` assigns; write `==` to compare, or put the assignment in parentheses of its own";
  slip(cx, message, { location: node.operatorLocation });
}

const isRelation = ({ operator }: Syntax.Binary): boolean => /^[<>]=?$/.test(operator);

export function checkComparison(cx: Context, node: Syntax.Binary): void {
  if (!cx.environment.warnsOfSlips) return;
  const { operator, left, right } = node;
  const at = { location: node.operatorLocation };
  const literal = [left, right].map(withoutParentheses).find(({ kind }) => kind === "string");
  if (literal && !literal.location.expansion)
    slip(
      cx,
      `\`${operator}\` compares addresses, not text; use \`strcmp\` for a string, or single quotes for a character`,
      at,
    );
  if (isRelation(node) && left.kind === "binary" && isRelation(left))
    slip(
      cx,
      `\`${operator}\` compares the 0 or 1 that \`${left.operator}\` yields; join two comparisons with \`&&\``,
      at,
    );
}

/** An expression that is a whole statement. */
export function checkDiscarded(cx: Context, node: Syntax.Expression): void {
  if (node.kind === "binary" && node.operator === "==")
    slip(cx, "the result of `==` is not used; write `=` to assign", { location: node.operatorLocation });
}

/** Whether a body is a `;` that follows its head at once, so that no empty macro stands between them. */
function isStraySemicolon(body: Syntax.Statement, last: At | null): boolean {
  if (body.kind !== "expression-statement" || body.expression) return false;
  return !last || (body.location.line === last.location.endLine && body.location.column <= last.location.endColumn + 2);
}

/** A loop may well have no body, so that is a slip only when the `next` statement is laid out as one. */
export function checkEmptyBody(cx: Context, node: Syntax.BlockItem, next: Syntax.BlockItem | undefined): void {
  if (!cx.environment.warnsOfSlips) return;
  const warn = (body: At): void =>
    slip(
      cx,
      `this \`;\` is the whole body of the \`${node.kind}\`, so what follows is not part of it; remove it`,
      body,
    );
  if (node.kind === "if") {
    let last = node;
    while (last.alternative?.kind === "if") last = last.alternative;
    if (!last.alternative && isStraySemicolon(last.consequent, last.condition)) warn(last.consequent);
  } else if ((node.kind === "for" || node.kind === "while") && next && !next.location.expansion) {
    const looksLikeBody = next.kind === "compound" || next.location.column > node.location.column;
    const follows = next.location.line <= node.location.endLine + 1;
    const last = (node.kind === "for" && node.step) || node.condition;
    if (looksLikeBody && follows && isStraySemicolon(node.body, last)) warn(node.body);
  }
}

/** 6.7.6.3p7: a parameter that is written as an array is a pointer. */
export function checkSizeOfVariable(cx: Context, { name, location }: Variable, at: At): void {
  const derivation = cx.definitions.get(cx.here.function?.entity?.name ?? "")?.derivations.at(-1);
  const parameters = (derivation?.kind === "function" && derivation.parameters) || [];
  const parameter = parameters.find(({ declarator }) => declarator.name?.location === location);
  if (parameter?.declarator.derivations.at(-1)?.kind === "array")
    slip(cx, `the parameter \`${name}\` is a pointer, so this is not the size of the array; pass the length too`, at);
}

/** 6.8.5: iteration statements. */
import type { Label, Statement } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { declaration, staticAssertion } from "../declarations/declarations.js";
import { guardedBy } from "../expressions/conditional.js";
import { orStandIn, value } from "../expressions/index.js";
import { block } from "./blocks.js";
import { controllingCondition, statement, substatement } from "./index.js";

export function loop(cx: Context, node: Syntax.WhileStatement | Syntax.ForStatement): Statement {
  return block(cx, node, (out) => {
    const next: Label = { name: "continue" };
    const exit: Label = { name: "break" };
    const testsFirst = node.kind !== "do";
    const test = () =>
      node.condition && controllingCondition(cx, node.condition, node.kind === "for" ? "for" : "while", "6.8.5p2");
    // `break` and `continue` in a statement expression of the clauses belong to the enclosing loop.
    const repeated = (): Statement => {
      const outside = cx.here;
      cx.here = { ...outside, breakTo: exit, continueTo: next };
      const body = substatement(cx, node.body);
      cx.here = outside;
      return body;
    };
    if (node.kind === "for") firstClause(cx, node.initial, out);
    const first = testsFirst ? test() : null;
    const written = node.kind === "for" ? node.step : null;
    const step = written && orStandIn(cx, written, cx.types.void, () => value(cx, written));
    const body = first ? guardedBy(cx, first, true, repeated) : repeated();
    const condition = testsFirst ? first : test();
    out.push({ kind: "loop", location: node.location, testsFirst, condition, body, step, next, exit });
  });
}

/** 6.8.5p3. */
function firstClause(cx: Context, node: Syntax.ForStatement["initial"], out: Statement[]): void {
  if (node.kind === "expression-statement") statement(cx, node, out);
  else if (node.kind === "static-assertion") staticAssertion(cx, node);
  else {
    declaration(cx, node, out);
    const automatic = ({ name }: { name: string }): boolean => {
      const kind = cx.scopes.ordinary.inCurrentScope(name)?.kind;
      return kind === "variable" || kind === "failed";
    };
    if (cx.dialect.year < 2023 && !cx.scopes.current.entries.every(automatic)) {
      cx.error("a `for` statement can declare only automatic objects", node, "6.8.5p3");
    }
  }
}

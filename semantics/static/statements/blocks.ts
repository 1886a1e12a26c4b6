/** 6.8.2: compound statements, and GNU's statement expressions. */

import type { Variable } from "../../core/program.js";
import type { Expression, Statement } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context, Surroundings } from "../context.js";
import { declaration, evaluate, staticAssertion } from "../declarations/declarations.js";
import { declareFailed } from "../declarations/names.js";
import { pragma } from "../declarations/pragmas.js";
import { fenvChecksOfBlock } from "../expressions/fenv-access.js";
import { value } from "../expressions/index.js";
import { invalid, Unsupported } from "../failures.js";
import { merelyFolded } from "../folding.js";
import { checkEmptyBody } from "../warnings/slips.js";
import { attempt, statement } from "./index.js";
import { declareLocalLabels, labels } from "./jumps.js";

/** A single statement that needs no block around it stands for itself. */
export function asBlock(
  { location }: Syntax.Node,
  variables: readonly Variable[],
  body: readonly Statement[],
): Statement {
  const plain =
    variables.length === 0 && body.length === 1 && body[0].kind !== "label" && !body[0].kind.startsWith("declare");
  return plain ? body[0] : { kind: "block", location, variables, body };
}

/** 6.8.4p3, 6.8.5p5: before C99, only braces made a scope. */
export function isScope(cx: Context, node: Syntax.Statement): boolean {
  const declares = node.kind === "for" && node.initial.kind !== "expression-statement";
  return cx.dialect.year >= 1999 || node.kind === "compound" || declares;
}

/** 6.8p3: a block with the statements that `fill` adds. */
export function block(
  cx: Context,
  node: Syntax.Statement,
  fill: (body: Statement[]) => void,
  changes?: Partial<Surroundings>,
): Statement {
  const mark = cx.enterBlock(changes, isScope(cx, node));
  const { variables } = cx.here;
  const body: Statement[] = [];
  fill(body);
  cx.restore(mark);
  return asBlock(node, variables, body);
}

export function blockItems(
  cx: Context,
  node: Syntax.CompoundStatement,
  items: readonly Syntax.BlockItem[],
  out: Statement[],
): void {
  declareLocalLabels(cx, node.localLabels);
  let leading = true;
  for (const [index, item] of items.entries()) {
    cx.reached = item.location;
    checkEmptyBody(cx, item, items[index + 1]);
    if (leading && item.kind !== "pragma") out.push(...fenvChecksOfBlock(cx, item).map(evaluate));
    if (item.kind === "pragma") pragma(cx, item, leading);
    else if (item.kind === "declaration") declaration(cx, item, out);
    else if (item.kind === "static-assertion") attempt(cx, item, out, () => staticAssertion(cx, item));
    else if (item.kind !== "function-definition") statement(cx, item, out);
    else declareFailed(cx, item.declarator.name, new Unsupported("a function inside a function", item.location));
    leading &&= item.kind === "pragma";
  }
}

/** GNU `({ ... })`: its value is that of its last statement, if that is an expression. */
export function statementExpression(cx: Context, node: Syntax.StatementExpression): Expression {
  if (!cx.inBlock) throw invalid("a statement expression is allowed only inside a function", node);
  const { location } = node;
  const { items } = node.body;
  const mark = cx.enterBlock({ barrier: { what: "a statement expression", location, outer: cx.here.barrier } });
  const { variables } = cx.here;
  const last = items.at(-1);
  const unlabeled = last?.kind === "labeled" ? last.body : last;
  const yielded = unlabeled?.kind === "expression-statement" ? unlabeled.expression : null;
  const body: Statement[] = [];
  blockItems(cx, node.body, yielded ? items.slice(0, -1) : items, body);
  if (yielded && last?.kind === "labeled") labels(cx, last, body);
  const result = yielded && value(cx, yielded);
  cx.restore(mark);
  if (result?.kind === "constant" && body.length === 0 && result.type.kind !== "pointer")
    return merelyFolded(cx, result);
  return { kind: "statements", type: result?.type ?? cx.types.void, location, variables, body, result };
}

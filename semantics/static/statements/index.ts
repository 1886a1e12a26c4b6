/** 6.8: statements. Each adds its core statements to a list, so that labels stand directly in their block. */

import type { Expression, Statement } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { evaluate } from "../declarations/declarations.js";
import { orStandIn, value } from "../expressions/index.js";
import { checkSetjmpComparison, placeForSetjmp } from "../expressions/setjmp.js";
import { recover, standIn } from "../failures.js";
import { requireScalar, toCondition } from "../operands.js";
import { refuseUnknownType } from "../undeclared.js";
import { checkCondition, checkDiscarded } from "../warnings/slips.js";
import { assembly } from "./assembly.js";
import { block, blockItems } from "./blocks.js";
import { loop } from "./iteration.js";
import { jump, labels } from "./jumps.js";
import { ifChain, switchStatement } from "./selection.js";

export function statement(cx: Context, node: Syntax.Statement, out: Statement[]): void {
  attempt(cx, node, out, () => elaborate(cx, node, out));
}

/** Runs `action`, and if it fails adds a statement that stands in for `node`. */
export function attempt(cx: Context, node: Syntax.Node, out: Statement[], action: () => void): void {
  cx.reached = node.location;
  recover(cx, action, (failure) => void out.push(evaluate(standIn(failure, cx.types.void, node))));
}

function elaborate(cx: Context, node: Syntax.Statement, out: Statement[]): void {
  switch (node.kind) {
    case "labeled":
      labels(cx, node, out);
      statement(cx, node.body, out);
      break;
    case "compound":
      out.push(block(cx, node, (body) => blockItems(cx, node, node.items, body)));
      break;
    case "expression-statement":
      if (node.expression) out.push(evaluate(discarded(cx, node.expression)));
      break;
    case "if":
      out.push(ifChain(cx, node));
      break;
    case "switch":
      out.push(switchStatement(cx, node));
      break;
    case "while":
    case "do":
    case "for":
      out.push(loop(cx, node));
      break;
    case "asm":
      assembly(cx, node, out);
      break;
    default:
      jump(cx, node, out);
  }
}

/** 6.8.3p2. Compilers emit nothing for a statement that only names something, as `(void)f;` does. */
function discarded(cx: Context, node: Syntax.Expression): Expression {
  checkDiscarded(cx, node);
  refuseUnknownType(cx, node);
  cx.setjmpCall = placeForSetjmp(node, false);
  return cx.setjmpCall.kind === "identifier" ? cx.within({ dead: true }, () => value(cx, node)) : value(cx, node);
}

/** 6.8.4p3, 6.8.5p5: a statement that is a block of its own. */
export function substatement(cx: Context, node: Syntax.Statement): Statement {
  return block(cx, node, (body) => statement(cx, node, body));
}

/** 6.8.4.1p1, 6.8.5p2. */
export function controllingCondition(
  cx: Context,
  node: Syntax.Expression,
  keyword: string,
  clause: string,
): Expression {
  checkCondition(cx, node);
  cx.setjmpCall = placeForSetjmp(node, true);
  const role = `the condition of \`${keyword}\``;
  const term = orStandIn(cx, node, cx.types.int, () => requireScalar(value(cx, node), role, clause));
  checkSetjmpComparison(cx, term);
  return toCondition(cx, term);
}

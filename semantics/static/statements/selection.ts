/** 6.8.4: selection statements. */

import type { IntegerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { wrap } from "../../arithmetic/index.js";
import type { Expression, Label, Statement } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { integerConstant } from "../constant-expressions.js";
import type { Context, CurrentSwitch } from "../context.js";
import { adviceOnSwitch } from "../expressions/advice.js";
import { guardedBy } from "../expressions/conditional.js";
import { orStandIn, value } from "../expressions/index.js";
import { checkSetjmpComparison, placeForSetjmp } from "../expressions/setjmp.js";
import { earlier, invalid } from "../failures.js";
import { knownTruth, promote } from "../operands.js";
import { quoted } from "../type-names.js";
import { asBlock, block, isScope } from "./blocks.js";
import { controllingCondition, substatement } from "./index.js";
import { checkJump } from "./jumps.js";

/** 6.8.4.1. Goes down `else if` in a loop, since such a chain is as deep as it is long. */
export function ifChain(cx: Context, first: Syntax.IfStatement): Statement {
  const mark = cx.mark();
  const wrappers: ((whenFalse: Statement | null) => Statement)[] = [];
  let rest: Syntax.Statement | null = first;
  for (; rest?.kind === "if"; rest = rest.alternative) {
    const node: Syntax.IfStatement = rest;
    cx.enterBlock({}, isScope(cx, node));
    const { variables } = cx.here;
    const condition = controllingCondition(cx, node.condition, "if", "6.8.4.1p1");
    const whenTrue = guardedBy(cx, condition, true, () => substatement(cx, node.consequent));
    if (knownTruth(condition)) cx.here = { ...cx.here, dead: true };
    wrappers.push((whenFalse) =>
      asBlock(node, variables, [{ kind: "if", location: node.location, condition, whenTrue, whenFalse }]),
    );
  }
  const last = rest && substatement(cx, rest);
  cx.restore(mark);
  return wrappers.reduceRight((whenFalse: Statement | null, wrapper) => wrapper(whenFalse), last) as Statement;
}

function controllingValue(cx: Context, node: Syntax.Expression): Expression {
  cx.setjmpCall = placeForSetjmp(node, true);
  const term = value(cx, node);
  checkSetjmpComparison(cx, term);
  if (term.type.kind === "integer") return promote(cx, term);
  throw invalid(`\`switch\` needs an integer, not ${quoted(term.type)}${adviceOnSwitch(term.type)}`, node, "6.8.4.2p1");
}

/** 6.8.4.2. */
export function switchStatement(cx: Context, node: Syntax.SwitchStatement): Statement {
  return block(cx, node, (out) => {
    const controlling = orStandIn(cx, node.controlling, cx.types["long long"], () =>
      controllingValue(cx, node.controlling),
    );
    const exit: Label = { name: "break" };
    const current: CurrentSwitch = {
      type: controlling.type as IntegerType,
      barrier: cx.here.barrier,
      cases: [],
      otherwise: null,
    };
    cx.here = { ...cx.here, breakTo: exit, switch: current };
    const { length } = cx.forecasts;
    const body = substatement(cx, node.body);
    // As with `switch (sizeof n)`, the other cases are meant for other targets.
    if (controlling.kind === "constant") cx.forecasts.length = length;
    checkDistinct(cx, current);
    const cases = current.cases.map(({ low, high, label }) => ({ low, high, label }));
    const otherwise = current.otherwise?.label ?? exit;
    out.push({ kind: "switch", location: node.location, value: controlling, cases, otherwise, body, exit });
  });
}

/** 6.8.4.2p3. */
function checkDistinct(cx: Context, { cases }: CurrentSwitch): void {
  const sorted = cases.toSorted((a, b) => (a.low < b.low ? -1 : a.low > b.low ? 1 : 0));
  let reach = sorted[0];
  for (const each of sorted.slice(1)) {
    if (each.low <= reach.high) {
      cx.error(`two cases have the value ${each.low}`, each, "6.8.4.2p3", earlier(reach, "the other case is here"));
    }
    if (each.high > reach.high) reach = each;
  }
}

/** 6.8.1p2, 6.8.4.2p2-3, 6.8.4.2p5. */
export function caseLabel(cx: Context, node: Syntax.CaseLabel | Syntax.DefaultLabel): Label {
  const current = cx.here.switch;
  const { location } = node;
  if (!current) throw invalid(`\`${node.kind}\` is not inside a \`switch\``, node, "6.8.1p2");
  checkJump(cx, current.barrier, cx.here.barrier, "`switch`", node, "6.8.4.2p2");
  if (node.kind === "default") {
    const other = current.otherwise;
    if (other)
      throw invalid("a `switch` has two `default` labels", node, "6.8.4.2p3", earlier(other, "the other is here"));
    current.otherwise = { label: { name: "default" }, location };
    return current.otherwise.label;
  }
  const converted = (written: Syntax.Expression): Integer =>
    wrap(integerConstant(cx, written, "caseLabel", "6.8.4.2p3").value, current.type.width, current.type.signed);
  const low = converted(node.value);
  const high = node.last ? converted(node.last) : low;
  const label = { name: `case ${low}` };
  if (low <= high) current.cases.push({ low, high, label, location });
  else cx.diagnostics.warn("this range of cases is empty", location);
  return label;
}

/** 6.8.1, 6.8.6: labels and jump statements. */

import type { Expression, Label, Statement } from "../../core/terms.js";
import { suggestion } from "../../nearest-name.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Barrier, Context, CurrentFunction, NamedLabel } from "../context.js";
import { evaluate } from "../declarations/declarations.js";
import { passAsIfAssigned } from "../expressions/assignment.js";
import { value } from "../expressions/index.js";
import { type At, earlier, invalid } from "../failures.js";
import { quoted } from "../type-names.js";
import { checkReturned } from "../warnings/forecasts.js";
import { attempt } from "./index.js";
import { caseLabel } from "./selection.js";

/** GNU `__label__`: these names mean labels of the present block. */
export function declareLocalLabels(cx: Context, names: readonly Syntax.Identifier[]): void {
  if (names.length === 0) return;
  const labels = new Map(names.map(({ name }): [string, NamedLabel] => [name, { label: { name }, definition: null }]));
  cx.here = { ...cx.here, labels: { labels, outer: cx.here.labels } };
}

/** 6.2.1p3: a label has function scope. */
function labelNamed(cx: Context, node: Syntax.Identifier): NamedLabel {
  const { name } = node;
  let scope = cx.here.labels;
  if (!scope) throw invalid("there are no labels outside a function", node, "6.2.1p3");
  while (scope.outer && !scope.labels.has(name)) scope = scope.outer;
  const named = scope.labels.get(name) ?? { label: { name }, definition: null };
  scope.labels.set(name, named);
  return named;
}

function defineLabel(cx: Context, name: Syntax.Identifier): Label {
  const named = labelNamed(cx, name);
  if (named.definition) {
    throw invalid(
      `the label \`${name.name}\` is defined twice`,
      name,
      "6.8.1p3",
      earlier(named.definition, "the other is here"),
    );
  }
  named.definition = { location: name.location, barrier: cx.here.barrier };
  return named.label;
}

export function labels(cx: Context, node: Syntax.LabeledStatement, out: Statement[]): void {
  for (const each of node.labels) {
    attempt(cx, each, out, () => {
      const label = each.kind === "label" ? defineLabel(cx, each.name) : caseLabel(cx, each);
      out.push({ kind: "label", location: each.location, label });
    });
  }
}

export function useLabel(cx: Context, name: Syntax.Identifier, jumps: boolean): Label {
  const target = labelNamed(cx, name);
  cx.here.function?.labelUses.push({ target, at: name, from: jumps ? cx.here.barrier : undefined });
  return target.label;
}

/** GNU `&&label`. */
export function labelAddress(cx: Context, node: Syntax.LabelAddress): Expression {
  return {
    kind: "label-address",
    type: cx.types["void *"],
    location: node.location,
    label: useLabel(cx, node.label, false),
  };
}

/** Reports a jump that would enter a barrier: one that encloses its target but not its source. */
export function checkJump(
  cx: Context,
  from: Barrier | null,
  to: Barrier | null,
  jump: string,
  at: At,
  clause: string,
): void {
  let enclosing = from;
  while (enclosing && enclosing !== to) enclosing = enclosing.outer;
  if (to && !enclosing) cx.error(`${jump} jumps into ${to.what}`, at, clause, earlier(to, "that begins here"));
}

/** 6.8.6.1p1, once the whole function is known. */
export function checkLabels(cx: Context, { labelUses }: CurrentFunction): void {
  for (const { target, at, from } of labelUses) {
    if (!target.definition) {
      const { name } = target.label;
      const defined = [...(cx.here.labels?.labels ?? [])].flatMap(([each, { definition }]) => (definition ? each : []));
      cx.error(`there is no label \`${name}\` in this function${suggestion(name, defined)}`, at, "6.8.6.1p1");
    } else if (from !== undefined) checkJump(cx, from, target.definition.barrier, "`goto`", at, "6.8.6.1p1");
  }
}

type Jump = Syntax.GotoStatement | Syntax.ComputedGoto | Syntax.BreakOrContinue | Syntax.ReturnStatement;

export function jump(cx: Context, node: Jump, out: Statement[]): void {
  const { location } = node;
  switch (node.kind) {
    case "goto":
      out.push({ kind: "goto", location, label: useLabel(cx, node.label, true) });
      break;
    case "computed-goto": {
      const target = value(cx, node.target);
      if (target.type.kind !== "pointer")
        throw invalid(`\`goto *\` needs a pointer, not ${quoted(target.type)}`, target);
      out.push({ kind: "computed-goto", location, target });
      break;
    }
    case "break":
      if (!cx.here.breakTo) throw invalid("`break` is not inside a loop or a `switch`", node, "6.8.6.3p1");
      out.push({ kind: "goto", location, label: cx.here.breakTo });
      break;
    case "continue":
      if (!cx.here.continueTo) throw invalid("`continue` is not inside a loop", node, "6.8.6.2p1");
      out.push({ kind: "goto", location, label: cx.here.continueTo });
      break;
    case "return":
      out.push({ kind: "return", location, value: returnedValue(cx, node, out) });
  }
}

/** 6.8.6.4. */
function returnedValue(cx: Context, node: Syntax.ReturnStatement, out: Statement[]): Expression | null {
  const { returns } = cx.here.function as CurrentFunction;
  if (!node.value) {
    if (returns.kind !== "void" && cx.dialect.year >= 1999) {
      cx.tolerate(`\`return\` needs a value in a function that returns ${quoted(returns)}`, node, "6.8.6.4p1");
    }
    return null;
  }
  const result = value(cx, node.value);
  if (returns.kind === "pointer") checkReturned(cx, result);
  if (returns.kind !== "void") return passAsIfAssigned(cx, result, returns, "`return`", "6.8.6.4p3");
  const message = "`return` cannot have an expression in a function that returns `void`";
  if (result.type.kind === "void") cx.extension(message, node, "6.8.6.4p1");
  else cx.tolerate(message, node, "6.8.6.4p1");
  out.push(evaluate(result));
  return null;
}

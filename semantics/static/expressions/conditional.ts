/** 6.5.13 to 6.5.15: `&&`, `||` and `?:`, all three as the core's `conditional`. */

import { ATOMIC, isArithmetic, pointerTo, type Type } from "../../../memory-model/types.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, composite, qualified, qualifiersOf, unqualifiedButAtomic } from "../compatibility.js";
import type { Context } from "../context.js";
import { type At, invalid } from "../failures.js";
import { hasIntegerConstantForm, merelyFolded } from "../folding.js";
import {
  after,
  assign,
  compareWithZero,
  constant,
  convert,
  isNullPointerConstant,
  isNullptr,
  knownTruth,
  load,
  promote,
  requireScalar,
  toCondition,
  usualArithmeticTypes,
} from "../operands.js";
import { quoted } from "../type-names.js";
import { checkCompositeLengths, withArmChecks } from "./array-lengths.js";
import { pointToCompatible } from "./binary.js";
import { orStandIn, value } from "./index.js";

/** With a constant condition, just the operand that it chooses. */
function choose(
  cx: Context,
  condition: Expression,
  whenTrue: Expression,
  whenFalse: Expression,
  type: Type,
  at: At,
): Expression {
  const truth = knownTruth(condition);
  if (truth === undefined) return { kind: "conditional", type, location: at.location, condition, whenTrue, whenFalse };
  const [chosen, other] = truth ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
  if (chosen.kind !== "constant") return chosen;
  return !cx.merelyFolded.has(condition) && hasIntegerConstantForm(cx, other, false)
    ? chosen
    : merelyFolded(cx, chosen);
}

/** Elaborates an operand that is evaluated only when `condition` has the given truth. */
export function guardedBy<Result>(cx: Context, condition: Expression, truth: boolean, elaborate: () => Result): Result {
  return knownTruth(condition) === !truth ? cx.within({ dead: true }, elaborate) : elaborate();
}

function isZeroOrOne(term: Expression): boolean {
  if (term.kind === "constant") return term.value === 0 || term.value === 1;
  return (
    term.kind === "compare" ||
    (term.kind === "conditional" && isZeroOrOne(term.whenTrue) && isZeroOrOne(term.whenFalse))
  );
}

/** 6.5.13, 6.5.14. */
export function logical(cx: Context, left: Expression, node: Syntax.Binary): Expression {
  const { int } = cx.types;
  const and = node.operator === "&&";
  const scalar = (term: Expression): Expression =>
    requireScalar(term, `an operand of \`${node.operator}\``, and ? "6.5.13p2" : "6.5.14p2");
  const condition = toCondition(cx, scalar(left));
  const right = guardedBy(cx, condition, and, () =>
    orStandIn(cx, node.right, int, () => scalar(value(cx, node.right))),
  );
  const truth = compatible(right.type, int) && isZeroOrOne(right) ? right : compareWithZero(cx, "!=", right);
  const settled = constant(int, and ? 0 : 1, node.location);
  return and ? choose(cx, condition, truth, settled, int, node) : choose(cx, condition, settled, truth, int, node);
}

interface Branch {
  readonly node: Syntax.Conditional;
  /** What GNU's `a ?: b` does first: it saves `a`. */
  readonly effects: readonly Expression[];
  readonly condition: Expression;
  readonly whenTrue: Expression;
}

/** 6.5.15. Goes down the last operands in a loop, since a chain of these is as deep as it is long. */
export function conditionalChain(cx: Context, first: Syntax.Conditional): Expression {
  const { dead } = cx.here;
  const branches: Branch[] = [];
  let last: Syntax.Expression = first;
  for (; last.kind === "conditional"; last = last.alternative) {
    const next = branch(cx, last);
    branches.push(next);
    if (knownTruth(next.condition)) cx.here = { ...cx.here, dead: true };
  }
  const whenFalse = alternative(cx, last);
  if (cx.here.dead !== dead) cx.here = { ...cx.here, dead };
  return branches.reduceRight((rest, each) => join(cx, each, rest), whenFalse);
}

/** One that fails has no type to go by, and takes that of the other. */
function alternative(cx: Context, node: Syntax.Expression): Expression {
  return orStandIn(cx, node, cx.types.void, () => value(cx, node));
}

function branch(cx: Context, node: Syntax.Conditional): Branch {
  const { consequent } = node;
  const tested = requireScalar(value(cx, node.condition), "the first operand of `?:`", "6.5.15p2");
  if (consequent) {
    const condition = toCondition(cx, tested);
    return {
      node,
      effects: [],
      condition,
      whenTrue: guardedBy(cx, condition, true, () => alternative(cx, consequent)),
    };
  }
  const promoted = promote(cx, tested);
  const saved = promoted.kind === "constant" || !cx.inBlock ? null : cx.hiddenLocal(promoted.type, promoted.location);
  const read = (): Expression => (saved ? load(saved) : promoted);
  return {
    node,
    effects: saved ? [assign(saved, promoted)] : [],
    condition: toCondition(cx, read()),
    whenTrue: read(),
  };
}

function join(cx: Context, { node, effects, condition, whenTrue }: Branch, whenFalse: Expression): Expression {
  const failed = (term: Expression): boolean => term.kind === "unsupported" && term.type.kind === "void";
  let type: Type;
  if (failed(whenTrue) || failed(whenFalse)) {
    const [standIn, other] = failed(whenTrue) ? [whenTrue, whenFalse] : [whenFalse, whenTrue];
    if (failed(other)) return after([...effects, condition], standIn);
    type = promote(cx, other).type;
  } else type = resultType(cx, whenTrue, whenFalse, knownTruth(condition) === false, node);
  checkCompositeLengths(cx, condition, whenTrue, whenFalse, node);
  const arm = (term: Expression, other: Expression): Expression =>
    failed(term) ? { ...term, type } : withArmChecks(cx, term, other, convert(cx, term, type), node);
  return after(effects, choose(cx, condition, arm(whenTrue, whenFalse), arm(whenFalse, whenTrue), type, node));
}

/** 6.5.15p3, 6.5.15p5-6. Of two variable lengths it takes the second operand's, unless that is `skipped`. */
function resultType(cx: Context, second: Expression, third: Expression, skipped: boolean, at: At): Type {
  const [a, b] = [second.type, third.type];
  const operands = (): string => `the operands of \`?:\` have the types ${quoted(a)} and ${quoted(b)}`;
  if (isArithmetic(a) && isArithmetic(b)) return usualArithmeticTypes(cx, second, third).result;
  if (a.kind === "void" || b.kind === "void") {
    if (a.kind !== b.kind) cx.extension("only one operand of `?:` is `void`, which is a GNU extension", at, "6.5.15p3");
    return cx.types.void;
  }
  if (a.kind === "record" && compatible(a, b)) return a;
  if (a.kind === "pointer" && (isNullptr(b) || isNullPointerConstant(cx, third))) return a;
  if (b.kind === "pointer" && (isNullptr(a) || isNullPointerConstant(cx, second))) return b;
  if (a.kind === "pointer" && b.kind === "pointer") {
    const qualifiers = (qualifiersOf(a.referenced) | qualifiersOf(b.referenced)) & ~ATOMIC;
    const kinds = [a.referenced.kind, b.referenced.kind];
    let referenced: Type = cx.types.void;
    const [preferred, other] = (skipped ? [b, a] : [a, b]).map((type) => unqualifiedButAtomic(type.referenced));
    if (pointToCompatible(a, b)) referenced = composite(preferred, other);
    else if (!kinds.includes("void")) cx.tolerate(`${operands()}, which are not compatible`, at, "6.5.15p3");
    else if (kinds.includes("function")) cx.extension(`${operands()}, which only an extension allows`, at, "6.5.15p3");
    return pointerTo(qualified(referenced, qualifiers), cx.target);
  }
  const [pointer, other] = a.kind === "pointer" ? [a, b] : [b, a];
  if (pointer.kind !== "pointer" || other.kind !== "integer")
    throw invalid(`${operands()}, which do not go together`, at, "6.5.15p3");
  cx.tolerate(`${operands()}: a pointer and an integer`, at, "6.5.15p3");
  return pointer;
}

/** 6.5.2.2: function calls. */

import type { FunctionType, Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { type CallArgument, describeArgument, describeCallee } from "../../catalogue/translation.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, unqualified } from "../compatibility.js";
import type { Context } from "../context.js";
import { promotedType } from "../conversions.js";
import { declareImplicitly } from "../declarations/linkage.js";
import { type At, earlier, invalid, Reported, refuseVariableValue } from "../failures.js";
import { after, convert, isNullPointerConstant, type Operand, promotedTypeOf, toValue } from "../operands.js";
import { quoted } from "../type-names.js";
import { isComplete, membersOf } from "../type-properties.js";
import { undeclared } from "../undeclared.js";
import { checkFormat } from "../warnings/formats.js";
import { withArgumentLengthChecks } from "./argument-lengths.js";
import { passAsIfAssigned } from "./assignment.js";
import { builtinCall, isCompilerBuiltin } from "./builtins.js";
import { unionHolding } from "./compound-literals.js";
import { fenvChecksOfCall } from "./fenv-access.js";
import { checkingRest, operand, value, withoutParentheses } from "./index.js";
import { identifier, refuseSystemName } from "./primary.js";
import { isSetjmp, misplacedSetjmp } from "./setjmp.js";

export function call(cx: Context, node: Syntax.Call): Operand {
  const named = withoutParentheses(node.callee);
  const name = named.kind === "identifier" ? named.name : null;
  if (name !== null && isCompilerBuiltin(name)) {
    const result = builtinCall(cx, name, node);
    if (result) return result;
  } else if (node.callee.kind === "identifier" && !cx.scopes.ordinary.lookUp(node.callee.name)) {
    refuseSystemName(cx, node.callee, true);
    const { callee } = node;
    if (cx.dialect.year >= 1999)
      checkingRest(
        cx,
        () => undeclared(cx, callee, true),
        () => node.arguments,
      );
    declareImplicitly(cx, node.callee);
  }
  const designator = node.callee.kind === "identifier" ? identifier(cx, node.callee, true) : operand(cx, node.callee);
  if (cx.setjmpCall !== node && isSetjmp(cx, designator)) misplacedSetjmp(cx, node);
  const values = node.arguments.map((argument, i) =>
    checkingRest(
      cx,
      () => value(cx, argument),
      () => node.arguments.slice(i + 1),
    ),
  );
  const term = callOf(cx, designator, values, name, node);
  checkFormat(cx, node, term);
  const checked = withArgumentLengthChecks(cx, term, values);
  return after(fenvChecksOfCall(cx, designator, node), checked);
}

/** `name` is what the user calls the function. */
export function callOf(
  cx: Context,
  designator: Operand,
  values: readonly Expression[],
  name: string | null,
  at: At,
): Expression {
  const callee = toValue(cx, designator);
  const called = describeCallee(name);
  if (callee.type.kind !== "pointer" || callee.type.referenced.kind !== "function") {
    const what = name === null ? "the called expression" : called;
    throw invalid(
      `${what} has type ${quoted(designator.type)}, which is not a function or a pointer to one`,
      at,
      "6.5.2.2p1",
    );
  }
  const signature = callee.type.referenced;
  const type = unqualified(signature.returns);
  if (type.kind !== "void" && !isComplete(type)) {
    throw invalid(`${called} returns the incomplete type ${quoted(type)}`, at, "6.5.2.2p1");
  }
  checkCount(signature, values.length, called, designator, at);
  refuseVariableValue(type, at);
  for (const each of values) refuseVariableValue(each.type, each);
  const converted = values.map((argument, i) => {
    const role = { position: i + 1, callee: name };
    const parameter = signature.parameters?.[i];
    return parameter ? passAs(cx, argument, parameter, describeArgument(role)) : promoteArgument(cx, argument, role);
  });
  return { kind: "call", type, location: at.location, callee, signature, arguments: converted };
}

/** 6.5.2.2p2. */
function checkCount(
  { parameters, variadic }: FunctionType,
  count: number,
  called: string,
  callee: Operand,
  at: At,
): void {
  if (!parameters || count === parameters.length || (variadic && count > parameters.length)) return;
  const takes = `${variadic ? "at least " : ""}${parameters.length} argument${parameters.length === 1 ? "" : "s"}`;
  const declared = callee.kind === "function" && callee.symbol.location.file === at.location.file;
  const notes = declared ? earlier(callee.symbol, "it is declared here") : undefined;
  throw invalid(`${called} takes ${takes}, but is given ${count}`, at, "6.5.2.2p2", notes);
}

/** 6.5.2.2p7. A GNU transparent union takes the value of any of its members. */
function passAs(cx: Context, argument: Expression, parameter: Type, role: string): Expression {
  if (!isComplete(parameter))
    throw invalid(`${role} has the incomplete type ${quoted(parameter)}`, argument, "6.5.2.2p2");
  if (parameter.kind === "record" && cx.transparentUnions.has(parameter.definition)) {
    const member = membersOf(parameter).find(({ type }) => fitsTransparently(cx, argument, unqualified(type)));
    if (member) return unionHolding(cx, unqualified(parameter), member, convert(cx, argument, member.type), argument);
  }
  return passAsIfAssigned(cx, argument, parameter, role, "6.5.2.2p2");
}

function fitsTransparently(cx: Context, argument: Expression, to: Type): boolean {
  const from = argument.type;
  if (to.kind !== "pointer") return compatible(from, to);
  if (from.kind !== "pointer") return isNullPointerConstant(cx, argument);
  const [a, b] = [unqualified(from.referenced), unqualified(to.referenced)];
  return a.kind === "void" || b.kind === "void" || compatible(a, b);
}

/** 6.5.2.2p6. */
export function promoteArgument(cx: Context, argument: Expression, role: CallArgument): Expression {
  if (argument.type.kind === "void") {
    cx.undefinedText(undefinedBehaviour("void-value-used", role), argument);
    throw new Reported();
  }
  return convert(cx, argument, promotedType(promotedTypeOf(cx, argument), cx.target));
}

/** 7.16.1: the builtins behind the macros of <stdarg.h>. */

import { changesWhenPromoted } from "../../../memory-model/compatibility.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { VaStartFault } from "../../catalogue/translation.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, unqualified } from "../compatibility.js";
import type { Context } from "../context.js";
import { typeOfName } from "../declarations/declarators.js";
import { invalid, refuseVariableValue } from "../failures.js";
import { after } from "../operands.js";
import { quoted } from "../type-names.js";
import { isComplete } from "../type-properties.js";
import { operand, value } from "./index.js";

/** A `va_list` is an array of one structure, so it is passed as a pointer to that. */
export function listPointer(cx: Context, node: Syntax.Expression): Expression {
  const list = value(cx, node);
  const declared = cx.scopes.ordinary.lookUp("__builtin_va_list");
  const element = declared?.kind === "typedef" && declared.type.kind === "array" ? declared.type.element : null;
  if (list.type.kind === "pointer" && element && compatible(unqualified(list.type.referenced), element)) return list;
  throw invalid(`a \`va_list\` is needed here, not ${quoted(list.type)}`, node, "7.16p3");
}

/** 7.16.1.1. */
export function variableArgument(cx: Context, node: Syntax.VaArg): Expression {
  const list = listPointer(cx, node.list);
  const { type, effects } = typeOfName(cx, node.type);
  if (!isComplete(type) || type.kind === "array") {
    throw invalid(`no argument can have the type ${quoted(type)}`, node.type, "7.16.1.1p2");
  }
  refuseVariableValue(type, node);
  if (node.type.declarator.derivations.some(({ kind }) => kind !== "pointer")) {
    cx.undefinedButForExtension(undefinedBehaviour("invalid-va-arg-type-name", { type: quoted(type) }), node.type);
  }
  const { location } = node;
  return after(effects, {
    kind: "builtin",
    type: unqualified(type),
    location,
    name: "__builtin_va_arg",
    arguments: [list],
  });
}

/** 7.16.1.4. From C23 on, the second argument is optional and is ignored. */
export function startVariableArguments(cx: Context, node: Syntax.Call): Expression {
  const [list, named] = node.arguments;
  const c23 = cx.dialect.year >= 2023;
  if (!list || (!c23 && node.arguments.length !== 2)) throw invalid("`va_start` takes 2 arguments", node, "7.16.1.4p1");
  const misuse = (fault: VaStartFault) => undefinedBehaviour("invalid-va-start", fault);
  const type = cx.here.function?.entity?.symbol.type;
  const last = cx.here.function?.lastParameter;
  if (!type?.variadic) cx.undefinedText(misuse({ kind: "not-variadic" }), node);
  else if (!c23 && last) {
    const given = cx.unevaluated(() => operand(cx, named));
    const { variable, written } = last;
    const { name } = variable;
    let fault: VaStartFault | undefined;
    if (given.kind !== "local" || given.variable !== variable) fault = { kind: "not-last", last: name };
    else if (cx.registers.has(variable)) fault = { kind: "register", last: name };
    else if (written.kind === "array" || written.kind === "function")
      fault = { kind: "adjusted", last: name, type: quoted(written) };
    else if (changesWhenPromoted(written)) fault = { kind: "promoted", last: name, type: quoted(written) };
    if (fault) cx.undefinedByTheLetter(misuse(fault), { location: named.location });
  }
  const { location } = node;
  return {
    kind: "builtin",
    type: cx.types.void,
    location,
    name: "__builtin_va_start",
    arguments: [listPointer(cx, list)],
  };
}

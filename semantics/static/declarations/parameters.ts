/** 6.7.6.3: the parameters of a function declarator, in a prototype or in a definition. */

import { alignmentOf, pointerTo, type Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Variable } from "../../core/program.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible } from "../compatibility.js";
import type { Context } from "../context.js";
import { type At, earlier, invalid, refuseVariableValue } from "../failures.js";
import { assign, sizeOfType, sizeTerm } from "../operands.js";
import { quoted } from "../type-names.js";
import { attributesOf, readAttributes, withDeclarationTraits } from "./attributes.js";
import { arrayOf, derive } from "./declarators.js";
import { declareOnce } from "./names.js";
import { declarationSpecifiers, forbidSpecifiers, type Specifiers, withKeywords } from "./specifiers.js";

export interface Parameter {
  /** In a prototype it belongs to no function, and its slot is -1. */
  readonly variable: Variable;
  /** Its type before adjustment. */
  readonly written: Type;
  /** 6.7.6.3p7: in a definition, the hidden local that holds the size that `[static n]` promises. */
  readonly leastSize: Variable | null;
}

/** Declares them in the current scope. Null when there is no prototype. */
export function declareParameters(
  cx: Context,
  node: Syntax.FunctionDerivation,
  effects: Expression[],
): Parameter[] | null {
  if (!node.parameters) return cx.dialect.year >= 2023 && node.identifiers.length === 0 ? [] : null;
  const parameters: Parameter[] = [];
  const ahead = (node.forward ?? []).map((each) =>
    declareParameter(cx, each.specifiers, declarationSpecifiers(cx, each.specifiers), each, effects),
  );
  for (const each of node.parameters) {
    const specifiers = declarationSpecifiers(cx, each.specifiers);
    const { name, derivations } = each.declarator;
    const index = ahead.findIndex(({ variable }) => variable.name === name?.name);
    if (index >= 0) parameters.push(declareAgain(cx, ahead.splice(index, 1)[0], specifiers, each));
    else if (specifiers.type.kind !== "void" || name || derivations.length > 0) {
      parameters.push(declareParameter(cx, each.specifiers, specifiers, each, effects));
    } else if (node.parameters.length > 1 || node.variadic) {
      throw invalid("`void` must be the only parameter", each, "6.7.6.3p10");
    } else if (specifiers.type.qualifiers || each.specifiers.storageClasses.length > 0) {
      cx.undefinedText(undefinedBehaviour("qualified-void-parameter", undefined), each);
    }
  }
  for (const { variable } of ahead)
    throw invalid(
      "parameters are separated by `,`; before a `;`, only a later parameter can be declared",
      variable,
      "6.7.6p1",
    );
  return parameters;
}

/** GNU: the real declaration of a parameter that has a forward one. */
function declareAgain(
  cx: Context,
  forward: Parameter,
  specifiers: Specifiers,
  node: Syntax.ParameterDeclaration,
): Parameter {
  const mark = cx.mark();
  cx.scopes.enter("prototype");
  const { name, type } = declareParameter(cx, node.specifiers, specifiers, node, []).variable;
  cx.restore(mark);
  if (compatible(type, forward.variable.type)) return forward;
  const message = `\`${name}\` is declared as ${quoted(type)}, but was ${quoted(forward.variable.type)}`;
  throw invalid(message, node, "6.7p4", earlier(forward.variable));
}

export function declareParameter(
  cx: Context,
  written: Syntax.Specifiers,
  specifiers: Specifiers,
  node: At & { readonly declarator: Syntax.Declarator; readonly attributes: Syntax.Attributes },
  effects: Expression[],
): Parameter {
  const { declarator } = node;
  const { name, derivations } = declarator;
  const { location } = name ?? node;
  const storage = written.storageClasses.find((keyword) => keyword.name !== "register");
  if (storage) cx.error(`a parameter cannot be \`${storage.name}\``, storage, "6.7.6.3p2");
  if (specifiers.inferred) throw invalid("the type of a parameter cannot be inferred", node, "6.7.2p2");
  forbidSpecifiers(cx, specifiers, "a parameter", node);

  effects.push(...specifiers.effects);
  const last = derivations.at(-1);
  const array = last?.kind === "array" ? last : null;
  let type = derive(cx, specifiers.type, array ? derivations.slice(0, -1) : derivations, effects);
  if (array) type = arrayOf(cx, type, array, effects);
  type = withDeclarationTraits(cx, type, readAttributes(cx, attributesOf(written, declarator, node.attributes)));

  if (cx.inBlock) refuseVariableValue(type, node);

  // 6.7.6.3p7-8.
  let adjusted = type;
  if (type.kind === "array") adjusted = withKeywords(cx, pointerTo(type.element, cx.target), array?.qualifiers ?? []);
  else if (type.kind === "function") adjusted = pointerTo(type, cx.target);
  const variable = cx.inBlock
    ? cx.newVariable(name?.name ?? "", adjusted, location)
    : { name: name?.name ?? "", slot: -1, type: adjusted, alignment: alignmentOf(adjusted), location };
  if (specifiers.storage === "register") cx.registers.add(variable);
  if (name) declareOnce(cx, name, { kind: "variable", variable, location });

  const least = array?.static && cx.inBlock ? cx.hiddenLocal(cx.types.size_t, array.location) : null;
  if (least) effects.push(assign(least, sizeTerm(cx, sizeOfType(cx, type, location), location)));
  return { variable, written: type, leastSize: least?.variable ?? null };
}

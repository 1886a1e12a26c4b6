/** 6.7.6, 6.7.7: declarators and type names. */

import {
  alignmentOf,
  constantSize,
  type FunctionType,
  pointerTo,
  type Type,
  type VariableLength,
} from "../../../memory-model/types.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { unqualifiedButAtomic } from "../compatibility.js";
import { foldedValue, requireIntegerConstant } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { value } from "../expressions/index.js";
import { type At, invalid, Unsupported } from "../failures.js";
import { hasIntegerConstantForm } from "../folding.js";
import { assign, promote, unsequenced } from "../operands.js";
import { quoted } from "../type-names.js";
import { functionType, hasFlexibleMember, isComplete, withUnspecifiedLengths } from "../type-properties.js";
import { attributesOf, readAttributes, withTypeTraits } from "./attributes.js";
import { declareParameters } from "./parameters.js";
import { declarationSpecifiers, forbidSpecifiers, type Specifiers, withKeywords } from "./specifiers.js";
import { adviceOnTag } from "./tags.js";

export interface NamedType {
  readonly type: Type;
  /** What sets the lengths of its variable length arrays. */
  readonly effects: readonly Expression[];
  readonly specifiers: Specifiers;
}

/** 6.7.7. */
export function typeOfName(cx: Context, node: Syntax.TypeName, use?: "compound-literal"): NamedType {
  const { variableTags } = cx;
  const specifiers = declarationSpecifiers(cx, node.specifiers);
  // The tag would outlast a type name whose lengths may never be evaluated.
  if (cx.variableTags > variableTags)
    throw new Unsupported("a tag of variable size that is defined in a type name", node.location);
  const storage = node.specifiers.storageClasses.at(0);
  if (storage && (!use || storage.name === "typedef" || storage.name === "extern" || storage.name === "auto")) {
    throw invalid(`a type name cannot be \`${storage.name}\``, storage, "6.7.7p1");
  }
  forbidSpecifiers(cx, specifiers, "a type name", node, use !== undefined);
  const effects = specifiers.effects.slice();
  const derived = derive(cx, specifiers.type, node.declarator.derivations, effects);
  const type = withTypeTraits(cx, derived, readAttributes(cx, attributesOf(node.specifiers, node.declarator)));
  return { type, effects, specifiers };
}

/** Applies `derivations` to `base`, and adds to `effects` the one expression that evaluates all their lengths. */
export function derive(
  cx: Context,
  base: Type,
  derivations: readonly Syntax.Derivation[],
  effects: Expression[],
): Type {
  const lengths: Expression[] = [];
  let type = base;
  for (const derivation of derivations) {
    if (derivation.kind === "pointer") type = withKeywords(cx, pointerTo(type, cx.target), derivation.qualifiers);
    else if (derivation.kind === "function") type = prototypeOf(cx, type, derivation);
    else if (derivation.static || derivation.qualifiers.length > 0) {
      throw invalid(
        "`static` and qualifiers belong only in the outermost `[]` of a parameter",
        derivation,
        "6.7.6.2p1",
      );
    } else type = arrayOf(cx, type, derivation, lengths);
  }
  // 6.7.6p3: there is a sequence point only at the end of a full declarator.
  if (lengths.length > 0) effects.push(unsequenced(cx, lengths.reverse()));
  return type;
}

/** 6.7.6.2. */
export function arrayOf(cx: Context, element: Type, node: Syntax.ArrayDerivation, lengths: Expression[]): Type {
  if (!isComplete(element)) {
    const what = element.kind === "function" ? "functions" : `the incomplete type ${quoted(element)}`;
    const advice =
      element.kind === "array" ? "; every dimension but the first needs its length" : adviceOnTag(cx, element);
    throw invalid(`there is no array of ${what}${advice}`, node, "6.7.6.2p1");
  }
  if (hasFlexibleMember(element)) {
    cx.extension(`${quoted(element)} has a flexible array member, so there is no array of it`, node, "6.7.2.1p3");
  }
  if ((constantSize(element) ?? 0) % alignmentOf(element) !== 0) {
    throw invalid(
      `the size of ${quoted(element)} is not a multiple of its alignment, so there is no array of it`,
      node,
    );
  }
  const type: Type = { kind: "array", element, length: arrayLength(cx, node, lengths), qualifiers: 0 };
  checkSize(cx, type, node);
  return type;
}

function arrayLength(cx: Context, node: Syntax.ArrayDerivation, lengths: Expression[]): number | VariableLength | null {
  const inPrototype = cx.scopes.current.kind === "prototype";
  if (node.size === null) return null;
  if (node.size === "*") {
    if (!inPrototype) throw invalid("`[*]` is only for a prototype that is not a definition", node, "6.7.6.2p4");
    return { slot: null };
  }
  const { size } = node;
  const role = "the length of an array";
  const term = cx.unevaluated(
    () => value(cx, size),
    () => !inPrototype,
  );
  if (term.type.kind !== "integer")
    throw invalid(`${role} must have integer type, not ${quoted(term.type)}`, size, "6.7.6.2p1");
  const mayVary = inPrototype || cx.inBlock;
  const known = mayVary ? foldedValue(cx, term) : null;
  // What is not an integer constant expression is checked when it is evaluated, even if it can be folded (6.7.6.2p5).
  if (mayVary && !(known && (hasIntegerConstantForm(cx, term) || Number(known.value) > 0))) {
    cx.since(1999, "a variable length array", node, "6.7.6.2p4");
    if (inPrototype) return { slot: null };
    const { size_t } = cx.types;
    const hidden = cx.hiddenLocal(size_t, term.location);
    lengths.push(
      assign(hidden, { kind: "array-length", type: size_t, location: term.location, length: promote(cx, term) }),
    );
    return { slot: hidden.variable.slot };
  }
  const length = Number(known?.value ?? requireIntegerConstant(cx, term, "fileScopeLength", "6.7.6.2p2").value);
  if (length < 0) throw invalid(`${role} cannot be negative, but is ${length}`, size, "6.7.6.2p1");
  if (length === 0) cx.extension("an array of length 0 is a GNU extension", node, "6.7.6.2p1");
  return length;
}

/** As in GCC, every size must fit `ptrdiff_t`. */
export function checkSize(cx: Context, type: Type, at: At): void {
  const size = constantSize(type) ?? 0;
  if (size >= 2 ** (cx.types.ptrdiff_t.width - 1))
    throw invalid(`${quoted(type)} is too large for ${cx.target.name}`, at, "5.2.4.1p1");
  if (!Number.isSafeInteger(size)) throw new Unsupported("a type of 2^53 bytes or more", at.location);
}

function prototypeOf(cx: Context, returns: Type, node: Syntax.FunctionDerivation): FunctionType {
  if (node.identifiers.length > 0)
    cx.tolerate("only a definition can name parameters without their types", node, "6.7.6.3p3");
  const mark = cx.mark();
  cx.scopes.enter("prototype");
  const parameters = declareParameters(cx, node, []);
  cx.restore(mark);
  return functionReturning(returns, parameters?.map(({ variable }) => variable.type) ?? null, node);
}

/** 6.7.6.3p1, 6.7.6.3p5. */
export function functionReturning(
  returns: Type,
  parameters: readonly Type[] | null,
  node: Syntax.FunctionDerivation,
): FunctionType {
  if (returns.kind === "array" || returns.kind === "function") {
    throw invalid(
      `a function cannot return ${returns.kind === "array" ? "an array" : "a function"}`,
      node,
      "6.7.6.3p1",
    );
  }
  return functionType(unqualifiedButAtomic(returns), parameters?.map(withUnspecifiedLengths) ?? null, node.variadic);
}

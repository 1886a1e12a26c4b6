/** 6.5.1: identifiers and generic selection. */

import { CONST, pointerTo, type Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Place } from "../../core/terms.js";
import { headerDeclaring } from "../../library/index.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, qualified, unqualified } from "../compatibility.js";
import type { Context } from "../context.js";
import { typeOfName } from "../declarations/declarators.js";
import { builtinFormOfLibraryFunction, noteUseInInlineFunction } from "../declarations/linkage.js";
import { type At, earlier, invalid, recover, Unsupported } from "../failures.js";
import { isSystemName } from "../linking/system-names.js";
import { constant, type Operand } from "../operands.js";
import { quoted } from "../type-names.js";
import { isComplete, isVariablyModified } from "../type-properties.js";
import { undeclared } from "../undeclared.js";
import { operand } from "./index.js";
import { encodedText, stringEntity } from "./literals.js";

/** 6.5.1p2. */
export function identifier(cx: Context, node: Syntax.Identifier, called = false): Operand {
  const { name, location } = node;
  const binding = cx.scopes.ordinary.lookUp(name);
  switch (binding?.kind) {
    case "variable":
      return { kind: "local", type: binding.variable.type, location, variable: binding.variable };
    case "entity": {
      const { entity } = binding;
      if (entity.linkage === "internal") noteUseInInlineFunction(cx, `refers to the static \`${name}\``, node);
      if (name === "setjmp" && entity.fromHeader && !called) {
        cx.undefinedText(undefinedBehaviour("suppressed-macro", { name }), node);
      }
      return cx.refer(entity, binding.type, location);
    }
    case "enumerator":
      return constant(binding.type, binding.value, location);
    case "typedef":
      throw invalid(`\`${name}\` names a type, where an expression is needed`, node, "6.5.1p2");
    case "failed":
      throw binding.failure;
    case undefined:
      if (name === "__func__" || name === "__FUNCTION__" || name === "__PRETTY_FUNCTION__") {
        return functionName(cx, node);
      }
      refuseSystemName(cx, node, false);
      return builtinFormOfLibraryFunction(cx, node) ?? undeclared(cx, node, false);
  }
}

/** An undeclared name is unsupported, rather than wrong, when a real system's headers would have declared it. */
export function refuseSystemName(cx: Context, { name, location }: Syntax.Identifier, called: boolean): void {
  const wellKnown = called && isSystemName(name, cx.dialect) && !headerDeclaring(name);
  if (wellKnown || cx.systemHeaders.some(({ names }) => names?.test(name)))
    throw new Unsupported(`\`${name}\``, location);
}

/** 6.4.2.2p1. */
export function functionName(cx: Context, at: At): Place {
  const current = cx.here.function;
  if (!current) cx.tolerate("`__func__` is not declared outside a function", at, "6.4.2.2p1");
  let entity = current?.name;
  if (!entity) {
    entity = stringEntity(cx, encodedText(cx, current?.entity?.name ?? ""), at.location);
    entity.type = qualified(entity.type, CONST);
    Object.assign(entity.object, { name: "__func__", storage: "static", type: entity.type });
    if (current) current.name = entity;
  }
  return cx.refer(entity, entity.type, at.location);
}

/** The type that an operand would have after 6.3.2.1p2-4. */
export function convertedType(cx: Context, { type }: Operand): Type {
  if (type.kind === "array") return pointerTo(type.element, cx.target);
  return type.kind === "function" ? pointerTo(type, cx.target) : unqualified(type);
}

/** Checks an operand that a selection leaves out. It does no harm that it is unsupported. */
export function checkUnselected(cx: Context, node: Syntax.Expression): void {
  const skip = (): null => null;
  cx.mentioning(() => recover(cx, (): Operand | null => operand(cx, node), skip));
}

/** 6.5.1.1. */
export function genericSelection(cx: Context, node: Syntax.GenericSelection): Operand {
  const { controlling } = node;
  const controllingType = cx.mentioning(() =>
    controlling.kind === "type-name" ? typeOfName(cx, controlling).type : convertedType(cx, operand(cx, controlling)),
  );
  const seen: { readonly type: Type; readonly at: At }[] = [];
  let selected: Syntax.GenericAssociation | undefined;
  let otherwise: Syntax.GenericAssociation | undefined;
  for (const association of node.associations) {
    const at = association.type;
    if (!at) {
      if (otherwise) cx.error("a generic selection has two `default` associations", association, "6.5.1.1p2");
      otherwise = association;
      continue;
    }
    // No expression that is supported has a type that is not.
    const type = recover(
      cx,
      (): Type | null => typeOfName(cx, at).type,
      () => null,
    );
    if (!type) continue;
    if (!isComplete(type) || isVariablyModified(type)) {
      cx.error(
        `a generic association needs a complete object type of constant size, not ${quoted(type)}`,
        at,
        "6.5.1.1p2",
      );
    }
    const same = seen.find((other) => compatible(other.type, type));
    if (same && !at.bundled) {
      const notes = earlier(same.at, "the other association is here");
      cx.error(`two generic associations are compatible with ${quoted(type)}`, at, "6.5.1.1p2", notes);
    }
    seen.push({ type, at });
    if (!compatible(type, controllingType)) continue;
    if (selected && !same && !at.bundled)
      cx.error(`two generic associations match ${quoted(controllingType)}`, at, "6.5.1.1p2");
    selected ??= association;
  }
  selected ??= otherwise;
  if (!selected) throw invalid(`no generic association matches ${quoted(controllingType)}`, controlling, "6.5.1.1p2");
  for (const association of node.associations) if (association !== selected) checkUnselected(cx, association.value);
  return operand(cx, selected.value);
}

/** 6.7: declarations; 6.7.8: type definitions; 6.7.10: static assertions. */

import { CONST, type Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expression, Statement } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { identical, qualified } from "../compatibility.js";
import { integerConstant } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { withFullWidth } from "../conversions.js";
import { recordDeclared } from "../expressions/has-attribute.js";
import { value } from "../expressions/index.js";
import { textOf } from "../expressions/literals.js";
import { earlier, type Failure, invalid, recover, standIn, Unsupported } from "../failures.js";
import { quoted } from "../type-names.js";
import { isVariablyModified } from "../type-properties.js";
import { attributesOf, readAttributes, type Traits, withDeclarationTraits, withTypeTraits } from "./attributes.js";
import { derive } from "./declarators.js";
import { declareFunction, declareUnsupported } from "./linkage.js";
import { declareFailed, declareOnce } from "./names.js";
import { declareObject } from "./objects.js";
import { declarationSpecifiers, forbidSpecifiers, type Specifiers } from "./specifiers.js";

/** One declarator with all that its declaration says of it. */
export interface Declared {
  readonly name: Syntax.Identifier;
  readonly type: Type;
  readonly specifiers: Specifiers;
  readonly traits: Traits;
  readonly asmLabel: string | null;
}

export function evaluate(expression: Expression): Statement {
  return { kind: "evaluate", location: expression.location, expression };
}

/** Adds to `out` what happens when the declaration is reached. */
export function declaration(cx: Context, node: Syntax.Declaration, out: Statement[]): void {
  if (node.extension && !cx.here.extension) {
    cx.within({ extension: true }, () => declaration(cx, node, out));
    return;
  }
  if (isAttributeDeclaration(node)) return;
  const abandon = (declarators: readonly Syntax.InitDeclarator[], failure: Failure): void => {
    const storage = node.specifiers.storageClasses.map(({ name }) => name);
    const inert = storage.includes("typedef") || storage.includes("extern") || declarators.length === 0;
    for (const { declarator } of declarators) {
      if (
        !inert &&
        !cx.inBlock &&
        failure instanceof Unsupported &&
        declarator.derivations.at(-1)?.kind !== "function"
      ) {
        declareUnsupported(cx, declarator, node.specifiers, failure);
      }
      declareFailed(cx, declarator.name, failure);
    }
    if (!inert || hasLengths(declarators)) out.push(evaluate(standIn(failure, cx.types.void, node)));
  };
  const declareAll = (): void => {
    const repeats = node.declarators.length === 0 && repeatsTag(cx, node.specifiers);
    const specifiers = declarationSpecifiers(cx, node.specifiers, node.declarators.length === 0);
    out.push(...specifiers.effects.map(evaluate));
    if (node.declarators.length === 0) checkDeclaresSomething(cx, node, specifiers, repeats);
    for (const each of node.declarators) {
      recover(
        cx,
        () => initDeclarator(cx, node, specifiers, each, out),
        (failure) => abandon([each], failure),
      );
    }
  };
  recover(cx, declareAll, (failure) => abandon(node.declarators, failure));
}

/** C23 6.7p1: attributes and nothing else. */
function isAttributeDeclaration({ specifiers, declarators }: Syntax.Declaration): boolean {
  const { storageClasses, typeSpecifiers, qualifiers, functionSpecifiers, alignments } = specifiers;
  const parts = [declarators, storageClasses, typeSpecifiers, qualifiers, functionSpecifiers, alignments];
  return parts.every(({ length }) => length === 0);
}

function hasLengths(declarators: readonly Syntax.InitDeclarator[]): boolean {
  return declarators.some(({ declarator }) =>
    declarator.derivations.some((each) => each.kind === "array" && each.size),
  );
}

/** 6.7.2.3p7, 6.7.2.3p9: with anything beside it, a visible tag is not declared again. */
function repeatsTag(cx: Context, { typeSpecifiers: [type], qualifiers, storageClasses }: Syntax.Specifiers): boolean {
  if (type?.kind !== "struct" && type?.kind !== "union" && type?.kind !== "enum") return false;
  const content = type.kind === "enum" ? type.enumerators : type.members;
  if (content || !type.tag || qualifiers.length + storageClasses.length === 0) return false;
  return cx.scopes.tags.lookUp(type.tag.name) !== undefined;
}

/** 6.7p2. */
function checkDeclaresSomething(cx: Context, node: Syntax.Declaration, specifiers: Specifiers, repeats: boolean): void {
  const [type] = node.specifiers.typeSpecifiers;
  const tagged = type?.kind === "struct" || type?.kind === "union" || type?.kind === "enum";
  if (!tagged || repeats || !(type.tag || type.kind === "enum"))
    cx.tolerate("this declaration declares nothing", node, "6.7p2");
  forbidSpecifiers(cx, specifiers, "a declaration without a declarator", node, true);
  if (!cx.inBlock) checkFileScopeStorage(cx, specifiers, node);
}

/** 6.9p2. */
export function checkFileScopeStorage(cx: Context, { storage }: Specifiers, at: Syntax.Node): void {
  if (storage === "auto" || storage === "register")
    cx.error(`\`${storage}\` is allowed only inside a function`, at, "6.9p2");
}

function initDeclarator(
  cx: Context,
  parent: Syntax.Declaration,
  specifiers: Specifiers,
  node: Syntax.InitDeclarator,
  out: Statement[],
): void {
  const { declarator, initializer } = node;
  const { name } = declarator;
  if (!name) throw invalid("this declaration has no name", node, "6.7p2");
  const attributes = attributesOf(parent.specifiers, declarator, node.attributes);
  const traits = readAttributes(cx, attributes);
  const effects: Expression[] = [];
  const source = specifiers.inferred ? inferringValue(cx, parent, node) : null;
  let type = source
    ? qualified(withFullWidth(source.type), specifiers.type.qualifiers)
    : derive(cx, specifiers.type, declarator.derivations, effects);
  out.push(...effects.map(evaluate));
  if (specifiers.constexpr && type.kind !== "function") type = qualified(type, CONST);
  const asmLabel = node.asmLabel && textOf(cx, node.asmLabel);
  const declared = { name, type, specifiers, traits, asmLabel };

  if (!cx.inBlock) {
    if (specifiers.storage === "register" && asmLabel !== null)
      throw new Unsupported("a global register variable", name.location);
    checkFileScopeStorage(cx, specifiers, name);
  }
  if (specifiers.storage !== "typedef" && type.kind !== "function") {
    declareObject(
      cx,
      { ...declared, type: withDeclarationTraits(cx, type, traits) },
      source ? { kind: "value", value: source, location: source.location } : initializer,
      out,
    );
  } else if (initializer) {
    throw invalid(`\`${name.name}\` is not an object, so it cannot have an initializer`, initializer, "6.7.9p3");
  } else if (specifiers.storage === "typedef") declareTypedef(cx, declared);
  else if (cx.inBlock && specifiers.storage !== null && specifiers.storage !== "extern") {
    cx.undefinedText(
      undefinedBehaviour("block-scope-function-storage", { name: name.name, storage: specifiers.storage }),
      name,
    );
    declareFunction(cx, { ...declared, specifiers: { ...specifiers, storage: null } }, false);
  } else declareFunction(cx, declared, false);
  recordDeclared(cx, name, attributes);
  if (isVariablyModified(type)) beginVariableScope(cx, name);
}

/** 6.8.6.1p1: no jump may pass the declaration of this name, since that sets the lengths of its type. */
export function beginVariableScope(cx: Context, { name, location }: Syntax.Identifier): void {
  const barrier = {
    what: `the scope of \`${name}\`, whose type is variably modified`,
    location,
    outer: cx.here.barrier,
  };
  cx.here = { ...cx.here, barrier };
}

/** C23's `auto`, and GNU `__auto_type`. */
function inferringValue(cx: Context, parent: Syntax.Declaration, node: Syntax.InitDeclarator): Expression {
  let { initializer } = node;
  if (initializer?.kind === "initializer-list" && initializer.items.length === 1)
    initializer = initializer.items[0].initializer;
  if (
    !initializer ||
    initializer.kind === "initializer-list" ||
    node.declarator.derivations.length > 0 ||
    parent.declarators.length > 1
  ) {
    throw invalid(
      "to infer its type, a declaration needs one plain name and an expression to initialize it",
      node,
      "6.7.2p2",
    );
  }
  return value(cx, initializer);
}

/** 6.7.8, 6.7p3. */
function declareTypedef(cx: Context, { name, type: written, specifiers, traits }: Declared): void {
  forbidSpecifiers(cx, specifiers, "a typedef", name);
  const type = { ...withTypeTraits(cx, written, traits), alias: name.name };
  const other = cx.scopes.ordinary.inCurrentScope(name.name);
  const binding = { kind: "typedef" as const, type, location: name.location };
  if (other?.kind !== "typedef") declareOnce(cx, name, binding);
  else if (!identical(other.type, type) || isVariablyModified(type)) {
    const types = `${quoted({ ...written, alias: undefined })}, but was ${quoted({ ...other.type, alias: undefined })}`;
    throw invalid(`the typedef \`${name.name}\` is redefined as ${types}`, name, "6.7p3", earlier(other));
  } else if (other.location.file === name.location.file) cx.since(2011, "repeating a typedef", name, "6.7p3");
}

/** 6.7.10. */
export function staticAssertion(cx: Context, node: Syntax.StaticAssertion): void {
  cx.since(2011, "`_Static_assert`", node);
  if (integerConstant(cx, node.condition, "staticAssertion", "6.7.10p3").value !== 0) return;
  cx.error(`the static assertion fails${node.message ? `: ${textOf(cx, node.message)}` : ""}`, node, "6.7.10p2");
}

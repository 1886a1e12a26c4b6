/** 6.7.2.1: structure and union specifiers. */

import {
  ATOMIC,
  isVariableRecord,
  type RecordDefinition,
  type RecordType,
  type Type,
} from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible } from "../compatibility.js";
import { integerConstant } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { recordAttributes } from "../expressions/has-attribute.js";
import { type At, earlier, invalid, recover, Unsupported } from "../failures.js";
import { type Field, layOutRecord } from "../layout.js";
import { quoted } from "../type-names.js";
import {
  hasFlexibleMember,
  isComplete,
  isFlexible,
  isVariablyModified,
  leadsToRestricted,
  membersOf,
  namedMembers,
} from "../type-properties.js";
import { attributesOf, readAttributes, withDeclarationTraits } from "./attributes.js";
import { beginVariableScope, staticAssertion } from "./declarations.js";
import { checkSize, derive } from "./declarators.js";
import { pragma } from "./pragmas.js";
import { declarationSpecifiers, requestedAlignment, type Specifiers } from "./specifiers.js";
import { adviceOnTag, declareTag, failTag, unitOfTag, visibleTag } from "./tags.js";

type DeclaredField = Field & { readonly at: At; readonly attributes?: Syntax.Attributes };

/** Adds to `effects` what sets the lengths in the types of its members. */
export function recordSpecifier(
  cx: Context,
  node: Syntax.StructOrUnionSpecifier,
  declaresTag: boolean,
  effects: Expression[],
): RecordType {
  const { kind: keyword, tag: name, members } = node;
  const visible = visibleTag(cx, keyword, name, declaresTag || members !== null);
  const previous = visible?.type as RecordType | undefined;
  if (previous && !members) return previous;
  if (name && !members && !declaresTag && cx.systemHeaders.some(({ tags }) => tags?.test(name.name)))
    throw new Unsupported(`\`${keyword} ${name.name}\``, node.location);
  const repeats = previous && (isComplete(previous) || cx.recordsBeingDefined.has(previous.definition));
  const fresh: RecordDefinition = { keyword, tag: name?.name ?? null, unit: unitOfTag(cx, name), layout: null };
  let type: RecordType = previous && !repeats ? previous : { kind: "record", definition: fresh, qualifiers: 0 };
  const { location } = name ?? node;
  if (!previous) declareTag(cx, name, { kind: keyword, type, location });
  if (!members) return type;

  const { definition } = type;
  cx.recordsBeingDefined.add(definition);
  const define = (): void => {
    const traits = readAttributes(cx, node.attributes);
    const fields = declareMembers(cx, node, members, effects).map((field) =>
      traits.packed ? { ...field, packed: true } : field,
    );
    const packing = { aligned: traits.aligned ?? 0, limit: cx.packing[cx.packing.length - 1].limit };
    const target = traits.bitFields ? { ...cx.target, bitFields: traits.bitFields } : cx.target;
    definition.layout = layOutRecord(keyword, fields, packing, target);
    checkSize(cx, type, node);
    if (isVariableRecord(type)) checkVariableRecord(cx, type, node, repeats === true);
    recordAttributes(cx, definition, node.attributes);
    for (const { name, attributes = [] } of fields) {
      const path = name !== null && attributes.length > 0 && namedMembers(type).get(name);
      if (path) recordAttributes(cx, path[0].member, attributes);
    }
    if (traits.transparentUnion) cx.transparentUnions.add(definition);
    if (traits.mayAlias) type = { ...type, mayAlias: true };
  };
  recover(cx, define, (failure) => failTag(cx, name, failure));
  cx.recordsBeingDefined.delete(definition);
  if (visible && repeats) {
    if (previous.definition.layout && compatible(previous, type)) return previous;
    throw invalid(`${quoted(type)} is defined twice`, name ?? node, "6.7.2.3p1", earlier(visible));
  }
  if (name) cx.scopes.tags.declare(name.name, { kind: keyword, type, location });
  return type;
}

function declareMembers(
  cx: Context,
  node: Syntax.StructOrUnionSpecifier,
  members: NonNullable<Syntax.StructOrUnionSpecifier["members"]>,
  effects: Expression[],
): DeclaredField[] {
  const fields: DeclaredField[] = [];
  for (const member of members) {
    if (member.kind === "static-assertion") staticAssertion(cx, member);
    else if (member.kind === "pragma") pragma(cx, member, false);
    else if (!member.extension) memberDeclaration(cx, member, fields, effects);
    else cx.within({ extension: true }, () => memberDeclaration(cx, member, fields, effects));
  }
  const names = new Map<string, At>();
  fields.forEach(({ name, type, at }, index) => {
    if (isFlexible(type)) checkFlexible(cx, node.kind, index === fields.length - 1, names.size > 0, at);
    else if (node.kind === "struct" && hasFlexibleMember(type)) {
      cx.extension(
        `${quoted(type)} has a flexible array member, so it cannot be a member of a structure`,
        at,
        "6.7.2.1p3",
      );
    }
    for (const each of name !== null ? [name] : type.kind === "record" ? namedMembers(type).keys() : []) {
      const other = names.get(each);
      if (other) cx.error(`the member \`${each}\` is declared twice`, at, "6.7p3", earlier(other));
      names.set(each, at);
    }
  });
  if (names.size === 0)
    cx.undefinedButForExtension(undefinedBehaviour("no-named-members", { keyword: node.kind }), node);
  return fields;
}

/** GNU: refuses the records of variable size that have no meaning here. */
function checkVariableRecord(
  cx: Context,
  type: RecordType,
  node: Syntax.StructOrUnionSpecifier,
  repeats: boolean,
): void {
  const refuse = (construct: string): Unsupported => new Unsupported(construct, node.location);
  if (membersOf(type).some(({ floats, bitField }) => floats && bitField))
    throw refuse("a bit-field after a member of variable size");
  if (leadsToRestricted(type)) throw refuse("`restrict` in a structure or union of variable size");
  if (repeats && cx.dialect.year >= 2023) throw refuse("a second definition of a structure or union of variable size");
  if (node.tag) cx.variableTags++;
}

/** 6.7.2.1p3, 6.7.2.1p18. */
function checkFlexible(cx: Context, keyword: string, last: boolean, follows: boolean, at: At): void {
  cx.since(1999, "a flexible array member", at);
  if (keyword === "union") cx.error("a union cannot have a flexible array member", at, "6.7.2.1p3");
  else if (!last) cx.error("a flexible array member must be the last member", at, "6.7.2.1p3");
  else if (!follows) cx.error("a flexible array member must follow another named member", at, "6.7.2.1p3");
}

function memberDeclaration(
  cx: Context,
  node: Syntax.MemberDeclaration,
  fields: DeclaredField[],
  effects: Expression[],
): void {
  const specifiers = declarationSpecifiers(cx, node.specifiers);
  effects.push(...specifiers.effects);
  const [misplaced] = [...node.specifiers.storageClasses, ...node.specifiers.functionSpecifiers];
  if (misplaced) cx.error(`a member cannot be \`${misplaced.name}\``, misplaced, "6.7.2.1p1");
  for (const declarator of node.declarators) fields.push(memberDeclarator(cx, node, specifiers, declarator, effects));
  if (node.declarators.length > 0) return;
  const [written] = node.specifiers.typeSpecifiers;
  if ((written?.kind !== "struct" && written?.kind !== "union") || written.tag) {
    cx.tolerate("this declaration declares no member", node, "6.7.2.1p2");
    return;
  }
  cx.since(2011, `an anonymous ${written.kind}`, node, "6.7.2.1p2");
  const { type } = specifiers;
  const aligned = requestedAlignment(cx, specifiers, type, undefined, node);
  fields.push({ name: null, type, width: null, packed: false, aligned, at: node });
}

function memberDeclarator(
  cx: Context,
  parent: Syntax.MemberDeclaration,
  specifiers: Specifiers,
  node: Syntax.MemberDeclarator,
  effects: Expression[],
): DeclaredField {
  const { declarator } = node;
  const name = declarator.name?.name ?? null;
  const at = declarator.name ?? node;
  const attributes = attributesOf(parent.specifiers, declarator, node.attributes);
  const traits = readAttributes(cx, attributes);
  const type = withDeclarationTraits(cx, derive(cx, specifiers.type, declarator.derivations, effects), traits);
  const member = name === null ? "a member" : `the member \`${name}\``;
  if (type.kind === "function") throw invalid(`${member} cannot be a function`, at, "6.7.2.1p3");
  if (!isComplete(type) && type.kind !== "array")
    throw invalid(`${member} has the incomplete type ${quoted(type)}${adviceOnTag(cx, type)}`, at, "6.7.2.1p3");
  if (isVariablyModified(type)) {
    cx.extension(`${member} has a variably modified type`, at, "6.7.6.2p2");
    if (cx.scopes.current.kind !== "block")
      throw new Unsupported("a member of variably modified type outside a block", at.location);
    if (declarator.name) beginVariableScope(cx, declarator.name);
  }
  const width = node.width && bitFieldWidth(cx, node.width, type, name, at);
  if (width !== null && specifiers.hasAlignas) cx.error("a bit-field cannot have `_Alignas`", at, "6.7.5p2");
  const aligned = requestedAlignment(cx, specifiers, type, traits.aligned, at);
  return { name, type, width, packed: traits.packed === true, aligned, at, attributes };
}

/** 6.7.2.1p4-5. As in GCC, any integer type will do. */
function bitFieldWidth(cx: Context, node: Syntax.Expression, type: Type, name: string | null, at: At): number {
  if (type.kind !== "integer" || type.qualifiers & ATOMIC)
    throw invalid(`a bit-field cannot have the type ${quoted(type)}`, at, "6.7.2.1p5");
  const width = Number(integerConstant(cx, node, "bitFieldWidth", "6.7.2.1p4").value);
  if (width < 0) throw invalid("the width of a bit-field cannot be negative", node, "6.7.2.1p4");
  if (width > type.width)
    throw invalid(`a bit-field of type ${quoted(type)} cannot be ${width} bits wide`, node, "6.7.2.1p4");
  if (width === 0 && name !== null) throw invalid("a bit-field of width 0 cannot have a name", at, "6.7.2.1p4");
  return width;
}

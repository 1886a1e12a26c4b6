/** 6.7.1 to 6.7.5: storage-class specifiers, type specifiers, qualifiers, function and alignment specifiers. */

import { integerType } from "../../../memory-model/basic-types.js";
import {
  ATOMIC,
  alignmentOf,
  constantSize,
  type IntegerType,
  isVariableRecord,
  RESTRICT,
  type RealType,
  type Type,
} from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expression } from "../../core/terms.js";
import { bitPreciseType } from "../../syntax/literals.js";
import type * as Syntax from "../../syntax/tree.js";
import { qualified, qualifiersOf, unqualified } from "../compatibility.js";
import { integerConstant } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { withFullWidth } from "../conversions.js";
import { operand } from "../expressions/index.js";
import { floatingTypeOfRank } from "../expressions/literals.js";
import { type At, invalid, Reported, Unsupported } from "../failures.js";
import { designation } from "../operands.js";
import { QUALIFIERS, qualifierNames, quoted } from "../type-names.js";
import { isComplete, isVariablyModified } from "../type-properties.js";
import { validAlignment } from "./attributes.js";
import { typeOfName } from "./declarators.js";
import { enumSpecifier } from "./enumerations.js";
import { recordSpecifier } from "./records.js";

export interface Specifiers {
  readonly type: Type;
  /** The type is to be that of the initializer, as with C23's `auto`; `type` then holds only its qualifiers. */
  readonly inferred: boolean;
  readonly storage: "typedef" | "extern" | "static" | "auto" | "register" | null;
  readonly threadLocal: boolean;
  readonly constexpr: boolean;
  readonly inline: boolean;
  readonly noreturn: boolean;
  /** What `_Alignas` asks for, or 0. */
  readonly alignment: number;
  /** `_Alignas(0)` asks for nothing, but is still an alignment specifier. */
  readonly hasAlignas: boolean;
  /** What `typeof` must evaluate when the declaration is reached. */
  readonly effects: readonly Expression[];
}

const BITINT_MAXWIDTH = 65535;

function has<Name extends string>(keywords: readonly Syntax.Keyword<Name>[], name: Name): boolean {
  for (let index = 0; index < keywords.length; index++) if (keywords[index].name === name) return true;
  return false;
}

/** `alone` says that no declarator follows, as in `struct s;`. */
export function declarationSpecifiers(cx: Context, node: Syntax.Specifiers, alone = false): Specifiers {
  const { storageClasses, functionSpecifiers, alignments } = node;
  const first = node.typeSpecifiers.at(0);
  const infers = !first && cx.dialect.year >= 2023 && (has(storageClasses, "auto") || has(storageClasses, "constexpr"));
  const inferred = infers || (first?.kind === "keyword" && first.name === "__auto_type");
  const effects: Expression[] = [];
  const declaresTag = alone && node.qualifiers.length + node.storageClasses.length === 0;
  const base = inferred ? cx.types.int : specifiedType(cx, node, effects, declaresTag);
  const noreturn = has(functionSpecifiers, "_Noreturn");
  if (noreturn)
    for (const each of functionSpecifiers) if (each.name === "_Noreturn") cx.since(2011, "`_Noreturn`", each);
  return {
    type: inferred ? qualified(base, qualifierSet(node.qualifiers)) : withKeywords(cx, base, node.qualifiers),
    inferred,
    storage: storageClasses.length === 0 ? null : storageClass(cx, node, infers),
    threadLocal: has(storageClasses, "_Thread_local"),
    constexpr: has(storageClasses, "constexpr"),
    inline: has(functionSpecifiers, "inline"),
    noreturn,
    alignment: alignments.length === 0 ? 0 : Math.max(0, ...alignments.map((each) => alignmentSpecifier(cx, each))),
    hasAlignas: node.alignments.length > 0,
    effects,
  };
}

/** 6.7.1p2. */
function storageClass(cx: Context, { storageClasses }: Syntax.Specifiers, infers: boolean): Specifiers["storage"] {
  const goTogether = (a: Syntax.StorageClass, b: Syntax.StorageClass): boolean =>
    (a === "_Thread_local" && (b === "static" || b === "extern")) ||
    (a === "constexpr" && (b === "static" || b === "auto" || b === "register")) ||
    (a === "auto" && infers && b !== "auto" && b !== "typedef");
  let storage: Specifiers["storage"] = null;
  storageClasses.forEach((keyword, i) => {
    const { name } = keyword;
    const clash = storageClasses
      .slice(0, i)
      .find((other) => !goTogether(name, other.name) && !goTogether(other.name, name));
    if (clash) cx.error(`\`${name}\` cannot be combined with \`${clash.name}\``, keyword, "6.7.1p2");
    else if (name !== "_Thread_local" && name !== "constexpr" && !(name === "auto" && infers)) storage = name;
  });
  return storage;
}

export function qualifierSet(keywords: readonly Syntax.Keyword<Syntax.Qualifier>[]): number {
  return keywords.reduce((set, { name }) => set | QUALIFIERS[name], 0);
}

/** 6.7.3. */
export function withKeywords(cx: Context, type: Type, keywords: readonly Syntax.Keyword<Syntax.Qualifier>[]): Type {
  if (keywords.length === 0) return type;
  const [at] = keywords;
  const qualifiers = qualifierSet(keywords);
  if (new Set(keywords.map(({ name }) => name)).size < keywords.length || qualifiers & qualifiersOf(type)) {
    cx.since(1999, "repeating a qualifier", at, "6.7.3p5");
  }
  if (qualifiers & ATOMIC) requireAtomicable(cx, type, at, "6.7.3p3");
  let element = type;
  while (element.kind === "array") element = element.element;
  if (qualifiers & RESTRICT && (element.kind !== "pointer" || element.referenced.kind === "function")) {
    throw invalid(`only a pointer to an object can be \`restrict\`, not ${quoted(type)}`, at, "6.7.3p2");
  }
  if (qualifiers & ATOMIC) return qualified(atomic(cx, type), qualifiers);
  if (type.kind !== "function") return qualified(type, qualifiers);
  cx.undefinedByTheLetter(
    undefinedBehaviour("qualified-function-type", { qualifiers: qualifierNames(qualifiers) }),
    at,
  );
  return type;
}

/** As in GCC, an atomic type that one instruction can move is aligned to its size. */
function atomic(cx: Context, type: Type): Type {
  const size = isComplete(type) ? (constantSize(type) ?? 0) : 0;
  const atomicAlignment = [2, 4, 8, 16].includes(size) ? Math.min(size, cx.target.maxAlignment) : 0;
  return qualified(atomicAlignment > alignmentOf(type) ? { ...type, atomicAlignment } : type, ATOMIC);
}

function requireAtomicable(cx: Context, type: Type, at: At, clause: string): void {
  cx.since(2011, "`_Atomic`", at);
  if (isVariableRecord(type)) throw new Unsupported("an atomic structure or union of variable size", at.location);
  if (type.kind === "array" || type.kind === "function")
    throw invalid(`${quoted(type)} cannot be \`_Atomic\``, at, clause);
}

/** 6.7.5p3, 6.7.5p6. */
function alignmentSpecifier(cx: Context, node: Syntax.AlignmentSpecifier): number {
  cx.since(2011, "`_Alignas`", node);
  if (node.operand.kind !== "type-name") {
    return validAlignment(Number(integerConstant(cx, node.operand, "alignment", "6.7.5p3").value), node);
  }
  const { type } = typeOfName(cx, node.operand);
  if (!isComplete(type)) throw invalid(`${quoted(type)} has no alignment`, node, "6.5.3.4p1");
  return alignmentOf(type);
}

/** 6.7.5p4: the alignment that is asked of a declared object or member, or 0. */
export function requestedAlignment(
  cx: Context,
  { alignment }: Specifiers,
  type: Type,
  aligned: number | undefined,
  at: At,
): number {
  if (alignment !== 0 && alignment < alignmentOf(type)) {
    cx.error(`\`_Alignas\` cannot lower the alignment of ${quoted(type)} to ${alignment}`, at, "6.7.5p4");
  }
  return Math.max(alignment, aligned ?? 0);
}

/** 6.7.4p2, 6.7.5p2: specifiers that have no place on what is declared. */
export function forbidSpecifiers(cx: Context, specifiers: Specifiers, what: string, at: At, aligns = false): void {
  if (specifiers.inline || specifiers.noreturn) {
    cx.tolerate(`${what} cannot be \`${specifiers.inline ? "inline" : "_Noreturn"}\``, at, "6.7.4p2");
  }
  if (specifiers.hasAlignas && !aligns) cx.error(`${what} cannot have \`_Alignas\``, at, "6.7.5p2");
}

/** 6.7.2p2. */
function specifiedType(cx: Context, node: Syntax.Specifiers, effects: Expression[], declaresTag: boolean): Type {
  const { typeSpecifiers } = node;
  if (typeSpecifiers.length === 0) {
    if (cx.dialect.year >= 1999) cx.error("the type is missing; only -std=gnu89 takes it to be `int`", node, "6.7.2p2");
    return cx.types.int;
  }
  const only = typeSpecifiers.find(({ kind }) => kind !== "keyword" && kind !== "bit-int");
  if (!only) return keywordType(cx, node);
  if (typeSpecifiers.length > 1) {
    const hint =
      "members" in typeSpecifiers[0] || "enumerators" in typeSpecifiers[0] ? "; is a `;` missing after the `}`?" : "";
    throw invalid(`two types are specified in one declaration${hint}`, typeSpecifiers[1], "6.7.2p2");
  }
  switch (only.kind) {
    case "struct":
    case "union":
      return recordSpecifier(cx, only, declaresTag, effects);
    case "enum":
      return enumSpecifier(cx, only);
    case "atomic": {
      const named = typeOfName(cx, only.type);
      requireAtomicable(cx, named.type, only, "6.7.2.4p3");
      if (named.type.qualifiers) throw invalid(`${quoted(named.type)} is qualified already`, only, "6.7.2.4p3");
      effects.push(...named.effects);
      return atomic(cx, named.type);
    }
    case "typeof":
      return typeOf(cx, only, effects);
    case "typeof_unqual":
      return unqualified(typeOf(cx, only, effects));
    default:
      return typedefName(cx, only as Syntax.TypedefName);
  }
}

/** 6.7.8p3. */
function typedefName(cx: Context, node: Syntax.TypedefName): Type {
  const { name } = node;
  const binding = cx.scopes.ordinary.lookUp(name);
  if (binding?.kind === "failed") throw binding.failure;
  if (binding?.kind !== "typedef") {
    if (cx.failures > 0) throw new Reported();
    throw invalid(`\`${name}\` does not name a type`, node, "6.7.8p3");
  }
  const { type } = binding;
  const completed = type.kind === "integer" && type.enumeration && cx.enumerations.get(type.enumeration);
  if (!completed || (completed.signed === type.signed && completed.size === type.size)) return type;
  return qualified(completed, type.qualifiers);
}

/** C23: the operand is evaluated only if its type is variably modified. */
function typeOf(cx: Context, { operand: subject }: Syntax.TypeofSpecifier, effects: Expression[]): Type {
  const found = cx.unevaluated(
    (): { type: Type; effects: readonly Expression[] } => {
      if (subject.kind === "type-name") return typeOfName(cx, subject);
      const term = operand(cx, subject);
      if (term.kind === "member" && term.member.bitField)
        throw invalid("`typeof` cannot be applied to a bit-field", subject);
      const inert = term.kind === "local" || term.kind === "static";
      return { type: withFullWidth(term.type), effects: inert ? [] : [designation(cx, term)] };
    },
    ({ type }) => isVariablyModified(type),
  );
  if (isVariablyModified(found.type)) effects.push(...found.effects);
  return found.type;
}

/** 6.7.2p2: the multisets of keywords. */
function keywordType(cx: Context, node: Syntax.Specifiers): Type {
  const sole = node.typeSpecifiers.length === 1 ? node.typeSpecifiers[0] : null;
  if (sole?.kind === "keyword" && (sole.name === "int" || sole.name === "void" || sole.name === "char"))
    return cx.types[sole.name];
  const names = node.typeSpecifiers.map((each) => (each.kind === "keyword" ? each.name : "_BitInt"));
  const [at] = node.typeSpecifiers;
  const lacking = names.find((name) => /^_(?:Decimal|Float16|Imaginary)/.test(name));
  if (lacking) throw new Unsupported(`the type \`${lacking}\``, at.location);
  const rest: string[] = [...names];
  const take = (name: string): boolean => rest.includes(name) && rest.splice(rest.indexOf(name), 1).length > 0;
  const complex = take("_Complex");
  const signed = take("signed") ? true : take("unsigned") ? false : null;
  if (rest.length > 1 && rest.every((name) => name === "int" || name === "short" || name === "long")) take("int");
  const core = rest.sort().join(" ") || (complex && signed === null ? "double" : "int");
  const type = core === "void" && names.length === 1 ? cx.types.void : realType(cx, core, signed, node);
  if (!type || (complex && core === "_Bool")) throw invalid(`\`${names.join(" ")}\` is not a type`, at, "6.7.2p2");
  if (!complex || type.kind === "void") return type;
  cx.since(1999, "`_Complex`", at);
  if (type.kind === "integer" || names.length === 1)
    cx.extension(`\`${names.join(" ")}\` is a GNU extension`, at, "6.7.2p2");
  return { kind: "complex", real: type, qualifiers: 0 };
}

const FLOATING_KEYWORDS: ReadonlyMap<string, "float" | "double" | "long double" | "_Float128"> = new Map([
  ["float", "float"],
  ["double", "double"],
  ["double long", "long double"],
  ["_Float32", "float"],
  ["_Float64", "double"],
  ["_Float32x", "double"],
  ["_Float64x", "long double"],
  ["__float80", "long double"],
  ["_Float128", "_Float128"],
]);

function realType(cx: Context, core: string, signed: boolean | null, node: Syntax.Specifiers): RealType | undefined {
  const { types, target } = cx;
  const [at] = node.typeSpecifiers;
  switch (core) {
    case "char":
      return signed === null ? types.char : types[signed ? "signed char" : "unsigned char"];
    case "short":
    case "int":
    case "long":
    case "long long":
      if (core === "long long") cx.since(1999, "`long long`", at);
      return signed === false ? types[`unsigned ${core}`] : types[core];
    case "__int128":
      if (!target.int128) throw invalid(`\`__int128\` does not exist on ${target.name}`, at, "6.7.2p2");
      cx.extension("`__int128` is a GNU extension", at, "6.7.2p2");
      return integerType("__int128", signed !== false, target.int128);
    case "_BitInt":
      return bitPrecise(
        cx,
        node.typeSpecifiers.find((each) => each.kind === "bit-int") as Syntax.BitIntSpecifier,
        signed !== false,
      );
    case "_Bool":
      cx.since(1999, "`_Bool`", at);
      return signed === null ? types.bool : undefined;
    default: {
      const rank = FLOATING_KEYWORDS.get(core);
      if (rank && core.startsWith("_F")) cx.since(2023, `\`${core}\``, at);
      return rank && signed === null ? floatingTypeOfRank(cx, rank) : undefined;
    }
  }
}

/** C23's `_BitInt`. */
function bitPrecise(cx: Context, node: Syntax.BitIntSpecifier, signed: boolean): IntegerType {
  cx.since(2023, "`_BitInt`", node);
  const width = Number(integerConstant(cx, node.width, "bitIntWidth", "6.7.2p2").value);
  const least = signed ? 2 : 1;
  if (width < least || width > BITINT_MAXWIDTH) {
    throw invalid(`the width of this \`_BitInt\` must be from ${least} to ${BITINT_MAXWIDTH}`, node, "6.7.2p2");
  }
  return bitPreciseType(width, signed, cx.target);
}

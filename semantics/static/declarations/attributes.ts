/** GNU attributes and C23's `[[...]]`. Those that cannot change what a program does are ignored. */

import { integerType } from "../../../memory-model/basic-types.js";
import type { Target } from "../../../memory-model/target.js";
import type { Nonnull, RealType, Type } from "../../../memory-model/types.js";
import { joinNonnull } from "../../../memory-model/types.js";
import type * as Syntax from "../../syntax/tree.js";
import { integerConstant } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { floatingTypeOfRank, textOf } from "../expressions/literals.js";
import { type At, invalid, Unsupported } from "../failures.js";
import { quoted } from "../type-names.js";

export interface Traits {
  packed?: boolean;
  aligned?: number;
  mode?: Syntax.Identifier;
  mayAlias?: boolean;
  transparentUnion?: boolean;
  bitFields?: Target["bitFields"];
  cleanup?: Syntax.Identifier;
  constructorPriority?: number;
  destructorPriority?: number;
  alias?: string;
  weak?: boolean;
  visibility?: string;
  noreturn?: boolean;
  nonnull?: Nonnull;
  gnuInline?: boolean;
  alwaysInline?: boolean;
}

const DEFAULT_PRIORITY = 65536;
const GREATEST_ALIGNMENT = 2 ** 28;
const FLAGS: ReadonlyMap<string, Traits> = new Map([
  ["packed", { packed: true }],
  ["may_alias", { mayAlias: true }],
  ["transparent_union", { transparentUnion: true }],
  ["ms_struct", { bitFields: "microsoft" }],
  ["weak", { weak: true }],
  ["common", { weak: true }],
  ["noreturn", { noreturn: true }],
  ["_Noreturn", { noreturn: true }],
  ["gnu_inline", { gnuInline: true }],
  ["always_inline", { alwaysInline: true }],
]);

export function readAttributes(cx: Context, attributes: Syntax.Attributes): Traits {
  const traits: Traits = {};
  for (const attribute of attributes) {
    if (attribute.prefix === null || attribute.prefix === "gnu") readAttribute(cx, attribute, traits);
  }
  return traits;
}

function readAttribute(cx: Context, attribute: Syntax.Attribute, traits: Traits): void {
  const { name } = attribute;
  const argument: Syntax.Expression | Syntax.TypeName | undefined = attribute.arguments[0];
  const needs = (what: string): Error => invalid(`the attribute \`${name}\` needs ${what}`, attribute);
  const integer = (given: Syntax.Expression | Syntax.TypeName): number => {
    if (given.kind === "type-name") throw needs("an integer");
    return Number(integerConstant(cx, given, { kind: "attribute-argument", name }, "6.6p6").value);
  };
  const number = (otherwise: number): number => (argument ? integer(argument) : otherwise);
  switch (name) {
    case "aligned":
      traits.aligned = Math.max(traits.aligned ?? 0, validAlignment(number(cx.target.maxAlignment), attribute));
      break;
    case "constructor":
    case "destructor":
      traits[`${name}Priority`] = number(DEFAULT_PRIORITY);
      break;
    case "nonnull":
    case "returns_nonnull": {
      const result = name === "returns_nonnull";
      const positions = result ? [] : attribute.arguments.map(integer);
      traits.nonnull = joinNonnull(traits.nonnull, { every: !result && !argument, positions, result });
      break;
    }
    case "mode":
    case "cleanup":
      if (argument?.kind !== "identifier") throw needs("a name");
      traits[name] = argument;
      break;
    case "alias":
    case "weakref":
      if (argument?.kind === "string") traits.alias = textOf(cx, argument);
      else if (name === "alias") throw needs("a string");
      if (name === "weakref") traits.weak = true;
      break;
    case "visibility":
      if (argument?.kind === "string") traits.visibility = textOf(cx, argument);
      break;
    case "gcc_struct":
      if (cx.target.bitFields === "microsoft") traits.bitFields = "system-v";
      break;
    case "vector_size":
    case "ext_vector_type":
      throw new Unsupported("vector types", attribute.location);
    case "ifunc":
    case "scalar_storage_order":
      throw new Unsupported(`the attribute \`${name}\``, attribute.location);
    default:
      Object.assign(traits, FLAGS.get(name));
  }
}

/** 6.7.5p3. Zero asks for nothing. */
export function validAlignment(alignment: number, at: At): number {
  if (alignment === 0 || (Number.isInteger(Math.log2(alignment)) && alignment <= GREATEST_ALIGNMENT)) return alignment;
  throw invalid(`${alignment} is not a valid alignment: it must be a power of two, at most 2^28`, at, "6.7.5p3");
}

/** What attributes do to the type of anything that is declared. */
export function withDeclarationTraits(cx: Context, type: Type, traits: Traits): Type {
  return withNonnull(withMode(cx, type, traits), traits);
}

/** It belongs to the type of a function, even when it is written on a pointer to one. Anywhere else it is ignored. */
function withNonnull(type: Type, { nonnull }: Traits): Type {
  if (!nonnull) return type;
  if (type.kind === "function") return { ...type, nonnull: joinNonnull(type.nonnull, nonnull) };
  if (type.kind !== "pointer" || type.referenced.kind !== "function") return type;
  return { ...type, referenced: withNonnull(type.referenced, { nonnull }) };
}

/** The type of that size that `mode` asks for. */
export function withMode(cx: Context, type: Type, { mode }: Traits): Type {
  if (!mode || type.kind === "pointer") return type;
  const name = mode.name.replace(/^__(.*)__$/, "$1");
  if (name.startsWith("V")) throw new Unsupported("vector types", mode.location);
  const { qualifiers } = type;
  const real = type.kind === "integer" ? integerOfMode(cx, name, type.signed) : floatingOfMode(cx, name, type);
  if (!real) throw new Unsupported(`the mode \`${name}\` for ${quoted(type)}`, mode.location);
  return type.kind === "complex" ? { kind: "complex", real, qualifiers } : { ...real, qualifiers };
}

function integerOfMode(cx: Context, mode: string, signed: boolean): RealType | undefined {
  const { pointer, int128 } = cx.target;
  const sizes: Record<string, number> = {
    QI: 1,
    HI: 2,
    SI: 4,
    DI: 8,
    TI: 16,
    byte: 1,
    word: pointer.size,
    pointer: pointer.size,
  };
  if (sizes[mode] === int128?.size && int128) return integerType("__int128", signed, int128);
  const rank = (["int", "char", "short", "long", "long long"] as const).find(
    (each) => cx.types[each].size === sizes[mode],
  );
  return rank && integerType(rank, signed, cx.types[rank]);
}

function floatingOfMode(cx: Context, mode: string, type: Type): RealType | undefined {
  const letter = type.kind === "floating" ? "F" : type.kind === "complex" ? "C" : null;
  const format = { S: "binary32", D: "binary64", X: "x87", T: "binary128" }[mode[0]];
  const candidates = (["float", "double", "long double", "_Float128"] as const).map((rank) =>
    floatingTypeOfRank(cx, rank),
  );
  return mode.slice(1) === letter ? candidates.find((each) => each.format === format) : undefined;
}

/** What the attributes of a typedef or a type name do to its type. */
export function withTypeTraits(cx: Context, declared: Type, traits: Traits): Type {
  let type = withDeclarationTraits(cx, declared, traits);
  if (traits.aligned) type = { ...type, alignedAs: traits.aligned };
  if (traits.mayAlias) type = { ...type, mayAlias: true };
  if (traits.transparentUnion && type.kind === "record") cx.transparentUnions.add(type.definition);
  return type;
}

/** Every attribute that is written on one declared name. */
export function attributesOf(
  specifiers: Syntax.Specifiers,
  declarator: Syntax.Declarator,
  own: Syntax.Attributes = [],
): Syntax.Attributes {
  const joined = (a: Syntax.Attributes, b: Syntax.Attributes): Syntax.Attributes => (b.length > 0 ? a.concat(b) : a);
  let all = joined(specifiers.attributes, declarator.attributes);
  for (const { attributes } of declarator.derivations) all = joined(all, attributes);
  return joined(all, own);
}

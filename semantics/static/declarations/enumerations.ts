/** 6.7.2.2: enumeration specifiers. */
import type { EnumDefinition, IntegerType } from "../../../memory-model/types.js";
import { canonical, type Integer } from "../../../memory-model/values.js";
import { fits } from "../../arithmetic/index.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, unqualified } from "../compatibility.js";
import { integerConstant } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { type At, earlier, invalid, recover } from "../failures.js";
import { quoted } from "../type-names.js";
import { readAttributes, withMode } from "./attributes.js";
import { declareOnce } from "./names.js";
import { declarationSpecifiers } from "./specifiers.js";
import { declareTag, failTag, unitOfTag, visibleTag } from "./tags.js";

export function enumSpecifier(cx: Context, node: Syntax.EnumSpecifier): IntegerType {
  const { tag: name, enumerators } = node;
  const { location } = name ?? node;
  const fixed = node.underlyingType && fixedType(cx, node.underlyingType);
  const previous = visibleTag(cx, "enum", name, enumerators !== null || fixed !== null);
  const declared = previous?.type.enumeration;
  if (previous && fixed && !(declared?.constants && compatible(previous.type, fixed))) {
    throw invalid(
      `${quoted(previous.type)} was declared with another underlying type`,
      node,
      "6.7.2.3p1",
      earlier(previous),
    );
  }
  if (!enumerators && !fixed && !declared?.constants) {
    cx.extension(`\`enum ${name?.name}\` is used before it is defined`, node, "6.7.2.3p3");
  }
  if (previous && !enumerators) return previous.type;

  const repeats = (declared?.constants?.size ?? 0) > 0;
  const fresh = { tag: name?.name ?? null, unit: unitOfTag(cx, name), constants: fixed && new Map() };
  const enumeration: EnumDefinition = declared && !repeats ? declared : fresh;
  const provisional = { ...(fixed ?? cx.types["unsigned int"]), alias: undefined, enumeration };
  if (!previous) declareTag(cx, name, { kind: "enum", type: provisional, location });
  if (!enumerators) return provisional;

  const define = (): IntegerType => defineEnumeration(cx, node, enumerators, provisional, fixed !== null, repeats);
  const type = recover(cx, define, (failure) => {
    for (const each of enumerators) cx.scopes.ordinary.declare(each.name.name, { kind: "failed", failure, location });
    return failTag(cx, name, failure);
  });
  if (previous && repeats) {
    if (compatible(previous.type, type)) return previous.type;
    throw invalid(`${quoted(type)} is defined twice`, name ?? node, "6.7.2.3p1", earlier(previous));
  }
  if (name) cx.scopes.tags.declare(name.name, { kind: "enum", type, location });
  return type;
}

/** C23: the type after the colon. */
function fixedType(cx: Context, node: Syntax.Specifiers): IntegerType {
  const type = unqualified(declarationSpecifiers(cx, node).type);
  if (type.kind === "integer" && !type.enumeration && type.rank !== "_BitInt") return type;
  throw invalid(`${quoted(type)} cannot be the underlying type of an enumeration`, node, "6.7.2.2p4");
}

function defineEnumeration(
  cx: Context,
  node: Syntax.EnumSpecifier,
  enumerators: readonly Syntax.Enumerator[],
  provisional: IntegerType & { readonly enumeration: EnumDefinition },
  fixed: boolean,
  repeats: boolean,
): IntegerType {
  const { int } = cx.types;
  const constants = new Map<string, Integer>();
  let last: { value: Integer; type: IntegerType } = { value: -1, type: int };
  for (const { name, value: written } of enumerators) {
    if (written) last = integerConstant(cx, written, { kind: "enumerator", name: name.name }, "6.7.2.2p2");
    else last = { value: canonical(BigInt(last.value) + 1n), type: last.type };
    const { value } = last;
    const tooLarge = `the value ${value} of \`${name.name}\` does not fit`;
    if (fixed && !fits(value, provisional)) throw invalid(`${tooLarge} the enumeration's type`, name, "6.7.2.2p2");
    if (!fixed && !fits(value, int) && cx.dialect.year < 2023)
      cx.extension(`${tooLarge} an \`int\``, name, "6.7.2.2p2");
    const natural = fits(value, int) ? int : fits(value, last.type) ? last.type : typeHolding(cx, [value], false, name);
    last = { value, type: fixed ? provisional : natural };
    const binding = { kind: "enumerator" as const, ...last, location: name.location };
    if (repeats) cx.scopes.ordinary.declare(name.name, binding);
    else declareOnce(cx, name, binding);
    constants.set(name.name, value);
  }

  const { enumeration } = provisional;
  const values = [...constants.values()];
  const traits = readAttributes(cx, node.attributes);
  // The library is not built with `-fshort-enums`, so its own enumerations keep their size.
  const short = cx.dialect.variants?.includes("shortEnums") && !enumerators[0]?.name.bundled;
  const chosen = fixed
    ? provisional
    : withMode(cx, typeHolding(cx, values, Boolean(traits.packed || short), node), traits);
  const type = { ...(chosen as IntegerType), enumeration };
  enumeration.constants = constants;
  cx.enumerations.set(enumeration, type);
  // GCC gives the enumerated type to the constants that are not `int`s; C23 then gives it to them all.
  const all = cx.dialect.year >= 2023 && !values.every((value) => fits(value, int));
  for (const { name } of enumerators) {
    const value = constants.get(name.name) as Integer;
    if (all || !fits(value, int))
      cx.scopes.ordinary.declare(name.name, { kind: "enumerator", type, value, location: name.location });
  }
  return type;
}

/** 6.7.2.2p4: as in GCC, the first type from `int` on that holds every value, unsigned if none is negative. */
function typeHolding(cx: Context, values: readonly Integer[], packed: boolean, at: At): IntegerType {
  const names = values.some((value) => value < 0)
    ? (["signed char", "short", "int", "long", "long long"] as const)
    : (["unsigned char", "unsigned short", "unsigned int", "unsigned long", "unsigned long long"] as const);
  const name = names.slice(packed ? 0 : 2).find((each) => values.every((value) => fits(value, cx.types[each])));
  if (!name) throw invalid("no integer type can hold all the values of this enumeration", at, "6.7.2.2p4");
  return cx.types[name];
}

/** 7.21.6.1p7-9, 7.21.6.2p10-12: the type of argument that each conversion takes. */

import type { BasicTypes } from "../../../memory-model/basic-types.js";
import type { FloatingType } from "../../../memory-model/types.js";
import { type IntegerType, pointerTo, type ScalarType, type Type } from "../../../memory-model/types.js";
import type { Risk } from "../../catalogue/kind.js";
import type { WantedType } from "../../catalogue/library/formats.js";
import { promotedType } from "../../static/conversions.js";
import { typeName } from "../../static/type-names.js";
import { fastInteger, leastInteger } from "../integer-widths.js";
import type { Call } from "../interface.js";
import { FLOATING_SPECIFIERS, INTEGER_SPECIFIERS, type Specification } from "./format.js";
import type { Conversion as ScanConversion } from "./scan-format.js";

export type Typing = Pick<Call, "types" | "target">;

/** An argument has the wrong type. It has a `risk` if hardware would use it as it is. */
export interface Mismatch {
  readonly wanted: WantedType;
  readonly risk: Risk | null;
}

/** Null when the conversion takes an argument of that type. */
export type TypeRule<Conversion> = (call: Typing, conversion: Conversion, type: Type) => Mismatch | null;

function integerMismatch({ target }: Typing, wanted: IntegerType, type: Type): Mismatch | null {
  const promoted = promotedType(wanted, target) as IntegerType;
  if (agrees(type, promoted)) return null;
  // The upper half of a narrower argument is whatever the register held.
  const risk = type.kind !== "integer" ? null : type.width < promoted.width ? "medium" : "low";
  return { wanted: typeName(promoted), risk };
}

/** 7.21.6.1p5: the argument of a `*`. */
export const amountMismatch: TypeRule<Specification> = (call, _, type) => integerMismatch(call, call.types.int, type);

/** 7.21.6.1p7-8: the type that an integer or character is converted to before it is printed. */
export function printedInteger(call: Typing, { specifier, length }: Specification, given: Type): IntegerType {
  if (specifier !== "c") return integerTypeOf(call, length, specifier === "d" || specifier === "i");
  const { int, wchar_t, wint_t } = call.types;
  // Programs give `%lc` a `wchar_t`, which on some targets differs from `wint_t` in more than signedness.
  return length !== "l" ? int : agrees(given, wchar_t) ? wchar_t : wint_t;
}

export function printedFloating({ types }: Typing, { length }: Specification): FloatingType {
  return length === "L" ? types["long double"] : types.double;
}

export const printMismatch: TypeRule<Specification> = (call, conversion, type) => {
  const { specifier, length } = conversion;
  if (specifier === "c" || INTEGER_SPECIFIERS.includes(specifier))
    return integerMismatch(call, printedInteger(call, conversion, type), type);
  const risk = type.kind === "pointer" ? "low" : null;
  if (specifier === "s")
    return pointsToText(call, type, length === "l") ? null : { wanted: length === "l" ? "wchar_t *" : "char *", risk };
  if (specifier === "p")
    return type.kind === "pointer" && type.referenced.kind !== "function" ? null : { wanted: null, risk };
  if (specifier === "n") {
    const count = integerTypeOf(call, length, true);
    return type.kind === "pointer" && agrees(type.referenced, count) ? null : { wanted: `${typeName(count)} *`, risk };
  }
  const { rank } = printedFloating(call, conversion);
  return type.kind === "floating" && type.rank === rank ? null : { wanted: rank, risk: null };
};

export const scanMismatch: TypeRule<ScanConversion> = (call, conversion, type) => {
  const wanted = destinationType(call, conversion);
  if (suits(call, conversion, wanted, type)) return null;
  return { wanted: typeName(pointerTo(wanted, call.target)), risk: type.kind === "pointer" ? "high" : null };
};

export function isTextual({ specifier }: ScanConversion): boolean {
  return specifier === "c" || specifier === "s" || specifier === "[";
}

/** 7.21.6.2p11-12: the type of the object that a conversion stores to, or of the elements of its array. */
export function destinationType(call: Typing, conversion: ScanConversion): ScalarType {
  const { specifier, length } = conversion;
  const { types } = call;
  if (isTextual(conversion)) {
    const element = length === "l" ? { ...types.wchar_t, alias: "wchar_t" } : types.char;
    return conversion.allocates ? pointerTo(element, call.target) : element;
  }
  if (specifier === "p") return types["void *"];
  if (!FLOATING_SPECIFIERS.includes(specifier)) return integerTypeOf(call, length, "din".includes(specifier));
  return length === "" ? types.float : length === "l" ? types.double : types["long double"];
}

export function suits(call: Typing, conversion: ScanConversion, wanted: ScalarType, type: Type): boolean {
  if (type.kind !== "pointer") return false;
  const object = type.referenced;
  if (isTextual(conversion)) return pointsToText(call, conversion.allocates ? object : type, conversion.length === "l");
  if (wanted.kind === "integer") return agrees(object, wanted);
  if (wanted.kind === "floating") return object.kind === "floating" && object.rank === wanted.rank;
  return object.kind === "pointer" && object.referenced.kind !== "function";
}

/** 7.21.6.1p7, 7.21.6.2p11: the integer type that a length modifier names. */
export function integerTypeOf(call: Typing, length: string, signed: boolean): IntegerType {
  let known = integerTypes.get(call.types);
  if (!known) {
    known = {};
    integerTypes.set(call.types, known);
  }
  known[length] ??= [namedType(call, length, false), namedType(call, length, true)];
  return known[length][signed ? 1 : 0];
}

const integerTypes = new WeakMap<BasicTypes, Record<string, readonly [unsigned: IntegerType, signed: IntegerType]>>();

function namedType({ types, target }: Typing, length: string, signed: boolean): IntegerType {
  let type = types.int;
  if (length === "l") type = types.long;
  else if (length === "ll") type = types["long long"];
  else if (length === "z") type = { ...types.size_t, alias: signed ? "ssize_t" : "size_t" };
  else if (length === "h") type = types.short;
  else if (length === "hh") type = types["signed char"];
  else if (length === "t") type = types.ptrdiff_t;
  else if (length === "j") type = types[leastInteger(target, 64)];
  else if (length.startsWith("wf")) type = types[fastInteger(target, Number(length.slice(2)))];
  else if (length.startsWith("w")) type = types[leastInteger(target, Number(length.slice(1)))];
  return type.signed === signed ? type : { ...type, signed };
}

/** The same integer type, but for signedness: a mismatch of that alone is accepted. */
function agrees(given: Type, wanted: IntegerType): boolean {
  return given.kind === "integer" && given.rank === wanted.rank;
}

/** Whether an argument of this type can point to an array of characters, or of wide characters. */
function pointsToText({ types }: Typing, type: Type, wide: boolean): boolean {
  if (type.kind !== "pointer") return false;
  return wide
    ? agrees(type.referenced, types.wchar_t)
    : type.referenced.kind === "void" || agrees(type.referenced, types.char);
}

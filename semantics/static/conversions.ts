/** 6.3.1: the types that promotions and the usual arithmetic conversions lead to. */

import { basicTypes } from "../../memory-model/basic-types.js";
import { changesWhenPromoted, ranksBelowInt } from "../../memory-model/compatibility.js";
import type { Target } from "../../memory-model/target.js";
import type {
  ArithmeticType,
  FloatingType,
  IntegerRank,
  IntegerType,
  RealType,
  Type,
} from "../../memory-model/types.js";

/** 6.3.1.1p1, among types of one width. A bit-precise type ranks below a standard one. */
const INTEGER_RANKS: Readonly<Record<IntegerRank, number>> = {
  _BitInt: 0,
  bool: 1,
  char: 2,
  short: 3,
  int: 4,
  long: 5,
  "long long": 6,
  __int128: 7,
};

const FLOATING_RANKS: Readonly<Record<FloatingType["rank"], number>> = {
  float: 0,
  double: 1,
  "long double": 2,
  _Float128: 3,
};

/**
 * 6.3.1.1p2, for a value of `type` that is held in `width` bits. As in GCC, any bit-field that fits an `int` becomes
 * one, and a wider one computes in a type of exactly its width.
 */
export function integerPromotion(type: IntegerType, target: Target, width: number = type.width): IntegerType {
  if (type.rank === "_BitInt") return type;
  const { int, "unsigned int": unsigned } = basicTypes(target);
  if (width < type.width || ranksBelowInt(type) || type.rank === "int") {
    if (width < int.width) return int;
    if (width === int.width) return type.signed ? int : unsigned;
  }
  if (width === type.width && !type.enumeration) return type;
  return { ...type, width, enumeration: undefined, alias: undefined };
}

/** The type that a value of a bit-field's own width has once it leaves an expression. */
export function withFullWidth<T extends Type>(type: T): T {
  const narrowed = type.kind === "integer" && type.rank !== "bool" && type.rank !== "_BitInt";
  return narrowed && type.width < 8 * type.size ? { ...type, width: 8 * type.size } : type;
}

/** 6.3.1.4p1, 6.7.2.1p10: a floating value must fit a bit-field's own width. Null if `from` goes to `to` as usual. */
export function bitFieldTypeFor(from: Type, to: Type, width: number | undefined): IntegerType | null {
  const floating = from.kind === "floating" || (from.kind === "complex" && from.real.kind === "floating");
  const narrower = to.kind === "integer" && width !== undefined && width < to.width;
  return floating && narrower ? { ...to, width, qualifiers: 0 } : null;
}

/** 6.5.2.2p6: the default argument promotions. */
export function promotedType(type: Type, target: Target): Type {
  if (type.kind === "integer") return withFullWidth(integerPromotion(type, target));
  return changesWhenPromoted(type) ? basicTypes(target).double : type;
}

/** 6.2.5p12. */
export function correspondingReal(type: ArithmeticType): RealType {
  return type.kind === "complex" ? type.real : type;
}

/** 6.3.1.8p1: the common real type of two operands that have been through the integer promotions. */
export function commonRealType(left: ArithmeticType, right: ArithmeticType): RealType {
  const a = correspondingReal(left);
  const b = correspondingReal(right);
  if (a.kind === "floating") return b.kind === "floating" && FLOATING_RANKS[b.rank] > FLOATING_RANKS[a.rank] ? b : a;
  if (b.kind === "floating") return b;
  if (a.width !== b.width) return a.width > b.width ? a : b;
  const [higher, lower] = INTEGER_RANKS[b.rank] > INTEGER_RANKS[a.rank] ? [b, a] : [a, b];
  if (!higher.signed || lower.signed) return higher;
  return higher.rank === lower.rank ? lower : { ...higher, signed: false, alias: undefined };
}

/** The functions that work on signs, exponents and neighbours (7.12.6, 7.12.7.2, 7.12.10.3, 7.12.11-7.12.13). */
import { FORMATS } from "../../../memory-model/float-encoding.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { FloatFormat } from "../../../memory-model/target.js";
import type { FloatingType } from "../../../memory-model/types.js";
import type { Floating, Integer } from "../../../memory-model/values.js";
import { FE_DOWNWARD, FE_INEXACT, FE_INVALID, FE_OVERFLOW, FE_UNDERFLOW, FE_UPWARD } from "../../arithmetic/context.js";
import {
  binade,
  type Exact,
  finite,
  fromInteger,
  infinity,
  isSignalling,
  isZero,
  largestFinite,
  round,
  scaled,
  unpack,
  withSign,
} from "../../arithmetic/exact.js";
import { parseFloating } from "../../arithmetic/float-text.js";
import { flipSign, signBit } from "../../arithmetic/floating.js";
import { divideIntegrally } from "../../arithmetic/functions/remainder.js";
import { limitsOf } from "../../arithmetic/index.js";
import { compare, firstNaN, product, sum } from "../../arithmetic/soft-float.js";
import { setErrno } from "../errno.js";
import { FROM_C23, FROM_C99, readsOnly } from "../features.js";
import type { Call, LibraryFunction } from "../interface.js";
import { classify } from "./classification.js";
import { deliver, FROM_C89, family, roundResult } from "./family.js";

const hasExponent = (x: Exact): boolean => x.kind === "finite" && !isZero(x);

/** 7.12.6.4. */
function frexp(call: Call, { format }: FloatingType, value: Floating, exponentAt: Pointer): Floating {
  const x = unpack(format, value);
  const exponent = hasExponent(x) ? binade(x) + 1 : 0;
  call.store(call.types.int, exponentAt, exponent);
  return round(format, scaled(x, -exponent), call.floating);
}

/** 7.12.6.5, F.10.3.5. `FP_ILOGB0` and `FP_ILOGBNAN` are both `INT_MIN`. */
function ilogb(call: Call, { format }: FloatingType, value: Floating): Integer {
  const x = unpack(format, value);
  if (hasExponent(x)) return binade(x);
  call.floating?.raise(FE_INVALID);
  setErrno(call, "EDOM");
  const { min, max } = limitsOf(call.types.int);
  return x.kind === "infinite" ? max : min;
}

/** 7.12.6.11, F.10.3.11. glibc leaves `errno` alone at the pole. */
function logb(call: Call, { format }: FloatingType, value: Floating): Floating {
  const x = unpack(format, value);
  const result = hasExponent(x) ? fromInteger(binade(x)) : x.kind === "nan" ? x : infinity(isZero(x));
  return roundResult(call, format, result, [x]).value;
}

/** A scale beyond which every finite value of every format overflows or vanishes. */
const FARTHEST_SCALE = 40000;

/** 7.12.6.6, 7.12.6.13. */
function scale(call: Call, { format }: FloatingType, value: Floating, power: Integer): Floating {
  const x = unpack(format, value);
  return deliver(call, format, scaled(x, Math.max(-FARTHEST_SCALE, Math.min(Number(power), FARTHEST_SCALE))), [x]);
}

function fabs(_: Call, { format }: FloatingType, x: Floating): Floating {
  if (typeof x === "number" && !Number.isNaN(x)) return Math.abs(x);
  return signBit(format, x) ? flipSign(format, x) : x;
}

function copysign(_: Call, { format }: FloatingType, x: Floating, y: Floating): Floating {
  return signBit(format, x) === signBit(format, y) ? x : flipSign(format, x);
}

/** 7.12.10.3. As in glibc, the quotient is reduced modulo 8 before it is rounded. */
function remquo(call: Call, { format }: FloatingType, a: Floating, b: Floating, quotientAt: Pointer): Floating {
  const [x, y] = [unpack(format, a), unpack(format, b)];
  const { remainder, quotient } = divideIntegrally(x, y, "nearest");
  const roundedUp = remainder.kind === "finite" && remainder.negative !== x.negative;
  const low = roundedUp ? Number((quotient - 1n) & 7n) + 1 : Number(quotient & 7n);
  call.store(call.types.int, quotientAt, x.negative === y.negative ? low : 0 - low);
  return roundResult(call, format, remainder, [x, y]).value;
}

/** 7.12.11.2. */
function nan(call: Call, { format }: FloatingType, tag: Pointer): Floating {
  const sequence = call.readString(tag);
  return parseFloating(/^\w*$/.test(sequence) ? `nan(${sequence})` : "nan", format).value;
}

/** The next value below or above `x`, which must have one. */
function neighbour(format: FloatFormat, x: Exact, down: boolean): Floating {
  if (x.kind === "infinite") return largestFinite(format, x.negative);
  const { precision, minExponent } = FORMATS[format];
  const nudged = sum(x, finite(down, 1n, (isZero(x) ? minExponent : binade(x)) - precision - 1));
  return round(format, nudged, { rounding: () => (down ? FE_DOWNWARD : FE_UPWARD), raise: () => {} });
}

/** 7.12.11.3-4, F.10.8.3. */
function next(call: Call, format: FloatFormat, x: Exact, y: Exact): Floating {
  const order = compare(x, y);
  if (!order) return round(format, firstNaN(call.floating, x, y) ?? y, null);
  const result = neighbour(format, x, order > 0);
  const category = classify(format, result);
  if (category === "normal") return result;
  call.floating?.raise(FE_INEXACT | (category === "infinite" ? FE_OVERFLOW : FE_UNDERFLOW));
  if (!isZero(x)) setErrno(call, "ERANGE");
  return result;
}

function nextafter(call: Call, { format }: FloatingType, x: Floating, y: Floating): Floating {
  return next(call, format, unpack(format, x), unpack(format, y));
}

function nexttoward(call: Call, { format }: FloatingType, x: Floating, y: Floating): Floating {
  return next(call, format, unpack(format, x), unpack(call.types["long double"].format, y));
}

/** 7.12.12.2-3, F.10.9.2: a quiet NaN is missing data. `side` is 1 for the greater value and -1 for the lesser. */
function extreme(side: number): (call: Call, type: FloatingType, a: Floating, b: Floating) => Floating {
  return (call, { format }, a, b) => {
    if (typeof a === "number" && typeof b === "number" && !Number.isNaN(a - b)) return side * (a - b) > 0 ? a : b;
    const [x, y] = [unpack(format, a), unpack(format, b)];
    if (isSignalling(x) || isSignalling(y)) return round(format, sum(x, y, call.floating), null);
    return y.kind === "nan" || side * compare(x, y) > 0 ? a : b;
  };
}

/** C23 7.12.11.5-6: unlike `nextafter`, these raise nothing. */
function adjacent(down: boolean): (call: Call, type: FloatingType, x: Floating) => Floating {
  return (call, { format }, value) => {
    const x = unpack(format, value);
    return compare(x, infinity(down)) ? neighbour(format, x, down) : deliver(call, format, x, [x]);
  };
}

/**
 * C23 7.12.12.4-11: -0 is below +0. The `_mag` forms compare magnitudes first, and to the `_num` forms a NaN is missing
 * data.
 */
function extremes(stem: string, side: number): LibraryFunction[] {
  return ["", "_mag", "_num", "_mag_num"].flatMap((suffix) => {
    const meaning = (call: Call, { format }: FloatingType, a: Floating, b: Floating): Floating => {
      const [x, y] = [unpack(format, a), unpack(format, b)];
      const nan = firstNaN(call.floating, x, y);
      if (nan && suffix.endsWith("_num") && x.kind !== y.kind) return x.kind === "nan" ? b : a;
      if (nan) return round(format, nan, null);
      const bySize = suffix.startsWith("_mag") ? compare(withSign(x, false), withSign(y, false)) : 0;
      return side * (bySize || compare(x, y) || Number(y.negative) - Number(x.negative)) > 0 ? a : b;
    };
    return family(stem + suffix, "$ @($, $)", meaning, readsOnly(FROM_C23));
  });
}

/** 7.12.13.1: one rounding. glibc leaves `errno` alone. */
function fma({ floating }: Call, { format }: FloatingType, a: Floating, b: Floating, c: Floating): Floating {
  const [x, y, z] = [unpack(format, a), unpack(format, b), unpack(format, c)];
  return round(format, firstNaN(floating, x, y, z) ?? sum(product(x, y, floating), z, floating), floating);
}

export function manipulationFunctions(): LibraryFunction[] {
  const pure = readsOnly(FROM_C99);
  return [
    family("frexp", "$ @($, int *)", frexp, FROM_C89),
    family("ilogb", "int @($)", ilogb, FROM_C99),
    family("ldexp", "$ @($, int)", scale, FROM_C89),
    family("logb", "$ @($)", logb, pure),
    family("scalbn", "$ @($, int)", scale, FROM_C99),
    family("scalbln", "$ @($, long)", scale, FROM_C99),
    family("fabs", "$ @($)", fabs, readsOnly(FROM_C89)),
    family("remquo", "$ @($, $, int *)", remquo, FROM_C99),
    family("copysign", "$ @($, $)", copysign, pure),
    family("nan", "$ @(const char *)", nan, pure),
    family("nextafter", "$ @($, $)", nextafter, FROM_C99),
    family("nexttoward", "$ @($, long double)", nexttoward, FROM_C99),
    family("fmax", "$ @($, $)", extreme(1), pure),
    family("fmin", "$ @($, $)", extreme(-1), pure),
    family("nextup", "$ @($)", adjacent(false), FROM_C23),
    family("nextdown", "$ @($)", adjacent(true), FROM_C23),
    extremes("fmaximum", 1),
    extremes("fminimum", -1),
    family("fma", "$ @($, $, $)", fma, pure),
  ].flat();
}

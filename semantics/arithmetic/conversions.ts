/** Conversions between arithmetic types (6.3.1). A null rule leaves the value as it is. */
import { isWide } from "../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../memory-model/target.js";
import type { ArithmeticType, FloatingType, IntegerType, RealType } from "../../memory-model/types.js";
import { Complex, canonical, type Floating, type Integer, type Real } from "../../memory-model/values.js";
import { undefinedBehaviour } from "../catalogue/index.js";
import { type ArithmeticContext, FE_INEXACT, FE_INVALID, FE_TOWARDZERO } from "./context.js";
import { type Exact, fromInteger, round, roundToUnit, unpack } from "./exact.js";
import { shortestText } from "./float-text.js";
import { fits, limitsOf, wrap } from "./integer.js";
import { low32, toSigned64, toUnsigned64 } from "./integer-64.js";
import { realComparisonRule, realZero } from "./real.js";
import { plainName, type UnaryRule } from "./rules.js";

export function arithmeticConversion(from: ArithmeticType, to: ArithmeticType): UnaryRule | null {
  const target = to.kind === "complex" ? to.real : to;
  const part = realConversion(from.kind === "complex" ? from.real : from, target);
  if (from.kind !== "complex" && to.kind !== "complex") return part as UnaryRule | null;
  const convert: UnaryRule<Real> = part ?? ((_, a) => a);
  if (from.kind !== "complex") {
    // 6.3.1.7p1: the imaginary part is a positive zero.
    const zero = realZero(target);
    return (context, a) => new Complex(convert(context, a as Real), zero);
  }
  const parts: UnaryRule<Complex> = (context, a) =>
    new Complex(convert(context, a.real), convert(context, a.imaginary));
  // 6.3.1.6: each part is converted.
  if (to.kind === "complex") return part && (parts as UnaryRule);
  if (to.rank === "bool") {
    return (context, a) => {
      const { real, imaginary } = parts(context, a as Complex);
      return real || imaginary;
    };
  }
  // 6.3.1.7p2: the imaginary part is discarded.
  return (context, a) => convert(context, (a as Complex).real);
}

function realConversion(from: RealType, to: RealType): UnaryRule<Real> | null {
  if (to.rank === "bool") return toBoolean(from);
  if (from.kind === "integer") {
    const rule = to.kind === "integer" ? integerToInteger(from, to) : integerToFloating(from, to.format);
    return rule as UnaryRule<Real> | null;
  }
  const rule = to.kind === "integer" ? floatingToInteger(from, to) : floatingToFloating(from.format, to.format);
  return rule as UnaryRule<Real> | null;
}

/** 6.3.1.2: whether the value differs from zero. */
function toBoolean(from: RealType): UnaryRule<Real> | null {
  if (from.rank === "bool") return null;
  if (from.kind === "integer") return (_, a) => (a !== 0 ? 1 : 0);
  const differs = realComparisonRule("!=", from);
  const zero = realZero(from);
  return (context, a) => differs(context, a, zero);
}

/** 6.3.1.3. Every case is equivalent to the last. */
function integerToInteger(from: IntegerType, { width, signed }: IntegerType): UnaryRule<Integer> | null {
  if (from.signed === signed ? from.width <= width : signed && from.width < width) return null;
  const spare = 32 - width;
  if (spare >= 0 && from.width <= 32) {
    if (spare === 0) return signed ? (_, a) => (a as number) | 0 : (_, a) => (a as number) >>> 0;
    const mask = -1 >>> spare;
    return signed ? (_, a) => ((a as number) << spare) >> spare : (_, a) => (a as number) & mask;
  }
  if (spare >= 0) return signed ? (_, a) => (low32(a) << spare) >> spare : (_, a) => (low32(a) << spare) >>> spare;
  if (width === 64 && signed) return (_, a) => (typeof a === "number" ? a : toSigned64(a));
  if (width === 64) return (_, a) => (typeof a === "number" && a >= 0 ? a : toUnsigned64(a));
  return (_, a) => wrap(a, width, signed);
}

/** 6.3.1.4p2: one rounding. `Number` rounds to nearest, and is exact for an integer that is a number already. */
function integerToFloating(from: IntegerType, format: FloatFormat): UnaryRule<Integer, Floating> | null {
  const soft: UnaryRule<Integer, Floating> = (context, a) => round(format, fromInteger(a), context.floating);
  if (isWide(format)) return soft;
  if (format === "binary64") {
    if (from.width <= 53) return null;
    return (context, a) => (typeof a === "number" ? a : context.floating === null ? Number(a) : soft(context, a));
  }
  if (from.width <= 24) return null;
  return (context, a) => (typeof a === "number" && context.floating === null ? Math.fround(a) : soft(context, a));
}

/** 6.3.1.5. Under Annex F the range of every format includes the infinities, so no value lies outside it. */
function floatingToFloating(from: FloatFormat, to: FloatFormat): UnaryRule<Floating> | null {
  if (from === to || (from === "binary32" && to === "binary64")) return null;
  const soft: UnaryRule<Floating> = (context, a) => round(to, unpack(from, a), context.floating);
  if (isWide(from) || isWide(to)) return soft;
  return (context, a) => (context.floating === null ? Math.fround(a as number) : soft(context, a));
}

/** Equivalent to `truncate`. */
function floatingToInteger(from: FloatingType, to: IntegerType): UnaryRule<Floating, Integer> {
  const soft: UnaryRule<Floating, Integer> = (context, a) => truncate(context, from, to, a);
  if (isWide(from.format)) return soft;
  const above = 2 ** Math.min(53, to.signed ? to.width - 1 : to.width);
  const below = to.signed ? -above : -1;
  const quick: UnaryRule<number, Integer> =
    above <= 2 ** 31
      ? (context, a) => (a > below && a < above && context.floating === null ? a | 0 : soft(context, a))
      : (context, a) => (a > below && a < above && context.floating === null ? Math.trunc(a) + 0 : soft(context, a));
  return quick as UnaryRule<Floating, Integer>;
}

/** The integer that a value rounds to in a direction; null for an infinity or a NaN. */
export function integralPart(x: Exact, direction: number): { value: Integer; inexact: boolean } | null {
  if (x.kind !== "finite") return null;
  const { units, inexact } = roundToUnit(x, 0, direction);
  return { value: canonical(x.negative ? -units : units), inexact };
}

/** 6.3.1.4p1: the fraction is discarded, and the rest must be in range. */
export function truncate(context: ArithmeticContext, from: FloatingType, to: IntegerType, a: Floating): Integer {
  const whole = integralPart(unpack(from.format, a), FE_TOWARDZERO);
  if (whole && fits(whole.value, to)) {
    if (whole.inexact) context.floating?.raise(FE_INEXACT);
    return whole.value;
  }
  if (!context.allows("float-conversion-overflow")) {
    const { min, max } = limitsOf(to);
    const facts = { value: shortestText(a, from.format), from: plainName(from), to: plainName(to) };
    throw undefinedBehaviour("float-conversion-overflow", { ...facts, range: `${min} to ${max}` });
  }
  // x86-64 converts into the narrowest signed register that holds the type, or a 64-bit one for a 64-bit type.
  const register = { width: to.width < 32 + Number(to.signed) ? 32 : Math.max(64, to.width), signed: true };
  if (whole && fits(whole.value, register)) return wrap(whole.value, to.width, to.signed);
  context.floating?.raise(FE_INVALID);
  return wrap(limitsOf(register).min, to.width, to.signed);
}

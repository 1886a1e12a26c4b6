/** Conversions between arithmetic types (6.3.1). A null rule leaves the value as it is. */

import { FORMATS, isWide } from "../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../memory-model/target.js";
import type { ArithmeticType, FloatingType, IntegerType, RealType } from "../../memory-model/types.js";
import { Complex, canonical, type Floating, type Integer, type Real } from "../../memory-model/values.js";
import { tolerate } from "../catalogue/index.js";
import { type ArithmeticContext, FE_INEXACT, FE_INVALID, FE_TOWARDZERO } from "./context.js";
import { type Exact, fromInteger, round, roundToUnit, unpack } from "./exact.js";
import { floatingComparisonRule } from "./floating.js";
import { fits, limitsOf, wrap } from "./integer.js";
import type { RealOperators } from "./real.js";
import type { UnaryRule } from "./rules.js";
import { realZero } from "./rules.js";

export function arithmeticConversion(reals: RealOperators, from: ArithmeticType, to: ArithmeticType): UnaryRule | null {
  const target = to.kind === "complex" ? to.real : to;
  const part = reals.conversion(from.kind === "complex" ? from.real : from, target);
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

export function realConversion(from: RealType, to: RealType): UnaryRule<Real> | null {
  if (to.rank === "bool") return toBoolean(from);
  if (from.kind === "integer") {
    const rule = to.kind === "integer" ? integerToInteger(from, to) : integerToFloating(from, to.format);
    return rule as UnaryRule<Real> | null;
  }
  if (to.kind === "integer") return (context, a) => truncate(context, from, to, a as Floating);
  return floatingToFloating(from.format, to.format) as UnaryRule<Real> | null;
}

/** 6.3.1.2: whether the value differs from zero. */
function toBoolean(from: RealType): UnaryRule<Real> | null {
  if (from.rank === "bool") return null;
  if (from.kind === "integer") return (_, a) => (a !== 0 ? 1 : 0);
  const differs = floatingComparisonRule("!=", from.format);
  return (context, a) => differs(context, a as Floating, realZero(from) as Floating);
}

/** 6.3.1.3: a value that the new type can hold is unchanged, and any other wraps. */
function integerToInteger(from: IntegerType, { width, signed }: IntegerType): UnaryRule<Integer> | null {
  const holdsAll = from.signed === signed ? from.width <= width : signed && from.width < width;
  return holdsAll ? null : (_, a) => wrap(a, width, signed);
}

/** 6.3.1.4p2: one rounding. An integer that `float` or `double` holds exactly is the same `number` in both types. */
function integerToFloating(from: IntegerType, format: FloatFormat): UnaryRule<Integer, Floating> | null {
  if (!isWide(format) && from.width <= FORMATS[format].precision) return null;
  return (context, a) => round(format, fromInteger(a), context.floating);
}

/** 6.3.1.5: under Annex F the range of every format includes the infinities, so no value lies outside it. */
function floatingToFloating(from: FloatFormat, to: FloatFormat): UnaryRule<Floating> | null {
  if (from === to || (from === "binary32" && to === "binary64")) return null;
  return (context, a) => round(to, unpack(from, a), context.floating);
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
  tolerate(context, "float-conversion-overflow", { value: a, from, to, range: limitsOf(to) });
  // x86-64 converts into the narrowest signed register that holds the type, or a 64-bit one for a 64-bit type.
  const register = { width: to.width < 32 + Number(to.signed) ? 32 : Math.max(64, to.width), signed: true };
  if (whole && fits(whole.value, register)) return wrap(whole.value, to.width, to.signed);
  context.floating?.raise(FE_INVALID);
  return wrap(limitsOf(register).min, to.width, to.signed);
}

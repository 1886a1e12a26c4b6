/** Quick closures for the conversions between real types, each equivalent to the `plain` rule that it is given. */

import { isWide } from "../../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../../memory-model/target.js";
import type { IntegerType, RealType } from "../../../memory-model/types.js";
import type { Integer, Real } from "../../../memory-model/values.js";
import type { UnaryRule } from "../../../semantics/arithmetic/rules.js";
import { low32, toSigned64, toUnsigned64 } from "./integers-64.js";

export function quickConversion(from: RealType, to: RealType, plain: UnaryRule<Real>): UnaryRule<Real> {
  if (from.kind === "integer") {
    if (to.rank === "bool") return plain;
    const rule = to.kind === "integer" ? integerToInteger(from, to) : integerToFloating(to.format, plain);
    return (rule as UnaryRule<Real> | null) ?? plain;
  }
  if (isWide(from.format)) return plain;
  if (to.rank === "bool") return (context, a) => (context.floating !== null ? plain(context, a) : a !== 0 ? 1 : 0);
  if (to.kind === "integer") return floatingToInteger(to, plain) as UnaryRule<Real>;
  if (isWide(to.format)) return plain;
  return (context, a) => (context.floating === null ? Math.fround(a as number) : plain(context, a));
}

function integerToInteger(from: IntegerType, { width, signed }: IntegerType): UnaryRule<Integer> | null {
  const spare = 32 - width;
  if (spare >= 0 && from.width <= 32) {
    if (spare === 0) return signed ? (_, a) => (a as number) | 0 : (_, a) => (a as number) >>> 0;
    const mask = -1 >>> spare;
    return signed ? (_, a) => ((a as number) << spare) >> spare : (_, a) => (a as number) & mask;
  }
  if (spare >= 0) return signed ? (_, a) => (low32(a) << spare) >> spare : (_, a) => (low32(a) << spare) >>> spare;
  if (width !== 64) return null;
  if (signed) return (_, a) => (typeof a === "number" ? a : toSigned64(a));
  return (_, a) => (typeof a === "number" && a >= 0 ? a : toUnsigned64(a));
}

/** `Number` rounds to nearest, and is exact for an integer that is a number already. */
function integerToFloating(format: FloatFormat, plain: UnaryRule<Real>): UnaryRule<Integer, Real> | null {
  if (isWide(format)) return null;
  if (format === "binary64")
    return (context, a) => (typeof a === "number" ? a : context.floating === null ? Number(a) : plain(context, a));
  return (context, a) => (typeof a === "number" && context.floating === null ? Math.fround(a) : plain(context, a));
}

function floatingToInteger(to: IntegerType, plain: UnaryRule<Real>): UnaryRule<number, Real> {
  const above = 2 ** Math.min(53, to.signed ? to.width - 1 : to.width);
  const below = to.signed ? -above : -1;
  return above <= 2 ** 31
    ? (context, a) => (a > below && a < above && context.floating === null ? a | 0 : plain(context, a))
    : (context, a) => (a > below && a < above && context.floating === null ? Math.trunc(a) + 0 : plain(context, a));
}

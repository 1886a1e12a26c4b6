/** C23 7.12.4.8-14, F.10.1.8-14: the trigonometric functions of angles that are measured in half turns. */
import { type Exact, isZero, negated, scaled, zero } from "../exact.js";
import { sum } from "../soft-float.js";
import { acos, asin, atan, atan2, odd, outsideDomain, sin } from "./elementary.js";
import { divide, multiply, ONE, pi, snapped } from "./precise.js";
import { divideIntegrally } from "./remainder.js";

const inHalfTurns = (radians: Exact): Exact => snapped(divide(radians, pi()));

export const acospi = (x: Exact): Exact => inHalfTurns(acos(x));
export const asinpi = (x: Exact): Exact => inHalfTurns(asin(x));
export const atanpi = (x: Exact): Exact => inHalfTurns(atan(x));
export const atan2pi = (y: Exact, x: Exact): Exact => inHalfTurns(atan2(y, x));

/** The whole half turns are taken off exactly, so that the sine of an integer is zero. */
export const sinpi = odd((x) => {
  if (x.kind !== "finite") return outsideDomain(x);
  const { remainder, quotient } = divideIntegrally(x, ONE, "nearest");
  if (isZero(remainder)) return zero(false);
  const value = snapped(sin(multiply(remainder, pi())));
  return quotient & 1n ? negated(value) : value;
});

export function cospi(x: Exact): Exact {
  const value = sinpi(sum(x, scaled(ONE, -1)));
  return isZero(value) ? zero(false) : value;
}

export const tanpi = (x: Exact): Exact => snapped(divide(sinpi(x), cospi(x)));

/**
 * The common functions on doubles, through tables and short series in pairs of doubles. Each is equivalent to its
 * namesake in elementary.ts rounded to nearest, or declines with a NaN: near a rounding boundary, at a special case,
 * and wherever the result might leave the normal range.
 */
import { type Exact, fromInteger, scaled, unpack, zero } from "../../../semantics/arithmetic/exact.js";
import * as elementary from "../../../semantics/arithmetic/functions/elementary.js";
import { divide, lazy, ln2, multiply, ONE, pi, toNumber } from "../../../semantics/arithmetic/functions/precise.js";
import { exponentOf, twoTo } from "../../../semantics/arithmetic/functions/rounded.js";
import { difference } from "../../../semantics/arithmetic/soft-float.js";
import { exactProduct, exactSum, Pair, single } from "./double-double.js";

/** Each entry is computed when it is first wanted. */
function table(entry: (index: number) => Exact): (index: number) => Pair {
  const entries: Pair[] = [];
  return (index) => (entries[index] ??= Pair.of(entry(index)));
}

const LN2 = lazy(() => Pair.of(ln2()));
const LN10 = lazy(() => Pair.of(elementary.ln10()));
const PI = lazy(() => Pair.of(pi()));
/** What `PI` leaves out. */
const PI_REST = lazy(() =>
  toNumber(difference(difference(pi(), unpack("binary64", PI().high)), unpack("binary64", PI().low))),
);
const reciprocal = table((n) => divide(ONE, fromInteger(n)));
const powerOfTwo = table((j) => elementary.exp2(fromInteger(j, -6)));
const logOf128ths = table((j) => elementary.log(fromInteger(j, -7)));
const atanOf64ths = table((j) => elementary.atan(fromInteger(j, -6)));
const sineOf64ths = table((j) =>
  j % 64 === 0 ? zero(false) : elementary.sin(multiply(fromInteger(j), scaled(pi(), -6))),
);

function isModerate(x: number): boolean {
  return Math.abs(x) > 1e-70 && Math.abs(x) < 1e70;
}

function exponential(x: Pair): number {
  if (!(Math.abs(x.high) < 708)) return NaN;
  const steps = Math.round(x.high * (64 / Math.LN2));
  const r = x.plus(LN2().timesNumber(-steps / 64));
  const h = r.high;
  const tail = h * h * h * (1 / 6 + h * (1 / 24 + h * (1 / 120 + h * (1 / 720 + h * (1 / 5040 + h / 40320)))));
  const near = r.times(r).timesNumber(0.5).plusNumber(tail).plus(r).plusNumber(1);
  return near.times(powerOfTwo(steps & 63)).rounded() * twoTo(steps >> 6);
}

/** atanh(t) with `sign` 1, or atan(t) with -1, for |t| up to 2^-7. */
function inverseTangent(t: Pair, sign: number): Pair {
  const step = t.times(t).timesNumber(sign);
  const s = step.high;
  const tail = s * (1 / 5 + s * (1 / 7 + s * (1 / 9 + s * (1 / 11 + s / 13))));
  return t.plus(t.times(step).times(reciprocal(3).plusNumber(tail)));
}

const hasLogarithm = (x: number): boolean => x > 1e-300 && x < 1e300;

function logarithm(x: number): Pair {
  const power = exponentOf(x * (4 / 3));
  const m = x * twoTo(-power);
  const j = Math.round(m * 128);
  const rest = inverseTangent(single(m - j / 128).over(exactSum(m, j / 128)), 1);
  return LN2().timesNumber(power).plus(logOf128ths(j)).plus(rest.timesNumber(2));
}

/** The sine of x plus so many 64ths of π. */
function sine(x: number, offset: number): Pair {
  const steps = Math.round(x * (64 / Math.PI));
  const first = exactProduct(-steps / 64, PI().high);
  const second = exactProduct(-steps / 64, PI().low);
  const r = exactSum(x + first.high, first.low)
    .plusNumber(second.high)
    .plusNumber(second.low - (steps / 64) * PI_REST());
  const step = r.times(r).negated();
  const s = step.high;
  const sineTail = s * (1 / 120 + s * (1 / 5040 + s * (1 / 362880 + s / 39916800)));
  const cosineTail = s * s * (1 / 24 + s * (1 / 720 + s * (1 / 40320 + s / 3628800)));
  const sinR = r.plus(r.times(step).times(reciprocal(6).plusNumber(sineTail)));
  const cosR = step.timesNumber(0.5).plusNumber(cosineTail).plusNumber(1);
  return sineOf64ths((steps + offset) & 127)
    .times(cosR)
    .plus(sineOf64ths((steps + offset + 32) & 127).times(sinR));
}

const isReducible = (x: number): boolean => Math.abs(x) > 1e-70 && Math.abs(x) < 1e6;

/** The angle of the point (x, y), where y is positive. */
function angle(y: Pair, x: Pair): Pair {
  if (x.high < 0) return PI().plus(angle(y, x.negated()).negated());
  if (y.high > x.high) return PI().timesNumber(0.5).plus(angle(x, y).negated());
  const slope = y.over(x);
  const j = Math.round(slope.high * 64);
  return atanOf64ths(j).plus(
    inverseTangent(slope.plusNumber(-j / 64).over(slope.timesNumber(j / 64).plusNumber(1)), -1),
  );
}

const otherSide = (x: number): Pair => exactSum(1, x).times(exactSum(1, -x)).squareRoot();
const isSine = (x: number): boolean => isModerate(x) && Math.abs(x) < 1;

export const exp = (x: number): number => exponential(single(x));
export const exp2 = (x: number): number => exponential(LN2().timesNumber(x));
export const exp10 = (x: number): number => exponential(LN10().timesNumber(x));
export const log = (x: number): number => (hasLogarithm(x) ? logarithm(x).rounded() : NaN);
export const log2 = (x: number): number => (hasLogarithm(x) ? logarithm(x).over(LN2()).rounded() : NaN);
export const log10 = (x: number): number => (hasLogarithm(x) ? logarithm(x).over(LN10()).rounded() : NaN);
export const sin = (x: number): number => (x === 0 ? x : isReducible(x) ? sine(x, 0).rounded() : NaN);
export const cos = (x: number): number => (x === 0 || isReducible(x) ? sine(x, 32).rounded() : NaN);
export const tan = (x: number): number => (isReducible(x) ? sine(x, 0).over(sine(x, 32)).rounded() : NaN);
export const atan = (x: number): number => atan2(x, 1);
export const acos = (x: number): number => (isSine(x) ? angle(otherSide(x), single(x)).rounded() : NaN);

export function asin(x: number): number {
  return isSine(x) ? Math.sign(x) * angle(single(Math.abs(x)), otherSide(x)).rounded() : NaN;
}

export function atan2(y: number, x: number): number {
  return isModerate(y) && isModerate(x) ? Math.sign(y) * angle(single(Math.abs(y)), single(x)).rounded() : NaN;
}

export function pow(x: number, y: number): number {
  if (y === 2 && (x === 0 || isModerate(x))) return x * x;
  if (!hasLogarithm(Math.abs(x)) || (x < 0 && !Number.isInteger(y))) return NaN;
  const size = exponential(logarithm(Math.abs(x)).timesNumber(y));
  return x < 0 && y % 2 !== 0 ? -size : size;
}

export function hypot(x: number, y: number): number {
  const usable = (x === 0 || isModerate(x)) && (y === 0 || isModerate(y));
  return usable ? exactProduct(x, x).plus(exactProduct(y, y)).squareRoot().rounded() : NaN;
}

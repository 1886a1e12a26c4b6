/**
 * Functions on doubles that glibc does not round correctly, because it evaluates a textbook identity in double
 * arithmetic. The same identities are used here, so that a program prints the digits that it prints natively.
 * They may be 2 units in the last place from their namesakes in elementary.ts. Outside the range in which no
 * intermediate result overflows or vanishes they decline, with a NaN.
 */
import type { RoundedFunctions } from "./rounded.js";
import { exponentOf, twoTo } from "./rounded.js";

/** A result in double, from the correctly rounded functions. One of one argument is given it twice. */
export type Recipe = (from: RoundedFunctions, x: number, y: number) => number;

const isModerate = (x: number, most: number): boolean => x === 0 || (Math.abs(x) > 1e-70 && Math.abs(x) < most);

const exp = (from: RoundedFunctions, x: number): number => (Math.abs(x) < 708 ? from.exp(x, x) : NaN);
const log = (from: RoundedFunctions, x: number): number => (x > 1e-300 && x < 1e300 ? from.log(x, x) : NaN);
const sin = (from: RoundedFunctions, x: number): number => (isModerate(x, 1e6) ? from.sin(x, x) : NaN);
const cos = (from: RoundedFunctions, x: number): number => (isModerate(x, 1e6) ? from.cos(x, x) : NaN);

/** Confines an odd function, given for positive arguments, to magnitudes between 2^-27 and `limit`. */
function odd(limit: number, positive: (from: RoundedFunctions, x: number) => number): typeof exp {
  return (from, x) =>
    Math.abs(x) > 2 ** -27 && Math.abs(x) < limit ? Math.sign(x) * positive(from, Math.abs(x)) : NaN;
}

export const expm1: Recipe = (_, x) => Math.expm1(x);
export const log1p: Recipe = (_, x) => Math.log1p(x);

export const sinh = odd(708, (from, x) => {
  if (x >= 22) return exp(from, x) / 2;
  const t = Math.expm1(x);
  return (x < 1 ? 2 * t - (t * t) / (t + 1) : t + t / (t + 1)) / 2;
});

export function cosh(from: RoundedFunctions, x: number): number {
  const size = Math.abs(x);
  if (size >= Math.LN2 / 2) {
    const growth = exp(from, size);
    return growth / 2 + 0.5 / growth;
  }
  const t = Math.expm1(size);
  return 1 + (t * t) / (2 * (1 + t));
}

export const tanh = odd(Infinity, (_, x) => {
  if (x >= 1) return 1 - 2 / (Math.expm1(2 * x) + 2);
  const t = Math.expm1(-2 * x);
  return -t / (t + 2);
});

export const asinh = odd(Infinity, (from, x) => {
  if (x > 2 ** 28) return log(from, x) + Math.LN2;
  const side = Math.sqrt(x * x + 1);
  return x > 2 ? log(from, 2 * x + 1 / (side + x)) : Math.log1p(x + (x * x) / (1 + side));
});

export function acosh(from: RoundedFunctions, x: number): number {
  if (x >= 2 ** 28) return log(from, x) + Math.LN2;
  if (x > 2) return log(from, 2 * x - 1 / (x + Math.sqrt(x * x - 1)));
  const t = x - 1;
  return t > 0 ? Math.log1p(t + Math.sqrt(2 * t + t * t)) : NaN;
}

export const atanh = odd(1, (_, x) => Math.log1p(x < 0.5 ? 2 * x + (2 * x * x) / (1 - x) : (2 * x) / (1 - x)) / 2);

/** log10(2) in two parts, the first short enough that its product with an exponent is exact. */
const LOG10_2_HIGH = Math.floor(0.3010299956639812 * 2 ** 41) / 2 ** 41;
const LOG10_2_LOW = 3.694239077158931e-13;

export function log10(from: RoundedFunctions, x: number): number {
  if (!(x > 1e-300 && x < 1e300)) return NaN;
  const power = exponentOf(x) + (x < 1 ? 1 : 0);
  return power * LOG10_2_LOW + Math.LOG10E * log(from, x * twoTo(-power)) + power * LOG10_2_HIGH;
}

export type ComplexRecipe = (
  from: RoundedFunctions,
  x: number,
  y: number,
) => readonly [real: number, imaginary: number];

function csqrt(from: RoundedFunctions, x: number, y: number): [number, number] {
  if (!isModerate(x, 1e70) || !isModerate(y, 1e70)) return [NaN, NaN];
  const larger = Math.sqrt((from.hypot(x, y) + Math.abs(x)) / 2);
  const smaller = Math.abs(y) / larger / 2;
  const sign = y < 0 || Object.is(y, -0) ? -1 : 1;
  return x >= 0 ? [larger, sign * smaller] : [smaller, sign * larger];
}

/** Within these bounds no product vanishes. */
const growth = (from: RoundedFunctions, x: number): number => (x > -500 ? exp(from, x) : NaN);

export const COMPLEX_RECIPES: Readonly<Record<string, ComplexRecipe | undefined>> = {
  csqrt,
  cexp: (from, x, y) => [growth(from, x) * cos(from, y), growth(from, x) * sin(from, y)],
  ccosh: (from, x, y) => [cosh(from, x) * cos(from, y), sinh(from, x) * sin(from, y)],
  csinh: (from, x, y) => [sinh(from, x) * cos(from, y), cosh(from, x) * sin(from, y)],
  ccos: (from, x, y) => [cosh(from, y) * cos(from, x), -sinh(from, y) * sin(from, x)],
  csin: (from, x, y) => [cosh(from, y) * sin(from, x), sinh(from, y) * cos(from, x)],
};

/**
 * Functions on doubles that glibc does not round correctly, because it evaluates a textbook identity in double
 * arithmetic. The same identities are used here, so that a program prints the digits that it prints natively.
 * They may be 2 units in the last place from their namesakes in elementary.ts, and decline with a NaN as quick.ts does.
 */
import { cos, exp, exponentOf, hypot, log, sin, twoTo } from "./quick.js";

/** Confines an odd function, given for positive arguments, to magnitudes between 2^-27 and `limit`. */
function odd(limit: number, positive: (x: number) => number): (x: number) => number {
  return (x) => (Math.abs(x) > 2 ** -27 && Math.abs(x) < limit ? Math.sign(x) * positive(Math.abs(x)) : NaN);
}

export const expm1 = (x: number): number => Math.expm1(x);
export const log1p = (x: number): number => Math.log1p(x);

export const sinh = odd(708, (x) => {
  if (x >= 22) return exp(x) / 2;
  const t = expm1(x);
  return (x < 1 ? 2 * t - (t * t) / (t + 1) : t + t / (t + 1)) / 2;
});

export function cosh(x: number): number {
  const size = Math.abs(x);
  if (size >= Math.LN2 / 2) {
    const growth = exp(size);
    return growth / 2 + 0.5 / growth;
  }
  const t = expm1(size);
  return 1 + (t * t) / (2 * (1 + t));
}

export const tanh = odd(Infinity, (x) => {
  if (x >= 1) return 1 - 2 / (expm1(2 * x) + 2);
  const t = expm1(-2 * x);
  return -t / (t + 2);
});

export const asinh = odd(Infinity, (x) => {
  if (x > 2 ** 28) return log(x) + Math.LN2;
  const side = Math.sqrt(x * x + 1);
  return x > 2 ? log(2 * x + 1 / (side + x)) : log1p(x + (x * x) / (1 + side));
});

export function acosh(x: number): number {
  if (x >= 2 ** 28) return log(x) + Math.LN2;
  if (x > 2) return log(2 * x - 1 / (x + Math.sqrt(x * x - 1)));
  const t = x - 1;
  return t > 0 ? log1p(t + Math.sqrt(2 * t + t * t)) : NaN;
}

export const atanh = odd(1, (x) => log1p(x < 0.5 ? 2 * x + (2 * x * x) / (1 - x) : (2 * x) / (1 - x)) / 2);

/** log10(2) in two parts, the first short enough that its product with an exponent is exact. */
const LOG10_2_HIGH = Math.floor(0.3010299956639812 * 2 ** 41) / 2 ** 41;
const LOG10_2_LOW = 3.694239077158931e-13;

export function log10(x: number): number {
  if (!(x > 1e-300 && x < 1e300)) return NaN;
  const power = exponentOf(x) + (x < 1 ? 1 : 0);
  return power * LOG10_2_LOW + Math.LOG10E * log(x * twoTo(-power)) + power * LOG10_2_HIGH;
}

export type ComplexShortcut = (x: number, y: number) => readonly [real: number, imaginary: number];

function csqrt(x: number, y: number): [number, number] {
  const larger = Math.sqrt((hypot(x, y) + Math.abs(x)) / 2);
  const smaller = Math.abs(y) / larger / 2;
  const sign = y < 0 || Object.is(y, -0) ? -1 : 1;
  return x >= 0 ? [larger, sign * smaller] : [smaller, sign * larger];
}

/** Within these bounds no product vanishes. */
const growth = (x: number): number => (x > -500 ? exp(x) : NaN);

export const COMPLEX_SHORTCUTS: Readonly<Record<string, ComplexShortcut | undefined>> = {
  csqrt,
  cexp: (x, y) => [growth(x) * cos(y), growth(x) * sin(y)],
  ccosh: (x, y) => [cosh(x) * cos(y), sinh(x) * sin(y)],
  csinh: (x, y) => [sinh(x) * cos(y), cosh(x) * sin(y)],
  ccos: (x, y) => [cosh(y) * cos(x), -sinh(y) * sin(x)],
  csin: (x, y) => [cosh(y) * sin(x), sinh(y) * cos(x)],
};

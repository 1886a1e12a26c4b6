/**
 * Arithmetic with far more bits than any format has, and the few series that the mathematical functions rest on.
 * Infinities, NaNs and signed zeros behave as in IEEE 754. A result that is cut short has its last bit set, so
 * that rounding it later still sees which side of a short value it lies on.
 */
import { FE_TONEAREST } from "../context.js";
import {
  binade,
  bitLength,
  type Exact,
  finite,
  fromInteger,
  isZero,
  negated,
  round,
  roundToUnit,
  scaled,
  withSign,
} from "../exact.js";
import { compareMagnitudes, difference, product, quotient, root, sum } from "../soft-float.js";

const WORKING_BITS = 256;
const POINT = BigInt(WORKING_BITS);

export const ONE: Exact = finite(false, 1n, 0);
export const TWO: Exact = finite(false, 2n, 0);

function cut(x: Exact): Exact {
  const excess = bitLength(x.significand) - WORKING_BITS;
  if (excess <= 0) return x;
  const sticky = BigInt.asUintN(excess, x.significand) === 0n ? 0n : 1n;
  return finite(x.negative, (x.significand >> BigInt(excess)) | sticky, x.exponent + excess);
}

export const add = (a: Exact, b: Exact): Exact => cut(sum(a, b));
export const subtract = (a: Exact, b: Exact): Exact => cut(difference(a, b));
export const multiply = (a: Exact, b: Exact): Exact => cut(product(a, b));
export const divide = (a: Exact, b: Exact): Exact => cut(quotient(a, b, null, WORKING_BITS));
export const squareRoot = (x: Exact): Exact => cut(root(x, 2, null, WORKING_BITS));
export const square = (x: Exact): Exact => multiply(x, x);
export const magnitude = (x: Exact): Exact => withSign(x, false);

/** x² + y², exactly. */
export const norm = (x: Exact, y: Exact): Exact => sum(product(x, x), product(y, y));

/** The nearest double. */
export function toNumber(x: Exact): number {
  return round("binary64", x, null) as number;
}

/** The integer nearest to a finite value. */
export function nearestInteger(x: Exact): bigint {
  const { units } = roundToUnit(x, 0, FE_TONEAREST);
  return x.negative ? -units : units;
}

export function isInteger(x: Exact): boolean {
  return x.kind === "finite" && !roundToUnit(x, 0, FE_TONEAREST).inexact;
}

/** Recovers a true result of few bits, as of `pow(9, 0.5)`, from an approximation that differs only by its error. */
export function snapped(x: Exact): Exact {
  if (x.kind !== "finite" || isZero(x)) return x;
  const unit = binade(x) - 220;
  const { units } = roundToUnit(x, unit, FE_TONEAREST);
  return BigInt.asUintN(100, units) === 0n ? finite(x.negative, units, unit) : x;
}

/** 1 + x·r(1) + x²·r(1)·r(2) + ..., where r(k) is `above(k) / below(k)`. It must converge, to a sum that is not small. */
export function series(x: Exact, below: (k: number) => number, above?: (k: number) => number): Exact {
  const { units } = roundToUnit(x, -WORKING_BITS, FE_TONEAREST);
  let term = 1n << POINT;
  let total = term;
  for (let k = 1; term !== 0n; k++) {
    term = (term * units) >> POINT;
    term = (above ? term * BigInt(above(k)) : term) / BigInt(below(k));
    total += x.negative && k % 2 === 1 ? -term : term;
  }
  return fromInteger(total, -WORKING_BITS);
}

/** atan(1/n) with `sign` -1, or atanh(1/n) with 1, in units of 2^-bits. */
function ofReciprocal(n: bigint, sign: bigint, bits: number): bigint {
  let total = 0n;
  for (let power = (1n << BigInt(bits)) / n, k = 1n; power !== 0n; power /= sign * n * n, k += 2n) total += power / k;
  return total;
}

let knownPi: Exact | undefined;

/** π by Machin's formula, to `extra` bits beyond the working precision. */
export function pi(extra: number = 0): Exact {
  const bits = WORKING_BITS + extra + 32;
  if (!knownPi || knownPi.exponent > -bits) {
    const computed = Math.ceil(bits / 1024) * 1024;
    knownPi = finite(false, 16n * ofReciprocal(5n, -1n, computed) - 4n * ofReciprocal(239n, -1n, computed), -computed);
  }
  return finite(false, (knownPi.significand >> BigInt(-bits - knownPi.exponent)) | 1n, -bits);
}

export const halfPi = (): Exact => scaled(pi(), -1);

/** Computes a constant when it is first wanted. */
export function lazy<Value>(compute: () => Value): () => Value {
  let value: Value | undefined;
  return () => (value ??= compute());
}

export const ln2 = lazy(() => finite(false, ofReciprocal(3n, 1n, WORKING_BITS + 32), 1 - WORKING_BITS - 32));

/** e^x as 2^power × (1 + rest), for a finite x. Beyond ±2^16, where every use is out of range, x is taken as that. */
export function exponential(x: Exact): { power: number; rest: Exact } {
  const bounded = !isZero(x) && binade(x) >= 16 ? finite(x.negative, 1n, 16) : x;
  const power = Math.round(toNumber(bounded) / Math.LN2) + 0;
  const r = power === 0 ? bounded : subtract(bounded, product(fromInteger(power), ln2()));
  return {
    power,
    rest: add(
      r,
      multiply(
        scaled(square(r), -1),
        series(r, (k) => k + 2),
      ),
    ),
  };
}

/** atanh(t), or atan(t) when `circular`, for a small t. */
function inverseTangent(t: Exact, circular: boolean): Exact {
  const step = withSign(square(t), circular);
  const tail = series(
    step,
    (k) => 2 * k + 3,
    (k) => 2 * k + 1,
  );
  return add(t, multiply(divide(multiply(t, step), fromInteger(3)), tail));
}

/** The natural logarithm of a finite, positive x. It uses every bit of x, so nothing is lost near 1. */
export function logarithm(x: Exact): Exact {
  const power = binade(product(x, finite(false, 181n, -7)));
  const m = scaled(x, -power);
  const rest = scaled(inverseTangent(divide(subtract(m, ONE), add(m, ONE)), false), 1);
  return add(multiply(fromInteger(power), ln2()), rest);
}

/** The arc tangent of a value that is not a NaN. */
export function arcTangent(x: Exact): Exact {
  if (isZero(x)) return x;
  if (compareMagnitudes(x, ONE) > 0) return subtract(withSign(halfPi(), x.negative), arcTangent(divide(ONE, x)));
  if (binade(x) < -2) return inverseTangent(x, true);
  return scaled(arcTangent(divide(x, add(ONE, squareRoot(norm(x, ONE))))), 1);
}

/** The sine of a finite x plus so many quarter turns. π is taken to as many bits as the size of x asks for. */
export function sine(x: Exact, quarterTurns: number): Exact {
  const size = isZero(x) ? -1 : binade(x);
  let r = x;
  let quadrant = quarterTurns;
  if (size >= 0) {
    const quarter = scaled(pi(size + 128), -1);
    const turns = nearestInteger(quotient(x, quarter, null, size + 16));
    r = subtract(x, product(fromInteger(turns), quarter));
    quadrant += Number(turns & 3n);
  }
  const step = negated(square(r));
  const value =
    quadrant % 2 === 0
      ? add(
          r,
          multiply(
            divide(multiply(r, step), fromInteger(6)),
            series(step, (k) => (2 * k + 2) * (2 * k + 3)),
          ),
        )
      : add(
          ONE,
          multiply(
            scaled(step, -1),
            series(step, (k) => (2 * k + 1) * (2 * k + 2)),
          ),
        );
  return quadrant % 4 < 2 ? value : negated(value);
}

/** The operations of IEEE 754 (F.3) before rounding: each result is exact, or cut short as `round` allows. */
import { FE_DIVBYZERO, FE_DOWNWARD, FE_INVALID, type FloatingEnvironment } from "./context.js";
import {
  binade,
  bitLength,
  type Exact,
  finite,
  infinity,
  isSignalling,
  isZero,
  negated,
  quietNaN,
  zero,
} from "./exact.js";

type Environment = FloatingEnvironment | null;

/** Enough to round correctly to the widest format. */
const KEPT_BITS = 116;

/** The result of an invalid operation has its sign set, as on x86. */
export function invalid(environment: Environment): Exact {
  environment?.raise(FE_INVALID);
  return quietNaN(true);
}

/** The first operand that is a NaN, if any is. */
export function firstNaN(environment: Environment, ...operands: readonly Exact[]): Exact | undefined {
  if (operands.some(isSignalling)) environment?.raise(FE_INVALID);
  return operands.find((operand) => operand.kind === "nan");
}

/** The signed significand of a finite value, in units of 2^unit that are no larger than its own. */
function inUnits(x: Exact, unit: number): bigint {
  return (x.negative ? -x.significand : x.significand) << BigInt(x.exponent - unit);
}

export function sum(a: Exact, b: Exact, environment: Environment = null): Exact {
  if (a.kind !== "finite" || b.kind !== "finite") {
    const opposed = a.kind === b.kind && a.negative !== b.negative;
    return firstNaN(environment, a, b) ?? (opposed ? invalid(environment) : a.kind === "infinite" ? a : b);
  }
  if (isZero(a) !== isZero(b)) return isZero(a) ? b : a;
  const unit = Math.min(a.exponent, b.exponent);
  const total = inUnits(a, unit) + inUnits(b, unit);
  if (total !== 0n) return finite(total < 0n, total < 0n ? -total : total, unit);
  return zero(a.negative === b.negative ? a.negative : environment?.rounding() === FE_DOWNWARD);
}

export function difference(a: Exact, b: Exact, environment: Environment = null): Exact {
  return sum(a, b.kind === "nan" ? b : negated(b), environment);
}

export function product(a: Exact, b: Exact, environment: Environment = null): Exact {
  const negative = a.negative !== b.negative;
  if (a.kind === "finite" && b.kind === "finite") {
    return finite(negative, a.significand * b.significand, a.exponent + b.exponent);
  }
  return firstNaN(environment, a, b) ?? (isZero(a) || isZero(b) ? invalid(environment) : infinity(negative));
}

/** At least `bits` bits of the quotient. */
export function quotient(a: Exact, b: Exact, environment: Environment = null, bits: number = KEPT_BITS): Exact {
  const negative = a.negative !== b.negative;
  if (a.kind !== "finite" || b.kind !== "finite") {
    const nan = firstNaN(environment, a, b);
    if (nan) return nan;
    if (a.kind === b.kind) return invalid(environment);
    return a.kind === "infinite" ? infinity(negative) : zero(negative);
  }
  if (isZero(b)) {
    if (isZero(a)) return invalid(environment);
    environment?.raise(FE_DIVBYZERO);
    return infinity(negative);
  }
  const shift = Math.max(0, bits + bitLength(b.significand) - bitLength(a.significand));
  const dividend = a.significand << BigInt(shift);
  const whole = dividend / b.significand;
  return finite(negative, whole * b.significand === dividend ? whole : whole | 1n, a.exponent - b.exponent - shift);
}

/** The floor of the `degree`th root of a positive integer, by Newton's method from above. */
function integerRoot(value: bigint, degree: 2 | 3): bigint {
  const dropped = Math.max(0, Math.ceil((bitLength(value) - 120) / degree));
  const estimate = Number(value >> BigInt(dropped * degree)) ** (1 / degree);
  let root = BigInt(Math.ceil(estimate * (1 + 2 ** -44)) + 1) << BigInt(dropped);
  for (;;) {
    const next = degree === 2 ? (root + value / root) >> 1n : (2n * root + value / (root * root)) / 3n;
    if (next >= root) return root;
    root = next;
  }
}

/** At least `bits` bits of the square root or the cube root. */
export function root(x: Exact, degree: 2 | 3, environment: Environment = null, bits: number = KEPT_BITS): Exact {
  if (x.kind === "nan" || isZero(x)) return x;
  if (x.negative && degree === 2) return invalid(environment);
  if (x.kind === "infinite") return x;
  const exponent = Math.floor((x.exponent - Math.max(0, degree * bits - bitLength(x.significand))) / degree);
  const radicand = x.significand << BigInt(x.exponent - degree * exponent);
  const whole = integerRoot(radicand, degree);
  return finite(x.negative, whole ** BigInt(degree) === radicand ? whole : whole | 1n, exponent);
}

/** -1, 0 or 1 as the magnitude of `a` is below, at or above that of `b`. Neither is a NaN. */
export function compareMagnitudes(a: Exact, b: Exact): number {
  if (a.kind !== "finite" || b.kind !== "finite") return Number(a.kind !== "finite") - Number(b.kind !== "finite");
  if (isZero(a) || isZero(b)) return Number(isZero(b)) - Number(isZero(a));
  const apart = binade(a) - binade(b);
  if (apart !== 0) return Math.sign(apart);
  const unit = Math.min(a.exponent, b.exponent);
  const left = a.significand << BigInt(a.exponent - unit);
  const right = b.significand << BigInt(b.exponent - unit);
  return left < right ? -1 : left > right ? 1 : 0;
}

/** Negative, zero or positive as `a` is below, at or above `b`; NaN when they are unordered. */
export function compare(a: Exact, b: Exact): number {
  if (a.kind === "nan" || b.kind === "nan") return NaN;
  if (isZero(a) && isZero(b)) return 0;
  if (a.negative !== b.negative) return a.negative ? -1 : 1;
  return a.negative ? compareMagnitudes(b, a) : compareMagnitudes(a, b);
}

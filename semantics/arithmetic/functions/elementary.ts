/**
 * The functions of 7.12.4-7.12.7 with the special cases of F.10.1-F.10.4, before rounding. Outside its domain a
 * function yields a NaN, and at a pole an infinity; a result that is merely too large is finite.
 */
import { type Exact, fromInteger, infinity, isSignalling, isZero, negated, scaled, withSign, zero } from "../exact.js";
import { compareMagnitudes, difference, firstNaN, invalid, product, sum } from "../soft-float.js";
import {
  add,
  arcTangent,
  divide,
  exponential,
  halfPi,
  isInteger,
  lazy,
  ln2,
  logarithm,
  magnitude,
  multiply,
  nearestInteger,
  norm,
  ONE,
  pi,
  sine,
  snapped,
  square,
  squareRoot,
  subtract,
  TWO,
} from "./precise.js";

export const ln10 = lazy(() => logarithm(fromInteger(10)));

export const outsideDomain = (x: Exact): Exact => (x.kind === "nan" ? x : invalid(null));

/** A function for which f(-x) is -f(x), from its values at positive arguments. */
export function odd(positive: (x: Exact) => Exact): (x: Exact) => Exact {
  return (x) => {
    if (x.kind === "nan" || isZero(x)) return x;
    const value = positive(magnitude(x));
    return x.negative && value.kind !== "nan" ? negated(value) : value;
  };
}

export const sin = odd((x) => (x.kind === "finite" ? sine(x, 0) : outsideDomain(x)));
export const cos = (x: Exact): Exact => (x.kind === "finite" ? sine(x, 1) : outsideDomain(x));
export const tan = (x: Exact): Exact => divide(sin(x), cos(x));
export const atan = odd(arcTangent);

export function atan2(y: Exact, x: Exact): Exact {
  const nan = firstNaN(null, x, y);
  if (nan) return nan;
  let acute: Exact;
  if (isZero(y)) acute = zero(false);
  else if (x.kind === "infinite" && y.kind === "infinite") acute = scaled(halfPi(), -1);
  else acute = arcTangent(magnitude(divide(y, x)));
  return withSign(x.negative ? subtract(pi(), acute) : acute, y.negative);
}

/** The other side of a right triangle with a hypotenuse of 1. */
const otherSide = (x: Exact): Exact => squareRoot(difference(ONE, product(x, x)));

export const asin = (x: Exact): Exact => atan2(x, otherSide(x));
export const acos = (x: Exact): Exact => atan2(otherSide(x), x);

export function exp(x: Exact): Exact {
  if (x.kind !== "finite") return x.kind === "infinite" && x.negative ? zero(false) : x;
  const { power, rest } = exponential(x);
  return scaled(add(ONE, rest), power);
}

export function expm1(x: Exact): Exact {
  if (x.kind !== "finite" || isZero(x)) return x.kind === "infinite" && x.negative ? negated(ONE) : x;
  const { power, rest } = exponential(x);
  return power === 0 ? rest : subtract(scaled(add(ONE, rest), power), ONE);
}

export function log(x: Exact): Exact {
  if (isZero(x)) return infinity(true);
  if (x.negative || x.kind === "nan") return outsideDomain(x);
  return x.kind === "infinite" ? x : logarithm(x);
}

export const log1p = (x: Exact): Exact => (isZero(x) ? x : log(sum(ONE, x)));
export const log2 = (x: Exact): Exact => snapped(divide(log(x), ln2()));
export const log10 = (x: Exact): Exact => snapped(divide(log(x), ln10()));

/** F.10.4.4. */
export function pow(x: Exact, y: Exact): Exact {
  const unit = x.kind === "finite" && compareMagnitudes(x, ONE) === 0;
  const one = isZero(y) || (unit && (!x.negative || y.kind === "infinite"));
  if (one && !isSignalling(x) && !isSignalling(y)) return ONE;
  const nan = firstNaN(null, x, y);
  if (nan) return nan;
  const integral = isInteger(y);
  if (x.negative && x.kind === "finite" && !isZero(x) && y.kind === "finite" && !integral) return invalid(null);
  const value = exp(multiply(y, log(magnitude(x))));
  const exact = snapped(value);
  // Only the cases above give exactly 1.
  const size = compareMagnitudes(exact, ONE) === 0 ? value : exact;
  return withSign(size, x.negative && integral && (nearestInteger(y) & 1n) === 1n);
}

export const exp2 = (x: Exact): Exact => pow(TWO, x);
export const exp10 = (x: Exact): Exact => pow(fromInteger(10), x);

/** C23's additions. */
export const exp2m1 = (x: Exact): Exact => snapped(expm1(multiply(x, ln2())));
export const exp10m1 = (x: Exact): Exact => snapped(expm1(multiply(x, ln10())));
export const log2p1 = (x: Exact): Exact => snapped(divide(log1p(x), ln2()));
export const log10p1 = (x: Exact): Exact => snapped(divide(log1p(x), ln10()));
export const rsqrt = (x: Exact): Exact => divide(ONE, squareRoot(x));

/** F.10.4.3: an infinity outweighs a quiet NaN. */
export function hypot(x: Exact, y: Exact): Exact {
  const infinite = (x.kind === "infinite" && !isSignalling(y)) || (y.kind === "infinite" && !isSignalling(x));
  return infinite ? infinity(false) : squareRoot(norm(x, y));
}

export const sinh = odd((x) => scaled(subtract(expm1(x), expm1(negated(x))), -1));

export function cosh(x: Exact): Exact {
  return add(ONE, scaled(square(sinh(scaled(x, -1))), 1));
}

export const tanh = odd((x) => {
  if (x.kind === "infinite") return ONE;
  const t = expm1(scaled(x, 1));
  return divide(t, sum(t, TWO));
});

export const asinh = odd((x) =>
  x.kind === "infinite" ? x : log1p(add(x, divide(square(x), add(ONE, squareRoot(norm(x, ONE)))))),
);

export function acosh(x: Exact): Exact {
  if (x.negative) return outsideDomain(x);
  return log(sum(x, squareRoot(difference(product(x, x), ONE))));
}

export const atanh = odd((x) => scaled(subtract(log1p(x), log1p(negated(x))), -1));

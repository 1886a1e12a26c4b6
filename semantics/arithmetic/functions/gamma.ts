/** The error and gamma functions (7.12.8, F.10.5), before rounding. */
import { type Exact, finite, fromInteger, infinity, isZero, negated, scaled, withSign, zero } from "../exact.js";
import { compare, difference, invalid, sum } from "../soft-float.js";
import { exp, log, odd, sin } from "./elementary.js";
import {
  add,
  divide,
  isInteger,
  lazy,
  magnitude,
  multiply,
  nearestInteger,
  ONE,
  pi,
  series,
  snapped,
  square,
  squareRoot,
  subtract,
  TWO,
  toNumber,
} from "./precise.js";

const rootPi = lazy(() => squareRoot(pi()));

/** From here on erfc is found directly. Below, 1 - erf loses fewer than 100 of the working bits. */
const TAIL: Exact = finite(false, 8n, 0);

/** e^(-x²) / √π. */
const bell = (x: Exact): Exact => divide(exp(negated(square(x))), rootPi());

export const erf = odd((x) => {
  if (compare(x, TAIL) >= 0) return subtract(ONE, erfc(x));
  return multiply(
    multiply(scaled(x, 1), bell(x)),
    series(scaled(square(x), 1), (k) => 2 * k + 1),
  );
});

export function erfc(x: Exact): Exact {
  if (x.kind === "infinite") return x.negative ? TWO : zero(false);
  if (!(compare(magnitude(x), TAIL) >= 0)) return subtract(ONE, erf(x));
  if (x.negative) return subtract(TWO, erfc(magnitude(x)));
  // Laplace's continued fraction, from a depth that gives over 150 bits at 8.
  let denominator = x;
  for (let k = 64; k > 0; k--) denominator = add(x, divide(fromInteger(k, -1), denominator));
  return divide(bell(x), denominator);
}

/** So many terms of Stirling's series give the working precision from this argument on. */
const STIRLING_TERMS = 40;
const STIRLING_FROM: Exact = finite(false, 48n, 0);

/** B(2k) / (2k(2k - 1)) for k from 1, by way of the tangent numbers, which are integers. */
const stirlingCoefficients = lazy(() => {
  const tangent = [1n];
  for (let k = 1; k < STIRLING_TERMS; k++) tangent.push(BigInt(k) * tangent[k - 1]);
  for (let k = 1; k < STIRLING_TERMS; k++) {
    for (let j = k; j < STIRLING_TERMS; j++)
      tangent[j] = BigInt(j - k) * tangent[j - 1] + BigInt(j - k + 2) * tangent[j];
  }
  return tangent.map((value, index) => {
    const fours = 4n ** BigInt(index + 1);
    return divide(finite(index % 2 === 1, value, 0), fromInteger(BigInt(2 * index + 1) * fours * (fours - 1n)));
  });
});

const logRootTwoPi = lazy(() => scaled(log(scaled(pi(), 1)), -1));

/** ln |Γ(x)|, for a finite x that is not a pole. */
function logGamma(x: Exact): Exact {
  if (x.negative) {
    // Euler's reflection formula.
    const fraction = magnitude(difference(x, fromInteger(nearestInteger(x))));
    return subtract(log(divide(pi(), sin(multiply(pi(), fraction)))), logGamma(difference(ONE, x)));
  }
  let z = x;
  let rising = ONE;
  for (; compare(z, STIRLING_FROM) < 0; z = add(z, ONE)) rising = multiply(rising, z);
  const step = divide(ONE, square(z));
  const tail = stirlingCoefficients().reduceRight((total, coefficient) => add(multiply(total, step), coefficient));
  const head = subtract(multiply(subtract(z, scaled(ONE, -1)), log(z)), z);
  return subtract(add(add(head, logRootTwoPi()), divide(tail, z)), log(rising));
}

const isPole = (x: Exact): boolean => isZero(x) || (x.negative && isInteger(x));

/** Γ is negative at -0, and between each odd negative integer and the next one up. */
export function gammaIsNegative(x: Exact): boolean {
  if (isZero(x)) return x.negative;
  if (!x.negative || x.kind !== "finite" || isInteger(x)) return false;
  return (nearestInteger(sum(x, finite(true, 1n, -1))) & 1n) === 1n;
}

export function lgamma(x: Exact): Exact {
  if (x.kind === "nan") return x;
  if (x.kind === "infinite" || isPole(x)) return infinity(false);
  return isInteger(x) && toNumber(x) <= 2 ? zero(false) : logGamma(x);
}

export function tgamma(x: Exact): Exact {
  if (isZero(x)) return infinity(x.negative);
  if (x.kind === "nan" || (x.kind === "infinite" && !x.negative)) return x;
  if (x.kind === "infinite" || isPole(x)) return invalid(null);
  const size = exp(logGamma(x));
  return withSign(isInteger(x) ? snapped(size) : size, gammaIsNegative(x));
}

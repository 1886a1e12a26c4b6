/** The functions of 7.3.5-7.3.8 with the special cases of G.6, before rounding. The formulas avoid cancellation. */
import { type Exact, infinity, isZero, negated, quietNaN, scaled, withSign, zero } from "../exact.js";
import { difference, product, sum } from "../soft-float.js";
import { asinh, atan2, cos, cosh, exp, hypot, log, log1p, sin, sinh, tanh } from "./elementary.js";
import { add, divide, halfPi, magnitude, multiply, norm, ONE, square, squareRoot, subtract } from "./precise.js";

type Parts = readonly [real: Exact, imaginary: Exact];
type ComplexFunction = (z: Parts) => Parts;

const nan = (): Exact => quietNaN(false);
const isInfinite = (z: Parts): boolean => z.some((part) => part.kind === "infinite");
const hasNaN = (z: Parts): boolean => z.some((part) => part.kind === "nan");

const timesI: ComplexFunction = ([x, y]) => [negated(y), x];
const overI: ComplexFunction = ([x, y]) => [y, negated(x)];

/** G.6.4.2. */
const csqrt: ComplexFunction = ([x, y]) => {
  if (y.kind === "infinite") return [infinity(false), y];
  if (x.kind === "nan" || (x.kind === "finite" && y.kind === "nan")) return [nan(), nan()];
  if (isZero(x) && isZero(y)) return [zero(false), y];
  const larger = squareRoot(scaled(add(magnitude(x), hypot(x, y)), -1));
  const smaller = divide(magnitude(y), scaled(larger, 1));
  return x.negative ? [smaller, withSign(larger, y.negative)] : [larger, withSign(smaller, y.negative)];
};

/** G.6.3.1. */
const cexp: ComplexFunction = ([x, y]) => {
  if (isZero(y)) return [exp(x), y];
  if (y.kind !== "finite" && x.kind === "infinite") return x.negative ? [zero(false), zero(y.negative)] : [x, nan()];
  const size = exp(x);
  return [multiply(size, cos(y)), multiply(size, sin(y))];
};

/** G.6.3.2. */
const clog: ComplexFunction = (z) => {
  const [x, y] = z;
  return [isInfinite(z) ? infinity(false) : scaled(log(norm(x, y)), -1), atan2(y, x)];
};

/** G.6.2.5. */
const csinh: ComplexFunction = ([x, y]) => {
  if (isZero(y)) return [sinh(x), y];
  if (y.kind !== "finite" && isZero(x)) return [x, nan()];
  if (y.kind !== "finite" && x.kind === "infinite") return [magnitude(x), nan()];
  return [multiply(sinh(x), cos(y)), multiply(cosh(x), sin(y))];
};

/** G.6.2.4. */
const ccosh: ComplexFunction = ([x, y]) => {
  if (isZero(y)) return [cosh(x), zero(y.negative !== (x.negative && x.kind !== "nan"))];
  if (y.kind !== "finite" && isZero(x)) return [nan(), zero(false)];
  if (y.kind !== "finite" && x.kind === "infinite") return [magnitude(x), nan()];
  return [multiply(cosh(x), cos(y)), multiply(sinh(x), sin(y))];
};

/** G.6.2.6, as C17 corrects it for a real part of zero. */
const ctanh: ComplexFunction = ([x, y]) => {
  if (x.kind === "infinite") return [tanh(x), zero((y.kind === "finite" ? sin(scaled(y, 1)) : y).negative)];
  if (isZero(y)) return [tanh(x), y];
  if (y.kind !== "finite") return [isZero(x) ? x : nan(), nan()];
  const [sinhX, cosY] = [sinh(x), cos(y)];
  const denominator = norm(sinhX, cosY);
  // Taken from sinh, so that their ratio is right even where `exponential` has bounded its argument.
  const coshX = squareRoot(norm(sinhX, ONE));
  return [divide(multiply(sinhX, coshX), denominator), divide(multiply(sin(y), cosY), denominator)];
};

/** √(1 - z) and √(1 + z), from which Kahan's formulas give the inverse functions with their branch cuts. */
function roots([x, y]: Parts): [Parts, Parts] {
  return [csqrt([difference(ONE, x), negated(y)]), csqrt([sum(ONE, x), y])];
}

/** G.6.1.1. */
const cacos: ComplexFunction = (z) => {
  const [x, y] = z;
  if (isInfinite(z)) return [atan2(magnitude(y), x), infinity(!y.negative)];
  if (hasNaN(z)) return [isZero(x) ? halfPi() : nan(), nan()];
  const [[a, b], [c, d]] = roots(z);
  return [scaled(atan2(a, c), 1), asinh(subtract(multiply(c, b), multiply(d, a)))];
};

/** G.6.2.1. */
const cacosh: ComplexFunction = (z) => {
  const [angle, size] = cacos(z);
  return [magnitude(size), withSign(angle, z[1].negative && z[1].kind !== "nan")];
};

/** G.6p7 defines it by `casinh` (G.6.2.2). */
const casin: ComplexFunction = (z) => {
  const [x, y] = z;
  if (isInfinite(z)) return [atan2(x, magnitude(y)), infinity(y.negative)];
  if (hasNaN(z)) return [isZero(x) ? x : nan(), nan()];
  const [[a, b], [c, d]] = roots(z);
  return [atan2(x, subtract(multiply(a, c), multiply(b, d))), asinh(subtract(multiply(a, d), multiply(b, c)))];
};

/** G.6.2.3. */
const catanh: ComplexFunction = (z) => {
  const [x, y] = z;
  if (isInfinite(z)) return [zero(x.negative), y.kind === "nan" ? y : withSign(halfPi(), y.negative)];
  if (hasNaN(z)) return [isZero(x) ? x : nan(), nan()];
  const ratio = divide(scaled(magnitude(x), 2), add(square(difference(ONE, magnitude(x))), product(y, y)));
  return [withSign(scaled(log1p(ratio), -2), x.negative), scaled(atan2(scaled(y, 1), difference(ONE, norm(x, y))), -1)];
};

// G.6p7.
const casinh: ComplexFunction = (z) => timesI(casin(overI(z)));
const catan: ComplexFunction = (z) => overI(catanh(timesI(z)));
const ccos: ComplexFunction = (z) => ccosh(timesI(z));
const csin: ComplexFunction = (z) => overI(csinh(timesI(z)));
const ctan: ComplexFunction = (z) => overI(ctanh(timesI(z)));

/** 7.3.9.5: every infinity becomes the one on the positive real axis. */
const cproj: ComplexFunction = (z) => (isInfinite(z) ? [infinity(false), zero(z[1].negative)] : z);

// biome-ignore format: a plain list
export const DEFINITIONS = {
  cacos, cacosh, casin, casinh, catan, catanh, ccos, ccosh,
  cexp, clog, cproj, csin, csinh, csqrt, ctan, ctanh,
};

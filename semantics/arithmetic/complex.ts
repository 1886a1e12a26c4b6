/** The operators on complex types (6.5.5, 6.5.6, G.5), with the formulas that GCC 12 uses. */

import { FORMATS } from "../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../memory-model/target.js";
import type { ArithmeticType, ComplexType, FloatingType, RealType } from "../../memory-model/types.js";
import { Complex, type Floating, type Integer, type Real } from "../../memory-model/values.js";
import { refuse } from "../catalogue/index.js";
import type { Comparison, UnaryOperator } from "../core/terms.js";
import type { ArithmeticContext } from "./context.js";
import { type Exact, finite, infinity, isZero, largestFinite, round, scaled, unpack, zero } from "./exact.js";
import type { FloatingOperator } from "./floating.js";
import type { RealOperators } from "./real.js";
import type { BinaryRule, ComparisonRule, UnaryRule } from "./rules.js";
import { realZero } from "./rules.js";
import { compareMagnitudes } from "./soft-float.js";

/** The four operations on the parts. */
interface Field extends Readonly<Record<"add" | "subtract" | "multiply" | "divide", BinaryRule<Real>>> {
  readonly reals: RealOperators;
}

function fieldOf(reals: RealOperators, type: RealType): Field {
  const rule = (operator: FloatingOperator): BinaryRule<Real> => {
    const real = reals.binary(operator, type);
    return isPromotable(type) ? (context, a, b) => real(wrapping(context), a, b) : real;
  };
  return { reals, add: rule("+"), subtract: rule("-"), multiply: rule("*"), divide: rule("/") };
}

/** GNU C does not promote a complex `char` or `short`, but its parts wrap as if it did. */
function isPromotable(type: RealType): boolean {
  return type.rank === "char" || type.rank === "short";
}

function wrapping({ floating }: ArithmeticContext): ArithmeticContext {
  return { floating, meet: (fault) => void (fault.id === "signed-overflow" || refuse(fault)) };
}

/** `~` is GNU's conjugate. */
export function complexUnaryRule(
  reals: RealOperators,
  operator: UnaryOperator,
  { real }: ComplexType,
): UnaryRule<Complex> {
  const rule = reals.unary("-", real);
  const negate: UnaryRule<Real> = isPromotable(real) ? (context, a) => rule(wrapping(context), a) : rule;
  return (context, a) => new Complex(operator === "-" ? negate(context, a.real) : a.real, negate(context, a.imaginary));
}

/** 6.5.9p4: equal when both parts are. */
export function complexComparisonRule(
  reals: RealOperators,
  operator: Comparison,
  { real }: ComplexType,
): ComparisonRule<Complex> {
  if (operator !== "==" && operator !== "!=") throw new Error(`the operator ${operator} takes no complex operand`);
  const equal = reals.comparison("==", real);
  return (context, a, b) => {
    const same = equal(context, a.real, b.real) & equal(context, a.imaginary, b.imaginary);
    return (same === 1) === (operator === "==") ? 1 : 0;
  };
}

/** G.5.1p2-3, G.5.2p2: a real operand stays real, so it brings no zero to spoil a sign or an infinity. */
export function complexBinaryRule(
  reals: RealOperators,
  operator: FloatingOperator,
  left: ArithmeticType,
  right: ArithmeticType,
): BinaryRule {
  const type = left.kind === "complex" ? left.real : left;
  const field = fieldOf(reals, type);
  const part = { "+": field.add, "-": field.subtract, "*": field.multiply, "/": field.divide }[operator];
  const additive = operator === "+" || operator === "-";
  if (right.kind !== "complex") {
    return (context, a, b) => {
      const { real, imaginary } = a as Complex;
      return new Complex(part(context, real, b as Real), additive ? imaginary : part(context, imaginary, b as Real));
    };
  }
  if (left.kind !== "complex" && operator !== "/") {
    const conjugate = complexUnaryRule(reals, "~", right);
    return (context, a, b) => {
      const { real, imaginary } = operator === "-" ? conjugate(context, b as Complex) : (b as Complex);
      return new Complex(part(context, a as Real, real), additive ? imaginary : part(context, a as Real, imaginary));
    };
  }
  const whole: BinaryRule<Complex> = additive
    ? (context, z, w) => new Complex(part(context, z.real, w.real), part(context, z.imaginary, w.imaginary))
    : (operator === "*" ? multiplication : division)(type, field);
  if (left.kind === "complex") return whole as BinaryRule;
  const nothing = realZero(type);
  return (context, a, b) => whole(context, new Complex(a as Real, nothing), b as Complex);
}

function times({ add, subtract, multiply }: Field, context: ArithmeticContext, z: Complex, w: Complex): Complex {
  return new Complex(
    subtract(context, multiply(context, z.real, w.real), multiply(context, z.imaginary, w.imaginary)),
    add(context, multiply(context, z.real, w.imaginary), multiply(context, z.imaginary, w.real)),
  );
}

function mapParts(z: Complex, change: (part: Real) => Real): Complex {
  return new Complex(change(z.real), change(z.imaginary));
}

function unpackParts(format: FloatFormat, z: Complex): [Exact, Exact] {
  return [unpack(format, z.real as Floating), unpack(format, z.imaginary as Floating)];
}

function has(format: FloatFormat, z: Complex, kind: Exact["kind"]): boolean {
  return unpackParts(format, z).some((part) => part.kind === kind);
}

function isWhollyNaN(format: FloatFormat, z: Complex): boolean {
  if (typeof z.real === "number") return Number.isNaN(z.real) && Number.isNaN(z.imaginary);
  return unpackParts(format, z).every((part) => part.kind === "nan");
}

/** The direction of an infinite value, with parts of ±1 and ±0. Of any other, the value with its NaNs made zeros. */
function direction(format: FloatFormat, z: Complex): Complex {
  const infinite = has(format, z, "infinite");
  return mapParts(z, (part) => {
    const { kind, negative } = unpack(format, part as Floating);
    return infinite || kind === "nan" ? round(format, finite(negative, BigInt(kind === "infinite"), 0), null) : part;
  });
}

/** G.5.1p4: an infinity times anything but zero is an infinity, even where the formula gives only NaNs. */
function multiplication(type: RealType, field: Field): BinaryRule<Complex> {
  if (type.kind === "integer") return (context, z, w) => times(field, context, z, w);
  const { format } = type;
  return (context, z, w) => {
    const result = times(field, context, z, w);
    if (!isWhollyNaN(format, result)) return result;
    const overflowed = [z.real, z.imaginary].some((factor) =>
      has(
        format,
        mapParts(w, (part) => field.multiply(context, factor, part)),
        "infinite",
      ),
    );
    if (!overflowed && !has(format, z, "infinite") && !has(format, w, "infinite")) return result;
    const huge = round(format, infinity(false), null);
    const finiteResult = times(field, context, direction(format, z), direction(format, w));
    return mapParts(finiteResult, (part) => field.multiply(context, huge, part));
  };
}

/**
 * Smith's method: divides through by the larger part of the divisor. `isTiny` says that the ratio of the parts has
 * lost precision, and then the products that use it are taken in another order.
 */
function smith(
  { add, subtract, multiply, divide }: Field,
  context: ArithmeticContext,
  { real: a, imaginary: b }: Complex,
  w: Complex,
  steep: boolean,
  isTiny: (ratio: Real) => boolean,
): Complex {
  const [small, large] = steep ? [w.real, w.imaginary] : [w.imaginary, w.real];
  const ratio = divide(context, small, large);
  const denominator = add(context, multiply(context, small, ratio), large);
  const tiny = isTiny(ratio);
  const byRatio = (part: Real): Real =>
    tiny ? multiply(context, small, divide(context, part, large)) : multiply(context, part, ratio);
  const real = steep ? add(context, byRatio(a), b) : add(context, byRatio(b), a);
  const imaginary = steep ? subtract(context, byRatio(b), a) : subtract(context, b, byRatio(a));
  return new Complex(divide(context, real, denominator), divide(context, imaginary, denominator));
}

function division(type: RealType, field: Field): BinaryRule<Complex> {
  if (type.kind === "integer") {
    const magnitude = (part: Real): Integer => ((part as Integer) < 0 ? -(part as Integer) : (part as Integer));
    return (context, z, w) => smith(field, context, z, w, magnitude(w.real) < magnitude(w.imaginary), () => false);
  }
  return type.format === "binary32"
    ? recovering(type, field, divisionInDouble(field.reals, type))
    : scaledDivision(type, field);
}

/** G.5.1p4: restores the infinities and zeros that a formula for division loses. */
function recovering(type: FloatingType, field: Field, formula: BinaryRule<Complex>): BinaryRule<Complex> {
  const { format } = type;
  const conjugate = complexUnaryRule(field.reals, "~", { kind: "complex", real: type, qualifiers: 0 });
  return (context, z, w) => {
    const result = formula(context, z, w);
    if (!isWhollyNaN(format, result)) return result;
    const by = (factor: Exact, value: Complex): Complex =>
      mapParts(value, (part) => field.multiply(context, round(format, factor, null), part));
    const divisor = unpackParts(format, w);
    if (divisor.every(isZero) && !isWhollyNaN(format, z)) return by(infinity(divisor[0].negative), z);
    const isBounded = (value: Complex): boolean => unpackParts(format, value).every((part) => part.kind === "finite");
    const heading = (): Complex =>
      times(field, context, direction(format, z), conjugate(context, direction(format, w)));
    if (has(format, z, "infinite") && isBounded(w)) return by(infinity(false), heading());
    if (has(format, w, "infinite") && isBounded(z)) return by(zero(false), heading());
    return result;
  };
}

/** The textbook formula, which cannot overflow on floats when it is computed in doubles. */
function divisionInDouble(reals: RealOperators, type: FloatingType): BinaryRule<Complex> {
  const { add, subtract, multiply, divide } = fieldOf(reals, { ...type, format: "binary64" });
  return (context, { real: a, imaginary: b }, { real: c, imaginary: d }) => {
    const norm = add(context, multiply(context, c, c), multiply(context, d, d));
    const numerator = new Complex(
      add(context, multiply(context, a, c), multiply(context, b, d)),
      subtract(context, multiply(context, b, c), multiply(context, a, d)),
    );
    return mapParts(numerator, (part) =>
      round("binary32", unpack("binary64", divide(context, part, norm) as Floating), context.floating),
    );
  };
}

/** Smith's method, after moving operands that lie near either end of the range away from it. */
function scaledDivision(type: FloatingType, field: Field): BinaryRule<Complex> {
  const { format } = type;
  const { precision, minExponent } = FORMATS[format];
  const smallest = finite(false, 1n, minExponent);
  const epsilon = finite(false, 1n, 1 - precision);
  const big = scaled(unpack(format, largestFinite(format, false)), -1);
  const scalable = scaled(big, 1 - precision);
  const below = (x: Exact, y: Exact): boolean => x.kind !== "nan" && y.kind !== "nan" && compareMagnitudes(x, y) < 0;
  const isTiny = (ratio: Real): boolean => !below(smallest, unpack(format, ratio as Floating));
  const divide = recovering(type, field, (context, z, w) =>
    smith(field, context, z, w, below(...unpackParts(format, w)), isTiny),
  );
  return (context, z, w) => {
    const [a, b] = unpackParts(format, z);
    const [c, d] = unpackParts(format, w);
    const large = below(c, d) ? d : c;
    const faint = (below(a, smallest) && below(b, scalable)) || (below(b, smallest) && below(a, scalable));
    const grows = below(large, epsilon) || (faint && below(large, scalable));
    const shrinks = large.kind !== "nan" && !below(large, big);
    if (!grows && !shrinks) return divide(context, z, w);
    const factor = round(format, finite(false, 1n, grows ? precision - 1 : -1), null);
    const rescale = (part: Real): Real => field.multiply(context, part, factor);
    return divide(context, mapParts(z, rescale), mapParts(w, rescale));
  };
}

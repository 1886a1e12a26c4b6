/** Floating values apart from any format: unpacking one loses nothing, and `round` is the only way back (F.3). */
import { decodeFloat, encodeFloat, FORMATS } from "../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../memory-model/target.js";
import type { Floating, Integer } from "../../memory-model/values.js";
import {
  FE_DOWNWARD,
  FE_INEXACT,
  FE_INVALID,
  FE_OVERFLOW,
  FE_TONEAREST,
  FE_UNDERFLOW,
  FE_UPWARD,
  type FloatingEnvironment,
} from "./context.js";

/**
 * A finite value is ±significand × 2^exponent, in no normal form. The significand of a NaN is its fraction field,
 * widened on the right to that of binary128.
 */
export interface Exact {
  readonly kind: "finite" | "infinite" | "nan";
  readonly negative: boolean;
  readonly significand: bigint;
  readonly exponent: number;
}

const NAN_BITS = 112;
const QUIET = 1n << 111n;

export function finite(negative: boolean, significand: bigint, exponent: number): Exact {
  return { kind: "finite", negative, significand, exponent };
}

export function infinity(negative: boolean): Exact {
  return { kind: "infinite", negative, significand: 0n, exponent: 0 };
}

export function zero(negative: boolean): Exact {
  return finite(negative, 0n, 0);
}

/** A quiet NaN whose payload is as much of `payload` as `format` has room for. */
export function quietNaN(negative: boolean, payload: bigint = 0n, format: FloatFormat = "binary128"): Exact {
  const bits = FORMATS[format].precision - 1;
  const significand = QUIET | (BigInt.asUintN(bits, payload) << BigInt(NAN_BITS - bits));
  return { kind: "nan", negative, significand, exponent: 0 };
}

/** value × 2^exponent. */
export function fromInteger(value: Integer, exponent: number = 0): Exact {
  return finite(value < 0, BigInt(value < 0 ? -value : value), exponent);
}

export function isZero(x: Exact): boolean {
  return x.kind === "finite" && x.significand === 0n;
}

export function isSignalling(x: Exact): boolean {
  return x.kind === "nan" && (x.significand & QUIET) === 0n;
}

export function withSign(x: Exact, negative: boolean): Exact {
  return { kind: x.kind, negative, significand: x.significand, exponent: x.exponent };
}

export function negated(x: Exact): Exact {
  return withSign(x, !x.negative);
}

/** x × 2^power. */
export function scaled(x: Exact, power: number): Exact {
  return x.kind === "finite" ? finite(x.negative, x.significand, x.exponent + power) : x;
}

const scratch = new DataView(new ArrayBuffer(8));

/** The number of binary digits of a value that is not negative. */
export function bitLength(value: bigint): number {
  const near = Number(value);
  if (near <= 0xffffffff) return 32 - Math.clz32(near);
  if (near === Infinity) {
    const digits = value.toString(16);
    return 4 * (digits.length - 1) + 32 - Math.clz32(Number.parseInt(digits[0], 16));
  }
  scratch.setFloat64(0, near);
  const high = scratch.getUint32(0);
  const length = (high >>> 20) - 1022;
  const mayHaveRoundedUp = (high & 0xfffff) === 0 && scratch.getUint32(4) === 0;
  return mayHaveRoundedUp && value >> BigInt(length - 1) === 0n ? length - 1 : length;
}

/** The floor of the binary logarithm of the magnitude of a finite, nonzero value. */
export function binade(x: Exact): number {
  return bitLength(x.significand) - 1 + x.exponent;
}

export function unpack(format: FloatFormat, value: Floating): Exact {
  const { precision, significandBits, exponentBits, maxExponent } = FORMATS[format];
  const bits = encodeFloat(format, value);
  const head = Number(bits >> BigInt(significandBits));
  const negative = head >> exponentBits === 1;
  const biased = head & ((1 << exponentBits) - 1);
  const stored = BigInt.asUintN(significandBits, bits);
  const exponent = Math.max(biased, 1) - maxExponent - precision + 1;
  if (biased === 0) return finite(negative, stored, exponent);
  // An x87 encoding that lacks its leading bit is an invalid operand, as a signalling NaN is.
  if (format === "x87" && stored < 0x8000000000000000n) return { kind: "nan", negative, significand: 0n, exponent: 0 };
  if (biased <= 2 * maxExponent) {
    return finite(negative, format === "x87" ? stored : stored | (1n << BigInt(significandBits)), exponent);
  }
  const fraction = BigInt.asUintN(precision - 1, stored);
  if (fraction === 0n) return infinity(negative);
  return { kind: "nan", negative, significand: fraction << BigInt(NAN_BITS - precision + 1), exponent: 0 };
}

function pack(format: FloatFormat, negative: boolean, biased: number, significand: bigint): Floating {
  const { significandBits, exponentBits } = FORMATS[format];
  const head = BigInt(negative ? biased | (1 << exponentBits) : biased);
  return decodeFloat(format, (head << BigInt(significandBits)) | BigInt.asUintN(significandBits, significand));
}

export function largestFinite(format: FloatFormat, negative: boolean): Floating {
  return pack(format, negative, 2 * FORMATS[format].maxExponent, -1n);
}

/** Whether a directed rounding moves an inexact value of this sign away from zero. */
export function roundsAway(direction: number, negative: boolean): boolean {
  return direction === (negative ? FE_DOWNWARD : FE_UPWARD);
}

/** The magnitude of a finite `x` in units of 2^unit, rounded to an integer. */
export function roundToUnit(x: Exact, unit: number, direction: number): { units: bigint; inexact: boolean } {
  const { significand } = x;
  if (significand === 0n) return { units: 0n, inexact: false };
  const dropped = unit - x.exponent;
  if (dropped <= 0) return { units: significand << BigInt(-dropped), inexact: false };
  const halves = significand >> BigInt(dropped - 1);
  const units = halves >> 1n;
  const half = (halves & 1n) === 1n;
  const beyondHalf = halves === 0n || BigInt.asUintN(dropped - 1, significand) !== 0n;
  if (!half && !beyondHalf) return { units, inexact: false };
  const away =
    direction === FE_TONEAREST ? half && (beyondHalf || (units & 1n) === 1n) : roundsAway(direction, x.negative);
  return { units: away ? units + 1n : units, inexact: true };
}

/**
 * The value of `format` that the rounding direction picks for `x`, raising what IEEE 754 asks. A caller that has cut
 * a result short keeps at least two bits beyond the precision, and sets the last if anything was lost.
 */
export function round(format: FloatFormat, x: Exact, environment: FloatingEnvironment | null): Floating {
  const { precision, minExponent, maxExponent } = FORMATS[format];
  if (x.kind !== "finite") {
    if (isSignalling(x)) environment?.raise(FE_INVALID);
    const fraction = x.kind === "nan" ? (x.significand | QUIET) >> BigInt(NAN_BITS - precision + 1) : 0n;
    return pack(format, x.negative, 2 * maxExponent + 1, fraction | (1n << BigInt(precision - 1)));
  }
  if (x.significand === 0n) return pack(format, x.negative, 0, 0n);
  const direction = environment?.rounding() ?? FE_TONEAREST;
  const leading = binade(x);
  const unit = Math.max(leading, minExponent) - precision + 1;
  const { units, inexact } = roundToUnit(x, unit, direction);
  // 0 for a subnormal result, 1 for a normal one, and 2 when rounding has carried into the next binade.
  const top = Number(units >> BigInt(precision - 1));
  const biased = unit + precision - 2 + maxExponent + top;
  if (biased > 2 * maxExponent) {
    environment?.raise(FE_OVERFLOW | FE_INEXACT);
    const toInfinity = direction === FE_TONEAREST || roundsAway(direction, x.negative);
    return toInfinity ? round(format, infinity(x.negative), null) : largestFinite(format, x.negative);
  }
  if (inexact && environment) {
    // As on x86, a result is tiny if it still is after rounding with an unbounded exponent.
    const tiny =
      leading < minExponent &&
      leading + bitLength(roundToUnit(x, leading - precision + 1, direction).units) - precision < minExponent;
    environment.raise(tiny ? FE_UNDERFLOW | FE_INEXACT : FE_INEXACT);
  }
  return pack(format, x.negative, biased, top === 2 ? units >> 1n : units);
}

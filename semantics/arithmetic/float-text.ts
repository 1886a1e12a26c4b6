/** Floating values as text, exactly: what `strtod` reads (7.22.1.3) and what `printf` writes (7.21.6.1p8). */
import { encodeFloat, FORMATS } from "../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../memory-model/target.js";
import type { Floating } from "../../memory-model/values.js";
import { type ArithmeticContext, FE_OVERFLOW, FE_TONEAREST, FE_UNDERFLOW, FlagRecorder } from "./context.js";
import {
  binade,
  type Exact,
  finite,
  infinity,
  isZero,
  quietNaN,
  round,
  roundToUnit,
  unpack,
  withSign,
  zero,
} from "./exact.js";
import { quotient } from "./soft-float.js";

type Rounding = Pick<ArithmeticContext, "floating">;

export interface ParsedFloating {
  readonly value: Floating;
  /** How many characters were used, white space included; 0 when the text begins with no number. */
  readonly length: number;
  readonly overflow: boolean;
  /** The result is subnormal or zero, and not exact. */
  readonly underflow: boolean;
}

const LEAD = /^[ \t-\r]*([+-]?)/;
const HEXADECIMAL = /^0x(?=\.?[\da-f])([\da-f]*)\.?([\da-f]*)(?:p([+-]?\d+))?/i;
const DECIMAL = /^(?=\.?\d)(\d*)\.?(\d*)(?:e([+-]?\d+))?/i;
const NON_FINITE = /^(?:inf(?:inity)?|(nan)(?:\((\w*)\))?)/i;

/** No value halfway between two of any format has this many significant digits, so later ones count only as nonzero. */
const DECISIVE_DIGITS = 11600;
/** Past these powers of two and of ten, every format overflows or rounds as it does any tiny value. */
const BINARY_REACH = 17000;
const DECIMAL_REACH = 5100;

/** 7.22.1.3p2-5: the longest prefix that is white space, a sign and a number. */
export function parseFloating(text: string, format: FloatFormat, context?: Rounding): ParsedFloating {
  const [lead, sign] = LEAD.exec(text) as RegExpExecArray;
  const rest = text.slice(lead.length);
  const environment = context?.floating ?? null;
  const finish = (magnitude: Exact, spelling: string): ParsedFloating => {
    const recorder = new FlagRecorder(environment);
    return {
      value: round(format, withSign(magnitude, sign === "-"), recorder),
      length: lead.length + spelling.length,
      overflow: (recorder.flags & FE_OVERFLOW) !== 0,
      underflow: (recorder.flags & FE_UNDERFLOW) !== 0,
    };
  };
  const hexadecimal = HEXADECIMAL.exec(rest);
  if (hexadecimal) return finish(hexadecimalValue(hexadecimal), hexadecimal[0]);
  const decimal = DECIMAL.exec(rest);
  if (decimal) {
    // ECMAScript rounds a numeral of up to 20 digits correctly.
    if (format === "binary64" && environment === null && decimal[1].length + decimal[2].length <= 20) {
      const value = Number(decimal[0]);
      const length = lead.length + decimal[0].length;
      if (value > 1e-300 && value < 1e300)
        return { value: sign === "-" ? -value : value, length, overflow: false, underflow: false };
    }
    return finish(decimalValue(decimal), decimal[0]);
  }
  const word = NON_FINITE.exec(rest);
  if (word) return finish(word[1] ? quietNaN(false, nanPayload(word[2] ?? ""), format) : infinity(false), word[0]);
  return { value: round(format, zero(false), null), length: 0, overflow: false, underflow: false };
}

/** As in glibc, an n-char-sequence that is an integer constant is the payload. */
function nanPayload(sequence: string): bigint {
  if (!/^(?:0x[\da-f]+|0[0-7]*|[1-9]\d*)$/i.test(sequence)) return 0n;
  const payload = BigInt(/^0\d/.test(sequence) ? `0o${sequence}` : sequence);
  return payload >> 64n === 0n ? payload : 0xffffffffffffffffn;
}

/** The digits without leading zeros, cut to those that decide the rounding, and how many were cut. */
function significantDigits(all: string): { digits: string; dropped: number } {
  const digits = all.replace(/^0+/, "");
  if (digits.length <= DECISIVE_DIGITS) return { digits, dropped: 0 };
  const sticky = /[^0]/.test(digits.slice(DECISIVE_DIGITS)) ? "1" : "0";
  return { digits: digits.slice(0, DECISIVE_DIGITS) + sticky, dropped: digits.length - DECISIVE_DIGITS - 1 };
}

function beyondReach(direction: number): Exact {
  return finite(false, 1n, Math.sign(direction) * BINARY_REACH);
}

function hexadecimalValue([, whole, fraction, power = "0"]: RegExpExecArray): Exact {
  const { digits, dropped } = significantDigits(whole + fraction);
  if (digits === "") return zero(false);
  const exponent = Number(power) + 4 * (dropped - fraction.length);
  if (Math.abs(exponent + 4 * digits.length) > BINARY_REACH) return beyondReach(exponent + 4 * digits.length);
  return finite(false, BigInt(`0x${digits}`), exponent);
}

function decimalValue([, whole, fraction, power = "0"]: RegExpExecArray): Exact {
  const { digits, dropped } = significantDigits(whole + fraction);
  if (digits === "") return zero(false);
  const exponent = Number(power) + dropped - fraction.length;
  if (Math.abs(exponent + digits.length) > DECIMAL_REACH) return beyondReach(exponent + digits.length);
  return timesPowerOfTen(finite(false, BigInt(digits), 0), exponent);
}

/** Exact for a power that is not negative; otherwise `bits` bits of it, cut short as `round` allows. */
function timesPowerOfTen(x: Exact, power: number, bits?: number): Exact {
  const fives = 5n ** BigInt(Math.abs(power));
  if (power >= 0) return finite(x.negative, x.significand * fives, x.exponent + power);
  return quotient(x, finite(false, fives, -power), null, bits);
}

export interface FormattedFloating {
  readonly negative: boolean;
  /** Without a sign or padding. For `%a` it begins with `0x`. */
  readonly text: string;
  readonly finite: boolean;
}

/** `conversion` is one of `aefgAEFG`, and `alternate` the `#` flag. With a context, its rounding direction is used. */
export function formatFloating(
  value: Floating,
  format: FloatFormat,
  conversion: string,
  precision: number | null,
  alternate: boolean,
  context?: Rounding,
): FormattedFloating {
  const x = unpack(format, value);
  const style = conversion.toLowerCase();
  const direction = context?.floating?.rounding() ?? FE_TONEAREST;
  let text: string;
  if (x.kind !== "finite") text = x.kind === "nan" ? "nan" : "inf";
  else if (style === "a") text = hexadecimalStyle(x, format, precision, alternate, direction);
  else if (style === "f") text = fixedStyle(digitsTo(x, precision ?? 6, direction), precision ?? 6, alternate);
  else if (style === "e") text = exponentStyle(leadingDigits(x, (precision ?? 6) + 1, direction), alternate);
  else text = generalStyle(leadingDigits(x, Math.max(precision ?? 6, 1), direction), alternate);
  return { negative: x.negative, text: style === conversion ? text : text.toUpperCase(), finite: x.kind === "finite" };
}

/** The digits of |x| × 10^places, rounded to an integer. */
function digitsTo(x: Exact, places: number, direction: number): string {
  if (isZero(x)) return "0";
  // A multiple of 2^-n has only n decimal places.
  const needed = Math.min(places, Math.max(0, -x.exponent));
  const shifted = timesPowerOfTen(x, needed, Math.max(0, binade(x) + 3 * needed) + 4);
  return roundToUnit(shifted, 0, direction).units.toString() + "0".repeat(places - needed);
}

interface Scientific {
  readonly digits: string;
  /** The power of ten of the first digit. */
  readonly power: number;
}

function leadingDigits(x: Exact, count: number, direction: number): Scientific {
  if (isZero(x)) return { digits: "0".repeat(count), power: 0 };
  // The estimate is never too high, and a digit too many shows that it is too low or that rounding has carried.
  for (let power = Math.floor(binade(x) * Math.log10(2)); ; power++) {
    const digits = digitsTo(x, count - 1 - power, direction);
    if (digits.length <= count) return { digits, power };
  }
}

function withPoint(whole: string, fraction: string, alternate: boolean): string {
  return fraction !== "" || alternate ? `${whole}.${fraction}` : whole;
}

function fixedStyle(digits: string, places: number, alternate: boolean): string {
  const padded = digits.padStart(places + 1, "0");
  return withPoint(padded.slice(0, padded.length - places), padded.slice(padded.length - places), alternate);
}

function exponentStyle({ digits, power }: Scientific, alternate: boolean): string {
  const exponent = `${power < 0 ? "-" : "+"}${`${Math.abs(power)}`.padStart(2, "0")}`;
  return `${withPoint(digits[0], digits.slice(1), alternate)}e${exponent}`;
}

function withoutTrailingZeros(digits: string, kept: number): string {
  let end = digits.length;
  while (end > kept && digits[end - 1] === "0") end--;
  return digits.slice(0, end);
}

function generalStyle({ digits, power }: Scientific, alternate: boolean): string {
  const fixed = power >= -4 && power < digits.length;
  const shown = alternate ? digits : withoutTrailingZeros(digits, fixed ? Math.max(1, power + 1) : 1);
  return fixed
    ? fixedStyle(shown, shown.length - 1 - power, alternate)
    : exponentStyle({ digits: shown, power }, alternate);
}

/** As in glibc, the first digit is the leading bit of the encoding, or the leading four of an x87 one. */
function hexadecimalStyle(
  x: Exact,
  format: FloatFormat,
  precision: number | null,
  alternate: boolean,
  direction: number,
): string {
  const { precision: bits, minExponent } = FORMATS[format];
  const available = format === "x87" ? 15 : Math.ceil((bits - 1) / 4);
  const places = Math.min(precision ?? available, available);
  let power = isZero(x) ? 0 : Math.max(binade(x), minExponent) - (format === "x87" ? 3 : 0);
  let digits = roundToUnit(x, power - 4 * places, direction)
    .units.toString(16)
    .padStart(places + 1, "0");
  if (digits.length > places + 1) {
    digits = digits.slice(0, -1);
    power += 4;
  }
  const fraction =
    precision === null ? withoutTrailingZeros(digits, 1).slice(1) : digits.slice(1).padEnd(precision, "0");
  return `0x${withPoint(digits[0], fraction, alternate)}p${power < 0 ? "" : "+"}${power}`;
}

/** The value in the fewest digits of `%g`, from six up, that read back as it. For messages. */
export function shortestText(value: Floating, format: FloatFormat): string {
  for (let digits = 6; ; digits++) {
    const { negative, text, finite } = formatFloating(value, format, "g", digits, false);
    const signed = negative && text !== "nan" ? `-${text}` : text;
    const same = encodeFloat(format, parseFloating(signed, format).value) === encodeFloat(format, value);
    if (!finite || same || digits > FORMATS[format].precision) return signed;
  }
}

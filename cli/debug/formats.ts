/** gdb's formats: the letters after the `/` of `print`, `display` and `x`. */
import { SteppingError, type ValueView } from "../../interpreter/index.js";
import { byteEscape, printable } from "../text/escape.js";

type Format = (bits: bigint, width: number, value: bigint) => string;

const padded = (bits: bigint, width: number, bitsInDigit: number): string =>
  bits.toString(2 ** bitsInDigit).padStart(Math.ceil(width / bitsInDigit), "0");

function character(value: bigint): string {
  const byte = Number(BigInt.asUintN(8, value));
  const text = byte < 0x80 ? printable(String.fromCharCode(byte).replace(/['\\]/, "\\$&")) : byteEscape(byte);
  return `${value >= -128n && value < 256n ? value : byte} '${text}'`;
}

/** What each makes of an integer. Those that are null leave every value as it is. */
const FORMATS: Readonly<Record<string, Format | null>> = {
  x: (bits) => `0x${bits.toString(16)}`,
  z: (bits, width) => `0x${padded(bits, width, 4)}`,
  o: (bits) => (bits === 0n ? "0" : `0${bits.toString(8)}`),
  t: (bits) => bits.toString(2),
  d: (_bits, _width, value) => `${value}`,
  u: (bits) => `${bits}`,
  c: (_bits, _width, value) => character(value),
  a: (bits) => `0x${bits.toString(16)}`,
  f: null,
  s: null,
};

export const FORMAT_LETTERS = Object.keys(FORMATS);

/** What follows the `/` that an argument may start with, and the rest. */
export function splitFormat(argument: string): [letters: string | undefined, rest: string] {
  const [, letters, rest] = /^(?:\/([\w-]*))?\s*(.*)$/s.exec(argument) as RegExpExecArray;
  return [letters, rest];
}

export function checkFormat(letters: string | undefined): void {
  if (letters === undefined || FORMAT_LETTERS.includes(letters)) return;
  const all = FORMAT_LETTERS.map((letter) => `/${letter}`).join(", ");
  const advice = /^\d|[bhwg]/.test(letters) ? "; a count and a size are for `x`, and `*p@3` prints 3 elements" : "";
  throw new SteppingError(`the formats are ${all}${advice}`);
}

/** With `isPadded`, hexadecimal and binary show all the digits of the type, as `x` does. */
export function formatted(value: ValueView, letter: string, isPadded = false): string {
  const format = FORMATS[isPadded && letter === "x" ? "z" : letter];
  if (!format) return value.text;
  if (value.parts) {
    const parts = value.parts.map(
      ({ label, value }) => (label[0] === "." ? `${label.slice(1)} = ` : "") + formatted(value, letter),
    );
    return `{${[...parts, ...(value.omitted ? ["..."] : [])].join(", ")}}`;
  }
  const integer = value.integer ?? value.truncated;
  if (!integer) return value.text;
  const { width, decimal } = integer;
  const bits = BigInt.asUintN(width, BigInt(decimal));
  return isPadded && letter === "t" ? padded(bits, width, 1) : format(bits, width, BigInt(decimal));
}

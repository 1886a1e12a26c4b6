/** 7.22.1.4: the integer at the start of a text, for the `strtol` family and `scanf`. */
import type { IntegerType } from "../../memory-model/types.js";
import { canonical, type Integer } from "../../memory-model/values.js";

export interface IntegerPrefix {
  readonly negative: boolean;
  readonly magnitude: bigint;
  /** The characters that it takes, leading white space included; 0 when the text starts with no integer. */
  readonly length: number;
}

/** 7.4.1.10: the white-space characters of the "C" locale. */
export function isWhiteSpace(code: number): boolean {
  return code === 32 || (code >= 9 && code <= 13);
}

/** 0 to 35 for a digit or letter, and 36 for anything else, the NaN past the end of a string included. */
export function digitValue(code: number): number {
  if (code >= 48 && code <= 57) return code - 48;
  const letter = code | 32;
  return letter >= 97 && letter <= 122 ? letter - 87 : 36;
}

/** The longest subject sequence in `base`, which is 0 or from 2 to 36. `binaryPrefix` admits C23's `0b`. */
export function parseInteger(text: string, base: number, binaryPrefix: boolean = false): IntegerPrefix {
  let position = 0;
  while (isWhiteSpace(text.charCodeAt(position))) position++;
  const negative = text[position] === "-";
  if (negative || text[position] === "+") position++;

  const hasPrefix = (letter: string, radix: number): boolean =>
    (base === 0 || base === radix) &&
    text.slice(position, position + 2).toLowerCase() === `0${letter}` &&
    digitValue(text.charCodeAt(position + 2)) < radix;
  const prefixed = hasPrefix("x", 16) ? 16 : binaryPrefix && hasPrefix("b", 2) ? 2 : 0;
  const radix = prefixed || base || (text[position] === "0" ? 8 : 10);
  if (prefixed) position += 2;

  const start = position;
  let magnitude = 0n;
  for (; digitValue(text.charCodeAt(position)) < radix; position++) {
    magnitude = magnitude * BigInt(radix) + BigInt(digitValue(text.charCodeAt(position)));
  }
  return { negative, magnitude, length: position === start ? 0 : position };
}

/** 7.22.1.4p5, p8: negated in `type`, or the nearest limit of `type` when it is out of range. */
export function clampedValue(prefix: IntegerPrefix, type: IntegerType): { value: Integer; overflow: boolean } {
  const { negative, magnitude } = prefix;
  const limit = type.signed ? (1n << BigInt(type.width - 1)) - (negative ? 0n : 1n) : (1n << BigInt(type.width)) - 1n;
  const overflow = magnitude > limit;
  const kept = overflow ? limit : magnitude;
  if (type.signed) return { value: canonical(negative ? -kept : kept), overflow };
  return { value: canonical(negative && !overflow ? BigInt.asUintN(type.width, -kept) : kept), overflow };
}

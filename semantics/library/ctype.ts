/** 7.4: <ctype.h>. In both locales, only ASCII characters belong to a class. */
import { invalidArgument } from "./arguments.js";
import { FROM_C99, POSIX, READS_ONLY, readsOnly } from "./features.js";
import { isWhiteSpace } from "./integer-text.js";
import { type Call, define, type Header } from "./interface.js";

const EOF = -1;

const isUpper = (code: number): boolean => code >= 65 && code <= 90;
const isLower = (code: number): boolean => code >= 97 && code <= 122;
const isDigit = (code: number): boolean => code >= 48 && code <= 57;
const isAlpha = (code: number): boolean => isUpper(code) || isLower(code);
const isGraph = (code: number): boolean => code > 32 && code < 127;

export interface CharacterClass {
  /** What glibc's function returns for a member on a little-endian target. */
  readonly mask: number;
  readonly has: (code: number) => boolean;
}

/** 7.4.1, by the names that `wctype` knows. */
export const CLASSES = {
  alnum: { mask: 0x8, has: (code) => isAlpha(code) || isDigit(code) },
  alpha: { mask: 0x400, has: isAlpha },
  blank: { mask: 0x1, has: (code) => code === 32 || code === 9 },
  cntrl: { mask: 0x2, has: (code) => (code >= 0 && code < 32) || code === 127 },
  digit: { mask: 0x800, has: isDigit },
  graph: { mask: 0x8000, has: isGraph },
  lower: { mask: 0x200, has: isLower },
  print: { mask: 0x4000, has: (code) => code === 32 || isGraph(code) },
  punct: { mask: 0x4, has: (code) => isGraph(code) && !isAlpha(code) && !isDigit(code) },
  space: { mask: 0x2000, has: isWhiteSpace },
  upper: { mask: 0x100, has: isUpper },
  xdigit: { mask: 0x1000, has: (code) => isDigit(code) || (isAlpha(code) && (code | 32) <= 102) },
} as const satisfies Record<string, CharacterClass>;

export type ClassName = keyof typeof CLASSES;

export function toLower(code: number): number {
  return isUpper(code) ? code + 32 : code;
}

export function toUpper(code: number): number {
  return isLower(code) ? code - 32 : code;
}

/** 7.4p1. */
function checked(call: Call, code: number): number {
  if (code >= EOF && code <= 0xff) return code;
  throw invalidArgument(call, { kind: "character", value: code }, "7.4p1");
}

function classify({ mask, has }: CharacterClass): (call: Call, code: number) => number {
  const swapped = ((mask & 0xff) << 8) | (mask >> 8);
  return (call, code) => {
    if (!has(checked(call, code))) return 0;
    if (call.types.int.width <= 16) return 1;
    return call.target.endian === "little" ? mask : swapped;
  };
}

export const CTYPE_H: Header = {
  name: "ctype.h",
  text: "",
  functions: [
    ...Object.entries(CLASSES).map(([name, members]) =>
      define(`int is${name}(int)`, classify(members), name === "blank" ? readsOnly(FROM_C99) : READS_ONLY),
    ),
    define("int tolower(int)", (call: Call, code: number) => toLower(checked(call, code)), READS_ONLY),
    define("int toupper(int)", (call: Call, code: number) => toUpper(checked(call, code)), READS_ONLY),
    define("int isascii(int)", (_: Call, code: number) => Number(code >= 0 && code < 0x80), readsOnly(POSIX)),
    define("int toascii(int)", (_: Call, code: number) => code & 0x7f, readsOnly(POSIX)),
  ],
};

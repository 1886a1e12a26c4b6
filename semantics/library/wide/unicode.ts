/** The classes and case mappings of "C.UTF-8" beyond ASCII, derived from the host's Unicode data as glibc derives its. */
import type { ClassName } from "../ctype.js";

export type Mapping = "tolower" | "toupper";

/** Property escapes are costly to compile, so each pattern waits until it is needed. */
const patterns = new Map<string, RegExp>();

function matches(code: number, set: string): boolean {
  if (code < 0 || code > 0x10ffff) return false;
  let pattern = patterns.get(set);
  if (!pattern) {
    pattern = new RegExp(`[${set}]`, "u");
    patterns.set(set, pattern);
  }
  return pattern.test(String.fromCodePoint(code));
}

const SEPARATORS = "\\p{Zl}\\p{Zp}";
const NO_BREAK_SPACES = [0xa0, 0x2007, 0x202f];

export function inUnicodeClass(name: ClassName, code: number): boolean {
  switch (name) {
    case "alnum":
    case "alpha":
      return matches(code, "\\p{Alphabetic}\\p{Nd}");
    case "blank":
      return matches(code, "\\p{Zs}") && !NO_BREAK_SPACES.includes(code);
    case "cntrl":
      return matches(code, `\\p{Cc}${SEPARATORS}`);
    case "digit":
    case "xdigit":
      return false;
    case "graph":
      return inUnicodeClass("print", code) && !inUnicodeClass("space", code);
    case "lower":
      return matches(code, "\\p{Lowercase}") || mapUnicodeCase("toupper", code) !== code;
    case "print":
      return matches(code, `^\\p{Cn}\\p{Cs}\\p{Cc}${SEPARATORS}`);
    case "punct":
      return inUnicodeClass("graph", code) && !inUnicodeClass("alpha", code);
    case "space":
      return matches(code, SEPARATORS) || inUnicodeClass("blank", code);
    case "upper":
      return matches(code, "\\p{Uppercase}") || mapUnicodeCase("tolower", code) !== code;
  }
}

/** Unicode's simple mapping, which takes one character to one. */
export function mapUnicodeCase(mapping: Mapping, code: number): number {
  if (code < 0 || code > 0x10ffff) return code;
  const character = String.fromCodePoint(code);
  const [first, second] = mapping === "tolower" ? character.toLowerCase() : character.toUpperCase();
  if (second === undefined) return first.codePointAt(0) as number;
  // The full mapping has several characters. A simple one exists for the dotted I, and for Greek with iota below.
  if (mapping === "tolower") return first.codePointAt(0) as number;
  const capital = [8, 9].map((step) => code + step).find((other) => mapUnicodeCase("tolower", other) === code);
  return capital ?? code;
}

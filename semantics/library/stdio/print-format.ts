/** The syntax of a format for output (7.21.6.1p3-8). */
import {
  cached,
  FLOATING_SPECIFIERS,
  type Format,
  FormatBuilder,
  INTEGER_SPECIFIERS,
  LENGTH_MODIFIER,
  type Specification,
  sourceOf,
} from "./format.js";

/** Characters of the format that are copied unchanged. */
export interface Literal {
  readonly specifier: null;
  readonly start: number;
  readonly end: number;
}

/** A width or precision: absent, written out, or `*` with the index of its argument. */
export type Amount = null | number | { readonly argument: number };

export interface Conversion extends Specification {
  readonly left: boolean;
  readonly alternate: boolean;
  readonly zeroPadded: boolean;
  /** What stands before a signed result that is not negative. */
  readonly positiveSign: "" | "+" | " ";
  readonly width: Amount;
  readonly precision: Amount;
  /** The index of its argument; -1 for glibc's `%m`, which has none. */
  readonly argument: number;
}

const NUMERIC = INTEGER_SPECIFIERS + FLOATING_SPECIFIERS;
const AMOUNT = "\\*(?:\\d+\\$)?|\\d+";
const SPECIFICATION = `%(?:(\\d+)\\$)?([-+ #0']*)(${AMOUNT})?(?:\\.(${AMOUNT}|))?(${LENGTH_MODIFIER})?(.?)`;

/** 7.21.6.1p6, and POSIX for `'`: the flags that are defined only for some conversions. */
const FLAG_SPECIFIERS = { "#": `oxXbB${FLOATING_SPECIFIERS}`, "0": NUMERIC, "'": "diufFgG" };

export const parsePrintFormat = cached((text): Format<Literal | Conversion> => {
  const format = new FormatBuilder<Literal | Conversion>(text, 9);
  let start = 0;
  const copyUpTo = (end: number): void => {
    if (start < end) format.directives.push({ specifier: null, start, end });
  };
  for (const match of text.matchAll(new RegExp(SPECIFICATION, "gs"))) {
    const end = match.index + match[0].length;
    copyUpTo(match[0] === "%%" ? end - 1 : match.index);
    if (match[0] !== "%%") format.directives.push(conversion(format, sourceOf(text, match.index, end), match));
    start = end;
  }
  copyUpTo(text.length);
  return format.build();
});

function conversion(
  format: FormatBuilder<unknown>,
  source: string,
  match: readonly (string | undefined)[],
): Conversion {
  let [, position, flags = "", width, precision, length = "", specifier = ""] = match;
  if (/[CSm]/.test(specifier) || flags.includes("'")) format.extension(source);
  format.checkSpecifier({ source, length, specifier }, `${NUMERIC}cspnCSm`, "cs");
  if (specifier === "C" || specifier === "S") [length, specifier] = ["l", specifier.toLowerCase()];
  if (specifier === "n" && (flags !== "" || width !== undefined || precision !== undefined)) {
    format.reject({ kind: "decorated-print-count", source }, 8);
  }
  for (const [flag, specifiers] of Object.entries(FLAG_SPECIFIERS)) {
    if (flags.includes(flag) && !specifiers.includes(specifier)) {
      format.reject({ kind: "flag", source, specifier, written: flag }, 6);
    }
  }
  if (precision !== undefined && !`${NUMERIC}sm`.includes(specifier)) {
    format.reject({ kind: "precision", source, specifier }, 4);
  }
  const amount = (written: string | undefined): Amount => {
    if (written === undefined) return null;
    if (!written.startsWith("*")) return Math.min(Number(written), Number.MAX_SAFE_INTEGER);
    return { argument: format.argument(source, written === "*" ? undefined : written.slice(1, -1)) };
  };
  return {
    source,
    length,
    specifier,
    left: flags.includes("-"),
    alternate: flags.includes("#"),
    zeroPadded: flags.includes("0"),
    positiveSign: flags.includes("+") ? "+" : flags.includes(" ") ? " " : "",
    width: amount(width),
    precision: amount(precision),
    argument: specifier === "m" ? -1 : format.argument(source, position),
  };
}

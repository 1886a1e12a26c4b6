/** The syntax of a format for input (7.21.6.2p3-12). */
import {
  cached,
  FLOATING_SPECIFIERS,
  type Format,
  FormatBuilder,
  LENGTH_MODIFIER,
  type Specification,
  sourceOf,
} from "./format.js";

/** Ordinary characters and white space, by their place in the format. `%%` is a `%` that white space may precede. */
export interface Literal {
  readonly specifier: null;
  readonly start: number;
  readonly end: number;
  readonly skipsSpace: boolean;
}

export interface Conversion extends Specification {
  readonly width: number | null;
  /** The index of its argument; null when `*` suppresses the assignment. */
  readonly argument: number | null;
  /** POSIX's `m`: the array is allocated. */
  readonly allocates: boolean;
  /** For `%[`: where the scanlist lies in the format, after any `^`. */
  readonly scanlist: { readonly start: number; readonly end: number; readonly negated: boolean } | null;
}

const SCANLIST = "(?:\\^.|[^^])[^\\]]*\\]";
const SPECIFICATION = `%(?:(\\d+)\\$)?([*']*)(\\d+)?(m?)(${LENGTH_MODIFIER})?(?:\\[(${SCANLIST})|(.?))`;

export const parseScanFormat = cached((text): Format<Literal | Conversion> => {
  const format = new FormatBuilder<Literal | Conversion>(text, 13);
  let start = 0;
  const matchUpTo = (end: number): void => {
    if (start < end) format.directives.push({ specifier: null, start, end, skipsSpace: false });
  };
  for (const match of text.matchAll(new RegExp(SPECIFICATION, "gs"))) {
    matchUpTo(match.index);
    start = match.index + match[0].length;
    if (match[0] === "%%") format.directives.push({ specifier: null, start: start - 1, end: start, skipsSpace: true });
    else format.directives.push(conversion(format, sourceOf(text, match.index, start), match, start));
  }
  matchUpTo(text.length);
  return format.build();
});

function conversion(
  format: FormatBuilder<unknown>,
  source: string,
  match: readonly (string | undefined)[],
  end: number,
): Conversion {
  let [, position, flags = "", width, allocation, length = "", list, specifier = "["] = match;
  const allocates = allocation === "m";
  const suppressed = flags.includes("*");
  if (/[CS]/.test(specifier) || flags.includes("'") || allocates) format.extension(source);
  if (specifier === "[" && list === undefined) format.reject({ kind: "open-scanlist", source });
  if (specifier === ".") format.reject({ kind: "input-precision", source });
  format.checkSpecifier({ source, length, specifier }, `diouxXb${FLOATING_SPECIFIERS}cs[pnCS`, "cs[");
  if (specifier === "C" || specifier === "S") [length, specifier] = ["l", specifier.toLowerCase()];
  if (/(.).*\1/.test(flags)) format.reject({ kind: "repeated-flag", source });
  if (allocates && !"cs[".includes(specifier)) format.reject({ kind: "allocation", source, specifier });
  if (Number(width) === 0) format.reject({ kind: "zero-width", source }, 3);
  if (specifier === "n" && (flags !== "" || width !== undefined)) {
    format.reject({ kind: "decorated-scan-count", source }, 12);
  }
  const negated = list?.startsWith("^") ?? false;
  return {
    source,
    length,
    specifier,
    width: width === undefined ? null : Number(width),
    argument: suppressed ? null : format.argument(source, position),
    allocates,
    scanlist: list === undefined ? null : { start: end - list.length + (negated ? 1 : 0), end: end - 1, negated },
  };
}

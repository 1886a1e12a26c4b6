/** Formatted input and output (7.21.6, 7.29.2). */
import { spell } from "../../core/spelling.js";
import type { Place } from "../../core/terms.js";
import { kind } from "../kind.js";
import { type Faulty, type InFunction, shown } from "./wording.js";

/** What can be wrong with a conversion specification taken alone. */
const MALFORMED = {
  "mixed-numbering": "mixes numbered arguments with unnumbered ones",
  "argument-zero": "numbers an argument 0, but the first is 1",
  "split-percent": "has something between the two characters of `%%`",
  "unknown-conversion": "is not a conversion",
  "decorated-print-count": "has a flag, width or precision, which `%n` does not take",
  "decorated-scan-count": "has a `*` or a width, which `%n` does not take",
  "open-scanlist": "has no `]` to end its scanlist",
  "input-precision": "begins a precision, which only formats for output have",
  "repeated-flag": "repeats a flag",
  "zero-width": "has a width of zero",
  extension: "is an extension to this version of ISO C, which `-pedantic-errors` rules out",
};

/** A conversion specification as written, or with `star` its width or precision. */
interface Taker {
  readonly source: string;
  readonly star: boolean;
}

/** The name of a type; or null when any pointer to an object will do. */
export type WantedType = string | null;

export type FormatRemedy =
  | { readonly kind: "add-address"; readonly place: Place }
  | { readonly kind: "drop-address" }
  | { readonly kind: "conversion"; readonly conversion: string };

export type FormatFault =
  | { readonly kind: keyof typeof MALFORMED | "unfinished"; readonly source: string }
  | { readonly kind: "length" | "flag"; readonly source: string; readonly specifier: string; readonly written: string }
  | { readonly kind: "precision" | "allocation"; readonly source: string; readonly specifier: string }
  | { readonly kind: "skipped-argument"; readonly position: number }
  | (Taker & { readonly kind: "missing-argument"; readonly given: number })
  | (Taker & {
      readonly kind: "mismatch";
      readonly wanted: WantedType;
      readonly given: string;
      readonly remedy: FormatRemedy | null;
      /** Counted from 1, among the arguments of the call or those of its `va_list`. */
      readonly position: number;
      readonly inList: boolean;
    });

export type InvalidText =
  | { readonly kind: "format"; readonly bytes: string }
  | { readonly kind: "argument" | "input"; readonly bytes: string; readonly source: string };

function describeTaker({ source, star }: Taker): string {
  return star ? `the \`*\` of \`${source}\`` : `\`${source}\``;
}

function notTaken({ source, specifier }: { source: string; specifier: string }, part: string): string {
  return `\`${source}\` has ${part}, which \`%${specifier}\` does not take`;
}

/** How to pass the address of an object. */
export function adviceOnAddress(place: Place): string {
  const spelled = spell(place);
  return spelled ? `write \`&${spelled}\`` : "put `&` before it";
}

function describeRemedy(remedy: FormatRemedy | null): string {
  if (remedy === null) return "";
  if (remedy.kind === "conversion") return `; use \`${remedy.conversion}\``;
  return remedy.kind === "add-address" ? `; ${adviceOnAddress(remedy.place)}` : "; leave out the `&`";
}

function describeFault(fault: FormatFault): string {
  switch (fault.kind) {
    case "unfinished":
      return `the format ends in the middle of \`${fault.source}\``;
    case "length":
      return notTaken(fault, `the length modifier \`${fault.written}\``);
    case "flag":
      return notTaken(fault, `the flag \`${fault.written}\``);
    case "precision":
      return notTaken(fault, "a precision");
    case "allocation":
      return notTaken(fault, "`m`");
    case "skipped-argument":
      return `the format uses a later argument but not \`%${fault.position}$\``;
    case "missing-argument": {
      const { given } = fault;
      const following = given === 0 ? "none follows" : `only ${given} ${given === 1 ? "follows" : "follow"}`;
      return `${describeTaker(fault)} needs an argument of its own, but ${following} the format`;
    }
    case "mismatch": {
      const wanted = fault.wanted === null ? "a pointer to an object, such as `void *`" : `\`${fault.wanted}\``;
      const place = fault.inList ? `${fault.position} of the \`va_list\`` : fault.position;
      return `${describeTaker(fault)} needs ${wanted}, but argument ${place} has type \`${fault.given}\`${describeRemedy(fault.remedy)}`;
    }
    default:
      return `\`${fault.source}\` ${MALFORMED[fault.kind]}`;
  }
}

function describeText(text: InvalidText): string {
  const bytes = `"${shown(text.bytes)}"`;
  if (text.kind === "format") return `the format ${bytes}`;
  return `${bytes} in the ${text.kind === "argument" ? "argument of" : "input for"} \`${text.source}\``;
}

export const FORMATS = {
  "invalid-format": kind({
    clause: "7.21.6.1p9",
    annex: [153, 155, 156, 157, 158, 160, 161, 162],
    risk: "low",
    message: (facts: Faulty<FormatFault>) => `in this call of \`${facts.function}\`, ${describeFault(facts.fault)}`,
    explanation:
      "A format is all that tells `printf` or `scanf` how many arguments there are and what types they have. " +
      "When it is malformed or disagrees with them, the function takes whatever lies in a register or on the stack, " +
      "and may print garbage, crash, or store through a wild pointer.",
    fix: "Give each conversion an argument of its own type: `%zu` for a `size_t`, `%ld` for a `long`, `%lf` to scan a `double`.",
    whenAllowed:
      "An integer to be printed is converted to the type that its conversion names, and a pointer of any type is used as it is. " +
      "A malformed format or a missing argument is still reported.",
  }),
  "invalid-multibyte-text": kind({
    clause: "7.21.6.1p3",
    annex: [167, 154, 198],
    risk: "low",
    message: (facts: InFunction & { text: InvalidText }) =>
      `${describeText(facts.text)} is not a sequence of multibyte characters in the current locale, as \`${facts.function}\` requires`,
    explanation:
      "A format, and any text that a formatted function turns into wide characters, must be valid in the encoding " +
      "of the current locale. A library may fail, stop early, or mistake part of a character for a `%`.",
    fix: 'Select the encoding of the text with `setlocale(LC_ALL, "C.UTF-8")`, or handle it as bytes with a plain `%s`.',
    whenAllowed: "The bytes of a format are taken one by one, and a conversion fails with `EILSEQ`.",
  }),
  "format-count-overflow": kind({
    clause: "7.21.6.1p14",
    annex: [163],
    risk: "low",
    message: (facts: { function: string; count: number; family: "print" | "scan" }) =>
      `\`${facts.function}\` has counted ${facts.count} ${facts.family === "print" ? "characters" : "assignments"}, which its \`int\` result cannot hold`,
    explanation:
      "The formatted functions return a count as an `int`. Past `INT_MAX`, some libraries fail and others return " +
      "a wrapped count, from which a buffer of the wrong size is then made.",
    fix: "Bound the widths and precisions, or split the work among several calls.",
    whenAllowed: "The call returns -1 and sets `errno` to `EOVERFLOW`.",
  }),
  "scan-result-overflow": kind({
    clause: "7.21.6.2p10",
    annex: [165],
    risk: "low",
    message: (facts: { function: string; conversion: string; item: string; type: string }) =>
      `\`${facts.function}\` reads ${shown(facts.item)} for \`${facts.conversion}\`, which does not fit in \`${facts.type}\``,
    explanation:
      "`scanf` has no way to report a number that is too large for the object that receives it. " +
      "Libraries store a wrapped or a clamped value, and count the conversion as a success.",
    fix: "Read the text and convert it with `strtol`, which reports the overflow; or limit the digits, as in `%9d`.",
    whenAllowed: "The number is clamped to the range of `long` (or of a wider destination), then wrapped.",
  }),
  "scan-buffer-overflow": kind({
    clause: "7.21.6.2p12",
    annex: [166],
    message: (facts: { function: string; conversion: string; needed: number; room: number; object: string }) =>
      `\`${facts.conversion}\` makes \`${facts.function}\` store ${facts.needed} bytes, but ${facts.object} has room for ${facts.room}`,
    explanation:
      "`%s` and `%[` store as many characters as the input supplies, then a null; `%c` stores as many as its width. " +
      "`scanf` does not know the size of the array, so longer input overwrites whatever follows it.",
    fix: "Give a width that leaves room for the null: `%15s` for an array of 16 characters.",
  }),
  "invalid-scanned-pointer": kind({
    clause: "7.21.6.2p12",
    annex: [168],
    risk: "low",
    message: (facts: { function: string; item: string }) =>
      `\`${facts.function}\` reads ${shown(facts.item)} for \`%p\`, but this execution has not printed that pointer`,
    explanation:
      "`%p` can only read back a pointer that the same run of the program wrote with `%p`. " +
      "Any other address need not mean anything: objects move from one run to the next.",
    fix: "Save an index or an offset instead of an address, or read the number into a `uintptr_t`.",
    whenAllowed: "The number is converted to a pointer as by a cast.",
  }),
};

/** The functions that convert, split and classify text, or make it from a time. */
import { kind } from "../kind.js";
import type { Faulty, InFunction } from "./wording.js";

const STATE_FAULTS = {
  garbage: "is neither zero nor one that a conversion function stored",
  "other-conversion": "is in the middle of another kind of conversion",
  "other-locale": "holds part of a character from before `LC_CTYPE` changed",
};

const TOKEN_FAULTS = {
  "never-begun": "it has never been given a string",
  "null-position": "the saved position is null",
  "foreign-position": "the saved position is not one that it stored",
};

export type StateFault = keyof typeof STATE_FAULTS;
export type TokenFault = keyof typeof TOKEN_FAULTS;
export type TimeFormatFault =
  | { readonly kind: "unknown-conversion"; readonly source: string }
  | { readonly kind: "encoding"; readonly position: number };

export const TEXT = {
  "invalid-conversion-state": kind({
    clause: "7.29.6p3",
    annex: [200, 190],
    message: (facts: Faulty<StateFault>) =>
      `\`${facts.function}\` uses a conversion state that ${STATE_FAULTS[facts.fault]}`,
    explanation:
      "A conversion state holds the part of a character that has been converted so far. That part means something " +
      "only in the same direction, and under the same `LC_CTYPE`, as when it was stored.",
    fix: "Keep one `mbstate_t` for each text and direction, and set it to zero before each use.",
  }),
  "invalid-token-sequence": kind({
    clause: "7.24.5.8p2",
    annex: [194, 199],
    message: (facts: Faulty<TokenFault>) =>
      `\`${facts.function}\` is asked to continue, but ${TOKEN_FAULTS[facts.fault]}`,
    explanation:
      "A null first argument tells `strtok` or `wcstok` to go on from where its previous call stopped. Without that " +
      "position, it follows a null or stray pointer.",
    fix: "Pass the string to the first call and null to the later ones, and leave the saved pointer alone.",
  }),
  "invalid-broken-down-time": kind({
    clause: "7.27.3.1p3",
    annex: [197],
    message: (facts: InFunction & { member: string; value: number; least: number; greatest: number }) =>
      `\`${facts.function}\` is given a time whose \`${facts.member}\` is ${facts.value}, outside the range from ${facts.least} to ${facts.greatest}`,
    explanation:
      "`asctime` and `ctime` index tables of names with the members of a `struct tm`, and print into 26 bytes. A " +
      "member out of range, or a year that has not four digits, overruns one or the other.",
    fix: "Normalize the time with `mktime`, or format it with `strftime`.",
  }),
  "invalid-time-format": kind({
    clause: "7.27.3.5p6",
    annex: [162, 154],
    message: ({ function: name, fault }: Faulty<TimeFormatFault>) =>
      fault.kind === "encoding"
        ? `the format of \`${name}\` is not valid UTF-8 at byte ${fault.position}`
        : `the format of \`${name}\` has \`${fault.source.replace(/[^ -~]/g, "?")}\`, which is not a conversion`,
    explanation:
      "`strftime` knows a fixed list of conversions. Libraries differ on the others: some copy them, some give them " +
      "a meaning of their own, and some end the program.",
    fix: "Use only the standard conversions, and write `%%` for a percent sign.",
  }),
  "stale-locale-descriptor": kind({
    clause: "7.30.2.2.1p2",
    annex: [202, 203],
    message: (facts: InFunction & { maker: string }) =>
      `\`${facts.function}\` is given a value that \`${facts.maker}\` returned under another \`LC_CTYPE\``,
    explanation: "A `wctype_t` or `wctrans_t` refers to a table of the locale that was in force when it was made.",
    fix: "Call `wctype` or `wctrans` again after `setlocale`.",
  }),
};

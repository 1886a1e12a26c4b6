/** Undefined program text in translation phases 1 to 4: source files, tokens, directives and headers. */

import type { Location } from "../../memory-model/location.js";
import { kind } from "./kind.js";

const AGREED = "Compilers agree on such text, so it is a warning unless `-pedantic-errors` is given.";

export const PREPROCESSING = {
  "missing-final-newline": kind({
    clause: "5.1.1.2p1",
    annex: [2],
    risk: "medium",
    message: ({ spliced }: { spliced: boolean }) =>
      spliced ? "the file ends with a backslash that has no line to join" : "the file does not end with a newline",
    explanation: `A source file is a sequence of whole lines. If the last is unfinished, a compiler may drop it, or run it into the text that follows the \`#include\`. ${AGREED}`,
    fix: "End the last line with a newline, and with no backslash before it.",
  }),
  "pasted-character-name": kind({
    clause: "5.1.1.2p1",
    annex: [3],
    risk: "medium",
    message: ({ result }: { result: string }) => `\`##\` forms the universal character name \`${result}\``,
    explanation: `A compiler may turn universal character names into characters before it replaces any macro, and then never sees one that \`##\` puts together. ${AGREED}`,
    fix: "Write the universal character name in one piece.",
  }),
  "stray-character": kind({
    clause: "5.2.1p3",
    annex: [6],
    risk: "medium",
    message: ({ character }: { character: string }) => `the character ${character} stands between tokens`,
    explanation: `Outside identifiers, literals, header names and comments, a program may use only the basic characters. A null character is read as a space; any other is an error, because it can be no token. ${AGREED}`,
    fix: "Delete the character.",
  }),
  "invalid-multibyte-source": kind({
    clause: "5.2.1.2p2",
    annex: [7],
    risk: "medium",
    message: (_: object) => "the bytes here are not a character in the encoding of the rest of the file",
    explanation: `Comments, literals and names must be made of whole characters. A broken sequence may swallow the quote or the end of the comment after it. In a UTF-8 file, cexplore reads each stray byte as Windows-1252. ${AGREED}`,
    fix: "Type the character again and save the file as UTF-8. In a literal, write a raw byte as an escape, such as `\\351`.",
  }),
  "unmatched-quote": kind({
    clause: "6.4p3",
    annex: [27],
    risk: "medium",
    message: ({ quote }: { quote: string }) => `this \`${quote}\` has no closing \`${quote}\` on its line`,
    explanation: `Even a group that \`#if\` skips, and a macro that is never used, are split into tokens, and a lone quote is none. In code that is translated it is an error. ${AGREED}`,
    fix: "Close the quote, or put prose in a comment instead of under `#if 0`.",
  }),
  "invalid-identifier-character": kind({
    clause: "6.4.2.1p3",
    annex: [29, 30],
    risk: "medium",
    message: ({ character, initial }: { character: string; initial: boolean }) =>
      `an identifier cannot ${initial ? "begin with" : "hold"} the character ${character}`,
    explanation:
      "Annex D lists the characters that an identifier may hold, and those among them that it may not begin with. A compiler may reject any other, or end the identifier there.",
    fix: "Use letters, digits and underscores, and begin with a letter.",
  }),
  "invalid-header-name": kind({
    clause: "6.4.7p3",
    annex: [34, 92],
    risk: "medium",
    message: ({ name, sequence }: { name: string; sequence: string | undefined }) =>
      `the header name \`${name}\` ${sequence === undefined ? "begins with a digit" : `holds \`${sequence}\``}`,
    explanation: `In a header name, a quote, a backslash or the start of a comment may be read as it would be in code, and a name that begins with a digit need not map to any file. ${AGREED}`,
    fix: "Separate directories with one `/`, which works on Windows too, or rename the file.",
  }),
  "invalid-defined": kind({
    clause: "6.10.1p4",
    annex: [90],
    risk: "medium",
    message: ({ generated }: { generated: boolean }) =>
      generated ? "a macro expands to `defined` in this condition" : "`defined` is not followed by `NAME` or `(NAME)`",
    explanation:
      "`defined` must be written in the condition itself, with a name after it. When it comes out of a macro, some compilers replace its operand first and so test another name. GCC and Clang do not, so that case is a warning unless `-pedantic-errors` is given.",
    fix: "Test the name with `#if defined NAME`, and define the macro as 1 or 0 in the two groups.",
  }),
  "invalid-include": kind({
    clause: "6.10.2p4",
    annex: [91],
    risk: "medium",
    message: ({ result }: { result: string }) =>
      `the operand of \`#include\` expands to ${result ? `\`${result}\`` : "nothing"}, which is neither <FILE> nor "FILE"`,
    explanation:
      "After its macros are replaced, an `#include` must have one of the two usual forms. A compiler may reject anything else, ignore it, or guess at a file.",
    fix: "Put the quotes or angle brackets into the macro's replacement.",
  }),
  "directive-in-macro-arguments": kind({
    clause: "6.10.3p11",
    annex: [93],
    risk: "medium",
    message: ({ directive, macro }: { directive: string; macro: string }) =>
      `\`#${directive}\` stands within the arguments of the macro \`${macro}\``,
    explanation:
      "While it collects a macro's arguments, a preprocessor may carry out a directive or take it for part of an argument. GCC and Clang carry out all but `#include`, so the others are a warning unless `-pedantic-errors` is given.",
    fix: "Move the directive out, and write the whole invocation in each group of an `#if`.",
  }),
  "invalid-stringizing": kind({
    clause: "6.10.3.2p2",
    annex: [94],
    risk: "medium",
    message: ({ result }: { result: string }) => `\`#\` makes \`${result}\`, which is not a valid string literal`,
    explanation:
      "`#` escapes a backslash only inside a literal. Any other is copied as it is, and may then escape the closing quote or form an escape that does not exist.",
    fix: "Pass the text as a string literal instead.",
  }),
  "invalid-token-paste": kind({
    clause: "6.10.3.3p3",
    annex: [95],
    risk: "medium",
    message: ({ left, right }: { left: string; right: string }) =>
      `\`##\` joins \`${left}\` and \`${right}\`, which do not make one token`,
    explanation:
      "The result of `##` must be a single token. GCC and Clang reject anything else, while other compilers keep both tokens or read the joined text afresh.",
    fix: "Remove the `##`: tokens that only need to stand side by side do so without it.",
  }),
  "invalid-line-directive": kind({
    clause: "6.10.4p3",
    annex: [96],
    risk: "medium",
    message: ({ operands }: { operands: string }) =>
      `\`${`#line ${operands}`.trim()}\` is not a line number from 1 to 2147483647 and an optional file name`,
    explanation:
      "`#line` takes decimal digits and perhaps a string. With anything else, `__LINE__` may wrap around or keep its old value. Compilers agree on line 0 and on extra operands, so those are a warning unless `-pedantic-errors` is given.",
    fix: 'Write `#line 10` or `#line 10 "file.c"`.',
  }),
  "failing-pragma": kind({
    clause: "6.10.6p1",
    annex: [97],
    risk: "medium",
    message: ({ message }: { message: string }) => `\`#pragma GCC error\` makes translation fail: ${message}`,
    explanation:
      "An implementation may give its own pragmas any effect, including the failure of translation. `#pragma GCC error` is the one that has that effect here; a compiler that does not know it carries on.",
    fix: "Do what its message asks. To stop translation under every compiler, use `#error`.",
  }),
  "invalid-standard-pragma": kind({
    clause: "6.10.6p2",
    annex: [98],
    risk: "medium",
    message: ({ text }: { text: string }) => `\`#pragma ${text}\` is none of the standard pragmas`,
    explanation: `Pragmas that begin with \`STDC\` belong to the standard, which may give a new one a meaning. One that is misspelt does not have the effect that was meant. ${AGREED}`,
    fix: "Name `FP_CONTRACT`, `FENV_ACCESS` or `CX_LIMITED_RANGE`, then `ON`, `OFF` or `DEFAULT`.",
  }),
  "predefined-macro-changed": kind({
    clause: "6.10.8p2",
    annex: [99],
    risk: "medium",
    message: ({ name, directive }: { name: string; directive: string }) =>
      `\`${name}\` cannot be the subject of \`#${directive}\``,
    explanation:
      "`defined` and the standard's predefined macros are built into the preprocessor. One compiler obeys the directive, another ignores it, and a third rejects it.",
    fix: "Use a macro of your own. To change `__LINE__` or `__FILE__`, use `#line`.",
  }),
  "standard-header-shadowed": kind({
    clause: "7.1.2p3",
    annex: [101],
    risk: "medium",
    message: ({ header, file }: { header: string; file: string }) =>
      `${file} takes the place of the standard header <${header}>`,
    explanation: `The standard headers need not be files, and may include one another. A file of the same name on the include path may be ignored, or be read where the library expects its own. ${AGREED}`,
    fix: "Rename the file, or take its directory off the include path.",
  }),
  "header-inside-declaration": kind({
    clause: "7.1.2p4",
    annex: [102],
    risk: "medium",
    message: ({ header }: { header: string }) => `<${header}> is included inside a declaration or a function`,
    explanation: `A standard header is written for file scope. Elsewhere its declarations may be invalid, or end with the block while its include guard lasts. ${AGREED}`,
    fix: "Move the `#include` to the top of the file, or finish the declaration before it.",
  }),
  "keyword-macro": kind({
    clause: "7.1.2p4",
    annex: [104],
    risk: "medium",
    message: ({ header, keyword }: { header: string; keyword: string; definedAt: Location }) =>
      `<${header}> is included while the keyword \`${keyword}\` is defined as a macro`,
    notes: ({ definedAt }) => [{ message: "the macro is defined here", location: definedAt }],
    explanation: `The macro rewrites the header's declarations, which may then disagree with the compiled library. cexplore keeps it out of its own headers. ${AGREED}`,
    fix: "Include the standard headers first, or use a typedef instead of the macro.",
  }),
  "invalid-constant-macro-argument": kind({
    clause: "7.20.4p2",
    annex: [145],
    risk: "medium",
    message: ({ macro, argument, tooLarge }: { macro: string; argument: string; tooLarge: boolean }) =>
      `the argument of \`${macro}(${argument})\` is ${tooLarge ? "too large for its type" : "not an integer constant without sign or suffix"}`,
    explanation: `These macros only paste a suffix onto their argument, so they neither convert an expression nor bring a value into range. ${AGREED}`,
    fix: "Keep a sign outside, as in `-INT64_C(1)`, and convert anything but a constant with a cast.",
  }),
  "reserved-macro-name": kind({
    clause: "7.1.3p2",
    annex: [106, 107],
    risk: "medium",
    message: ({ name, directive }: { name: string; directive: string }) =>
      `\`#${directive}\` of \`${name}\`, a name that is reserved for the implementation`,
    explanation: `Names that begin with two underscores, or with one and a capital, belong to the compiler and its headers, which break when such a macro is changed. Feature-test macros such as \`_POSIX_C_SOURCE\` are exempt. ${AGREED}`,
    fix: "Drop the leading underscores: write `LIST_H` for `_LIST_H`.",
  }),
};

import { expect, test } from "vitest";
import { parsePrintFormat } from "./print-format.js";
import { parseScanFormat } from "./scan-format.js";

test.each(["", "100%%", "%-+ #08.3Lf", "%hhn", "%.s", "%+u", "%lf", "%lc%ls", "%2$*1$.*1$d", "%w32d%wf8x%#b", "%'d%m"])(
  "%j is a format for output",
  (text) => expect(parsePrintFormat(text).fault).toBeNull(),
);

test.each([
  ["%", "ends in the middle"],
  ["%y", "is not a conversion"],
  ["%-%", "between the two characters"],
  ["%#d", "the flag `#`"],
  ["%05p", "the flag `0`"],
  ["%.1p", "a precision"],
  ["%Ld", "length modifier `L`"],
  ["%llf", "length modifier `ll`"],
  ["%w24d", "length modifier `w24`"],
  ["%-n", "`%n` does not take"],
  ["%1$*d", "mixes numbered"],
  ["%2$d", "not `%1$`"],
  ["%0$d", "numbers an argument 0"],
])("%j is no format for output", (text, problem) => expect(parsePrintFormat(text).fault?.problem).toContain(problem));

test("a width and a precision take their arguments before the value", () => {
  expect(parsePrintFormat("%d%*.*f").directives[1]).toMatchObject({
    width: { argument: 1 },
    precision: { argument: 2 },
    argument: 3,
  });
});

test("extensions are told apart by the edition that lacks them", () => {
  expect(parsePrintFormat("%b")).toMatchObject({ beyondC17: "%b", beyondC23: null });
  expect(parseScanFormat("%ms")).toMatchObject({ beyondC17: "%ms", beyondC23: "%ms" });
  expect(parseScanFormat("%5lf")).toMatchObject({ beyondC17: null, beyondC23: null });
});

test.each([
  ["%[abc", "no `]`"],
  ["%[]", "no `]`"],
  ["%[^]", "no `]`"],
  ["%0d", "width of zero"],
  ["%.2f", "precision"],
  ["%*n", "`%n` does not take"],
  ["%**d", "repeats a flag"],
  ["%*%", "between the two characters"],
  ["%hs", "length modifier `h`"],
  ["%md", "has `m`"],
])("%j is no format for input", (text, problem) => expect(parseScanFormat(text).fault?.problem).toContain(problem));

test("a scanlist may begin with `]` and hold `%`", () => {
  const { directives, fault } = parseScanFormat("%*[^]%]%d");
  expect(fault).toBeNull();
  expect(directives).toMatchObject([
    { argument: null, scanlist: { start: 4, end: 6, negated: true } },
    { argument: 0 },
  ]);
});

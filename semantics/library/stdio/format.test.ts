import { expect, test } from "vitest";
import { parsePrintFormat } from "./print-format.js";
import { parseScanFormat } from "./scan-format.js";

test.each(["", "100%%", "%-+ #08.3Lf", "%hhn", "%.s", "%+u", "%lf", "%lc%ls", "%2$*1$.*1$d", "%w32d%wf8x%#b", "%'d%m"])(
  "%j is a format for output",
  (text) => expect(parsePrintFormat(text).fault).toBeNull(),
);

test.each([
  ["%", "unfinished"],
  ["%y", "unknown-conversion"],
  ["%-%", "split-percent"],
  ["%#d", "flag"],
  ["%05p", "flag"],
  ["%.1p", "precision"],
  ["%Ld", "length"],
  ["%llf", "length"],
  ["%w24d", "length"],
  ["%-n", "decorated-print-count"],
  ["%1$*d", "mixed-numbering"],
  ["%2$d", "skipped-argument"],
  ["%0$d", "argument-zero"],
])("%j is no format for output", (text, kind) => expect(parsePrintFormat(text).fault?.cause.kind).toBe(kind));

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
  ["%[abc", "open-scanlist"],
  ["%[]", "open-scanlist"],
  ["%[^]", "open-scanlist"],
  ["%0d", "zero-width"],
  ["%.2f", "input-precision"],
  ["%*n", "decorated-scan-count"],
  ["%**d", "repeated-flag"],
  ["%*%", "split-percent"],
  ["%hs", "length"],
  ["%md", "allocation"],
])("%j is no format for input", (text, kind) => expect(parseScanFormat(text).fault?.cause.kind).toBe(kind));

test("a scanlist may begin with `]` and hold `%`", () => {
  const { directives, fault } = parseScanFormat("%*[^]%]%d");
  expect(fault).toBeNull();
  expect(directives).toMatchObject([
    { argument: null, scanlist: { start: 4, end: 6, negated: true } },
    { argument: 0 },
  ]);
});

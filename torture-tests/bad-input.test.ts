/** Programs far beyond real ones get an answer that names the place or the limit. Budgets are small, to be quick. */
import { describe, expect, test, vi } from "vitest";
import { explore } from "../interpreter/index.js";
import { describeOutcome, exploreSource } from "./harness.js";

vi.setConfig({ testTimeout: 120_000 });

const main = (body: string): string => `int main(void) { ${body} }`;
const nested = (open: string, inside: string, close: string): string =>
  open.repeat(20_000) + inside + close.repeat(20_000);
const numbered = (count: number, item: (index: number) => string): string =>
  Array.from({ length: count }, (_, index) => item(index)).join("");

const MALLOC = "void *malloc(__SIZE_TYPE__);";
const NESTING = /nested more deeply|too deep/;

describe("a limit is named, with its place", () => {
  test.each([
    ["nested parentheses", main(`return ${nested("(", "0", ")")};`), NESTING],
    ["nested blocks", main(nested("{", "", "}")), NESTING],
    ["nested initializers", `int x = ${nested("{", "0", "}")};`, NESTING],
    ["nested declarators", `int ${nested("(", "x", ")")};`, NESTING],
    ["a pointer of many levels", `int ${nested("*", "x", "")};`, NESTING],
    ["an exploding macro", `#define A0\n${numbered(60, (n) => `#define A${n + 1} A${n} A${n}\n`)}A60`, /tokens/],
    ["unbounded recursion", `int f(int n) { return f(n) + 1; } ${main("return f(0);")}`, /recursion: `f` calls itself/],
    ["a static array of 1 TB", `char a[1L << 40]; ${main("return a[0];")}`, /`a` needs .*--max-memory/],
    ["an automatic array of 1 TB", main("char a[1L << 40]; a[0] = 0;"), /`a` needs .*--max-memory/],
    ["a variable length array of 1 TB", main("long n = 1L << 40; char a[n]; a[0] = 0;"), /`a` needs .*--max-memory/],
    ["endless printing", `int puts(const char *); ${main('for (long n = 0;; n++) puts("y");')}`, /runaway output/],
    [
      "an endless list",
      `${MALLOC} ${main("for (void *head = 0;;) { void **link = malloc(64); *link = head; head = link; }")}`,
      /`malloc` needs .*--max-memory/,
    ],
    ["an endless counter", main("for (unsigned long n = 0;; n++) {}"), /steps .*--max-steps/],
    [
      "a wide search",
      `#include <cexplore.h>\n${main("for (long i = 0, n = 0; i < 40; i++) (n = 2 * n + cexplore_choose(0, 1));")}`,
      /states .*--max-states/,
    ],
  ])("%s", async (_, source, limit) => {
    const report = await exploreSource(source, { maxMemory: 2 ** 20, maxSteps: 3_000_000, maxStates: 2000 });
    expect(report).toMatchObject({ verdict: "incomplete", limit: expect.stringMatching(limit) });
    expect(report.limitLocation?.file).toBe("test.c");
  });
});

describe("what is only long simply works", () => {
  const count = 3000;
  test.each([
    ["a sum", main(`int x = 1; return x${" + x".repeat(count)} - ${count};`)],
    ["a chain of commas", main(`int x = 0; return ${"x++, ".repeat(count)} x == ${count};`)],
    ["a sum of calls", `int g; int f(void) { return g; } ${main(`return 1${" + f()".repeat(count)};`)}`],
    ["a switch", main(`switch (${count - 1}) { ${numbered(count, (n) => `case ${n}: return ${n + 2 - count};`)} }`)],
    ["an initializer", main(`int x = 1, a[] = {${"x, ".repeat(count)}}; return a[${count - 1}];`)],
    ["a string", `char s[] = "${"a".repeat(200_000)}"; ${main("return s[199999] == 'a';")}`],
    ["50,000 nested calls", `int f(int n) { return n ? f(n - 1) : 1; } ${main("return f(50000);")}`],
  ])("%s", async (_, source) => {
    const { limit, outcomes } = await exploreSource(source);
    expect([limit, outcomes.map(describeOutcome)]).toEqual([null, ["exit 1"]]);
  });
});

test.each([
  ["a binary file", Uint8Array.of(0x7f, 0x45, 0x4c, 0x46, 2, 1, 1, 0, 0, 0, 0, 0, 0, 0, 0, 0), /binary file/],
  ["a file that includes itself", '#include "test.c"\n', /includes nest/],
])("%s is invalid", async (_, content, message) => {
  const { verdict, diagnostics } = await explore({ sources: [{ name: "test.c", content }], readFile: () => content });
  expect([verdict, diagnostics[0].message]).toEqual(["invalid", expect.stringMatching(message)]);
});

test("a search stops before the host's memory runs out", async () => {
  const hostMemory = (): { used: number; available: number } => ({ used: 99, available: 1 });
  const report = await exploreSource(main("for (unsigned long n = 0;; n++) {}"), { hostMemory });
  expect(report).toMatchObject({ verdict: "incomplete", limit: expect.stringContaining("running out of memory") });
});

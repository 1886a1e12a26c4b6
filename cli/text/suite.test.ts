/** Nothing passes in silence. */
import { expect, test } from "vitest";
import { baselineOf, check, explore } from "../../interpreter/index.js";
import { PLAIN } from "./palette.js";
import { renderSuite } from "./suite.js";

const tests = Object.entries({
  "good.c": "int main(void) { return 0; }",
  "status.c": "int main(void) { return 255; }",
  "expected.c": "  //Expect: exit 3\nint main(void) { return 3; }",
  "endless.c": "int main(void) { for (;;); }",
  "leak.c": "#include <stdlib.h>\nint main(void) { malloc(1); }",
  "typo.c": "// Expect: exti 0\nint main(void) { return 0; }",
}).map(([name, content]) => ({ name, content: `${content}\n` }));

test("the summary counts and names what passes although it may not have worked", async () => {
  expect(renderSuite(await check({ tests }), PLAIN).split("\n")).toEqual([
    "exits nonzero: status.c (--expect-success fails this)",
    "never ends: endless.c (--expect-success fails this)",
    "leaks: leak.c (`cexplore explore` shows where)",
    "has an unread `expect:`: typo.c (it names no outcome, such as `exit 0`)",
    "",
    "6 tests: 6 passed; 1 exits nonzero, 1 never ends, 1 leaks, 1 has an unread `expect:`",
    "",
  ]);
});

test("--expect-success fails a test, unless it expects that outcome or the baseline has it", async () => {
  const suite = await check({ tests, expectSuccess: true });
  const failed = suite.tests.filter(({ status }) => status !== "passed");
  expect(failed.map(({ name, status, report }) => `${name} ${status} ${report.verdict}`)).toEqual([
    "endless.c failed failed",
    "status.c failed failed",
  ]);
  expect(renderSuite(suite, PLAIN)).toContain("nonzero exit, 1 test\n  status.c: it exits with status 255\n");
  expect((await check({ tests, expectSuccess: true, baseline: baselineOf(suite.tests) })).status).toBe("passed");
});

test("--expect-success leaves a witness, and a worse verdict, as they are", async () => {
  const [plain, held] = [
    await explore({ sources: [tests[1]] }),
    await explore({ sources: [tests[1]], expectSuccess: true }),
  ];
  expect([plain.verdict, held.verdict, held.outcomes]).toEqual(["defined", "failed", plain.outcomes]);
  const content = "int n;\nint set(void) { return n = 1; }\nint main(void) { return 1 / n + set(); }\n";
  expect((await explore({ sources: [{ name: "a.c", content }], expectSuccess: true })).verdict).toBe("undefined");
});

import { expect, test } from "vitest";
import { exploreSource } from "../../torture-tests/harness.js";
import { type Expectations, readExpectations, unmetExpectations } from "./expectations.js";

test("the comments are read, whatever the line ends", () => {
  const text = "// flags: -DN=1  -- a\r\n// expect: exit 0 \r\n// property: safe holds\r\nint x; // <- here\r\n";
  expect(readExpectations(text)).toEqual({
    flags: ["-DN=1", "--", "a"],
    expected: ["exit 0"],
    properties: [{ name: "safe", result: "holds" }],
    line: 4,
  });
  expect(readExpectations("int x; // expect: exit 0")).toBeNull();
});

const EITHER = "int n; int set(int v) { return n = v; } int main(void) { set(1) + set(2); return n; }";
const DIVIDES = "int main(void) { int n = 0; return 1 / n; }";

test.each([
  ["// expect: exit 1\n// expect: exit 2", EITHER, []],
  ["// expect: exit 1\n// expect: exit 3", EITHER, ["missing `exit 3`", "unexpected `exit 2`"]],
  ["// expect: incomplete", EITHER, ["the verdict is defined, not incomplete"]],
  ["// expect: invalid", EITHER, ["the verdict is defined, not invalid"]],
  ["// expect: invalid // <- here\n// expect: invalid", "int x = ;", ["no error on line 1"]],
  ["// expect: undefined", DIVIDES, []],
  ["// expect: undefined signed-overflow|division-by-zero", `${DIVIDES} // <- here`, []],
  ["// expect: undefined signed-overflow", DIVIDES, ["missing `undefined signed-overflow`"]],
  ["// expect: undefined\n// <- here", DIVIDES, ["missing `undefined` on line 2"]],
  ["// expect: exit 0", DIVIDES, ["missing `exit 0`", "unexpected `undefined division-by-zero`"]],
  ["// expect: exit 0\n// property: p holds", "int main(void) {}", ["property `p` is `not checked`, not `holds`"]],
])("%j against %j", async (comments, code, unmet) => {
  const source = `${comments}\n${code}`;
  expect(unmetExpectations(readExpectations(source) as Expectations, await exploreSource(source))).toEqual(unmet);
});

test("the expected outcomes are not enough when the search was cut short", async () => {
  const source = `// expect: exit 1\n// expect: exit 2\n${EITHER}`;
  const report = { ...(await exploreSource(source)), complete: false, limit: "no time" };
  expect(unmetExpectations(readExpectations(source) as Expectations, report)).toEqual([
    "the search is incomplete: no time",
  ]);
});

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

test.each([
  "  // expect: exit 1",
  "\t//expect:exit 1",
  "// Expect: Exit  1",
  "/// EXPECT : exit 1\r",
  "/* expect: exit 1 */",
])("%j is an expectation", (line) => {
  expect(readExpectations(`${line}\n  //Flags: -DN\n//<- here`)).toMatchObject({
    expected: ["exit 1"],
    flags: ["-DN"],
    line: 3,
  });
});

test("prose is not, and output keeps its spelling", () => {
  const prose = "  // Expect: invalid input is refused\n  // Flags: -1 means none\n  // Property: it is sorted\n";
  expect(readExpectations(prose)).toBeNull();
  expect(readExpectations(`${prose}// expect: exit 0 stdout "A  b"`)).toMatchObject({
    expected: ['exit 0 stdout "A  b"'],
    flags: [],
    properties: [],
  });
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

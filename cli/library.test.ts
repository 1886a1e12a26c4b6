import { expect, test } from "vitest";
import { baselineOf, check, merge, UsageError } from "./library.js";

const program = (name, body, head = "") => ({ name, content: `${head}int main(void) {\n${body}\n}\n` });
const DIVIDE = "int zero = 0;\nif (N == 1)\n  return 1 / zero;";
const statuses = ({ tests }) => tests.map(({ status }) => status);

test("tests come from memory, with their flags, expectations and common sources", async () => {
  const seen = [];
  const suite = await check({
    tests: [
      program("a.c", "return get() + N;", '// flags: -DM=2\n// expect: exit 3\n#include "get.h"\n'),
      program("b.c", DIVIDE, "// expect: undefined division-by-zero\n"),
      program("c.c", DIVIDE, "// expect: exit 0\n"),
      program("d.c", "", "// flags: --nonsense\n"),
      program("e.c", "for (long long n = 1; n; n++);", "// flags: --max-steps 1k\n// expect: exit 0\n"),
    ],
    with: [{ name: "get.c", content: "#ifdef M\nint get(void) { return M; }\n#endif\nint other;\n" }],
    readFile: (path) => (path === "get.h" ? "int get(void);\n" : null),
    macros: [{ define: "N=1" }],
    onProgress: ({ done, total, result }) => seen.push(`${done}/${total} ${result.name}`),
  });
  expect(statuses(suite)).toEqual(["passed", "passed", "undefined", "invalid", "incomplete"]);
  expect(suite).toMatchObject({ status: "undefined", complete: false, totals: { passed: 2 } });
  expect(seen.at(-1)).toBe("5/5 e.c");
});

test("a signal keeps the results so far, and a baseline never accepts what it cut short", async () => {
  const controller = new AbortController();
  const tests = [program("a.c", ""), program("b.c", "")];
  const suite = await check({ tests, signal: controller.signal, onProgress: () => controller.abort() });
  expect(statuses(suite)).toEqual(["passed", "incomplete"]);
  expect(baselineOf(suite.tests).findings).toEqual([]);
});

test("a baseline survives moved lines, but not a second finding that looks the same", async () => {
  const head = "#include <cexplore.h>\nint zero;\n";
  const line = "if (cexplore_choose(0, 1)) return 1 / zero;\n";
  const baseline = baselineOf((await check({ tests: [program("a.c", line, head)] })).tests);
  const against = async (body) => (await check({ tests: [program("a.c", body, head)], baseline })).status;
  expect(await against(`\n\n\t${line.replace(" / ", "/")}`)).toBe("passed");
  expect(await against(line + line)).toBe("undefined");
  expect(await against(line.replace("1 /", "2 /"))).toBe("undefined");
});

test("merge takes each shard of one suite exactly once", async () => {
  const tests = ["c.c", "a.c", "b.c"].map((name) => program(name, ""));
  const shard = (index, count, given = tests) => check({ tests: given, shard: { index, count } });
  const [first, second] = [await shard(1, 2), await shard(2, 2, tests.toReversed())];
  expect(merge([second, first]).tests.map(({ name }) => name)).toEqual(["a.c", "b.c", "c.c"]);
  expect(() => merge([second])).toThrow("shard 1/2 is missing");
  expect(() => merge([first, second, first])).toThrow("shard 1/2 is given twice");
  expect(() => merge([first, { ...second, tests: [] }])).toThrow("exactly the tests");
  const [otherSplit, otherSuite] = [await shard(4, 4), await shard(2, 2, tests.slice(1))];
  expect(() => merge([first, otherSplit])).toThrow("different splits");
  expect(() => merge([first, otherSuite])).toThrow("different lists");
  await expect(shard(0, 2)).rejects.toThrow(UsageError);
});

import { expect, test } from "vitest";
import { baselineOf, check, explore, merge, run, UsageError } from "../library.js";

const sources = [{ name: "a.c", content: "int main(int argc, char **argv) { return argc; }\n" }];
const including = [{ name: "a.c", content: '#include "n.h"\nint main(void) { return N; }\n' }];
const fails = () => {
  throw new Error("ENOENT");
};

test.each([
  [() => explore("int main(void) {}"), 'explore({ sources: [{ name: "prog.c", content: "..." }] })'],
  [() => run(), "is missing; call it as `run({ sources"],
  [() => explore(sources), "is an array"],
  [() => explore({ sources }, { timeout: 1 }), "in one object"],
  [() => explore({ source: "" }), "needs `sources`"],
  [() => check({ sources }), "needs `tests`"],
  [() => explore({ sources: ["a.c"] }), '`sources[0]` is "a.c"'],
  [() => explore({ sources: [{ name: "a.c", text: "" }] }), "`sources[0].content` is missing"],
  [() => explore({ sources, macros: { N: "3" } }), 'as in `macros: [{ define: "N=3" }'],
  [() => explore({ sources, macros: [{ name: "N" }] }), "`macros[0]` has another form"],
  [() => explore({ sources: [{ ...sources[0], options: { macros: ["N"] } }] }), "`sources[0].options.macros[0]`"],
  [() => run({ sources, arguments: [1] }), "`arguments[0]` is 1"],
  [() => run({ sources, files: new Map() }), "`files` is a Map"],
  [() => run({ sources, order: "up" }), '"right", "left"'],
  [() => explore({ sources, timeout: "5s" }), "a number of seconds"],
  [() => explore({ sources, signal: new AbortController() }), "controller.signal"],
  [() => explore({ sources: including, readFile: async () => "" }), '`readFile("n.h")` is a promise'],
  [() => explore({ sources: including, readFile: fails }), 'threw "ENOENT"'],
  [() => check({ tests: sources, baseline: "known.json" }), "baselineOf(suite.tests)"],
  [async () => merge({ tests: [] }), "merge([first, second])"],
  [async () => merge([{}]), "`reports[0].suite` is missing"],
  [async () => baselineOf({ tests: [] }), "baselineOf(suite.tests)"],
])("misshapen call %# is told the right form", async (call, message) => {
  const error = await call().catch((thrown) => thrown);
  expect(error).toBeInstanceOf(UsageError);
  expect(error.message).toContain(message);
});

test("an unknown option is ignored, with a warning that names the right one", async () => {
  const given = { args: ["x"], std: "c11", "max-steps": 5, witness: "", colour: true };
  const { outcomes, diagnostics } = await explore({ sources: [{ ...sources[0], macros: [] }], ...given });
  expect(outcomes[0].status).toBe(1);
  expect(diagnostics.map(({ message }) => message.split("; ")[1])).toEqual([
    'did you mean `arguments: ["first"]`?',
    'did you mean `standard: "c11"`?',
    "did you mean `maxSteps: 1e9`?",
    "it is for `run`",
    "docs/api.md lists the options",
    "write `{ name, content, options: { macros } }`",
  ]);
  const suite = await check({ tests: sources, env: {} });
  expect([suite.status, suite.tests[0].report.diagnostics.length]).toEqual(["passed", 1]);
});

test("a correct call gets no warning, with bytes, absent values and a `readFile` that gives undefined", async () => {
  const headers = new Map([["include/n.h", Buffer.from("#define N 3\n")]]);
  const readFile = (path) => headers.get(path);
  const options = { readFile, includePaths: ["include"], stdin: null, seed: undefined, environment: process.env };
  const { outcomes, diagnostics } = await run({ sources: including, ...options, maxSteps: Infinity });
  expect([outcomes[0].status, diagnostics]).toEqual([3, []]);
});

test("the loose forms that JavaScript makes natural do what they say", async () => {
  const text = '#include <stdlib.h>\nint main(void) { return atoi(getenv("N")); }\n';
  const { buffer: content } = new TextEncoder().encode(text);
  const options = { environment: { N: 3 }, keepGoing: 1, onProgress: false, graph: false };
  const { outcomes, diagnostics } = await explore({ sources: [{ name: "a.c", content }], ...options });
  expect([outcomes[0].status, diagnostics]).toEqual([3, []]);
});

test("a number may be given as its text", async () => {
  const { sample } = await explore({ sources, sample: "2", seed: "3" });
  expect(sample).toMatchObject({ count: 2, seed: 3 });
});

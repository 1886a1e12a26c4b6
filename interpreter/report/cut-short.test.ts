import { describe, expect, test } from "vitest";
import { exploreSource, optionsFor } from "../../torture-tests/harness.js";
import { run } from "../index.js";

const SMALL = { maxMemory: 2 ** 21 };
const PUTS = "int puts(const char *);";
const calls = ({ stack }) => stack.map((call) => [call.function, call.repeat]);

/** The execution that is cut short, once its witness has been seen to lead there again. */
async function replayed(source, options) {
  const report = await exploreSource(source, options);
  const { witness, runaway, stack, stdout } = report.cutShort;
  const again = await run({ ...optionsFor(source, options), witness });
  expect(again.cutShort).toMatchObject({ stack, stdout });
  expect([again.cutShort.runaway, report.verdict]).toEqual([runaway, "incomplete"]);
  return report;
}

describe("a runaway is named, and gets no advice to raise the budget", () => {
  test("recursion that only one order of evaluation starts", async () => {
    const report = await replayed(
      `${PUTS} int n; int odd(int); int even(int k) { return odd(k) + 1; } int odd(int k) { return even(k) + 1; }
      int set(void) { n = 1; return 0; } int test(void) { if (n) { puts("in"); even(0); } return 0; }
      int main(void) { return test() + set(); }`,
      SMALL,
    );
    expect(report.limit).toMatch(/^runaway recursion: `even` and `odd` call each other/);
    expect(report.limit).not.toContain("--max");
    expect(calls(report.cutShort)).toEqual([
      ["odd", { calls: 2, times: 1023 }],
      ["even", undefined],
      ["test", undefined],
      ["main", undefined],
    ]);
    expect(report.cutShort.stdout).toEqual({ start: "in\n", omittedBytes: 0, end: "" });
  });

  test("recursion in a thread, on one schedule", async () => {
    const report = await replayed(
      `#include <threads.h>
      _Atomic int go; int down(int k) { return down(k) + 1; } int work(void *p) { return go ? 0 : down(0); }
      int main(void) { thrd_t t; thrd_create(&t, work, 0); go = 1; thrd_join(t, 0); }`,
      SMALL,
    );
    expect(report.limit).toContain("`down` calls itself");
  });

  test("recursion with no pattern keeps the two ends of its stack", async () => {
    const { cutShort, limit } = await replayed(
      "int f(unsigned k) { k = k * 69069 + 1; if (k >> 31) return f(k) + 1;\nreturn f(k) + 2; } int main(void) { f(1); }",
      SMALL,
    );
    const repeated = cutShort.stack.reduce(
      (sum, { repeat }) => sum + (repeat ? repeat.calls * (repeat.times - 1) : 0),
      0,
    );
    expect(cutShort.stack.length + repeated + cutShort.omitted.calls).toBe(cutShort.depth);
    expect(limit).toContain("`f` calls itself");
  });

  test("output", async () => {
    const source = 'int printf(const char *, ...); int main(void) { for (int i = 0; ; i++) printf("%d\\n", i); }';
    const { cutShort, limit } = await replayed(source, SMALL);
    expect([cutShort.runaway, limit.includes("--max")]).toEqual(["output", false]);
    expect(cutShort.stdout).toMatchObject({
      start: expect.stringMatching(/^0\n1\n2\n/),
      end: expect.stringMatching(/6774\n$/),
    });
  });
});

test("what may only be long or large is shown, and the budget can be raised", async () => {
  const counting = await replayed(`${PUTS} int main(void) { puts("a"); for (long n = 0; ; n++); }`, {
    maxSteps: 50_000,
  });
  const large = await replayed("int main(void) { char a[1 << 22]; a[0] = 0; }", SMALL);
  expect([counting.limitAdvice, large.limitAdvice]).toEqual(["raise --max-steps", "raise --max-memory"]);
});

test("no execution is blamed when the search is only wide", async () => {
  const source =
    "int n; int f(int k) { n = n * 3 % 1000003 + k; return 0; } int main(void) { f(1) + f(2) + f(3) + f(4) + f(5) + f(6) + f(7); }";
  const report = await exploreSource(source, { maxStates: 1000 });
  expect([report.complete, report.cutShort, report.outputs]).toEqual([false, undefined, null]);
});

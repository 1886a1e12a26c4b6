import { expect, test } from "vitest";
import { exploreSource } from "../../torture-tests/harness.js";

/** It breaks off the `nth` piece of work that it is given, as an interruption would. */
function breakingOff(nth) {
  let given = 0;
  return { started: Date.now(), isInterrupted: () => given >= nth, within: (_, work) => ++given < nth && work() };
}

const FILLS = `#include <string.h>
char small[100], large[1 << 20];
int main(void) { memset(small, 1, sizeof small);
memset(large, 1, sizeof large); }`;

test("translation can be stopped, and so can a library call on a large object", async () => {
  const limits = [];
  for (const nth of [1, 2, 3]) limits.push((await exploreSource(FILLS, { supervisor: breakingOff(nth) })).limit);
  expect(limits).toEqual([
    "the search was interrupted during translation",
    "the search was interrupted (at test.c:4)",
    null,
  ]);
});

test("input that is late is waited for, until the search is called off", async () => {
  const source = "int getchar(void); int main(void) { int first = getchar(); return first + getchar(); }";
  const chunks = () => [[], [1], [], [], [2]].map((bytes) => Uint8Array.from(bytes));
  const late = chunks();
  expect((await exploreSource(source, { stdin: () => late.shift() ?? null })).outcomes).toMatchObject([{ status: 3 }]);
  const controller = new AbortController();
  const never = chunks();
  const stdin = () => {
    if (never.length === 2) controller.abort();
    return never.shift();
  };
  const { verdict, limit } = await exploreSource(source, { stdin, signal: controller.signal });
  expect([verdict, limit]).toEqual(["incomplete", expect.stringMatching(/interrupted while .* standard input/)]);
});

import { expect, test } from "vitest";
import { exploreSource } from "../../torture-tests/harness.js";

test("a search that runs out among the orders of one expression names it, and lists what it found", async () => {
  const report = await exploreSource(
    `static long memo[40];
     static long fib(int n) {
       if (n < 2) return n;
       if (!memo[n]) memo[n] = fib(n - 1) + fib(n - 2);
       return memo[n];
     }
     int main(void) { return fib(39) % 100; }`,
    { maxStates: 3000 },
  );
  expect(report.verdict).toBe("incomplete");
  expect(report.outcomes).toMatchObject([{ kind: "exit", status: 86 }]);
  expect(report.diagnostics).toMatchObject([
    { message: expect.stringContaining("their orders"), location: { line: 4 } },
  ]);
});

test("a deadlock has a short schedule, however deep the search was when it met it", async () => {
  const report = await exploreSource(
    `#include <threads.h>
     static mtx_t forks[6];
     static int dine(void *seat) {
       mtx_t *left = seat, *right = left == forks + 5 ? forks : left + 1;
       for (;;) { mtx_lock(left); mtx_lock(right); mtx_unlock(left); mtx_unlock(right); }
     }
     int main(void) {
       thrd_t t;
       for (int i = 0; i < 6; i++) mtx_init(&forks[i], mtx_plain);
       for (int i = 0; i < 6; i++) thrd_create(&t, dine, &forks[i]);
       thrd_join(t, 0);
     }`,
  );
  expect(report.outcomes.map(({ kind, schedule }) => [kind, schedule.length])).toEqual([["deadlock", 12]]);
}, 60_000);

test("a search whose every execution is dropped says so", async () => {
  const report = await exploreSource("#include <cexplore.h>\nint main(void) { cexplore_assume(0); }");
  expect(report.outcomes).toEqual([]);
  expect(report.diagnostics).toMatchObject([
    { message: expect.stringContaining("dropped every"), location: { line: 2 } },
  ]);
});

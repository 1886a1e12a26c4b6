import { expect, test } from "vitest";
import { exploreSource, optionsFor } from "../../torture-tests/harness.js";
import { run } from "../index.js";

test("a search that runs out among the orders of one expression names it, and lists what it found", async () => {
  const report = await exploreSource(
    `static char seen[9][9];
     static int fill(int x, int y) {
       if (x < 0 || y < 0 || x > 8 || y > 8 || seen[x][y]++) return 0;
       return 1 + fill(x + 1, y) + fill(x - 1, y) + fill(x, y + 1) + fill(x, y - 1);
     }
     int main(void) { return fill(0, 0); }`,
    { maxStates: 1500 },
  );
  expect(report.verdict).toBe("incomplete");
  expect(report.outcomes).toMatchObject([{ kind: "exit", status: 81 }]);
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

const THREADS = "#include <assert.h>\n#include <pthread.h>\n#include <stdio.h>\n";
const starting = (count, argument = "0") => `
  pthread_t t[${count}];
  for (long i = 0; i < ${count}; i++) pthread_create(&t[i], 0, work, ${argument});
  for (int i = 0; i < ${count}; i++) pthread_join(t[i], 0);`;
const LOCK = "static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;";

test("a race in a loop that never ends by itself is found, and the report is the same every time", async () => {
  const source = `${THREADS} static long n;
    static void *work(void *arg) { for (long i = 0; i < 1e15; i++) n++; return arg; }
    int main(void) { ${starting(2)} }`;
  const [first, second] = [
    await exploreSource(source, { maxSteps: 150_000 }),
    await exploreSource(source, { maxSteps: 150_000 }),
  ];
  expect(first.outcomes).toMatchObject([{ id: "data-race" }]);
  expect({ ...first, stats: null }).toEqual({ ...second, stats: null });
  const [replayed] = (await run(optionsFor(source, { witness: first.outcomes[0].witness }))).outcomes;
  expect(replayed).toMatchObject({ id: "data-race" });
  expect((await exploreSource(source, { maxSteps: 150_000, without: ["bugs-first"] })).outcomes).toEqual([]);
});

test("a fault behind an expression with too many orders is found, and the search winds down", async () => {
  const report = await exploreSource(`static unsigned state, parts;
    static int set(int count) { parts = count; return 0; }
    static int mix(unsigned n) { for (int i = 0; i < 999; i++) state = state * 3 + n; return 0; }
    int main(void) {
      int none = set(0) + set(1);
      for (int i = 0; i < 40; i++) none += mix(1) + mix(2);
      return none / (int)parts;
    }`);
  expect(report.outcomes).toMatchObject([{ kind: "exit" }, { id: "division-by-zero" }]);
  expect(report.limit).toContain("some time after it had found undefined behaviour");
  expect(report.covered).toEqual([expect.stringMatching(/expressions? turned round alone/)]);
});

test("a search that cannot finish says how many pre-emptions it has covered, and has found what so few give", async () => {
  // Each pre-emption makes at most one more switch than the one at the end of a thread.
  const report = await exploreSource(
    `${THREADS} ${LOCK} static unsigned long order; static int switches, last = -1;
     static void *work(void *arg) {
       for (int i = 0; i < 8; i++) {
         pthread_mutex_lock(&m);
         order = order * 2 + (long)arg; switches += last == !arg; last = arg != 0;
         pthread_mutex_unlock(&m);
       }
       return 0;
     }
     int main(void) { ${starting(2, "(void *)i")} return switches; }`,
    { maxSteps: 1_000_000 },
  );
  const bound = Number(/every schedule with up to (\d) pre-emption/.exec(report.covered[0])?.[1]);
  expect(bound).toBeGreaterThan(0);
  const statuses = report.outcomes.map(({ status }) => status);
  expect(statuses).toEqual(expect.arrayContaining(Array.from({ length: bound + 1 }, (_, n) => n + 1)));
});

test.each([
  [4, "24", 24, false],
  [9, "362880", 10, true],
])("%i threads that print have %s outputs, and few states", async (count, outputs, listed, omittedOutcomes) => {
  const report = await exploreSource(
    `${THREADS} static void *work(void *id) { printf("%ld", (long)id); return 0; } int main(void) { ${starting(count, "(void *)i")} }`,
    { without: ["bugs-first"] },
  );
  expect(report).toMatchObject({ verdict: "defined", outputs, omittedOutcomes });
  expect(report.outcomes).toHaveLength(listed);
  expect(report.stats.states).toBeLessThan(2 ** count + 10);
});

test("a loop that prints any number of times has infinitely many outputs, and the order between the two streams is none", async () => {
  const include = "#include <cexplore.h>\n#include <stdio.h>\n";
  const loop = await exploreSource(`${include} int main(void) { while (cexplore_choose(0, 1)) putchar('x'); }`);
  expect(loop).toMatchObject({ verdict: "defined", outputs: "infinite", omittedOutcomes: true });
  const both = await exploreSource(
    `${include} int main(void) { putchar('a') + putchar('b') + fputc('c', stderr) + fputc('d', stderr); }`,
  );
  expect(both.outcomes.map(({ stdout, stderr }) => stdout + stderr)).toEqual(["abcd", "abdc", "bacd", "badc"]);
  expect(both.outputs).toBe("4");
});

test.each([
  [
    "commuting-updates",
    3,
    `${LOCK} static int n; static void *work(void *arg) { for (int i = 0; i < 3; i++) { pthread_mutex_lock(&m); n = n + 1; pthread_mutex_unlock(&m); } return 0; }`,
    "(void *)i",
  ],
  [
    "symmetry",
    6,
    `${LOCK} static int n; static void *work(void *arg) { pthread_mutex_lock(&m); n = n * 2 + 1; pthread_mutex_unlock(&m); return 0; }`,
    "0",
  ],
])("%s leaves under a fifth of the states", async (shortcut, count, work, argument) => {
  const source = `${THREADS} ${work} int main(void) { ${starting(count, argument)} return n; }`;
  const [few, many] = [await exploreSource(source), await exploreSource(source, { without: [shortcut] })];
  expect(few.outcomes.map(({ status }) => status)).toEqual(many.outcomes.map(({ status }) => status));
  expect(5 * few.stats.states).toBeLessThan(many.stats.states);
});

import { describe, expect, test } from "vitest";
import { exploreSource, optionsFor } from "../../torture-tests/harness.js";
import { mergeSamples, run } from "../index.js";

const MIXED = `#include <assert.h>
#include <stdio.h>
#include <stdlib.h>
int n;
int f(int k) { putchar('0' + k); n = k; return 0; }
int main(void) { f(1) + f(2) + f(3) + f(4); malloc(1); assert(n != 1); return n == 2 ? 0x7fffffff + n > 0 : n; }`;

describe("the shards of a sample", () => {
  const shard = (index, count, options) =>
    exploreSource(MIXED, { sample: 23, seed: 5, ...options, shard: { index, count } });
  const untimed = (report) => ({ ...report, stats: report.stats.steps });

  test.each([{}, { keepGoing: true }, { sample: 2 }])(
    "together give the report of the whole, with %j",
    async (options) => {
      const shards = await Promise.all([3, 1, 2].map((index) => shard(index, 3, options)));
      expect(untimed(mergeSamples(shards))).toEqual(untimed(await shard(1, 1, options)));
    },
  );

  test("must all be there, and be of one sample", async () => {
    const [first, other] = [await shard(1, 2), await shard(2, 2, { seed: 6 })];
    expect(() => mergeSamples([first])).toThrow("shard 2/2 is missing");
    expect(() => mergeSamples([first, other])).toThrow("different programs, options or samples");
    await expect(shard(1, 2, { sample: undefined })).rejects.toThrow("not a search");
  });
});

test("each failure is announced once, as soon as it is found", async () => {
  const announced = [];
  const { outcomes } = await exploreSource(MIXED, { onFailure: (failure) => announced.push(failure) });
  const told = (failures) => failures.map(({ kind, stdout }) => `${kind} ${stdout}`).sort();
  expect(told(announced)).toEqual(told(outcomes.filter(({ kind }) => kind !== "exit")));
  expect(announced.length).toBe(7);
});

describe("a program that is seeded by the clock", () => {
  const seeded = (seeding) => `#include <stdio.h>
#include <stdlib.h>
#include <sys/time.h>
#include <time.h>
#include <unistd.h>
int main(void) { time_t start = time(0); struct timeval now; gettimeofday(&now, 0); ${seeding}; printf("%d", rand()); }`;
  const warnings = ({ diagnostics }) => diagnostics.filter(({ message }) => message.includes("one seed")).length;

  test.each([
    "srand(start)",
    "srand(time(0) % 1000)",
    "srand(start ^ getpid())",
    "srand(now.tv_usec)",
    "srand(clock())",
  ])("by `%s` is told so, and a sample varies it", async (seeding) => {
    const [searched, sampled] = [
      await exploreSource(seeded(seeding)),
      await exploreSource(seeded(seeding), { sample: 3 }),
    ];
    expect([warnings(searched), warnings(sampled), sampled.outcomes.length]).toEqual([1, 0, 3]);
    for (const { witness, stdout } of [searched.outcomes[0], sampled.outcomes[2]])
      expect((await run({ ...optionsFor(seeded(seeding)), witness })).outcomes[0].stdout).toBe(stdout);
  });

  test("is not one that only times itself", async () => {
    expect(warnings(await exploreSource(seeded("srand(123456789)")))).toBe(0);
  });
});

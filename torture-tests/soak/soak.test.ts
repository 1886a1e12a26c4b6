/** A seeded slice of the soak, and that the soak can fail. */
import { afterEach, expect, test, vi } from "vitest";
import { Marks } from "../../interpreter/reduction/footprint.js";
import { cases } from "../generators/seeds.js";
import { FAMILIES } from "./families.js";
import { Tally } from "./tally.js";
import { failureText, shrunk, type Trial, trial } from "./trial.js";

vi.setConfig({ testTimeout: 3_600_000 });
afterEach(() => vi.restoreAllMocks());

const tally = new Tally(Object.keys(FAMILIES));

test.each(Object.keys(FAMILIES))("the oracles agree on %s", async (family) => {
  const { seed, numRuns } = cases(FAMILIES[family].hasThreads ? 6 : 10);
  let agreed = 0;
  for (let index = 0; index < numRuns; index++) {
    const tried = await trial(family, 1000 * seed + index, tally.reached);
    expect(tried.failure && `seed ${1000 * seed + index}\n${failureText(tried.failure)}`).toBeUndefined();
    tally.add(family, tried, 0);
    if (tried.result === "agreed") agreed++;
  }
  expect(agreed).toBeGreaterThan(numRuns / 2);
});

test("a fault in a shortcut is found, and its case is shrunk", async () => {
  vi.spyOn(Marks.prototype, "conflictsWith").mockReturnValue(false);
  let failure: Trial["failure"];
  for (let seed = 0; seed < 50 && !failure; seed++) ({ failure } = await trial("operands", seed, tally.reached));
  if (!failure) throw new Error("no case failed");
  const { subject, problem } = await shrunk(failure, () => true);
  expect(problem).toMatch(/^only --/);
  expect(subject.source.length).toBeLessThan(failure.subject.source.length);
});

/** A seeded slice of the soak, and that the soak can fail. */
import { afterEach, expect, test, vi } from "vitest";
import { Marks } from "../../interpreter/reduction/footprint.js";
import { SHORTCUTS } from "../../interpreter/shortcuts.js";
import { cases } from "../generators/seeds.js";
import { FAMILIES } from "./families.js";
import { Tally } from "./tally.js";
import { failureText, shrunk, type Trial, trial } from "./trial.js";

vi.setConfig({ testTimeout: 3_600_000 });
afterEach(() => vi.restoreAllMocks());

/** A slice is too short to reach them all, so it does not go looking. */
const KNOWN = new Set(SHORTCUTS);

test.each(Object.keys(FAMILIES))("the oracles agree on %s", async (family) => {
  const { seed, numRuns } = cases(FAMILIES[family].hasThreads ? 6 : 10);
  let agreed = 0;
  for (let index = 0; index < numRuns; index++) {
    const tried = await trial(family, 1000 * seed + index, KNOWN);
    expect(tried.failure && `seed ${1000 * seed + index}\n${failureText(tried.failure)}`).toBeUndefined();
    if (tried.result === "agreed") agreed++;
  }
  expect(agreed).toBeGreaterThan(numRuns / 2);
});

test("the summary counts the cases, and names only what they have not reached", async () => {
  const tally = new Tally(["arithmetic"]);
  for (let seed = 0; seed < 6; seed++) tally.add("arithmetic", await trial("arithmetic", seed, tally.reached), 1);
  expect(tally.summary).toMatch(/^arithmetic +6 +0 +0 /m);
  expect(tally.summary).toMatch(/ never .*sleep-sets/);
  expect(tally.summary).not.toMatch(/generated-code|tuned-arithmetic/);
});

test("a fault in a shortcut is found, and its case is shrunk", async () => {
  vi.spyOn(Marks.prototype, "conflictsWith").mockReturnValue(false);
  let failure: Trial["failure"];
  for (let seed = 0; seed < 50 && !failure; seed++) ({ failure } = await trial("operands", seed, KNOWN));
  if (!failure) throw new Error("no case failed");
  const { subject, problem } = await shrunk(failure, () => true);
  expect(problem).toMatch(/^only --/);
  expect(subject.source.length).toBeLessThan(failure.subject.source.length);
});

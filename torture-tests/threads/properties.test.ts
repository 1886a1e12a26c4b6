/** What must hold of every threaded program, tried on generated ones. soak/ compares the engines. */
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { describeOutcome, type ExploreOptions, explore, type Report } from "../../interpreter/index.js";
import { expectWitnessesToReplay } from "../expectations.js";
import { Dice } from "../generators/dice.js";
import { litmusText } from "../generators/litmus.js";
import { cases } from "../generators/seeds.js";
import { threads } from "../generators/threads.js";
import { optionsFor } from "../harness.js";

vi.setConfig({ testTimeout: 3_600_000 });

const programs = fc.noShrink(fc.noBias(fc.nat())).map((seed) => threads(new Dice(seed)));

async function completeReport(options: ExploreOptions): Promise<Report> {
  const report = await explore({ ...options, maxStates: 2000 });
  fc.pre(report.complete);
  return report;
}

test("the witnesses of a reduced search replay", () =>
  fc.assert(
    fc.asyncProperty(programs, async (program) => {
      const options = optionsFor(program.source, program.options);
      const report = await completeReport(options);
      await expectWitnessesToReplay(options, { ...report, outcomes: report.outcomes.slice(-2) });
    }),
    cases(16),
  ));

const STORE_BUFFERING = litmusText({
  threads: [0, 1].map((location) => [
    { kind: "store", location, value: 1, order: "release" },
    { kind: "load", location: 1 - location, order: "acquire" },
  ]),
});

test("a weaker model keeps every terminating outcome of a stronger one", async () => {
  let gains = 0;
  await fc.assert(
    fc.asyncProperty(programs, async ({ source }) => {
      const terminating = async (model: ExploreOptions["model"]): Promise<string[]> => {
        const report = await completeReport(optionsFor(source, { model }));
        fc.pre(report.verdict !== "undefined");
        return report.outcomes.map(describeOutcome).filter((outcome) => outcome !== "diverges");
      };
      const [sc, tso, pso, c11] = [
        await terminating("sc"),
        await terminating("tso"),
        await terminating("pso"),
        await terminating("c11"),
      ];
      expect(tso, "tso contains sc").toEqual(expect.arrayContaining(sc));
      expect(pso, "pso contains tso").toEqual(expect.arrayContaining(tso));
      expect(c11, "c11 contains sc").toEqual(expect.arrayContaining(sc));
      if (c11.length > sc.length) gains++;
    }),
    { ...cases(7), examples: [[{ source: STORE_BUFFERING, options: {} }]] },
  );
  expect(gains, "some program shows weak behaviour").toBeGreaterThan(0);
});

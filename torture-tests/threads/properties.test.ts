/** What must hold of every threaded program, tried on generated ones. */
import fc from "fast-check";
import { expect, test, vi } from "vitest";
import { describeOutcome, type ExploreOptions, explore, type Report } from "../../interpreter/index.js";
import { SHORTCUTS } from "../../interpreter/shortcuts.js";
import { expectWitnessesToReplay } from "../expectations.js";
import { litmusText } from "../generators/litmus.js";
import { cases } from "../generators/seeds.js";
import { threadedPrograms } from "../generators/threaded-programs.js";
import { optionsFor } from "../harness.js";

vi.setConfig({ testTimeout: 3_600_000 });

const BUDGET = { maxStates: 2000 };

/** A program that is too large is skipped; one that is unsupported or invalid is a fault of the generator. */
async function completeReport(source: string, options: Partial<ExploreOptions>): Promise<Report> {
  const report = await explore(optionsFor(source, { ...BUDGET, ...options }));
  if (!report.complete) expect(report.limit).toContain("--max-states");
  fc.pre(report.complete);
  expect(report.diagnostics).toEqual([]);
  return report;
}

const outcomesOf = ({ outcomes }: Report): string[] => [...new Set(outcomes.map(describeOutcome))].sort();

/** Undefined behaviour ends an execution, so what else is listed beside it depends on the schedules that are tried. */
const findingsOf = (report: Report): string[] =>
  report.verdict === "undefined" ? [report.verdict] : [report.verdict, ...outcomesOf(report)];

test.each<Partial<ExploreOptions>>([
  { model: "c11" },
  { model: "sc" },
  { model: "tso" },
  { model: "pso" },
  { model: "c11", allow: ["data-race"] },
  { model: "sc", allow: ["data-race"] },
  { model: "tso", allow: ["data-race"] },
  { model: "pso", allow: ["data-race"] },
])("the reduced search agrees with the reference engine, and its witnesses replay, with %j", (options) =>
  fc.assert(
    fc.asyncProperty(threadedPrograms, async (source) => {
      const reference = await completeReport(source, { ...options, engine: "reference" });
      const reduced = await completeReport(source, options);
      expect(findingsOf(reduced)).toEqual(findingsOf(reference));
      await expectWitnessesToReplay(optionsFor(source, options), { ...reduced, outcomes: reduced.outcomes.slice(-2) });
    }),
    cases(2),
  ),
);

const AMONG_THREADS = ["dead-variables", ...SHORTCUTS.slice(SHORTCUTS.indexOf("interleaving-first"))];

test.each(AMONG_THREADS)("switching off %s changes no finding", (shortcut) =>
  fc.assert(
    fc.asyncProperty(threadedPrograms, async (source) => {
      const model = shortcut === "repeated-stores" ? "tso" : "c11";
      const off = await completeReport(source, { model, without: [shortcut] });
      expect(findingsOf(await completeReport(source, { model }))).toEqual(findingsOf(off));
    }),
    cases(2),
  ),
);

const STORE_BUFFERING = litmusText(
  [0, 1].map((location) => [
    { kind: "store", location, value: 1, order: "release" },
    { kind: "load", location: 1 - location, order: "acquire" },
  ]),
);

test("a weaker model keeps every terminating outcome of a stronger one", async () => {
  let gains = 0;
  await fc.assert(
    fc.asyncProperty(threadedPrograms, async (source) => {
      const terminating = async (model: ExploreOptions["model"]): Promise<string[]> => {
        const report = await completeReport(source, { model });
        fc.pre(report.verdict !== "undefined");
        return outcomesOf(report).filter((outcome) => outcome !== "diverges");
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
    { ...cases(7), examples: [[STORE_BUFFERING]] },
  );
  expect(gains, "some program shows weak behaviour").toBeGreaterThan(0);
});

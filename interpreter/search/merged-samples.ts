/** Joins the reports of the shards of a sample into the one that the whole would have given. */
import { keyOfWarning } from "../../semantics/diagnostics.js";
import { UsageError } from "../options.js";
import { causeOf } from "../report/causes.js";
import type { Outcome, Report, Sample } from "../report/report.js";
import { compareOutcomes, verdictOf } from "../report/verdict.js";
import { requireAllShards, WHOLE } from "../shards.js";
import { textOfLimit } from "./budget.js";
import { limitOfSample } from "./sample.js";

type Sampled = Report & { readonly sample: Sample };

/** The first item of each key. */
function distinct<Item>(items: readonly Item[], keyOf: (item: Item) => string): Item[] {
  const seen = new Set<string>();
  return items.filter((item) => seen.size < seen.add(keyOf(item)).size);
}

/** Tells outcomes apart as `Findings` does. */
function keyOf(outcome: Outcome): string {
  const { kind, stdout, stdoutBase64, stderr, stderrBase64 } = outcome;
  if (kind === "undefined") return causeOf(outcome);
  const what = kind === "exit" || kind === "abort" ? causeOf(outcome) : kind;
  return JSON.stringify([what, stdoutBase64, stdout, stderrBase64, stderr]);
}

function mergedOutcomes(all: readonly Outcome[]): Outcome[] {
  const sound = new Set(all.filter(({ afterUndefined }) => !afterUndefined).map(keyOf));
  // A fault that has ended an execution stands for those that were passed.
  const ranked = [...all.filter((outcome) => !("passed" in outcome)), ...all.filter((outcome) => "passed" in outcome)];
  return distinct(ranked, keyOf)
    .map((outcome): Outcome => {
      const { afterUndefined: _, ...plain } = outcome;
      return sound.has(keyOf(outcome)) ? plain : outcome;
    })
    .sort(compareOutcomes);
}

export function mergeSamples(given: readonly Report[]): Report {
  if (given.some(({ sample }) => !sample)) throw new UsageError("a report is not that of a sample");
  const reports = (given as readonly Sampled[]).toSorted((a, b) => a.sample.shard.index - b.sample.shard.index);
  requireAllShards(
    reports.map(({ sample: { shard, program, count, seed, steps } }) => ({
      shard,
      whole: `${[program, count, seed, steps]}`,
    })),
    "are of different programs, options or samples",
  );
  const total = (of: (report: Sampled) => number): number => reports.reduce((sum, report) => sum + of(report), 0);
  const made = total((report) => report.sample.made);
  const sample = { ...reports[0].sample, shard: WHOLE, made, cut: total((report) => report.sample.cut) };
  // What has stopped a shard, other than the end of its executions, has stopped the whole.
  const stopped = reports.find((report) => report.limit !== textOfLimit(limitOfSample(report.sample)));
  const cutShort = stopped ? stopped.cutShort : reports.find((report) => report.cutShort)?.cutShort;
  const outcomes = mergedOutcomes(reports.flatMap((report) => report.outcomes));
  const diagnostics = distinct(
    reports.flatMap((report) => report.diagnostics),
    (diagnostic) => keyOfWarning(diagnostic.kind === "leak" ? { ...diagnostic, message: "" } : diagnostic),
  );
  const { complete, properties } = stopped ?? reports[0];
  const verdict = verdictOf(outcomes, diagnostics, properties, complete);
  return {
    ...(stopped ?? { ...reports[0], limit: textOfLimit(limitOfSample(sample)) }),
    ...(cutShort && { cutShort }),
    // Under `expectSuccess` a shard may have failed by an outcome that is no failure otherwise.
    verdict: verdict === "incomplete" && reports.some((report) => report.verdict === "failed") ? "failed" : verdict,
    outcomes,
    omittedOutcomes: reports.some((report) => report.omittedOutcomes),
    diagnostics,
    allowancesUsed: distinct(
      reports.flatMap((report) => report.allowancesUsed),
      ({ id }) => id,
    ),
    assumesLayout: reports.some((report) => report.assumesLayout),
    sample,
    stats: {
      states: 0,
      steps: total(({ stats }) => stats.steps),
      milliseconds: total(({ stats }) => stats.milliseconds),
    },
  };
}

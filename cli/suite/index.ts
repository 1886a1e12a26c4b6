/** The part that `check`, `merge` and the formats of CI systems live in. */

import { setMaxListeners } from "node:events";
import { availableParallelism } from "node:os";
import {
  causeOf,
  conductSuite,
  merge,
  preprocessOnly,
  type Report,
  resultOf,
  type SuiteReport,
  suiteOf,
  UsageError,
} from "../../interpreter/index.js";
import type { Invocation } from "../commands/command.js";
import { readDatabase } from "../compiler/database.js";
import { readDocument } from "../host/documents.js";
import type { Host } from "../host/host.js";
import { meaningOf, samplingOf } from "../options/meaning.js";
import { optionsOf, PROGRAM_GROUPS } from "../options/table.js";
import type { Presentation } from "../text/report.js";
import { Delivery, RENDERERS } from "./delivery.js";
import { findFiles, findTests } from "./discovery.js";
import { Workers } from "./pool.js";
import { SuiteMonitor } from "./progress.js";
import { isSample, mergeShardsOfSample } from "./samples.js";
import { SUITE_REPORT } from "./shapes.js";
import { GAP } from "./worker.js";

export { asShard } from "./samples.js";
export { serveTests } from "./worker.js";

const STOP_SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** A mistake in the options is one usage error, not a failure of every test. */
function checkOptions(invocation: Invocation, host: Host): void {
  const { operands, settings, command } = invocation;
  if (operands.length === 0) throw new UsageError(`no test given; usage: ${command.usage}`);
  if (settings.E || settings.stdin === "-" || operands.includes("-"))
    throw new UsageError("`cexplore check` takes neither -E nor standard input");
  samplingOf(invocation);
  preprocessOnly({ ...meaningOf(invocation, host), sources: [{ name: "", content: "" }] });
  const database = settings["compile-commands"];
  if (database !== undefined) readDatabase(database, host);
}

export async function checkPaths(invocation: Invocation, host: Host): Promise<number> {
  const { operands, settings, options, programArguments } = invocation;
  checkOptions(invocation, host);
  const common = findFiles(settings.with ?? []);
  const names = findTests(operands, [...(settings.exclude ?? []), ...common]);
  const delivery = new Delivery(settings, host);
  const ofPrograms = optionsOf(PROGRAM_GROUPS);
  const typed = options.filter(({ name, origin }) => name in ofPrograms && !origin);
  const words = [...common, ...typed.flatMap((option) => option.words)];
  const ofProject = options.filter(({ origin }) => origin);

  const controller = new AbortController();
  const { signal } = controller;
  const stop = (): void => controller.abort();
  const jobs = settings.jobs ?? availableParallelism();
  setMaxListeners(0, signal);
  const workers = new Workers(jobs, settings.timeout, signal);
  const monitor = settings.quiet ? undefined : new SuiteMonitor(host);
  // They stay until the process ends, so that a second Ctrl-C does not cost the report.
  for (const name of STOP_SIGNALS) process.on(name, stop);
  monitor?.start();
  const suite = await conductSuite(
    names,
    (name) => workers.examine({ name, words, ofProject, programArguments }),
    jobs,
    {
      shard: settings.shard,
      baseline: delivery.baseline,
      signal,
      onProgress: (progress) => monitor?.progress(progress),
    },
  );
  monitor?.end();
  workers.close();
  return delivery.deliver(suite);
}

export async function mergeReports(invocation: Invocation, host: Host): Promise<number> {
  const { operands, settings, command } = invocation;
  if (operands.length === 0) throw new UsageError(`no report given; usage: ${command.usage}`);
  if (isSample(operands[0], host)) return mergeShardsOfSample(invocation, host);
  const delivery = new Delivery(settings, host);
  const reports = operands.map((path) => readDocument<SuiteReport>(path, SUITE_REPORT, host));
  return delivery.deliver(merge(reports, delivery.baseline));
}

const MANY_OUTCOMES = 1000;

/** A search that was stopped has no time left to write very many outcomes, so the first of each cause stands for them. */
function abridged(report: Report): Report {
  if (report.complete || report.outcomes.length <= MANY_OUTCOMES) return report;
  const causes = new Set<string>();
  return { ...report, outcomes: report.outcomes.filter((outcome) => causes.size < causes.add(causeOf(outcome)).size) };
}

/** The report of one program, as that of a suite with no other test. */
export function renderAsSuite(
  report: Report,
  format: "junit" | "sarif",
  presentation: Presentation,
  expectSuccess?: boolean,
): string {
  const { files, sourceOf, replay } = presentation;
  const [before, after] = replay?.(GAP).split(GAP) ?? [];
  const result = resultOf(files[0], abridged(report), { sourceOf, expectSuccess });
  return RENDERERS[format](suiteOf([replay ? { ...result, replay: [before, after] } : result]));
}

/** A suite: which tests a shard has, how they are taken in turn, and how their results make one report. */
import { Hasher } from "../../memory-model/hasher.js";
import { UsageError } from "../options.js";
import type { Verdict } from "../report/report.js";
import { checked, requireAllShards, type Shard, WHOLE } from "../shards.js";
import { againstBaseline, type Baseline } from "./baseline.js";
import { interruptedResult, resultOfNoSearch, STATUSES, type Status, type TestResult, worstOf } from "./findings.js";

export type { Shard };

export const SUITE_SCHEMA = 1;

export interface SuiteReport {
  readonly format: "cexplore-suite";
  readonly schema: typeof SUITE_SCHEMA;
  /** The worst of the tests' statuses. */
  readonly status: Status;
  /** The worst of the programs' verdicts, whether or not it was expected or known. */
  readonly verdict: Verdict;
  /** Whether the search of every program was complete. */
  readonly complete: boolean;
  /** A digest of the names of all the suite's tests, those of other shards included. */
  readonly suite: string;
  readonly shard: Shard;
  readonly totals: Readonly<Record<Status, number>>;
  /** In the order of their names. */
  readonly tests: readonly TestResult[];
}

export interface SuiteProgress {
  readonly done: number;
  readonly total: number;
  /** Of the test that has just ended. */
  readonly result: TestResult;
}

export interface SuiteOptions {
  readonly shard?: Shard;
  readonly baseline?: Baseline;
  /** Stops the check. The tests that had not ended are then `incomplete`. */
  readonly signal?: AbortSignal;
  /** Called as each test ends. */
  readonly onProgress?: (progress: SuiteProgress) => void;
}

const VERDICTS: readonly Verdict[] = ["undefined", "failed", "invalid", "incomplete"];

const byName = (a: TestResult, b: TestResult): number => (a.name < b.name ? -1 : 1);

function digestOf(names: readonly string[]): string {
  const hasher = new Hasher();
  hasher.text(JSON.stringify(names.toSorted()));
  return [hasher.a, hasher.b, hasher.c].map((word) => (word >>> 0).toString(16).padStart(8, "0")).join("");
}

/** The report of these results, which are a whole suite unless `part` says otherwise. */
export function suiteOf(
  results: readonly TestResult[],
  baseline?: Baseline,
  part?: Pick<SuiteReport, "suite" | "shard">,
): SuiteReport {
  const tests = (baseline ? againstBaseline(results, baseline) : results).toSorted(byName);
  const totals = STATUSES.map((status) => [status, tests.filter((test) => test.status === status).length]);
  return {
    format: "cexplore-suite",
    schema: SUITE_SCHEMA,
    status: worstOf(tests.map(({ status }) => status)),
    verdict: VERDICTS.find((verdict) => tests.some(({ report }) => report.verdict === verdict)) ?? "defined",
    complete: tests.every(({ report }) => report.complete),
    suite: part?.suite ?? digestOf(tests.map(({ name }) => name)),
    shard: part?.shard ?? WHOLE,
    totals: Object.fromEntries(totals),
    tests,
  };
}

/** Has `examine` give the result of each test of the shard, `jobs` at a time. If it throws, only that test is lost. */
export async function conductSuite(
  names: readonly string[],
  examine: (name: string) => Promise<TestResult>,
  jobs: number,
  { shard = WHOLE, baseline, signal, onProgress }: SuiteOptions,
): Promise<SuiteReport> {
  const { index, count } = checked(shard);
  const sorted = names.toSorted();
  const repeated = sorted.find((name, at) => name === sorted[at - 1]);
  if (repeated !== undefined) throw new UsageError(`two tests are called \`${repeated}\``);
  // Neighbours tend to cost alike, so dealing them out in turn evens the shards.
  const mine = sorted.filter((_, at) => at % count === index - 1);
  const results: TestResult[] = [];
  let next = 0;
  const work = async (): Promise<void> => {
    while (next < mine.length && !signal?.aborted) {
      const name = mine[next++];
      const result = await examine(name).catch((thrown) => resultOfFailure(name, thrown));
      results.push(result);
      const judged = baseline ? againstBaseline([result], baseline)[0] : result;
      onProgress?.({ done: results.length, total: mine.length, result: judged });
    }
  };
  await Promise.all(Array.from({ length: Math.min(jobs, mine.length) }, work));
  const all = [...results, ...mine.slice(next).map(interruptedResult)];
  return suiteOf(all, baseline, { suite: digestOf(names), shard: { index, count } });
}

export function resultOfFailure(name: string, thrown: unknown): TestResult {
  const message = thrown instanceof Error ? thrown.message : String(thrown);
  return resultOfNoSearch(name, thrown instanceof UsageError ? "invalid" : "fault", message);
}

/** Joins the reports of all the shards of one suite, each given once. */
export function merge(reports: readonly SuiteReport[], baseline?: Baseline): SuiteReport {
  requireAllShards(
    reports.map(({ shard, suite }) => ({ shard, whole: suite })),
    "were cut from different lists of tests",
  );
  const merged = suiteOf(
    reports.flatMap(({ tests }) => tests),
    baseline,
  );
  if (merged.suite !== reports[0].suite)
    throw new UsageError("the reports do not hold exactly the tests of their suite");
  return merged;
}

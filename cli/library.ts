/** The package's entry: what `import ... from "cexplore"` gives. */
import {
  type Baseline,
  baselineOf as baselineOfChecked,
  type CheckOptions,
  check as checkWith,
  type ExploreOptions,
  explore as exploreChecked,
  type FlagReader,
  merge as mergeChecked,
  mergeSamples as mergeSamplesChecked,
  type Report,
  type RunOptions,
  run as runChecked,
  type SuiteReport,
  type TestResult,
  UsageError,
} from "../interpreter/index.js";
import { optionsOfCall, requireShape } from "./api/calls.js";
import { type Files, followedBy, meaningOf, samplingOf } from "./options/meaning.js";
import { parseFlags } from "./options/settings.js";
import { BASELINE_FILE, SAMPLE_REPORT, SUITE_REPORT } from "./suite/shapes.js";

export type {
  AllowanceInFolder,
  Baseline,
  Budgets,
  CheckOptions,
  CutShort,
  Diagnostic,
  ExecutionOptions,
  ExploreOptions,
  Failure,
  Finding,
  FolderEntry,
  KindOfUndefinedBehaviour,
  Location,
  Note,
  Outcome,
  Progress,
  PropertyResult,
  Remark,
  Report,
  Risk,
  RunOptions,
  Sample,
  ScheduleEntry,
  Shard,
  Source,
  StackEntry,
  StateGraph,
  Status,
  SuiteProgress,
  SuiteReport,
  TestResult,
  ThreadState,
  TranslationOptions,
  UnitOptions,
  Verdict,
} from "../interpreter/index.js";
export { InternalError, kinds, UsageError } from "../interpreter/index.js";

/** The files that flags name come from the caller's `readFile`, as headers do. */
function filesOf({ readFile, readFolder }: ExploreOptions): Files {
  return {
    readFolder,
    readFile(path) {
      const content = readFile?.(path) ?? null;
      if (content === null) throw new UsageError(`cannot read \`${path}\`: no such file`);
      return typeof content === "string" ? new TextEncoder().encode(content) : content;
    },
  };
}

const withFlags: FlagReader = (words, options) => {
  const flags = parseFlags(words);
  if (flags.settings["compile-commands"] !== undefined)
    throw new UsageError("--compile-commands is for the command line; give each source its `options`");
  const files = filesOf(options);
  const own = { ...meaningOf(flags, files), ...samplingOf(flags) };
  return {
    ...options,
    ...Object.fromEntries(Object.entries(own).filter(([, value]) => value !== undefined)),
    ...followedBy(options, own),
    sources: [...options.sources, ...flags.operands.map((name) => ({ name, content: files.readFile(name) }))],
    allow: [...(options.allow ?? []), ...(own.allow ?? [])],
    ltl: [...(options.ltl ?? []), ...(own.ltl ?? [])],
    arguments: flags.programArguments.length > 0 ? flags.programArguments : options.arguments,
    environment: { ...options.environment, ...own.environment },
    files: { ...options.files, ...own.files },
    folders: [...(options.folders ?? []), ...(own.folders ?? [])],
  };
};

/** Lists everything that a program can do. */
export async function explore(...call: [options: ExploreOptions]): Promise<Report> {
  return exploreChecked(optionsOfCall("explore", call));
}

/** Makes one execution of a program. The report's verdict speaks of that execution alone. */
export async function run(...call: [options: RunOptions]): Promise<Report> {
  return runChecked(optionsOfCall("run", call));
}

/** Explores each test as a program of its own, and holds it to its `// flags:` and `// expect:` comments. */
export async function check(...call: [options: CheckOptions]): Promise<SuiteReport> {
  return checkWith(optionsOfCall("check", call), withFlags);
}

/** Joins the reports of all the shards of one suite, each given once. */
export function merge(reports: readonly SuiteReport[], baseline?: Baseline): SuiteReport {
  const right = "call it as `merge([first, second])`, with reports of `check`, and then perhaps a baseline";
  requireShape("reports", reports, [SUITE_REPORT.shape], right);
  if (baseline) requireShape("baseline", baseline, BASELINE_FILE.shape, right);
  return mergeChecked(reports, baseline);
}

/** Joins the reports of all the shards of one sample, each given once. */
export function mergeSamples(reports: readonly Report[]): Report {
  const right = "call it as `mergeSamples([first, second])`, with reports of `explore` under `sample` and `shard`";
  requireShape("reports", reports, [SAMPLE_REPORT], right);
  return mergeSamplesChecked(reports);
}

/** A baseline of the findings of these tests, ready for `JSON.stringify`. */
export function baselineOf(tests: readonly TestResult[]): Baseline {
  const shape = [{ name: "string", findings: [{ kind: "string" }] }] as const;
  requireShape("tests", tests, shape, "call it as `baselineOf(suite.tests)`, with the report of `check`");
  return baselineOfChecked(tests);
}

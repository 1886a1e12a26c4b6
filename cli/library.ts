/** The package's entry: what `import ... from "cexplore"` gives. */
import {
  type CheckOptions,
  check as checkWith,
  type ExploreOptions,
  type FlagReader,
  type SuiteReport,
  UsageError,
} from "../interpreter/index.js";
import { type Files, followedBy, meaningOf, samplingOf } from "./options/meaning.js";
import { parseFlags } from "./options/settings.js";

export type {
  AllowanceInFolder,
  Baseline,
  Budgets,
  CheckOptions,
  Diagnostic,
  ExecutionOptions,
  ExploreOptions,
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
export { baselineOf, explore, InternalError, kinds, merge, run, UsageError } from "../interpreter/index.js";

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

/** Explores each test as a program of its own, and holds it to its `// flags:` and `// expect:` comments. */
export function check(options: CheckOptions): Promise<SuiteReport> {
  return checkWith(options, withFlags);
}

/** Checks a suite of programs that are in memory, one after the other. */
import { decodeSource } from "../../semantics/syntax/decode.js";
import { shelfIn } from "../images/shelf.js";
import { explore } from "../index.js";
import { type ExploreOptions, type Source, type TranslationOptions, UsageError } from "../options.js";
import { hasUnreadExpectation, readExpectations, readFlags } from "./expectations.js";
import { resultOf, type TestResult } from "./findings.js";
import { conductSuite, type SuiteOptions, type SuiteReport } from "./suite.js";

export * from "./baseline.js";
export * from "./findings.js";
export * from "./suite.js";

export interface CheckOptions extends SuiteOptions, Omit<ExploreOptions, "sources" | "signal" | "onProgress"> {
  /** Each is a program of its own, and may state its flags and expectations in comments. */
  readonly tests: readonly Source[];
  /** Linked into each test. */
  readonly with?: readonly Source[];
}

/** The options as a test's `// flags:` comments change them. */
export type FlagReader = (flags: readonly string[], options: ExploreOptions) => ExploreOptions;

export function flagsOf({ name, content }: Source): readonly string[] {
  return readFlags(decodeSource(content, name));
}

/** The text of a file of the program. Undefined when it has none of that name, or several that differ. */
export function sourceTextOf({ sources, readFile }: TranslationOptions, file: string): string | undefined {
  const texts = sources.flatMap(({ name, content, options }) => {
    const found = name === file ? content : options?.readFile?.(file);
    return found === undefined || found === null ? [] : [decodeSource(found, file)];
  });
  if (texts.length > 0) return texts.every((text) => text === texts[0]) ? texts[0] : undefined;
  const content = readFile?.(file) ?? null;
  return content === null ? undefined : decodeSource(content, file);
}

/** Explores one test, and holds it to what `test` says in its comments. */
export async function checkOne(test: Source, options: ExploreOptions): Promise<TestResult> {
  // Only files that translation read: `#line` must not bring the text of some other one into a report.
  const read = new Map<string, string | Uint8Array | null>();
  const readFile = (path: string): string | Uint8Array | null => {
    const content = options.readFile?.(path) ?? null;
    read.set(path, content);
    return content;
  };
  const text = decodeSource(test.content, test.name);
  const expectations = readExpectations(text);
  // What a test says of itself comes before what is expected of them all.
  const expectSuccess = options.expectSuccess && expectations === null;
  const report = await explore({ ...options, readFile, expectSuccess });
  return resultOf(test.name, report, {
    sourceOf: (file) => sourceTextOf({ ...options, readFile: (path) => read.get(path) ?? null }, file),
    expectations,
    expectSuccess,
    hasUnreadExpectation: hasUnreadExpectation(text),
    interrupted: options.signal?.aborted,
  });
}

/** Flags are a command line's, so reading them is left to `withFlags`. */
export function check(options: CheckOptions, withFlags?: FlagReader): Promise<SuiteReport> {
  const { tests, with: common = [], shard: _shard, baseline: _baseline, onProgress: _onProgress, ...shared } = options;
  const libraries = common.map((source) => ({ ...source, shelf: shelfIn([]) }));
  const byName = new Map(tests.map((test) => [test.name, test]));
  const examine = async (name: string): Promise<TestResult> => {
    // Lets timers run between short tests, so that one of them can abort the signal.
    await new Promise((resolve) => setTimeout(resolve));
    const test = byName.get(name) as Source;
    const flags = flagsOf(test);
    const program = { ...shared, sources: [test, ...libraries] };
    if (flags.length === 0) return checkOne(test, program);
    if (!withFlags) throw new UsageError("the test has a `// flags:` comment, and nothing is given to read it");
    return checkOne(test, withFlags(flags, program));
  };
  return conductSuite(
    tests.map(({ name }) => name),
    examine,
    1,
    options,
  );
}

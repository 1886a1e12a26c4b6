/** Holds programs against their `// expect:` comments, and outcomes against their witnesses. */
import { readdirSync, readFileSync } from "node:fs";
import { expect } from "vitest";
import { Host } from "../cli/host/host.js";
import { parseCommandLine } from "../cli/options/parse.js";
import { programOf } from "../cli/program.js";
import {
  describeOutcome,
  type Expectations,
  type ExploreOptions,
  explore,
  type Outcome,
  type Report,
  readExpectations,
  run,
  unmetExpectations,
} from "../interpreter/index.js";

export interface TestProgram {
  /** From the project's root, like the paths in its flags. */
  readonly path: string;
  readonly expectations: Expectations;
  /** Whether its header has `// reference: too large`, followed by the reason. */
  readonly isTooLarge: boolean;
}

/** Every program under torture-tests/ that expects something, but for the benchmarks. */
export function testPrograms(): TestProgram[] {
  return readdirSync("torture-tests", { recursive: true, encoding: "utf8" })
    .map((name) => `torture-tests/${name.replaceAll("\\", "/")}`)
    .filter((path) => path.endsWith(".c") && !path.startsWith("torture-tests/bench/"))
    .sort()
    .flatMap((path) => {
      const text = readFileSync(path, "utf8");
      const expectations = readExpectations(text);
      return expectations ? [{ path, expectations, isTooLarge: /^\/\/ reference: too large, \w/m.test(text) }] : [];
    });
}

export function programsForReference(speed: "quick" | "slow"): TestProgram[] {
  const isSlow = (path: string): boolean => /^torture-tests\/(litmus|schedules)\//.test(path);
  return testPrograms().filter(({ path, isTooLarge }) => !isTooLarge && isSlow(path) === (speed === "slow"));
}

export function optionsOf({ path, expectations }: TestProgram): ExploreOptions {
  return programOf(parseCommandLine([path, ...expectations.flags]), new Host(() => {}), () => null);
}

export async function expectAsCommented(program: TestProgram, more: Partial<ExploreOptions> = {}): Promise<void> {
  const options = { ...optionsOf(program), ...more };
  const report = await explore(options);
  expect(unmetExpectations(program.expectations, report), summaryOf(report)).toEqual([]);
  await expectWitnessesToReplay(options, report);
}

export async function expectWitnessesToReplay(options: ExploreOptions, { outcomes }: Report): Promise<void> {
  for (const outcome of outcomes) {
    const { witness } = outcome;
    if (witness === undefined) {
      expect(outcome, "only a fault in the text has no witness").toMatchObject({ kind: "undefined", stack: [] });
    } else {
      const replay = await run({ ...options, witness });
      expect(replay.outcomes.map(observed), `witness ${witness}: ${summaryOf(replay)}`).toEqual([observed(outcome)]);
    }
  }
}

/** An output that has no end is cut anywhere, but later than this. */
const ENDLESS_OUTPUT = 100;

/**
 * Notes and `needsWeakMemory` compare an outcome with the others, and an endless execution may be caught anywhere on
 * its cycle. A search keeps track of which step synchronizes with which only where that matters to it.
 */
function observed({ notes: _notes, witness: _witness, needsWeakMemory: _weak, ...outcome }: Outcome): object {
  if (outcome.kind === "diverges" || "spins" in outcome)
    return { kind: outcome.kind, stdout: outcome.stdout.slice(0, ENDLESS_OUTPUT), stderr: outcome.stderr };
  return { ...outcome, schedule: outcome.schedule?.map(({ after: _after, ...entry }) => entry) };
}

function summaryOf({ verdict, outcomes, diagnostics, limit }: Report): string {
  const at = (line: number | undefined, message: string): string => ` (line ${line}: ${message})`;
  return [
    verdict,
    ...outcomes.map((it) => describeOutcome(it) + (it.kind === "exit" ? "" : at(it.location.line, it.message))),
    ...diagnostics.map(({ severity, location, message }) => severity + at(location?.line, message)),
    ...(limit === null ? [] : [limit]),
  ].join("; ");
}

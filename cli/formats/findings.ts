/** What every format says of a finding in a suite. */
import type { Finding, Outcome, TestResult } from "../../interpreter/index.js";

/** The kinds that are not undefined behaviours: a title, and what it means. */
export const OTHER_KINDS: ReadonlyMap<string, readonly [title: string, meaning: string]> = new Map([
  ["abort", ["abort", "Some execution aborts, as it does when an assertion fails."]],
  ["deadlock", ["deadlock", "Some execution reaches a state in which threads wait for ever."]],
  ["property", ["failed property", "Some execution breaks a temporal property that was asked for with --ltl."]],
  ["nonzero-exit", ["nonzero exit", "Some execution exits with a status other than 0, under --expect-success."]],
  ["diverges", ["endless execution", "Some execution never ends, under --expect-success."]],
  ["expectation", ["unmet expectation", "The test does not behave as its `// expect:` comments say."]],
  ["invalid", ["invalid program", "A syntax error, a constraint violation, a link error or a faulty flag."]],
  ["incomplete", ["incomplete search", "The search stopped short, so the program may do more than was found."]],
  ["interrupted", ["interrupted", "The check was stopped before this test had ended."]],
  ["fault", ["fault in cexplore", "A bug in cexplore, not in the program, left this test without a verdict."]],
  ["warning", ["warning", "Something doubtful, such as a leak, that does not change the verdict."]],
]);

export interface Sighting {
  readonly test: TestResult;
  readonly finding: Finding;
}

export function titleOf(kind: string): string {
  return OTHER_KINDS.get(kind)?.[0] ?? `undefined behaviour: ${kind}`;
}

export function outcomeOf({ test, finding }: Sighting): Exclude<Outcome, { kind: "exit" }> | undefined {
  const outcome = finding.outcome === undefined ? undefined : test.report.outcomes[finding.outcome];
  return outcome?.kind === "exit" ? undefined : outcome;
}

/** The command that leads to it. */
export function replayOf({ test, finding }: Sighting): string | undefined {
  const property = finding.property === undefined ? undefined : test.report.properties[finding.property];
  const outcome = finding.outcome === undefined ? undefined : test.report.outcomes[finding.outcome];
  const cutShort = finding.kind === "incomplete" ? test.report.cutShort : undefined;
  const witness = (property ?? outcome ?? cutShort)?.witness;
  return witness === undefined ? undefined : test.replay?.join(witness);
}

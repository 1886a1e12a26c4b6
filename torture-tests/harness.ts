/** What tests use to run C. */
import { type ExploreOptions, explore, type Outcome, type Report } from "../interpreter/index.js";

export function exploreSource(source: string, options: Partial<ExploreOptions> = {}): Promise<Report> {
  return explore({
    sources: [{ name: "test.c", content: source.endsWith("\n") ? source : `${source}\n` }],
    ...options,
  });
}

/** An outcome as an `// expect:` comment writes it. */
export function describeOutcome(outcome: Outcome): string {
  if (outcome.kind === "undefined") return `undefined ${outcome.id}`;
  if (outcome.kind !== "exit") return outcome.kind;
  return `exit ${outcome.status}${outcome.stdout ? ` stdout ${JSON.stringify(outcome.stdout)}` : ""}`;
}

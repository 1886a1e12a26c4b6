/** What tests use to run C. */
import { type ExploreOptions, explore, type Report } from "../interpreter/index.js";

export { describeOutcome } from "../interpreter/index.js";

export function optionsFor(source: string, options: Partial<ExploreOptions> = {}): ExploreOptions {
  return { sources: [{ name: "test.c", content: source.endsWith("\n") ? source : `${source}\n` }], ...options };
}

export function exploreSource(source: string, options: Partial<ExploreOptions> = {}): Promise<Report> {
  return explore(optionsFor(source, options));
}

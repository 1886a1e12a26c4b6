/** What a program says of itself in comments such as `// expect: exit 0`, and whether a report bears that out. */
import type { Location, Outcome, Report, Verdict } from "../report/report.js";

export interface Expectations {
  /** The words of the `// flags:` comments, as a command line would have them. */
  readonly flags: readonly string[];
  /** The text of each `// expect:` comment: an outcome as `describeOutcome` writes it, `invalid` or `incomplete`. */
  readonly expected: readonly string[];
  /** From `// property: NAME holds` and `// property: NAME fails`. */
  readonly properties: readonly { readonly name: string; readonly result: string }[];
  /** The line marked `// <- here`, at which an expected error or undefined behaviour must be reported. */
  readonly line: number | null;
}

const OUTCOME =
  /^(exit\s+\d+(\s+stdout\s+".*")?|abort|deadlock|diverges|invalid|incomplete|undefined(\s+[\w-]+(\s*\|\s*[\w-]+)*)?)$/i;

/** What a comment's text must look like to count when it is not spelled as in the manual, for then it may be prose. */
const LIKELY = { expect: OUTCOME, flags: /^--?[A-Za-z]|^-- |^\S+\.c(\s|$)/, property: /^\w+\s+(holds|fails)$/ };

const linesOf = (text: string): string[] => text.split(/\r\n?|\n/);

/** The comments with that tag that have a line to themselves, whatever their indentation, spaces and letter case. */
function comments(text: string, tag: keyof typeof LIKELY): { words: string; counts: boolean }[] {
  const pattern = new RegExp(`^\\s*(?:\\/\\/+\\s*${tag}\\s*:(.*)|\\/\\*+\\s*${tag}\\s*:(.*)\\*\\/\\s*)$`, "i");
  return linesOf(text).flatMap((line) => {
    const match = pattern.exec(line);
    const words = (match?.[1] ?? match?.[2] ?? "").trim();
    return match ? { words, counts: line.startsWith(`// ${tag}:`) || LIKELY[tag].test(words) } : [];
  });
}

function tagged(text: string, tag: keyof typeof LIKELY): string[] {
  return comments(text, tag).flatMap(({ words, counts }) => (counts ? words : []));
}

/** The words of the `// flags:` comments, which count even in a test that expects nothing. */
export function readFlags(text: string): string[] {
  return tagged(text, "flags").flatMap((words) => words.match(/\S+/g) ?? []);
}

/** Whether something that looks like an expectation was taken for prose. */
export function hasUnreadExpectation(text: string): boolean {
  return comments(text, "expect").some(({ counts }) => !counts);
}

/** Null when the text has no `// expect:` comment. */
export function readExpectations(text: string): Expectations | null {
  // Up to the output, which is in quotes, spaces and letter case say nothing.
  const plain = (words: string): string => words.replace(/^[^"]+/, (head) => head.toLowerCase().replace(/\s+/g, " "));
  const expected = tagged(text, "expect").map(plain);
  if (expected.length === 0) return null;
  return {
    flags: readFlags(text),
    expected,
    properties: tagged(text, "property").map((words) => {
      const [name, ...result] = words.split(/\s+/);
      return { name, result: result.join(" ") };
    }),
    line: linesOf(text).findIndex((line) => /\/[/*]\s*<-\s*here/i.test(line)) + 1 || null,
  };
}

/** Whether `expectSuccess` holds the outcome against the program. */
export function isUnsuccessful(outcome: Outcome): boolean {
  return outcome.kind === "diverges" || (outcome.kind === "exit" && outcome.status !== 0);
}

/** The report of a program that is expected to succeed. As an abort does, a failure outranks `incomplete`. */
export function heldToSuccess(report: Report): Report {
  const isOpen = report.verdict === "defined" || report.verdict === "incomplete";
  return isOpen && report.outcomes.some(isUnsuccessful) ? { ...report, verdict: "failed" } : report;
}

/** An outcome as an `// expect:` comment writes it. */
export function describeOutcome(outcome: Outcome): string {
  if (outcome.kind === "undefined") return `undefined ${outcome.id}`;
  if (outcome.kind !== "exit") return outcome.kind;
  return `exit ${outcome.status}${outcome.stdout ? ` stdout ${JSON.stringify(outcome.stdout)}` : ""}`;
}

/**
 * A phrase for each way in which the report falls short; none when it is as expected. Defined outcomes must be the
 * exact set, from a complete search. Where undefined behaviour is expected, there may be other outcomes too.
 */
export function unmetExpectations(expectations: Expectations, report: Report): string[] {
  const { expected, properties, line } = expectations;
  const isOnLine = ({ location }: { location?: Location }): boolean => line === null || location?.line === line;
  const place = line === null ? "" : ` on line ${line}`;
  const errors = report.diagnostics.filter(({ severity }) => severity === "error");
  const unlessVerdict = (verdict: Verdict): string[] =>
    report.verdict === verdict ? [] : [`the verdict is ${report.verdict}, not ${verdict}`];

  if (expected.includes("incomplete")) return unlessVerdict("incomplete");
  if (expected.includes("invalid"))
    return report.verdict === "invalid" && !errors.some(isOnLine) ? [`no error${place}`] : unlessVerdict("invalid");
  if (report.verdict === "invalid") return [`the program is invalid: ${errors[0].message}`];

  const found = new Set(report.outcomes.map(describeOutcome));
  const unmet: string[] = [];
  for (const text of expected) {
    const ids = undefinedIdsOf(text);
    const meets = (outcome: Outcome): boolean =>
      outcome.kind === "undefined" && (ids?.length === 0 || !!ids?.includes(outcome.id)) && isOnLine(outcome);
    if (!(ids ? report.outcomes.some(meets) : found.has(text))) unmet.push(`missing \`${text}\`${ids ? place : ""}`);
  }
  if (expected.some(undefinedIdsOf)) return unmet;

  for (const text of found) if (!expected.includes(text)) unmet.push(`unexpected \`${text}\``);
  for (const { name, result } of properties) {
    const actual = report.properties.find((property) => property.name === name)?.result ?? "not checked";
    if (actual !== result) unmet.push(`property \`${name}\` is \`${actual}\`, not \`${result}\``);
  }
  if (!report.complete) unmet.push(`the search is incomplete: ${report.limit}`);
  const fails = found.has("abort") || found.has("deadlock") || properties.some(({ result }) => result === "fails");
  return unmet.length > 0 ? unmet : unlessVerdict(fails ? "failed" : "defined");
}

/** The ids that `undefined A|B` accepts, which is any when it names none. Null for another expectation. */
function undefinedIdsOf(text: string): string[] | null {
  const match = /^undefined(?:\s+(.*))?$/.exec(text);
  return match && (match[1]?.split("|").map((id) => id.trim()) ?? []);
}

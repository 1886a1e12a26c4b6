/** What one test of a suite came to: its report, and the things in it that someone must act on. */

import { type Location, REPORT_SCHEMA, type Report, type Risk } from "../report/report.js";
import { describeOutcome, type Expectations, isUnsuccessful, unmetExpectations } from "./expectations.js";

/** From the worst to the best. A `fault` is one in cexplore, which leaves the test without a verdict. */
export const STATUSES = ["fault", "undefined", "failed", "invalid", "incomplete", "passed"] as const;

export type Status = (typeof STATUSES)[number];

export interface Finding {
  /**
   * The id of an undefined behaviour, or `abort`, `deadlock`, `property`, `nonzero-exit`, `diverges`, `invalid`,
   * `incomplete`, `expectation`, `interrupted` or `fault`.
   */
  readonly kind: string;
  readonly status: Exclude<Status, "passed">;
  readonly risk?: Risk;
  readonly message: string;
  readonly location?: Location;
  /** The function that `location` lies in, and the text of its line. */
  readonly function?: string;
  readonly source?: string;
  /** Where the report has the whole of it: an index into its `outcomes`, or into its `properties`. */
  readonly outcome?: number;
  readonly property?: number;
  /** Set when the baseline has it. It then does not count against the test. */
  readonly known?: true;
}

/** What a test may do and still pass, but should not do unnoticed. */
export const REMARKS = ["nonzero-exit", "diverges", "leak", "unread-expectation"] as const;

export type Remark = (typeof REMARKS)[number];

export interface TestResult {
  readonly name: string;
  /** That of its worst finding, leaving out the known ones. */
  readonly status: Status;
  /** None when the report is what the test's `// expect:` comments say, whatever its verdict. */
  readonly findings: readonly Finding[];
  /** Absent when there are none. An outcome that the test expects draws none. */
  readonly remarks?: readonly Remark[];
  readonly report: Report;
  /** From the command line: the command that replays a witness, as the text before it and the text after it. */
  readonly replay?: readonly [string, string];
}

export interface Circumstances {
  /** Gives the decoded text of a file that the program was made from. */
  readonly sourceOf: (file: string) => string | undefined;
  readonly expectations?: Expectations | null;
  readonly expectSuccess?: boolean;
  readonly hasUnreadExpectation?: boolean;
  /** Whether the search was asked to stop. */
  readonly interrupted?: boolean;
}

const MAX_SOURCE_LENGTH = 2000;

export function worstOf(statuses: readonly Status[]): Status {
  return STATUSES.find((status) => statuses.includes(status)) ?? "passed";
}

export function statusOf(findings: readonly Finding[]): Status {
  return worstOf(findings.filter(({ known }) => !known).map(({ status }) => status));
}

function findingsIn(report: Report): Finding[] {
  if (report.verdict === "invalid") {
    // Later errors mostly follow from the first.
    const { message, location } = report.diagnostics.filter(({ severity }) => severity === "error")[0];
    return [{ kind: "invalid", status: "invalid", message, ...(location && { location }) }];
  }
  const findings = report.outcomes.flatMap((found, outcome): Finding[] => {
    if (found.kind === "exit" || found.kind === "diverges") return [];
    const { message, location, stack } = found;
    const place = { message, location, ...(stack.length > 0 && { function: stack[0].function }), outcome };
    return found.kind === "undefined"
      ? [{ kind: found.id, status: "undefined", risk: found.risk, ...place }]
      : [{ kind: found.kind, status: "failed", ...place }];
  });
  report.properties.forEach(({ name, result }, property) => {
    if (result === "fails")
      findings.push({ kind: "property", status: "failed", message: `the property \`${name}\` fails`, property });
  });
  if (!report.complete)
    findings.push({ kind: "incomplete", status: "incomplete", message: report.limit ?? "the search stopped short" });
  return findings;
}

/** One for each exit status, however many outputs come with it. */
function failuresIn({ outcomes }: Report): Finding[] {
  const findings = outcomes.flatMap((found, outcome): Finding[] => {
    if (!isUnsuccessful(found)) return [];
    // An endless execution may be caught anywhere on its cycle, so its place would not last in a baseline.
    if (found.kind !== "exit") return [{ kind: "diverges", status: "failed", message: "it may never end", outcome }];
    return [{ kind: "nonzero-exit", status: "failed", message: `it exits with status ${found.status}`, outcome }];
  });
  return [...new Map(findings.toReversed().map((finding) => [finding.message, finding])).values()].reverse();
}

function remarksOn(report: Report, { expectations, hasUnreadExpectation = false }: Circumstances): Remark[] {
  const unforeseen = report.outcomes.filter(
    (outcome) => isUnsuccessful(outcome) && !expectations?.expected.includes(describeOutcome(outcome)),
  );
  const applies: Readonly<Record<Remark, boolean>> = {
    "nonzero-exit": unforeseen.some(({ kind }) => kind === "exit"),
    diverges: unforeseen.some(({ kind }) => kind === "diverges"),
    leak: report.diagnostics.some(({ kind }) => kind === "leak"),
    "unread-expectation": hasUnreadExpectation,
  };
  return REMARKS.filter((remark) => applies[remark]);
}

function findingsAgainst(expectations: Expectations, report: Report): Finding[] {
  const unmet = unmetExpectations(expectations, report);
  if (unmet.length === 0) return [];
  const isForeseen = ({ outcome, property }: Finding): boolean =>
    property !== undefined ||
    (outcome !== undefined && expectations.expected.includes(describeOutcome(report.outcomes[outcome])));
  const surprises = findingsIn(report).filter((finding) => !isForeseen(finding));
  // What a search did not finish, or could not start, has not been shown to be other than expected.
  if (report.verdict === "invalid" && !expectations.expected.includes("invalid")) return surprises;
  const status = report.verdict === "incomplete" ? "incomplete" : "failed";
  return [...surprises, { kind: "expectation", status, message: unmet.join("; ") }];
}

export function resultOf(name: string, report: Report, circumstances: Circumstances): TestResult {
  const { sourceOf, expectations, expectSuccess, interrupted } = circumstances;
  const withSource = (finding: Finding): Finding => {
    const { location } = finding;
    const source = location && sourceOf(location.file)?.split(/\r\n|\r|\n/)[location.line - 1];
    return source === undefined ? finding : { ...finding, source: source.slice(0, MAX_SOURCE_LENGTH) };
  };
  let findings = expectations ? findingsAgainst(expectations, report) : findingsIn(report);
  if (expectSuccess) findings = [...findings, ...failuresIn(report)];
  if (interrupted && !report.complete)
    findings = [...findings.filter(({ status }) => status !== "incomplete"), INTERRUPTED];
  const remarks = remarksOn(report, circumstances);
  return {
    name,
    status: statusOf(findings),
    findings: findings.map(withSource),
    ...(remarks.length > 0 && { remarks }),
    report,
  };
}

const INTERRUPTED: Finding = { kind: "interrupted", status: "incomplete", message: "the check was interrupted" };

/** The report of a program that was not searched: it was refused for `invalid`, and otherwise given up. */
export function reportOfNoSearch(verdict: "invalid" | "incomplete", message: string): Report {
  return {
    schema: REPORT_SCHEMA,
    verdict,
    complete: false,
    limit: verdict === "invalid" ? null : message,
    covered: [],
    outcomes: [],
    outputs: null,
    omittedOutcomes: false,
    properties: [],
    diagnostics: verdict === "invalid" ? [{ severity: "error", message }] : [],
    allowancesUsed: [],
    assumesLayout: false,
    stats: { states: 0, steps: 0, milliseconds: 0 },
  };
}

/** The result of a test that gave no report of its own. */
export function resultOfNoSearch(
  name: string,
  status: "invalid" | "incomplete" | "fault",
  message: string,
): TestResult {
  const report = reportOfNoSearch(status === "invalid" ? status : "incomplete", message);
  return { name, status, findings: [{ kind: status, status, message }], report };
}

export function interruptedResult(name: string): TestResult {
  return { ...resultOfNoSearch(name, "incomplete", INTERRUPTED.message), findings: [INTERRUPTED] };
}

/** What a baseline and the report of a shard must look like to be read. */
import {
  BASELINE_SCHEMA,
  type Finding,
  type Outcome,
  REPORT_SCHEMA,
  STATUSES,
  SUITE_SCHEMA,
  type TestResult,
} from "../../interpreter/index.js";
import { type DocumentKind, misfitOf, type Shape } from "../host/documents.js";

const isCount = (value: unknown): boolean => Number.isSafeInteger(value) && (value as number) >= 0;
const isStatus = (value: unknown): boolean => STATUSES.some((status) => status === value);

const LOCATION: Shape = { file: "string", line: isCount, column: isCount, endLine: isCount, endColumn: isCount };
const NOTES: Shape = [{ message: "string", location: LOCATION }];
const STACK: Shape = [{ function: "string", location: LOCATION }];
const SCHEDULE: Shape = [{ thread: isCount, action: "string", location: LOCATION }];

const REPORT = {
  verdict: "string",
  complete: "boolean",
  outcomes: [
    {
      kind: "string",
      stdout: "string",
      stderr: "string",
      "witness?": "string",
      "clause?": "string",
      notes: NOTES,
      "stack?": STACK,
      "schedule?": SCHEDULE,
      "threads?": [{ thread: isCount, message: "string", location: LOCATION, stack: STACK, locks: NOTES }],
    },
  ],
  properties: [{ name: "string", "witness?": "string", "prefix?": SCHEDULE, "loop?": SCHEDULE }],
  diagnostics: [{ severity: "string", message: "string", "location?": LOCATION, "notes?": NOTES }],
  stats: { milliseconds: "number" },
} as const satisfies Shape;

const TEST: Shape = {
  name: "string",
  status: isStatus,
  "replay?": ["string"],
  "remarks?": ["string"],
  findings: [
    {
      kind: "string",
      status: isStatus,
      message: "string",
      "location?": LOCATION,
      "function?": "string",
      "source?": "string",
    },
  ],
  report: REPORT,
};

function isTest(value: unknown): boolean {
  if (misfitOf(value, TEST) !== null) return false;
  const { findings, report } = value as TestResult;
  const pointsWithin = ({ outcome, property }: Finding): boolean =>
    (outcome === undefined || outcome in report.outcomes) && (property === undefined || property in report.properties);
  return findings.every(pointsWithin);
}

export const SUITE_REPORT: DocumentKind = {
  what: "a report of `cexplore check --format json`",
  format: "cexplore-suite",
  schema: SUITE_SCHEMA,
  shape: { suite: "string", shard: { index: isCount, count: isCount }, tests: [isTest] },
};

export const BASELINE_FILE: DocumentKind = {
  what: "a baseline",
  format: "cexplore-baseline",
  schema: BASELINE_SCHEMA,
  shape: { findings: [{ file: "string", "function?": "string", kind: "string", text: "string" }] },
};

const OUTPUT_SO_FAR: Shape = { start: "string", omittedBytes: isCount, end: "string" };
const isLocated = (value: unknown): boolean =>
  (value as Outcome | null)?.kind === "exit" ||
  misfitOf(value, { message: "string", location: LOCATION, stack: STACK }) === null;

/** The report of a sample, or of one shard of it. */
export const SAMPLE_REPORT = {
  ...REPORT,
  schema: (value: unknown) => value === REPORT_SCHEMA,
  outcomes: [(value: unknown) => isLocated(value) && misfitOf([value], REPORT.outcomes) === null],
  limit: (value: unknown) => value === null || typeof value === "string",
  "limitLocation?": LOCATION,
  "cutShort?": { location: LOCATION, stack: STACK, stdout: OUTPUT_SO_FAR, stderr: OUTPUT_SO_FAR, "witness?": "string" },
  covered: ["string"],
  allowancesUsed: [{ id: "string", location: LOCATION }],
  sample: { program: "string", made: isCount, cut: isCount, shard: { index: isCount, count: isCount } },
} as const satisfies Shape;

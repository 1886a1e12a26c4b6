/** The JUnit XML that CI systems read: a test case for each program. */
import type { Status, SuiteReport, TestResult } from "../../interpreter/index.js";
import { decodeOutput, printable } from "../text/escape.js";
import { PLAIN } from "../text/palette.js";
import { findingLines } from "../text/suite.js";
import { xmlText } from "../text/xml.js";
import { titleOf } from "./findings.js";

/** A failure is a verdict against the program; an error is the lack of a verdict. */
const ELEMENTS: Readonly<Record<Status, "failure" | "error" | null>> = {
  passed: null,
  undefined: "failure",
  failed: "failure",
  invalid: "error",
  incomplete: "error",
  fault: "error",
};

/** Parsers refuse a long text node, and the JSON report has the whole output. */
const MAX_OUTPUT = 1 << 16;

function attributes(values: Readonly<Record<string, string | number>>): string {
  return Object.entries(values)
    .map(([name, value]) => ` ${name}="${xmlText(printable(String(value)))}"`)
    .join("");
}

function seconds(tests: readonly TestResult[]): string {
  return (tests.reduce((sum, { report }) => sum + report.stats.milliseconds, 0) / 1000).toFixed(3);
}

function testCase(test: TestResult): string {
  const { name, status, report } = test;
  const findings = test.findings.filter(({ known }) => !known);
  const worst = findings.find((finding) => finding.status === status);
  const children: string[] = [];
  if (worst !== undefined) {
    const element = ELEMENTS[status];
    const accounts = findings.map((finding) =>
      [titleOf(finding.kind), ...findingLines([{ test, finding }], PLAIN)].join("\n"),
    );
    const summary = attributes({ type: worst.kind, message: worst.message });
    children.push(`<${element}${summary}>${xmlText(accounts.join("\n\n"))}</${element}>`);
  }
  const outcome = report.outcomes.at(worst?.outcome ?? 0);
  for (const stream of ["out", "err"] as const) {
    const text = outcome ? decodeOutput(outcome[`std${stream}`], outcome[`std${stream}Base64`]) : "";
    const kept = text.length > MAX_OUTPUT ? `...${text.slice(-MAX_OUTPUT)}` : text;
    if (text !== "") children.push(`<system-${stream}>${xmlText(kept)}</system-${stream}>`);
  }
  const start = `    <testcase${attributes({ name, classname: "cexplore", file: name, time: seconds([test]) })}`;
  return children.length === 0
    ? `${start}/>`
    : [`${start}>`, ...children.map((it) => `      ${it}`), "    </testcase>"].join("\n");
}

export function renderJunit({ tests }: SuiteReport): string {
  const count = (element: string): number => tests.filter(({ status }) => ELEMENTS[status] === element).length;
  const totals = {
    name: "cexplore",
    tests: tests.length,
    failures: count("failure"),
    errors: count("error"),
    time: seconds(tests),
  };
  return [
    '<?xml version="1.0" encoding="UTF-8"?>',
    `<testsuites${attributes(totals)}>`,
    `  <testsuite${attributes({ ...totals, skipped: 0 })}>`,
    ...tests.map(testCase),
    "  </testsuite>",
    "</testsuites>\n",
  ].join("\n");
}

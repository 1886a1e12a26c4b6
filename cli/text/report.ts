/** The text report: a pure function of a `Report` and the sources that it points into. */

import type { Diagnostic, Failure, Outcome, Report } from "../../interpreter/index.js";
import { printable, shellQuoted } from "./escape.js";
import { Excerpts, type SourceOf } from "./excerpt.js";
import { Findings, waysOn } from "./findings.js";
import { OutcomeList, type Replay } from "./outcomes.js";
import { type Palette, PLAIN } from "./palette.js";
import { counted, duration, grouped, indented, paragraphs, position } from "./prose.js";

export interface Presentation {
  /** The names of the translation units. */
  readonly files: readonly string[];
  readonly sourceOf: SourceOf;
  /** By default `cexplore debug FILES --witness W`. */
  readonly replay?: Replay;
  readonly palette?: Palette;
  /** Whether to give the states and the time. Without them, the same program always has the same report. */
  readonly figures?: boolean;
}

function findingsFor({ sourceOf, palette = PLAIN }: Presentation): Findings {
  return new Findings(new Excerpts(sourceOf, palette), palette);
}

function programName(files: readonly string[]): string {
  return files.length === 1
    ? printable(files[0])
    : `${printable(files[0])} (with ${counted(files.length - 1, "more file")})`;
}

const PREDICATES: readonly (readonly [kind: Outcome["kind"], one: string, many: string])[] = [
  ["undefined", "is undefined", "are undefined"],
  ["abort", "aborts", "abort"],
  ["deadlock", "deadlocks", "deadlock"],
  ["diverges", "never ends", "never end"],
];

/** Undefined program text has no witness, and nothing was run. */
function isUndefinedText({ outcomes }: Report): boolean {
  return outcomes.length > 0 && outcomes.every((outcome) => outcome.witness === undefined);
}

function summary(report: Report): string {
  const { outcomes, complete, outputs, omittedOutcomes } = report;
  if (isUndefinedText(report)) return "is undefined as written, so it was not run";
  if (outcomes.length === 0)
    return complete ? "has no behaviour: every execution was dropped" : "reached no outcome before the search stopped";
  const isCounted = outputs === "infinite" || (omittedOutcomes && typeof outputs === "string");
  const total = isCounted
    ? `has ${outputs === "infinite" ? "infinitely many" : grouped(outputs)} different outputs, and ${counted(outcomes.length, "behaviour")} to show for them`
    : `has ${complete && !omittedOutcomes ? "" : "at least "}${counted(outcomes.length, "behaviour")}`;
  const remarks = PREDICATES.flatMap(([kind, one, many]) => {
    const count = outcomes.filter((outcome) => outcome.kind === kind).length;
    if (count === 0) return [];
    return outcomes.length === 1 ? `it ${one}` : `${grouped(count)} ${count === 1 ? one : many}`;
  });
  const broken = report.properties.filter(({ result }) => result === "fails").length;
  const weak = outcomes.filter(({ needsWeakMemory }) => needsWeakMemory).length;
  return [
    total,
    remarks.length > 0 ? remarks.join(", ") : allDefined(report),
    ...(weak === 0 ? [] : [`${grouped(weak)} ${weak === 1 ? "needs" : "need"} weak memory`]),
    ...(broken === 0 ? [] : [broken === 1 ? "1 property fails" : `${broken} properties fail`]),
  ].join("; ");
}

function allDefined({ outcomes, complete }: Report): string {
  if (!complete) return "nothing undefined was found so far";
  return `${outcomes.length === 1 ? "it is" : outcomes.length === 2 ? "both are" : "all are"} defined`;
}

function explainHint({ outcomes }: Report, { dim }: Palette): string[] {
  const ids = new Set(outcomes.flatMap((outcome) => (outcome.kind === "undefined" ? [outcome.id] : [])));
  return [...ids].map((id) => `${dim("for the rule and how to fix it:")} cexplore explain ${id}`);
}

function rejection(report: Report, { files, palette = PLAIN }: Presentation): string[] {
  const errors = report.diagnostics.filter(({ severity }) => severity === "error").length;
  return [palette.bold(`${programName(files)} is not a valid program: ${counted(errors, "error")}`)];
}

function properties(report: Report, { schedules, palette }: Findings, replay: Replay): string[][] {
  return report.properties.map((property) => [
    ...schedules.property(property),
    ...(property.witness === undefined
      ? []
      : indented([`${palette.dim("replay:")} ${replay(shellQuoted(property.witness))}`], 3)),
  ]);
}

function ending(report: Report, findings: Findings, figures: boolean, replay: Replay): string[] {
  if (isUndefinedText(report)) return [];
  const { states, steps, milliseconds } = report.stats;
  // Sampling stores no states.
  const cost = `${states > 0 ? counted(states, "state") : counted(steps, "step")}, ${duration(milliseconds)}`;
  if (report.complete) return [figures ? `search complete: ${cost}` : "search complete"];
  // A report of an earlier release does not say.
  const covered = (report.covered ?? []).map((what) => `covered: ${printable(what)}`);
  return [
    ...findings.limit("search incomplete", report, replay),
    ...covered,
    ...(figures ? [`stopped after ${cost}`] : []),
  ];
}

export function renderReport(report: Report, presentation: Presentation): string {
  const { files, figures = false } = presentation;
  const { replay = (witness) => `cexplore debug ${printable(files.join(" "))} --witness ${witness}` } = presentation;
  const findings = findingsFor(presentation);
  const diagnostics = findings.diagnostics(report.diagnostics);
  if (report.verdict === "invalid") return paragraphs([...diagnostics, rejection(report, presentation)]);
  return paragraphs([
    ...diagnostics,
    [findings.palette.bold(`${programName(files)} ${summary(report)}`)],
    ...new OutcomeList(report.outcomes, findings, replay, report.omittedOutcomes).blocks(),
    ...properties(report, findings, replay),
    ...findings.assumptions(report),
    [...explainHint(report, findings.palette), ...ending(report, findings, figures, replay)],
  ]);
}

/** What `run` adds to the program's own output. As with a compiled program, that is nothing when it exits. */
export function renderRun(report: Report, presentation: Presentation): string {
  const findings = findingsFor(presentation);
  if (report.verdict === "invalid") {
    return paragraphs([...findings.diagnostics(report.diagnostics), rejection(report, presentation)]);
  }
  return paragraphs([
    ...report.outcomes.map((outcome) =>
      outcome.kind === "exit"
        ? []
        : [findings.title(outcome), ...findings.account(outcome), ...waysOn(outcome, findings.palette)],
    ),
    explainHint(report, findings.palette),
    report.complete ? [] : findings.limit("execution stopped", report),
  ]);
}

/** One line for a failure that has just been found. */
export function renderFailure(failure: Failure, palette: Palette): string {
  const title = findingsFor({ files: [], sourceOf: () => undefined, palette }).title(failure);
  return `found ${title} at ${position(failure.location)}: ${printable(failure.message)}\n`;
}

export function renderDiagnostics(diagnostics: readonly Diagnostic[], presentation: Presentation): string {
  return paragraphs(findingsFor(presentation).diagnostics(diagnostics));
}

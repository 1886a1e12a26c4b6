/** SARIF 2.1.0, as GitHub code scanning reads it: a result for each kind and place. Sections are the standard's. */
import { createHash } from "node:crypto";
import { isAbsolute, relative, sep } from "node:path";
import { pathToFileURL } from "node:url";
import type * as Sarif from "sarif";
import {
  kinds,
  type Location,
  type Note,
  type Place,
  placesOf,
  type Risk,
  type ScheduleEntry,
  type SuiteReport,
  type TestResult,
} from "../../interpreter/index.js";
import { printable, printableJson } from "../text/escape.js";
import { expansionsOf } from "../text/excerpt.js";
import { citation } from "../text/prose.js";
import { threadName } from "../text/schedule.js";
import { OTHER_KINDS, outcomeOf, replayOf, type Sighting, titleOf } from "./findings.js";

/** Defined by the build. */
declare const PACKAGE_VERSION: string;

/** They leave open whether the program is at fault. */
const WARNINGS = ["incomplete", "interrupted", "warning"];

const LEVELS = { high: "error", medium: "warning", low: "note" } as const;

function levelOf(kind: string, risk: Risk = "high"): Sarif.Result.level {
  return WARNINGS.includes(kind) ? "warning" : LEVELS[risk];
}

/** SARIF 3.11.5 and 3.11.6: braces would be a placeholder, and `[a](b)` a link. */
function message(...lines: readonly string[]): { text: string } {
  const text = lines.map(printable).join("\n");
  return { text: text.replace(/[{}]/g, "$&$&").replace(/\[([^[\]]*)\]\(/g, "\\[$1\\](") };
}

/** `<stdio.h>`, `<stdin>` and `<command line>` name no file that a viewer could open. */
const isFile = (name: string): boolean => !/^<.*>$/.test(name);

/** Relative to the source root when it lies within, and otherwise absolute. */
function artifact(file: string): Sarif.ArtifactLocation {
  const path = relative(".", file);
  if (path.split(sep)[0] === ".." || isAbsolute(path)) return { uri: pathToFileURL(file).href };
  // By way of UTF-8, since a lone surrogate has no percent-encoding.
  const segments = Buffer.from(path).toString().split(sep);
  return { uri: segments.map(encodeURIComponent).join("/"), uriBaseId: "%SRCROOT%" };
}

function placeIn(file: string, region: Sarif.Region): Sarif.Location {
  if (isFile(file)) return { physicalLocation: { artifactLocation: artifact(file), region } };
  return { logicalLocations: [{ name: file, kind: "module" }] };
}

function located({ file, line, column, endLine, endColumn }: Location, text?: string): Sarif.Location {
  const region = {
    startLine: Math.max(1, line),
    startColumn: Math.max(1, column),
    endLine: Math.max(1, endLine),
    endColumn: Math.max(1, endColumn),
  };
  return { ...placeIn(file, region), ...(text && { message: message(text) }) };
}

/** Code scanning drops a result without a line, so one that has none in a file stands at the top of its test. */
function mainPlace(location: Location | undefined, test: string): Sarif.Location {
  return location && isFile(location.file) ? located(location) : placeIn(test, { startLine: 1 });
}

function related(notes: readonly Note[]): Pick<Sarif.Result, "relatedLocations"> {
  const relatedLocations = notes.map((note, index) => ({ id: index + 1, ...located(note.location, note.message) }));
  return notes.length === 0 ? {} : { relatedLocations };
}

/** One flow, in the order of execution, since viewers show the flows of threads apart. */
function flowOf(sighting: Sighting): Sarif.ThreadFlowLocation[] {
  const { test, finding } = sighting;
  const scheduled = (entries: readonly ScheduleEntry[] = [], prefix = ""): Sarif.ThreadFlowLocation[] =>
    entries.map(({ thread, action, location }) => ({
      location: located(location, `${prefix}${threadName(thread)} ${action}`),
    }));
  if (finding.property !== undefined) {
    const { prefix, loop } = test.report.properties[finding.property];
    return [...scheduled(prefix), ...scheduled(loop, "for ever: ")];
  }
  const outcome = outcomeOf(sighting);
  if (outcome === undefined || outcome.stack.length === 0) return [];
  const { stack, notes, schedule } = outcome;
  const calls = stack.slice(1).map((caller, index) => ({
    location: located(caller.location, `\`${caller.function}\` calls \`${stack[index].function}\``),
  }));
  const causes = notes.map((note) => ({ location: located(note.location, note.message) }));
  const end = { location: located(outcome.location, outcome.message), importance: "essential" as const };
  return schedule?.length ? [...scheduled(schedule), end] : [...causes, ...calls.reverse(), end];
}

function resultAt({ sightings, fingerprint }: Place): Sarif.Result {
  const [{ test, finding }] = sightings;
  const { kind, location, known } = finding;
  const outcome = outcomeOf(sightings[0]);
  const replay = replayOf(sightings[0]);
  const flow = flowOf(sightings[0]).map((step, executionOrder) => ({ ...step, executionOrder }));
  const place = mainPlace(location, test.name);
  if (finding.function !== undefined) place.logicalLocations = [{ name: finding.function, kind: "function" }];
  const threads = (outcome?.threads ?? []).flatMap((state) => [
    { message: `${threadName(state.thread)} ${state.message}`, location: state.location },
    ...state.locks,
  ]);
  const error = kind === "invalid" ? test.report.diagnostics.find(({ severity }) => severity === "error") : undefined;
  return {
    ruleId: kind,
    // Code scanning pays no heed to suppressions, so a known finding must not fail it by its level.
    level: known ? "note" : levelOf(kind, finding.risk),
    message: message(finding.message, ...(replay === undefined ? [] : [`Replay: ${replay}`])),
    locations: [place],
    ...related([...((outcome ?? error)?.notes ?? []), ...threads, ...(location ? expansionsOf(location) : [])]),
    ...(flow.length > 0 && { codeFlows: [{ threadFlows: [{ locations: flow }] }] }),
    partialFingerprints: { "cexplore/v1": createHash("sha256").update(fingerprint).digest("hex").slice(0, 32) },
    ...(known && { suppressions: [{ kind: "external", justification: "The baseline lists it." }] }),
    properties: { tests: [...new Set(sightings.map((sighting) => sighting.test.name))] },
  };
}

function warningsOf(tests: readonly TestResult[]): Sarif.Result[] {
  const results = new Map<string, Sarif.Result>();
  for (const { name, report } of tests) {
    for (const { severity, message: text, location, notes = [] } of report.diagnostics) {
      if (severity !== "warning") continue;
      const locations = [mainPlace(location, name)];
      results.set(JSON.stringify([text, locations]), {
        ruleId: "warning",
        level: "warning",
        message: message(text),
        locations,
        ...related(notes),
      });
    }
  }
  return [...results.values()];
}

function ruleFor(id: string): Sarif.ReportingDescriptor {
  const kind = kinds().find((candidate) => candidate.id === id);
  const meaning = kind ? `${kind.explanation} (${citation(kind.clause)})` : (OTHER_KINDS.get(id)?.[1] ?? titleOf(id));
  return {
    id,
    name: id.replace(/(?:^|-)(.)/g, (_, letter: string) => letter.toUpperCase()),
    shortDescription: message(titleOf(id)),
    fullDescription: message(meaning),
    help: kind ? message(kind.fix, `\`cexplore explain ${id}\` gives an example.`) : message(meaning),
    defaultConfiguration: { level: levelOf(id, kind?.risk) },
    properties: { tags: kind ? ["correctness", "undefined-behaviour"] : ["correctness"], precision: "very-high" },
  };
}

export function renderSarif({ tests }: SuiteReport): string {
  const results = [...placesOf(tests).map(resultAt), ...warningsOf(tests)];
  const ids = [...new Set(results.map(({ ruleId }) => ruleId as string))].sort();
  // SARIF 3.27.23: every result says whether it is suppressed, or none does.
  const unsuppressed = results.some(({ suppressions }) => suppressions) && { suppressions: [] };
  const log: Sarif.Log = {
    $schema: "https://json.schemastore.org/sarif-2.1.0.json",
    version: "2.1.0",
    runs: [
      {
        tool: {
          driver: {
            name: "cexplore",
            version: PACKAGE_VERSION,
            semanticVersion: PACKAGE_VERSION,
            rules: ids.map(ruleFor),
          },
        },
        invocations: [{ executionSuccessful: !ids.includes("fault") && !ids.includes("interrupted") }],
        columnKind: "unicodeCodePoints",
        results: results.map((result) => ({
          ...unsuppressed,
          ...result,
          ruleIndex: ids.indexOf(result.ruleId as string),
        })),
      },
    ],
  };
  return `${printableJson(log)}\n`;
}

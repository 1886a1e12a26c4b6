/** The summary of a suite, by kind and then by place. It needs no source but the lines that the findings carry. */

import {
  type Place,
  placesOf,
  REMARKS,
  type Remark,
  RISKS,
  STATUSES,
  type Status,
  type SuiteReport,
} from "../../interpreter/index.js";
import { outcomeOf, replayOf, type Sighting, titleOf } from "../formats/findings.js";
import { printable } from "./escape.js";
import { Excerpts } from "./excerpt.js";
import { riskOf, waysOn } from "./findings.js";
import type { Palette, Style } from "./palette.js";
import { citation, counted, grouped, indented, paragraphs } from "./prose.js";

/** The places of one kind after so many take one line each. */
const MAX_FULL_PLACES = 10;
const MAX_NAMES = 4;

export function statusStyle(status: Status, { green, yellow, red }: Palette): Style {
  return status === "passed" ? green : status === "incomplete" ? yellow : red;
}

function testNames(sightings: readonly Pick<Sighting, "test">[]): string {
  const names = [...new Set(sightings.map(({ test }) => printable(test.name)))];
  const more = names.length - MAX_NAMES;
  return more > 0 ? `${names.slice(0, MAX_NAMES).join(", ")} and ${grouped(more)} more` : names.join(", ");
}

/** The message of a finding, its line of source, and how to see the rest. */
export function findingLines(sightings: readonly Sighting[], palette: Palette): string[] {
  const [{ test, finding }] = sightings;
  const { message, location, source, status } = finding;
  if (location === undefined)
    return [`${printable(test.name)}: ${printable(message)}`, ...replayLines(sightings[0], palette)];
  const { expansion: _, ...place } = location;
  const text = source === undefined ? undefined : "\n".repeat(Math.max(0, location.line - 1)) + source;
  const subject = { location: place, style: statusStyle(status, palette), within: finding.function };
  const isItsOwn = sightings.every((sighting) => sighting.test.name === location.file);
  return [
    printable(message),
    ...new Excerpts(() => text, palette).render(subject, []),
    ...(isItsOwn ? [] : [`${palette.dim("reached by:")} ${testNames(sightings)}`]),
    ...waysOn(outcomeOf(sightings[0]), palette),
    ...replayLines(sightings[0], palette),
  ];
}

function replayLines(sighting: Sighting, { dim }: Palette): string[] {
  const replay = replayOf(sighting);
  return replay === undefined ? [] : [`${dim("replay:")} ${printable(replay)}`];
}

function kindBlocks(places: readonly Place[], palette: Palette): string[][] {
  const [first] = places[0].sightings;
  const { kind, status } = first.finding;
  const outcome = outcomeOf(first);
  const clause =
    outcome?.kind === "undefined"
      ? palette.dim(` (${printable(citation(outcome.clause))})${riskOf(first.finding)}`)
      : "";
  const count = counted(places.length, first.finding.location ? "place" : "test");
  const heading = `${palette.bold(statusStyle(status, palette)(printable(titleOf(kind))))}${clause}, ${count}`;
  if (kind === "interrupted") return [[heading, `  ${testNames(places.flatMap(({ sightings }) => sightings))}`]];
  const blocks: string[][] = [[heading]];
  let wasLong = false;
  places.forEach(({ sightings, description }, index) => {
    const { location, message } = sightings[0].finding;
    const brief = `${printable(description.file)}${location ? `:${location.line}` : ""}: ${printable(message)}`;
    const lines = index < MAX_FULL_PLACES ? findingLines(sightings, palette) : [brief];
    if (wasLong || (index > 0 && lines.length > 1)) blocks.push([]);
    blocks[blocks.length - 1].push(...indented(lines, 2));
    wasLong = lines.length > 1;
  });
  return blocks;
}

/** They are about how a test was put together, so they bear on its verdict. Each is given once. */
function placelessWarnings({ tests }: SuiteReport, { yellow }: Palette): string[] {
  const warnings = tests
    .flatMap(({ report }) => report.diagnostics)
    .filter(({ severity, location, kind }) => severity === "warning" && (!location || kind === "file-not-given"));
  const messages = [...new Set(warnings.map(({ message }) => printable(message)))];
  const more = messages.length - MAX_FULL_PLACES;
  const lines = messages.slice(0, MAX_FULL_PLACES).map((message) => `${yellow("warning:")} ${message}`);
  return more > 0 ? [...lines, `and ${counted(more, "more warning")}`] : lines;
}

const REMARK_WORDS: Readonly<Record<Remark, readonly [one: string, many: string, advice: string]>> = {
  "nonzero-exit": ["exits nonzero", "exit nonzero", "--expect-success fails this"],
  diverges: ["never ends", "never end", "--expect-success fails this"],
  leak: ["leaks", "leak", "`cexplore explore` shows where"],
  "unread-expectation": [
    "has an unread `expect:`",
    "have an unread `expect:`",
    "it names no outcome, such as `exit 0`",
  ],
};

/** Names the tests that no finding has named for it. */
function remarkLines({ tests }: SuiteReport, { yellow, dim }: Palette): string[] {
  return REMARKS.flatMap((remark) => {
    const [one, , advice] = REMARK_WORDS[remark];
    const quiet = tests.filter(
      ({ remarks, findings }) => remarks?.includes(remark) && !findings.some(({ kind }) => kind === remark),
    );
    return quiet.length === 0
      ? []
      : `${yellow(`${one}:`)} ${testNames(quiet.map((test) => ({ test })))} ${dim(`(${advice})`)}`;
  });
}

function totalsLine({ tests, totals, shard }: SuiteReport, known: number, palette: Palette): string {
  const counts = ["passed" as const, ...STATUSES.slice(0, -1)]
    .filter((status) => totals[status] > 0)
    .map((status) =>
      statusStyle(
        status,
        palette,
      )(status === "fault" ? counted(totals[status], status) : `${grouped(totals[status])} ${status}`),
    );
  const remarks = REMARKS.flatMap((remark) => {
    const count = tests.filter((test) => test.remarks?.includes(remark)).length;
    return count === 0 ? [] : palette.yellow(`${grouped(count)} ${REMARK_WORDS[remark][count === 1 ? 0 : 1]}`);
  });
  const noted = remarks.length > 0 ? `; ${remarks.join(", ")}` : "";
  const part = shard.count > 1 ? ` in shard ${shard.index}/${shard.count}` : "";
  const baseline = known > 0 ? `; ${counted(known, "known finding")} not shown` : "";
  return palette.bold(
    `${counted(tests.length, "test")}${part}${counts.length > 0 ? ": " : ""}${counts.join(", ")}${noted}${baseline}`,
  );
}

export function renderSuite(suite: SuiteReport, palette: Palette): string {
  const places = placesOf(suite.tests);
  const byKind = new Map<string, Place[]>();
  let known = 0;
  for (const place of places) {
    const { finding } = place.sightings[0];
    const rank = `${STATUSES.indexOf(finding.status)} ${RISKS.indexOf(finding.risk ?? "high")} ${finding.kind}`;
    if (place.sightings.every((sighting) => sighting.finding.known)) known++;
    else if (!byKind.get(rank)?.push(place)) byKind.set(rank, [place]);
  }
  const groups = [...byKind].sort(([a], [b]) => (a < b ? -1 : 1)).map(([, group]) => group);
  return paragraphs([
    ...groups.flatMap((group) => kindBlocks(group, palette)),
    placelessWarnings(suite, palette),
    remarkLines(suite, palette),
    [totalsLine(suite, known, palette)],
  ]);
}

/** A baseline lists the findings that are already known, by what they are and not by their line numbers. */
import { type Finding, statusOf, type TestResult } from "./findings.js";

export const BASELINE_SCHEMA = 1;

export interface KnownFinding {
  readonly file: string;
  readonly function?: string;
  readonly kind: string;
  /** The text of its line; or its message, when it has no place. */
  readonly text: string;
}

export interface Baseline {
  readonly format: "cexplore-baseline";
  readonly schema: typeof BASELINE_SCHEMA;
  /** One for each place, so two alike mean two places. */
  readonly findings: readonly KnownFinding[];
}

/** These say nothing of the program, so they are never known. */
const ACCIDENTS = ["fault", "interrupted"];

function describe(test: string, finding: Finding): KnownFinding {
  const { kind, location, source, message } = finding;
  // Which budget runs out first, and where, changes from run to run.
  const text = kind === "incomplete" ? "" : (source ?? message.replace(/(?<=line |:)\d+/g, "N"));
  return {
    file: location?.file ?? test,
    ...(finding.function !== undefined && { function: finding.function }),
    kind,
    text: text.trim().replace(/\s+/g, " "),
  };
}

function keyOf({ file, function: within = "", kind, text }: KnownFinding): string {
  return JSON.stringify([file, within, kind, text.replace(/\s/g, "")]);
}

const keyInAnyFile = (finding: KnownFinding): string => keyOf({ ...finding, file: "" });

/** Findings of one kind at one place, however many tests reach it. */
export interface Place {
  readonly description: KnownFinding;
  /** Stays the same when lines move. Places that look alike are numbered in source order. */
  readonly fingerprint: string;
  readonly sightings: readonly { readonly test: TestResult; readonly finding: Finding }[];
}

/** In the order of their files, and of their lines there. */
export function placesOf(tests: readonly TestResult[]): Place[] {
  const places = new Map<string, { description: KnownFinding; sightings: Place["sightings"][number][] }>();
  for (const test of tests) {
    for (const finding of test.findings) {
      const description = describe(test.name, finding);
      const at = [finding.location?.line, finding.location?.column].map((number) => `${number ?? 0}`.padStart(10));
      const key = [description.file, ...at, keyOf(description)].join("\0");
      const place = places.get(key) ?? { description, sightings: [] };
      place.sightings.push({ test, finding });
      places.set(key, place);
    }
  }
  const number = numbering();
  return [...places]
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(([, place]) => ({ ...place, fingerprint: number(place.description) }));
}

function numbering(): (description: KnownFinding) => string {
  const counts = new Map<string, number>();
  return (description) => {
    const key = keyOf(description);
    counts.set(key, (counts.get(key) ?? 0) + 1);
    return `${key}${counts.get(key)}`;
  };
}

export function baselineOf(tests: readonly TestResult[]): Baseline {
  const findings = placesOf(tests).map(({ description }) => description);
  return {
    format: "cexplore-baseline",
    schema: BASELINE_SCHEMA,
    findings: findings.filter(({ kind }) => !ACCIDENTS.includes(kind)),
  };
}

/**
 * A baseline may name a file as the build spelled it, such as `trie.c`, `../trie.c` or `/home/me/src/trie.c`. That stands
 * for the one place with the same text whose path ends in it, or that it ends in.
 */
function respelled(known: KnownFinding, filesByText: ReadonlyMap<string, ReadonlySet<string>>): KnownFinding {
  const tail = (path: string): string => `/${path.replace(/^(?:\.{0,2}\/)+/, "")}`;
  const endsAlike = (file: string): boolean =>
    tail(file).endsWith(tail(known.file)) || tail(known.file).endsWith(tail(file));
  const alike = filesByText.get(keyInAnyFile(known));
  if (!alike || alike.has(known.file)) return known;
  const files = [...alike].filter(endsAlike);
  return files.length === 1 ? { ...known, file: files[0] } : known;
}

/** The results, with exactly the findings that the baseline has marked as known. */
export function againstBaseline(tests: readonly TestResult[], baseline: Baseline): TestResult[] {
  const places = placesOf(tests);
  const filesByText = new Map<string, Set<string>>();
  for (const { description } of places) {
    const key = keyInAnyFile(description);
    filesByText.set(key, (filesByText.get(key) ?? new Set<string>()).add(description.file));
  }
  const listed = baseline.findings.filter(({ kind }) => !ACCIDENTS.includes(kind));
  const fingerprints = new Set(listed.map((each) => respelled(each, filesByText)).map(numbering()));
  const known = new Set(
    places
      .filter(({ fingerprint }) => fingerprints.has(fingerprint))
      .flatMap(({ sightings }) => sightings.map(({ finding }) => finding)),
  );
  return tests.map((test) => {
    const findings = test.findings.map((finding): Finding => {
      const { known: _, ...rest } = finding;
      return known.has(finding) ? { ...rest, known: true } : rest;
    });
    return { ...test, status: statusOf(findings), findings };
  });
}

/**
 * Every citation in the source, the test programs and the manual names a clause and paragraph of paragraphs.txt.
 * To cite another document, put its name just before the number, as in "C23 7.24.3.4, 7.24.3.5".
 */
import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";

const PARAGRAPHS = new Map(
  readFileSync(new URL("paragraphs.txt", import.meta.url), "utf8")
    .replace(/^#.*/gm, "")
    .match(/\S+/g)
    .map((entry) => [entry.split(":")[0], Number(entry.split(":")[1])]),
);

const FOLDERS = ["cli", "docs", "examples", "interpreter", "memory-model", "scripts", "semantics", "torture-tests"];
const SCANNED = /(?<!\.generated)\.(ts|js|cjs|c|h|ohm|md|txt|tsv|html)$/;
/** This file has wrong citations on purpose, and what a release stored stays as it is. */
const EXEMPT = /^semantics\/citations\.test\.ts$|^torture-tests\/stored\/format-/;

const CLAUSE = String.raw`(?:[1-9]|[A-Z](?=\.\d))(?:\.\d+)*`;
const CITATION = String.raw`${CLAUSE}(?:p\d+)?(?:[-–](?:${CLAUSE}(?=\D|$)(?:p\d+)?|p?\d+))?(?!\w|\.\d)`;
const NEXT_PARAGRAPH = String.raw`p\d+(?:[-–]p?\d+)?\b`;
/** Citations with only commas, "and" and "or" between them. */
const RUN = new RegExp(
  String.raw`(?<![\w.%-])${CITATION}(?:(?:,|,? and|,? or) (?:${CITATION}|${NEXT_PARAGRAPH}))*`,
  "g",
);
/** The names that may stand before the numbers of another document, or before a version. */
const OTHER_DOCUMENT = /\b(C89|C90|C99|C23|POSIX|IEEE 754|SARIF|GCC|Clang|Csmith|Lua)('s)? \(?$/;
const UNIT = /^ ?(%|×|(m?s|[kKMG]i?B|GHz|seconds|minutes|times|million|billion)\b)/;

/** A number such as 7.16 is a clause in prose, unless it is a measurement, and in code where the catalogue has one. */
function isClause(number, before, after, prose) {
  if (!/^[5-7]\.[1-9]/.test(number)) return false;
  if (/C1[17] $/.test(before) || (/(clause: |\d: \[)"$/.test(before) && after.startsWith('"'))) return true;
  const comment = /(^|\s)(\/\/(?! expect:)|\/\*)(?!.*\*\/)|^\s*\* /.test(before);
  const cell = before.endsWith("| ") && after.startsWith(" |");
  return (prose || comment) && !cell && !UNIT.test(after);
}

/** Both ends of a range: after the dash stands a whole clause, or else what replaces the last number before it. */
function endsOf(citation) {
  const [first, last] = citation.split(/[-–]/);
  if (last === undefined) return [first];
  return [first, last.includes(".") ? last : first.replace(/\d+$/, last.replace("p", ""))];
}

function citationsIn(line, prose = false) {
  return [...line.matchAll(RUN)].flatMap(({ 0: run, index }) => {
    const [before, after] = [line.slice(0, index), line.slice(index + run.length)];
    if (OTHER_DOCUMENT.test(before)) return [];
    let clause = "";
    return run.split(/,? (?:and |or )?/).flatMap((item) => {
      const ends = endsOf(item.startsWith("p") ? clause + item : item);
      clause = ends.at(-1).split("p")[0];
      const evident = /p|^[A-Z]|^[3-7]\.\d+\.\d/.test(ends[0]);
      return evident || isClause(ends[0], before, after, prose) ? ends : [];
    });
  });
}

function exists(citation) {
  const [clause, paragraph] = citation.split("p");
  return PARAGRAPHS.has(clause) && (paragraph === undefined || (paragraph >= 1 && paragraph <= PARAGRAPHS.get(clause)));
}

test("the project cites nothing that the standard lacks", () => {
  const paths = FOLDERS.flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
    .concat(readdirSync("."))
    .map((path) => path.replaceAll("\\", "/"))
    .filter((path) => SCANNED.test(path) && !EXEMPT.test(path) && path !== "semantics/paragraphs.txt");
  const cited = paths.flatMap((path) =>
    readFileSync(path, "utf8")
      .split("\n")
      .flatMap((line, row) =>
        citationsIn(line, path.endsWith(".md")).map((citation) => ({ citation, place: `${path}:${row + 1}` })),
      ),
  );
  expect(cited.length).toBeGreaterThan(2000);
  const wrong = cited.filter(({ citation }) => !exists(citation)).map(({ citation, place }) => `${place}: ${citation}`);
  expect(wrong, "mend each, or name its document as the head of this file says").toEqual([]);
});

test.each([
  ["// 6.5.6p8, 6.5.6p11 and 4p2; 7.16, F.3, J.2p1", ""],
  ["// 6.5.6p12", "6.5.6p12"],
  ["// 6.5.6p0 and 4p9", "6.5.6p0 4p9"],
  ["// 6.5.6p8-12, 6.5.6p8-p13", "6.5.6p12 6.5.6p13"],
  ["// 6.5.2.2p6 and p19, and p20-21", "6.5.2.2p19 6.5.2.2p20 6.5.2.2p21"],
  ["// 6.5.5-6.5.18 and 7.24.2-7.", "6.5.18 7.24.7"],
  ["/** 7.32: F.11 (M.1) */", "7.32 F.11 M.1"],
  ['throw invalid(message, at, "6.5.99p1"); ({ clause: "7.40", 1: ["6.12"] })', "6.5.99p1 7.40 6.12"],
  ["// C23 7.24.3.4, 7.24.3.5; but 7.24.3.6", "7.24.3.6"],
  ["// from C23 on, 7.24.3.4", "7.24.3.4"],
  ["// C17 7.24.3.4", "7.24.3.4"],
  ['x = 7.75 + 0x1.8p30; /* a */ printf("%7.50f 6.50"); // in 7.75 s', ""],
])("in `%s`, it finds [%s] wrong", (line, wrong) => {
  expect(
    citationsIn(line)
      .filter((citation) => !exists(citation))
      .join(" "),
  ).toBe(wrong);
});

test("in the manual, a bare number is a clause unless it is a measurement", () => {
  expect(citationsIn("As 7.45 says, it takes 6.75 s | 7.50 | here.", true)).toEqual(["7.45"]);
});

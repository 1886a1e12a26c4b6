/** Keeps the index of docs/semantics.md in step with the source. `REGENERATE=1` rewrites it. */
import { readdirSync, readFileSync, writeFileSync } from "node:fs";
import { expect, test } from "vitest";
import "./step.js";
import "./dynamic/code/executable.js";
import { RULES } from "./dynamic/code/rule.js";

const PAGE = "docs/semantics.md";
const HEADING = "| Clause | Rule | In `semantics/` |\n|---|---|---|\n";
const CLAUSE = String.raw`\d\.[\d.]*\d(?:p\d+(?:-\d+)?)?`;

const NAMED = /\brule\(\s*"([^"]+)",\s*"([^"]+)",?\s*\)/g;
/** A function or a method whose comment starts with its clauses and a colon. */
const CITING = new RegExp(
  String.raw`/\*\*\s+(?:\* )?(${CLAUSE})(?:(?:, | and )(?:${CLAUSE}|p\d+))*: ((?:[^*]|\*(?!/))*)\*/\s*(?:export )?(?:function )?(\w+)[(<]`,
  "g",
);

const sources = ["dynamic", "concurrency", "arithmetic"]
  .flatMap((folder) => readdirSync(`semantics/${folder}`, { recursive: true }).map((name) => `${folder}/${name}`))
  .map((path) => path.replaceAll("\\", "/"))
  .filter((path) => path.endsWith(".ts") && !path.endsWith(".test.ts"))
  .map((path) => ({ path, text: readFileSync(`semantics/${path}`, "utf8") }));

const steps = sources.flatMap(({ path, text }) =>
  [...text.matchAll(NAMED)].map(([, name, clause]) => ({ clause, name, rule: `**${name}**`, path })),
);

const functions = sources.flatMap(({ path, text }) =>
  [...text.matchAll(CITING)].map(([, clause, comment, name]) => {
    const [sentence] = comment
      .replace(/\s*\n\s*\*? ?/g, " ")
      .trim()
      .split(/\.(?: |$)/);
    return { clause, rule: `\`${name}\`: ${sentence.replaceAll("|", "\\|")}`, path };
  }),
);

test("the index finds every rule that has a name", () => {
  const spelled = (rules) => rules.map(({ name, clause }) => `${clause} ${name}`).sort();
  expect(spelled(steps)).toEqual(spelled(RULES));
});

test("the index of rules is up to date", () => {
  const keyOf = ({ clause, rule, path }) =>
    `${clause.replace(/\d+/g, (number) => number.padStart(2, "0")).replace("p", " ")} ${rule} ${path}`;
  const rows = [...steps, ...functions]
    .sort((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1))
    .map(({ clause, rule, path }) => `| ${clause} | ${rule} | [${path}](../semantics/${path}) |\n`);
  const page = readFileSync(PAGE, "utf8");
  const expected = page.slice(0, page.indexOf(HEADING)) + HEADING + rows.join("");
  if (process.env.REGENERATE) writeFileSync(PAGE, expected);
  expect(readFileSync(PAGE, "utf8"), "run REGENERATE=1 npx vitest run rule-index").toBe(expected);
});

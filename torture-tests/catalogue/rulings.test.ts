// Runs the examples in the tables of docs/rulings.md.
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { describeOutcome } from "../../interpreter/index.js";
import { optionsOf } from "../expectations.js";
import { exploreSource } from "../harness.js";

const PAGE = "docs/rulings.md";
const page = readFileSync(PAGE, "utf8");
const preamble = /```c\n([^`]*)```/.exec(page)[1];
const rows = page.split("\n").filter((line) => line.startsWith("| ") && !line.startsWith("| Ruling"));

test.each(rows.map((row) => row.slice(2, -2).split(" | ")))("%s", async (_, example, outcome) => {
  const words = [...outcome.matchAll(/`([^`]*)`/g)].map(([, word]) => word);
  const flags = words.filter((word) => word.startsWith("-"));
  const { sources: _page, ...options } = optionsOf({ path: PAGE, expectations: { flags } });
  const report = await exploreSource(`${preamble}int main(void) { ${example.slice(1, -1)} }`, options);
  const found = ["invalid", "incomplete"].includes(report.verdict)
    ? [report.verdict]
    : report.outcomes.map((each) => describeOutcome(each).replace("undefined ", ""));
  if (words.includes("warning") && report.diagnostics.length > 0) found.push("warning");
  expect([...flags, ...found]).toEqual(words);
});

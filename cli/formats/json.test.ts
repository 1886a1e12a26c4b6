import { expect, test } from "vitest";
import { reportOfNoSearch } from "../../interpreter/index.js";
import { printableJson } from "../text/escape.js";
import { writeJson } from "./json.js";

const exits = Array.from({ length: 300 }, (_, index) => ({
  kind: "exit",
  status: index === 299 ? 1 : 0,
  stdout: `\u202e${index}`.padEnd(1000),
}));
const reportOf = (outcomes) => ({ ...reportOfNoSearch("incomplete", "time"), outcomes });

async function written(report, isOverdue) {
  const parts = [];
  await writeJson(
    report,
    (part) => parts.push(part) > 0,
    async () => isOverdue,
  );
  return parts.join("");
}

test.each([0, 1, 300])("a report of %i outcomes is the same in parts as whole", async (count) => {
  const report = reportOf(exits.slice(0, count));
  expect(await written(report, false)).toBe(`${printableJson(report)}\n`);
});

test("one that is overdue keeps an outcome of each cause, and says that it has left others out", async () => {
  const { outcomes, omittedOutcomes } = JSON.parse(await written(reportOf(exits), true));
  expect([outcomes.length < 100, outcomes.at(-1), omittedOutcomes]).toEqual([true, exits[299], true]);
});

// What users stored with a released format must keep working. Never regenerate these files: add a folder for a new format.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { describeOutcome, explore, run } from "../../interpreter/index.js";
import { sandbox } from "../../scripts/sandbox.js";

vi.setConfig({ testTimeout: 60_000 });

describe.each(["format-1"])("%s", (format) => {
  const folder = `torture-tests/stored/${format}`;
  const files = Object.fromEntries(
    readdirSync(folder).map((name) => [name, readFileSync(`${folder}/${name}`, "utf8")]),
  );
  const box = sandbox(files);
  const suite = JSON.parse(files["suite.json"]);

  test.each(suite.tests)("the witnesses of $name replay", async ({ name, report }) => {
    expect(report.outcomes.length).toBeGreaterThan(1);
    for (const outcome of report.outcomes) {
      const replay = await run({ sources: [{ name, content: files[name] }], witness: outcome.witness });
      expect(replay.outcomes.map(describeOutcome)).toEqual([describeOutcome(outcome)]);
    }
  });

  test("the report opens whole", () => {
    expect(JSON.parse(box.sh("cexplore merge suite.json --format json").stdout).tests).toEqual(suite.tests);
  });

  test("the baseline still covers its findings", () => {
    expect(box.sh("cexplore check . -j1").status).toBe(1);
    expect(box.sh("cexplore check . -j1 --baseline baseline.json").status).toBe(0);
  });
});

// Witnesses of format 1 that name no amendment, though one bears on their program, and the status that each ends with.
test.each([
  ["adjacent.c", "1l0sa9z-3.v_3.w-0_2.1", 0],
  ["adjacent.c", "1l0sa9z-3.v_3.w-1.0.1", 2],
  ["adjacent.c", "1l0sa9z-3.v_3.w-1_3", 6],
  ["adjacent.c", "1l0sa9z--1_2", 14],
  ["lengths.c", "1l9ewe6-3.q_3.r-1", 0],
  ["printing.c", "1lszypv--1.0.2.0_3.1_3", 1, { allow: ["data-race"], model: "tso" }],
])("%s replays %s, and the witnesses of a new search", async (name, witness, status, options = {}) => {
  const sources = [{ name, content: readFileSync(`torture-tests/stored/unamended/${name}`, "utf8") }];
  expect((await run({ ...options, sources, witness })).outcomes).toMatchObject([{ kind: "exit", status }]);
  for (const outcome of (await explore({ ...options, sources })).outcomes) {
    const replay = await run({ ...options, sources, witness: outcome.witness });
    expect(replay.outcomes.map(describeOutcome)).toEqual([describeOutcome(outcome)]);
  }
});

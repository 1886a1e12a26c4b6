// What users stored with a released format must keep working. Never regenerate these files: add a folder for a new format.
import { readdirSync, readFileSync } from "node:fs";
import { describe, expect, test, vi } from "vitest";
import { describeOutcome, run } from "../../interpreter/index.js";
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

/** Programs with a beginner's mistakes. Some message of the report must match each `// says:` pattern. */
import { readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { explore } from "../../interpreter/index.js";
import { optionsOf, testPrograms } from "../expectations.js";

test.each(testPrograms().filter(({ path }) => path.startsWith("torture-tests/hints/")))("$path", async (program) => {
  const { diagnostics, outcomes } = await explore(optionsOf(program));
  const said = [...diagnostics, ...outcomes].map((each) => ("message" in each ? each.message : "")).join("\n");
  const patterns = readFileSync(program.path, "utf8").match(/(?<=^\/\/ says: ).*/gm) ?? [];
  expect(patterns).not.toEqual([]);
  for (const pattern of patterns) expect(said).toMatch(new RegExp(pattern));
});

import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { exploreSource } from "../torture-tests/harness.js";
import { SHORTCUTS, shortcutsFor } from "./shortcuts.js";

test("the reference engine is the fast one without any shortcut", async () => {
  const source = "int n; int set(int v) { return n = v; } int main(void) { set(1) + set(2); return n; }";
  const [reference, bare, fast] = await Promise.all(
    [{ engine: "reference" }, { without: SHORTCUTS }, {}].map((options) => exploreSource(source, options)),
  );
  expect([bare.outcomes, bare.stats.states]).toEqual([reference.outcomes, reference.stats.states]);
  expect(fast.outcomes[0].witness).not.toBe(reference.outcomes[0].witness);
});

test("a switch takes with it the shortcuts that build on it, and an unknown one is refused", () => {
  const left = shortcutsFor({ without: ["paged-memory"] });
  expect(SHORTCUTS.filter((name) => !left.has(name))).toEqual([
    "paged-memory",
    "generated-code",
    "fingerprints",
    "call-summaries",
    "symmetry",
    "woken-waits",
    "leaps",
  ]);
  expect(() => shortcutsFor({ without: ["pages"] })).toThrow("`pages` is no shortcut; use one of paged-memory, ");
});

test("each shortcut has a module that argues for it, and a row in the manual", () => {
  const openings = ["interpreter", "memory-model"]
    .flatMap((folder) => readdirSync(folder, { recursive: true }).map((name) => `${folder}/${name}`))
    .filter((path) => path.endsWith(".ts"))
    .map((path) => /^\/\*\*\n \* The shortcuts? (.*?):/.exec(readFileSync(path, "utf8"))?.[1] ?? "")
    .join();
  const manual = readFileSync("docs/shortcuts.md", "utf8");
  expect(SHORTCUTS.filter((name) => !openings.includes(`\`${name}\``))).toEqual([]);
  expect(SHORTCUTS.filter((name) => !manual.includes(`\n| \`${name}\` |`))).toEqual([]);
});

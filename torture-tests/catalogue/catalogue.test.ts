// programs.test.ts holds each program here against its comments. This checks that none is missing, and what they report.
// `REGENERATE=1 npx vitest run torture-tests/catalogue` rewrites the golden reports and the tables in the manual.
import { existsSync, readdirSync, readFileSync, writeFileSync } from "node:fs";
import { basename } from "node:path";
import { describe, expect, test } from "vitest";
import { renderReport } from "../../cli/text/report.js";
import { decodeSource, explore, kinds, readExpectations } from "../../interpreter/index.js";
import { ANNEX_ITEMS, IMPOSSIBLE_ITEMS, REJECTED_ITEMS } from "../../semantics/catalogue/annex.js";
import { optionsOf } from "../expectations.js";
import { exploreSource } from "../harness.js";
import { coverage, coverageTables, FOLDER } from "./coverage.js";

const read = (path) => readFileSync(path, "utf8");
const programAt = (path) => ({ path, expectations: readExpectations(read(path)) });

function expectCurrent(path, text) {
  if (process.env.REGENERATE) writeFileSync(path, text);
  expect(read(path), "see the top of this file for how to regenerate it").toBe(text);
}

function expectPair(pair, accepted) {
  const [bad, good] = [programAt(`${pair}.c`), programAt(`${pair}.ok.c`)];
  expect(accepted.some((text) => bad.expectations.expected.includes(text))).toBe(true);
  expect(bad.expectations.line).not.toBeNull();
  for (const outcome of good.expectations.expected) expect(outcome).toMatch(/^exit /);
}

/** Without the witness, which depends on how the search goes, and with the example under its bare name. */
async function goldenReport(path) {
  const name = basename(path);
  const content = readFileSync(path);
  const report = await explore({ ...optionsOf(programAt(path)), sources: [{ name, content }] });
  return renderReport(report, {
    files: [name],
    sourceOf: (file) => (file === name ? decodeSource(content, name) : undefined),
    replay: () => `cexplore debug ${name} --witness ...`,
  });
}

describe.each(kinds())("$id", ({ id, whenAllowed }) => {
  const pair = `${FOLDER}/${id}`;

  test("has an undefined program and a defined one", () => expectPair(pair, [`undefined ${id}`]));

  test("has its golden report", async () => expectCurrent(`${pair}.txt`, await goldenReport(`${pair}.c`)));

  if (whenAllowed === undefined) return;
  test("can be allowed", async () => {
    // An example that hardware gives no meaning either has a variant that it does.
    const path = existsSync(`${pair}.allowed.c`) ? `${pair}.allowed.c` : `${pair}.c`;
    const options = optionsOf(programAt(path));
    expect((await explore(options)).outcomes).toContainEqual(expect.objectContaining({ id }));
    const report = await explore({ ...options, allow: [id] });
    expect(report.outcomes.filter(({ kind }) => kind === "undefined")).toEqual([]);
    expect(report.complete).toBe(true);
    expect(report.allowancesUsed.map((allowance) => allowance.id)).toEqual([id]);
  });
});

test("every golden report belongs to an id", () => {
  const goldens = readdirSync(FOLDER).filter((name) => name.endsWith(".txt"));
  expect(kinds().map(({ id }) => `${id}.txt`)).toEqual(expect.arrayContaining(goldens));
});

describe("Annex J.2", () => {
  test("has 203 items, and the kinds name no others", () => {
    expect(Object.keys(ANNEX_ITEMS).map(Number)).toEqual(Array.from({ length: 203 }, (_, index) => index + 1));
    expect(kinds().flatMap(({ annex }) => annex.filter((item) => !(item in ANNEX_ITEMS)))).toEqual([]);
  });

  test.each(coverage())("item $item has its pair of programs, or its reason", ({ item, ids, pair }) => {
    const accounts = [ids.length > 0, item in IMPOSSIBLE_ITEMS, item in REJECTED_ITEMS];
    expect(accounts.filter(Boolean)).toHaveLength(1);
    expect(pair === undefined).toBe(item in IMPOSSIBLE_ITEMS);
    if (pair) expectPair(pair, item in REJECTED_ITEMS ? ["invalid"] : ids.map((id) => `undefined ${id}`));
  });

  test("at least 190 items have an id", () => {
    const detected = coverage().filter(({ ids }) => ids.length > 0);
    expect(detected.length).toBeGreaterThanOrEqual(190);
  });

  test("the manual's tables are current", () => {
    const path = "docs/undefined-behaviour.md";
    const [introduction] = read(path).split(/^## Annex J\.2$/m);
    expectCurrent(path, introduction + coverageTables());
  });
});

test("a leak is a warning at the place of the allocation", async () => {
  const report = await exploreSource(`#include <stdlib.h>
static void *kept;
static void *make(void) { return malloc(8); }
int main(void) {
  make(), make();
  kept = calloc(1, 4);
  free(malloc(2));
}`);
  expect(report.verdict).toBe("defined");
  expect(report.diagnostics).toMatchObject([
    { severity: "warning", message: expect.stringContaining("16 bytes in 2 blocks"), location: { line: 3 } },
  ]);
});

test("a report names the types as the two lvalues spell them", async () => {
  const { outcomes } = await exploreSource(`#include <stdint.h>
union { uint32_t a; int32_t b; uint16_t c; int16_t d; } u;
int main(void) {
  u.a = u.c + 1;
  u.b = 1;
  int16_t *p = &u.d;
  return *p;
}`);
  expect(outcomes).toMatchObject([{ message: expect.stringMatching(/holds `int32_t`, but is read as `int16_t`/) }]);
});

test("the kinds are plain data, which a worker can hand on", () => {
  expect(structuredClone(kinds())).toEqual(kinds());
});

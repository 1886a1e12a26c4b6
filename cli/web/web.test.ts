import { readFileSync } from "node:fs";
import { get } from "node:http";
import { describe, expect, test } from "vitest";
import { explore, kinds, run, Stepper } from "../../interpreter/index.js";
import manualPages, { htmlOf } from "../../scripts/manual-pages.js";
import { RULES } from "../../semantics/dynamic/code/rule.js";
import { outcomeTitle } from "../graph/picture.js";
import { GALLERY } from "./page/gallery.js";
import { decodeLink, encodeLink } from "./page/link.js";
import { optionsOf } from "./page/options.js";
import { remarksOn } from "./page/outcomes.js";
import { programFrom } from "./page/program.js";
import { serve } from "./server.js";

const EXPECTED = {
  "Which call runs first?": ["exit 1", "use-after-free"],
  "The order of arguments": Array(6).fill("exit 0"),
  "Unsequenced side effects": ["unsequenced-access"],
  "Use after free": ["use-after-free"],
  "A search tree": ["use-after-free"],
  "A pointer that outlives its variable": ["use-after-scope"],
  "One past the end": ["out-of-bounds"],
  "An indeterminate value": ["uninitialized-read"],
  "Strict aliasing": ["strict-aliasing"],
  "When malloc fails": ["exit 0", "null-dereference"],
  "Overflow depends on the target": ["signed-overflow"],
  "Try every input": ["exit 0", "exit 3", "exit 12", "division-by-zero"],
  "A data race": ["data-race"],
  "A mutex orders threads": ["exit 5", "exit 8"],
  "A deadlock": ["exit 0", "deadlock"],
  "Weak memory": Array(4).fill("exit 0"),
};

test.each(Object.values(GALLERY).flat())(
  "the example $title shows its idea, and each outcome can be stepped to",
  async (example) => {
    const options = optionsOf(programFrom(example));
    const { outcomes, diagnostics } = await explore(options);
    expect([...new Set(outcomes.map(outcomeTitle))]).toEqual([...new Set(EXPECTED[example.title])]);
    expect(outcomes.length).toBeGreaterThanOrEqual(EXPECTED[example.title].length);
    expect(diagnostics).toEqual([]);
    for (const outcome of outcomes) {
      const stepper = await Stepper.open({ ...options, witness: outcome.witness });
      await stepper.move({ by: "end" });
      const reached = stepper.snapshot().ending.outcome;
      expect([outcomeTitle(reached), reached.stdout]).toEqual([outcomeTitle(outcome), outcome.stdout]);
    }
  },
  30_000,
);

describe("links", () => {
  const program = programFrom({ source: "int é; // 🙂\n", target: "avr", stdin: "1 2" });

  test("a link holds all that it was given, in characters that a URL keeps", async () => {
    const fragment = await encodeLink({ program, witness: "1labcde-1", position: 7 });
    expect(fragment).toMatch(/^1\.[\w-]+$/);
    expect(await decodeLink(fragment)).toEqual({ program, witness: "1labcde-1", position: 7 });
  });

  test("a link of format 1 opens whole, and its witness replays", async () => {
    const link = await decodeLink(readFileSync("torture-tests/stored/format-1/playground-link.txt", "utf8").trim());
    const settings = { standard: "c11", target: "i386", model: "sc", stdin: "x", mallocMayFail: true };
    expect(link).toMatchObject({
      program: { ...settings, allow: [], name: "prog.c", files: [] },
      position: 3,
    });
    expect((await run({ ...optionsOf(link.program), witness: link.witness })).outcomes[0].stdout).toBe("4x");
  });

  test("files and arguments make a link of format 2, from which unusable files are dropped", async () => {
    const header = { name: "a.h", content: "int a;" };
    const files = [header, null, { name: "../b.h" }, { name: "prog.c" }];
    const fragment = await encodeLink({ program: { ...program, files, arguments: "'a b'" } });
    expect(fragment).toMatch(/^2\./);
    expect((await decodeLink(fragment)).program).toEqual({ ...program, files: [header], arguments: "'a b'" });
  });

  test("a damaged or enormous link is refused, and unknown settings are dropped", async () => {
    const fragment = await encodeLink({ program });
    const enormous = await encodeLink({ program: { ...program, source: " ".repeat(5 * 2 ** 20) } });
    for (const bad of ["", "1.", "1.!", `3${fragment.slice(1)}`, fragment.slice(0, -9), enormous])
      expect(await decodeLink(bad)).toBeNull();
    const odd = await decodeLink(await encodeLink({ program: { ...program, target: "vax" }, position: "x" }));
    expect([odd.program.target, odd.position]).toEqual(["x86_64", undefined]);
  });
});

test("a program's other files are compiled, included and opened, and it has its arguments and input", async () => {
  const source = `#include <stdio.h>
#include "include/n.h"
int main(int argc, char **argv) { int c = getchar(); printf("%d %s %c", n, argv[2], c); return getc(fopen("data", "r")); }`;
  const files = Object.entries({ "n.h": "extern int n;", "n.c": "int n = 7;", data: "\x05" }).map(
    ([name, content]) => ({ name, content }),
  );
  let reads = 0;
  const report = await explore(
    optionsOf(programFrom({ source, files, arguments: `a "b  c"`, stdin: "z" }), () => reads++),
  );
  expect([report.outcomes, reads]).toMatchObject([[{ status: 5, stdout: "7 b  c z" }], 1]);
  expect(() => optionsOf(programFrom({ arguments: "'a" }))).toThrow("within quotes");
});

test.each([
  [{ outputs: "2" }, []],
  [{ outputs: "infinite" }, ["infinitely many different outputs"]],
  [
    { outputs: "18446744073709551616", omittedOutcomes: true },
    ["18,446,744,073,709,551,616 different", "each failure"],
  ],
  [{ covered: ["every schedule with no pre-emption", "9 random schedules"] }, ["no pre-emption; 9 random schedules."]],
])("the summary tells of %j", (fields, expected) => {
  const report = { outcomes: [{}, {}], covered: [], outputs: null, omittedOutcomes: false, ...fields };
  expect(remarksOn(report)).toEqual(expected.map((text) => expect.stringContaining(text)));
});

test("the manual's pages have a place for every rule and every id", () => {
  const pages = new Map(manualPages());
  const missing = (page, ids) => ids.filter((id) => !pages.get(page).includes(`<tbody id="${id}">`));
  expect(
    missing(
      "semantics.html",
      RULES.map(({ clause }) => clause),
    ),
  ).toEqual([]);
  expect(
    missing(
      "undefined-behaviour.html",
      kinds().map(({ id }) => id),
    ),
  ).toEqual([]);
  expect(htmlOf("# T\n\nA `<b>` & **[c](other.md)**\n\n- x\n- y\n")).toContain(
    "<p>A <code>&#60;b&#62;</code> &#38; <strong>c</strong></p>\n<ul><li>x\n</li><li>y</li></ul>",
  );
});

test("the server listens on loopback, and answers only for its own files and its own name", async () => {
  const { server } = await serve(new Map([["/index.html", "page"]]), 0);
  const { address, port } = server.address();
  const status = (path, options = {}) =>
    new Promise((resolve, reject) => {
      get({ host: address, port, path, agent: false, ...options }, (response) =>
        resolve(response.resume().statusCode),
      ).on("error", reject);
    });
  try {
    expect(address).toBe("127.0.0.1");
    const paths = ["/", "/?given", "/index.html", "/../package.json", "/%2e%2e/main.js", "/given.json"];
    expect(await Promise.all(paths.map((path) => status(path)))).toEqual([200, 200, 200, 404, 404, 404]);
    expect(await status("/", { headers: { host: "other.invalid" } })).toBe(403);
    expect(await status("/", { method: "POST" })).toBe(405);
    await expect(serve(new Map(), port)).rejects.toThrow("it is in use");
  } finally {
    server.close();
  }
});

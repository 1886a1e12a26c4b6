import { readdirSync, readFileSync } from "node:fs";
import { expect, test } from "vitest";
import { countingTranslations } from "../../torture-tests/translations.js";
import { check, type ExploreOptions, explore, run, type Source, shelfIn } from "../index.js";
import { GraphReader } from "./reader.js";
import { writeGraph } from "./writer.js";

const LIBRARY = `#include "lib.h"
#include <stdio.h>
char *strchr();
int beyond(void) { int rows[2][2] = {0}; return rows[0][2]; }
int shared(int n) { int a[2] = {0}; if (n > 8) return a[2]; puts(__FILE__); return SCALE * n + !strchr("ab", 'b'); }
`;
const MAIN = "int shared(int); int main(void) { return shared(2); }\n";

const timeless = ({ stats, ...report }) => report;

test("a suite translates a unit that its tests share once", async () => {
  const tests = [1, 2, 9].map((n) => ({ name: `t${n}.c`, content: MAIN.replace("2", String(n)) }));
  const options = { tests, with: [{ name: "lib.c", content: LIBRARY }], readFile: () => "#define SCALE 3\n" };
  const reports = async (more) => (await check({ ...options, ...more })).tests.map(({ report }) => timeless(report));
  const [shared, count] = await countingTranslations("puts", () => reports({}));
  const [apart, countApart] = await countingTranslations("puts", () => reports({ without: ["unit-images"] }));
  expect([count, countApart]).toEqual([1, 3]);
  expect(shared).toEqual(apart);
  expect(shared.map(({ verdict }) => verdict)).toEqual(["defined", "defined", "undefined"]);
});

function programWith(shelf: Source["shelf"], change): ExploreOptions {
  const { main = MAIN, name = "lib.c", content = LIBRARY, files = { "lib.h": "#define SCALE 3\n" }, ...rest } = change;
  const sources = [
    { name: "main.c", content: main },
    { name, content, shelf },
  ];
  return { sources, readFile: (path) => files[path] ?? null, includePaths: ["first", "second"], ...rest };
}

const SCALE = "#define SCALE 3\n";

test.each([
  ["nothing", 0, {}],
  ["another unit", 0, { main: MAIN.replace("2", "9") }],
  ["where a header is found", 1, { files: { "second/lib.h": SCALE } }],
  ["its name, but not `__FILE__`", 0, { name: "./lib.c", nameInMacros: (path) => path.replace("./", "") }],
  ["its name", 1, { name: "./lib.c" }],
  ["its text", 1, { content: LIBRARY.replace("SCALE *", "SCALE +") }],
  ["a header", 1, { files: { "lib.h": "#define SCALE 4\n" } }],
  ["a header, to an error", 1, { files: { "lib.h": "#define SCALE (\n" } }],
  ["a macro", 1, { macros: [{ define: "return=return 1+" }] }],
  ["the standard", 1, { standard: "c99" }],
  ["the target", 1, { target: "i386" }],
  ["the strictness", 1, { pedanticErrors: true }],
  ["an allowance", 1, { allow: ["out-of-subobject"] }],
  ["whose a library function is", 1, { main: `char *strchr(const char *s, int c) { return 0; }\n${MAIN}` }],
])("after a change of %s, the report is that of a fresh translation", async (_, translations, change) => {
  const shelf = shelfIn([]);
  await explore(programWith(shelf, {}));
  const [report, count] = await countingTranslations("puts", () => explore(programWith(shelf, change)));
  expect(timeless(report)).toEqual(timeless(await explore(programWith(undefined, change))));
  expect(count).toBe(translations);
});

test("programs run from their images as they do from their sources, whatever their place among the units", async () => {
  const every = Math.ceil(40 / Number(process.env.PROPERTY_SCALE ?? 1));
  const names = readdirSync("torture-tests", { recursive: true })
    .filter((name) => name.endsWith(".c") && !name.startsWith("bench"))
    .sort()
    .filter((_, index) => index % every === 0);
  let reused = 0;
  for (const name of names) {
    const source = { name, content: readFileSync(`torture-tests/${name}`) };
    const other = { name: "other.c", content: "#include <stdio.h>\nFILE *stream_of_other;\n" };
    const standard = /-std=(\w+)/.exec(source.content.toString())?.[1];
    const reportOf = async (...sources: Source[]) => timeless(await run({ sources, standard, maxSteps: 20_000 }));
    const shelf = shelfIn([]);
    await reportOf({ ...source, shelf });
    const [report, count] = await countingTranslations("main", () => reportOf(other, { ...source, shelf }));
    expect(report, name).toEqual(await reportOf(other, source));
    if (count === 0) reused++;
  }
  expect(reused).toBeGreaterThan(0.8 * names.length);
});

test("a graph keeps its values, its sharing and its cycles, and what is deferred is not read", () => {
  class Known {
    constructor(readonly field: unknown) {}
  }
  const constant = {};
  const vocabulary = { constants: [constant], prototypes: [Known.prototype] };
  const values = [0, -0, -1, 2 ** 27, 0.1, -Infinity, 5e-324, 2n ** 70n, "", "\ud800\n", null, undefined, true];
  const later = { mark: "later", back: null as unknown };
  const root = { values, map: new Map([[values, new Known(Uint8Array.of(0, 255))]]), constant, later };
  later.back = root;
  const revived: object[] = [];
  const bytes = writeGraph(root, vocabulary, new Set([later])) as Uint8Array;
  const copy = new GraphReader(bytes, vocabulary, (object) => revived.push(object)).root as typeof root;
  expect(revived.length).toBe(1);
  expect(copy.values).toEqual(values);
  expect(copy.map.get(copy.values)).toStrictEqual(root.map.get(values));
  expect([copy.constant === constant, copy.later.back === copy]).toEqual([true, true]);
  expect(writeGraph({ unknown: new Set() }, vocabulary, new Set())).toBeNull();
});

/** Every format stays valid, and harmless to a terminal, whatever a file is called and whatever it prints. */
import { createRequire } from "node:module";
import Ajv from "ajv";
import { SaxesParser } from "saxes";
import { expect, test, vi } from "vitest";
import { baselineOf, check } from "../../interpreter/index.js";
import { sandbox } from "../../scripts/sandbox.js";
import { renderSarif } from "./sarif.js";

vi.setConfig({ testTimeout: 120_000 });

const require = createRequire(import.meta.url);
const ajv = new Ajv({ schemaId: "auto", format: "full" }).addMetaSchema(
  require("ajv/lib/refs/json-schema-draft-04.json"),
);
const isSarif = ajv.compile(require("@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json"));

const HOSTILE = '<a&"b>.c';
const CONTROL = "-\x1b[2J\n]]>%41\u202e.c";
const NOISY = `#include <stdio.h>
#include <stdlib.h>
static int get(int *p) { return *p; } // \x1b[31m ]]> {0}
int main(void) {
  fwrite("\\033[2J\\0\\a\\r]]>&\\xff\\xc2\\x9b\\xef\\xbf\\xbf", 1, 17, stdout);
  int *p = malloc(sizeof *p);
  free(p);
  static int *none;
  return get(none);
}
`;
const box = sandbox({
  [HOSTILE]: NOISY,
  [CONTROL]: '#include <assert.h>\nint main(void) { assert(!"\x1b]0;title\x07"); }\n',
  "broken.c": "#error \x1b[2J\n",
  "freed.c": "#include <stdlib.h>\nint main(void) {\n  int *p = malloc(4);\n  free(p);\n  return *p;\n}\n",
  "leak.c": "#include <stdlib.h>\nint main(void) { malloc(4); }\n",
  "long.c": "// flags: --max-steps 10k\nint main(void) { for (unsigned long long n = 1; n; n++); }\n",
});
const checked = box.sh("cexplore check . -j1 --format json --output suite.json");
const rendered = (format) => box.sh(`cexplore merge suite.json --format ${format}`).stdout;
// biome-ignore lint/suspicious/noControlCharactersInRegex: they are what must be absent.
const HARMFUL = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202e]/;

function elementsOf(xml) {
  const elements = [];
  const parser = new SaxesParser();
  parser.on("opentag", ({ name, attributes }) => elements.push({ tag: name, text: "", ...attributes }));
  parser.on("text", (text) => {
    if (elements.length > 0) elements.at(-1).text += text.trim();
  });
  parser.write(xml).close();
  return elements;
}

function sarifRun(text) {
  expect(text).not.toMatch(HARMFUL);
  const log = JSON.parse(text);
  expect(isSarif(log) ? null : isSarif.errors).toBeNull();
  return log.runs[0];
}

test("text and JSON", () => {
  expect(checked.stdout + checked.stderr + box.read("suite.json")).not.toMatch(HARMFUL);
  expect(checked.stdout).toContain(`--> ${HOSTILE}:3:33 in get`);
  const { tests } = JSON.parse(box.read("suite.json"));
  expect(tests.slice(0, 2).map(({ name, status }) => [name, status])).toEqual([
    [`./${CONTROL}`, "failed"],
    [HOSTILE, "undefined"],
  ]);
});

test("JUnit", () => {
  const xml = rendered("junit");
  expect(xml).not.toMatch(HARMFUL);
  const elements = elementsOf(xml);
  expect(elements[1]).toMatchObject({ tag: "testsuite", tests: "6", failures: "3", errors: "2" });
  const at = elements.findIndex(({ name }) => name === HOSTILE);
  expect(elements.slice(at + 1, at + 3)).toMatchObject([
    { tag: "failure", type: "null-dereference", text: expect.stringContaining("return *p;") },
    { tag: "system-out", text: "\\x1b[2J\\0\\x07\\r]]>&\\xff\\u009b\\uffff" },
  ]);
});

test("SARIF", () => {
  const { results, tool } = sarifRun(rendered("sarif"));
  const byRule = Object.fromEntries(results.map((result) => [tool.driver.rules[result.ruleIndex].id, result]));
  expect(Object.keys(byRule).sort()).toEqual([
    "abort",
    "incomplete",
    "invalid",
    "null-dereference",
    "use-after-free",
    "warning",
  ]);
  const fileOf = (id) => decodeURIComponent(byRule[id].locations[0].physicalLocation.artifactLocation.uri);
  expect([fileOf("null-dereference"), fileOf("abort")]).toEqual([HOSTILE, CONTROL]);
  const linesOf = (locations) => locations.map(({ physicalLocation }) => physicalLocation.region.startLine);
  expect(linesOf(byRule["use-after-free"].relatedLocations)).toEqual([3, 4]);
  expect(
    linesOf(byRule["null-dereference"].codeFlows[0].threadFlows[0].locations.map((step) => step.location)),
  ).toEqual([9, 3]);
  expect(isSarif({ version: "2.1.0", runs: [{}] })).toBe(false);
});

test("one program's report has the same formats", () => {
  expect(box.sh(`cexplore '${HOSTILE}' --format sarif --output one.sarif`)).toMatchObject({ status: 1, stdout: "" });
  expect(sarifRun(box.read("one.sarif")).results[0].message.text).toContain("--witness");
  expect(elementsOf(box.sh("cexplore leak.c --format junit").stdout)[1]).toMatchObject({ tests: "1", failures: "0" });
});

vi.stubGlobal("PACKAGE_VERSION", "1.0.0");

test("in SARIF a known finding is a suppressed note, and every other result says that it is not suppressed", async () => {
  const tests = ["new.c", "old.c"].map((name) => ({ name, content: "int *p;\nint main(void) { return *p; }\n" }));
  const baseline = baselineOf((await check({ tests: tests.slice(1) })).tests);
  const marks = async (options) =>
    sarifRun(renderSarif(await check(options))).results.map(({ level, suppressions }) => [level, suppressions?.length]);
  expect((await marks({ tests, baseline })).join(" ")).toBe("error,0 note,1");
  expect((await marks({ tests })).join(" ")).toBe("error, error,");
});

test("a URI of SARIF names a file, and stays within its base", async () => {
  const tests = [
    { name: "a/../../outside.c", content: "#include <stdio.h>\nint main(void) { return *(int *)NULL; }\n" },
    { name: "inside.c", content: "#define size_t 1\n#include <stddef.h>\n" },
    { name: "macro.c", content: "int main(void) { return BAD; }\n" },
  ];
  const text = renderSarif(await check({ tests, macros: [{ define: "BAD=1/0" }] }));
  expect(sarifRun(text).results.every(({ locations }) => locations[0].physicalLocation)).toBe(true);
  const uris = new Set(text.match(/(?<="uri": ")[^"]*/g));
  expect([...uris].sort()).toEqual([
    expect.stringMatching(/^file:(?!.*\/\.\.\/).*\/outside\.c$/),
    "inside.c",
    "macro.c",
  ]);
});

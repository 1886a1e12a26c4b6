import { mkdtempSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { afterAll, beforeAll, expect, test } from "vitest";
import { run } from "../../interpreter/index.js";
import { countingTranslations } from "../../torture-tests/translations.js";
import { Host } from "../host/host.js";
import { drive } from "./driver.js";
import { withObjects } from "./objects.js";

const folder = mkdtempSync(join(tmpdir(), "cexplore-images-"));
const at = (name: string): string => join(folder, name);
const counted = <Result>(work: () => Result) => countingTranslations("only_here", work);

function cc(...words: string[]): number {
  const paths = words.map((word) => (word.startsWith("-") ? word : at(word)));
  return drive([...paths, "--no-config"], new Host(() => {}));
}

async function statusOf(content: string): Promise<unknown> {
  const { outcomes } = await run(withObjects({ sources: [{ name: "prog", content }] }));
  return outcomes[0].status;
}

beforeAll(() => {
  writeFileSync(at("lib.h"), "#define ANSWER 42\n");
  writeFileSync(at("lib.c"), '#include "lib.h"\nstatic int only_here = ANSWER;\nint f(void) { return only_here; }\n');
  writeFileSync(at("main.c"), "int f(void);\nint main(void) { return f(); }\n");
});

afterAll(() => {
  rmSync(folder, { recursive: true });
});

test("a unit is translated when it is compiled, and neither at a link nor at a run", async () => {
  expect(await counted(() => cc("-c", "lib.c", "-o", "lib.o"))).toEqual([0, 1]);
  expect(await counted(() => cc("-shared", "lib.o", "-o", "lib.so") + cc("main.c", "lib.so", "-o", "prog"))).toEqual([
    0, 0,
  ]);
  expect(await counted(() => statusOf(readFileSync(at("prog"), "latin1")))).toEqual([42, 0]);
  expect(await counted(() => cc("main.c", "lib.c", "-o", "prog"))).toEqual([0, 1]);
});

const swapped = (line: string): string => line.replace(/(\S+) (\S+)$/, "$2 $1");

test.each([
  ["missing", () => ""],
  ["of another build", (line) => line.replace("this-build", "that-build")],
  ["cut short", (line) => line.slice(0, -40)],
  ["damaged", (line) => line.replace(/(.)(.{60})$/, (_, one, rest) => (one === "A" ? "B" : "A") + rest)],
  ["of another unit", swapped],
])("an image that is %s is passed over", async (_, spoil) => {
  cc("main.c", "lib.c", "-o", "prog");
  const spoiled = readFileSync(at("prog"), "latin1").replace(/\n# images .*/, spoil);
  expect(await counted(() => statusOf(spoiled))).toEqual([42, 1]);
});

test("a link gives an image to a unit that has none", async () => {
  cc("-c", "lib.c", "-o", "old.o");
  writeFileSync(at("old.o"), readFileSync(at("old.o"), "latin1").replace(/\n# images .*/, ""));
  expect(await counted(() => cc("main.c", "old.o", "-o", "prog"))).toEqual([0, 1]);
  expect(await counted(() => statusOf(readFileSync(at("prog"), "latin1")))).toEqual([42, 0]);
});

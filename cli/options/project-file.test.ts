import { readFileSync } from "node:fs";
import { resolve } from "node:path";
import { expect, test, vi } from "vitest";
import { sandbox } from "../../scripts/sandbox.js";
import { projectOptions } from "./project-file.js";

vi.setConfig({ testTimeout: 120_000 });

const box = sandbox({
  "read/deep/keep": "",
  "project/.cexplorerc": "-DN=1\n-I include\n--allow signed-overflow\n--jobs 1\n--file data.txt\n",
  "project/include/most.h": "#define MOST __INT_MAX__\n",
  "project/data.txt": "7",
  "project/tests/a.c": `#include <stdio.h>
#include "most.h"
int main(void) { int most = MOST; return (most + 1 < 0) * 10 * N + fgetc(fopen("../data.txt", "r")) - '0'; }
`,
});
box.sh("ln -s .. read/out");

function read(content) {
  box.write({ "read/.cexplorerc": content });
  return projectOptions({ readFile: (path) => readFileSync(path) }, `${box.folder}/read/deep`);
}

const TEXT = `# It's ours.\r
  --allow = signed-overflow  # why\r
\r
-DGREETING="a # -b"\r
-O2\r
--env 'A=b c'\r
-include stdio.h\r
--file=my data.txt\r
-I"my h"`;

test.each([
  ["UTF-8", TEXT],
  ["UTF-16", Buffer.from(`\ufeff${TEXT}`, "utf16le")],
])("a file in %s gives one option a line, with paths from its own folder", (_, content) => {
  const options = read(content).map(({ name, value }) => [name, /^(file|I)$/.test(name) ? resolve(value) : value]);
  expect(options).toEqual([
    ["allow", "signed-overflow"],
    ["D", 'GREETING="a # -b"'],
    ["env", "A=b c"],
    ["include", "stdio.h"],
    ["file", `${box.folder}/read/my data.txt`],
    ["I", `${box.folder}/read/my h`],
  ]);
});

test.each([
  ["--file ../project/data.txt", "lies outside"],
  [`--stdin ${box.folder}/project/data.txt`, "lies outside"],
  ["--file out/project/data.txt", "lies outside"],
  ["--baseline out/new.json", "lies outside"],
  ["--target ../t.json", "lies outside"],
  ["-Wp,-I..", "lies outside"],
  ["--allow signed-overflow@../project/**", "lies outside"],
  ["--with {..,a}/*.c", "lies outside"],
  ["--output report.txt", "belongs on the command line"],
  ["--graph a.svg", "belongs on the command line"],
  ["--update-baseline", "belongs on the command line"],
  ["--allow signed-overflw", "did you mean `signed-overflow`"],
  ["--timeout soon", "--timeout takes a time"],
  ["-std=c98", "is no standard"],
  ["-DA -DB", "one option a line"],
  ["--quiet yes", "cannot follow"],
  ["--allow", "needs a value"],
  ["main.c", "is not an option"],
])("%s is refused, with its line", (line, message) => {
  expect(() => read(`\n${line}\n`)).toThrow(new RegExp(`\\.cexplorerc:2: .*${message}`));
});

test("every command reads it, from a folder below too, and a replay does not repeat it", () => {
  const sh = (line) => box.sh(`cd project/tests; ${line}`);
  const { stdout } = sh("cexplore check a.c --expect-success");
  expect(stdout).toContain("exits with status 17");
  expect(sh(`cexplore run ${/replay: cexplore debug (.*)/.exec(stdout)[1]}`).status).toBe(17);
  expect(sh("cexplore run a.c --no-config").stderr).toContain('cannot find the file "most.h"');
  expect(sh("cexplore-cc -UN -DN=2 a.c && ./a.out").status).toBe(27);
  expect(sh("CEXPLORE_FLAGS=--no-config ./a.out").stderr).toContain("signed-overflow");
});

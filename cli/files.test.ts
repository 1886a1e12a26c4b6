/** What passes between the host's files and the program's. */
import { existsSync, readFileSync } from "node:fs";
import { expect, test, vi } from "vitest";
import { sandbox } from "../scripts/sandbox.js";
import { check, explore, run } from "./library.js";

vi.setConfig({ testTimeout: 120_000 });

const FIRST = `#include <stdio.h>
int main(int argc, char **argv) {
  for (int i = 1; i < argc; i++) {
    FILE *file = fopen(argv[i], "r");
    putchar(file ? getc(file) : '-');
  }
}
`;

const WRITE = `#include <stdio.h>
#include <sys/stat.h>
int main(int argc, char **argv) {
  mkdir("made", 0777);
  for (int i = 1; i < argc; i++) fputs("w", fopen(argv[i], "a"));
  fputs("gone", fopen("scratch", "w"));
  remove("scratch");
}
`;

const box = sandbox({
  secret: "s",
  "project/first.c": FIRST,
  "project/write.c": WRITE,
  "project/beside": "b",
  "project/data/one": "1",
  "project/data/deep/two": "2",
  "project/old.h": "#warning old\n",
  "project/a.c": '#include "old.h"\nint main(void) {}\n',
  "project/data/b.c": '#include "../old.h"\nint b;\n',
  "configured/.cexplorerc": "--file .\n",
  "configured/top": "t",
  "configured/build/here": "h",
});
box.sh(
  "cd project/data && ln -s deep/two in && ln -s ../../secret out && ln -s ../.. up && ln -s $PWD/../beside whole",
);

const inProject = (line) => box.sh(`cd project && ${line}`);
const saved = (path) => readFileSync(`${box.folder}/${path}`, "utf8");

test("a folder is given whole, and nothing beside it", () => {
  const first = (paths) => inProject(`cexplore run first.c --file data/ -- ${paths}`).stdout;
  expect(first("data/one data/deep/../deep/two data/in $(pwd -P)/data/one")).toBe("1221");
  expect(first("beside data/../beside data/out data/up/secret data/whole ../secret")).toBe("------");
});

test("a project's folder is seen from below it, by an executable too", () => {
  const line = "cd configured/build && cexplore-cc ../../project/first.c && ./a.out here ../top ../../secret";
  expect(box.sh(line)).toMatchObject({ stdout: "ht-", stderr: "" });
});

test("a witness needs the folders that it was found with", () => {
  const [{ witness }] = JSON.parse(inProject("cexplore first.c --file data --format json").stdout).outcomes;
  expect(inProject(`cexplore run first.c --file ./data --witness ${witness}`).status).toBe(0);
  expect(inProject(`cexplore run first.c --witness ${witness}`).status).toBe(2);
});

test("a file that only the host has is named, if it lies under the current folder", () => {
  expect(inProject("cexplore run first.c -- data/one").stderr).toContain("--file data/one");
  expect(inProject("cexplore check first.c -- ./beside").stdout).toContain("--file beside");
  expect(inProject("cexplore run first.c -- absent ../secret data/up/secret $PWD/../secret").stderr).toBe("");
});

test("written files are discarded with a warning, or saved in one folder", () => {
  const { stderr } = inProject("cexplore run write.c --file data -- data/one made/new");
  expect(stderr).toMatch(/wrote to `data\/one`, `made\/new` is discarded.*--save-files/);
  const line = "cexplore run write.c --file beside --save-files kept -- beside made/new /tmp/far";
  expect(inProject(line)).toMatchObject({ status: 0, stderr: "" });
  const paths = ["beside", "kept/beside", "kept/made/new", "kept/_outside/tmp/far"];
  expect(paths.map((path) => saved(`project/${path}`))).toEqual(["b", "bw", "w", "w"]);
  expect(existsSync(`${box.folder}/project/kept/scratch`)).toBe(false);
});

test("no file is saved through a link", () => {
  expect(inProject("cexplore run write.c --save-files data -- out").status).toBe(2);
  expect(saved("secret")).toBe("s");
});

test("a warning about a header is given once", () => {
  expect(JSON.parse(inProject("cexplore a.c data/b.c --format json").stdout).diagnostics).toHaveLength(1);
  expect(inProject("cexplore-cc a.c data/b.c").stderr.match(/warning:/g)).toHaveLength(1);
});

test("the library reads only the files of a folder that are opened", async () => {
  const read = [];
  const disk = {
    readFolder: (path) => (path === "d" ? ["x", "y"].map((name) => ({ name, kind: "file" })) : null),
    readFile: (path) => (path.startsWith("d/") && read.push(path) ? "!" : null),
    arguments: ["d/y", "d/y"],
  };
  const { outcomes } = await explore({ sources: [{ name: "a.c", content: FIRST }], folders: ["d"], ...disk });
  expect([outcomes[0].stdout, read]).toEqual(["!!", ["d/y"]]);
  const content = `// flags: --file d\n// expect: exit 0 stdout "!!"\n${FIRST}`;
  expect((await check({ tests: [{ name: "a.c", content }], ...disk })).status).toBe("passed");
  await expect(run({ sources: [{ name: "a.c", content }], folders: ["e"], ...disk })).rejects.toThrow("`e`");
});

// For tests: a folder of their own, and a shell in it that finds the built commands.
import { execFileSync, spawn, spawnSync } from "node:child_process";
import {
  mkdirSync,
  mkdtempSync,
  readdirSync,
  readFileSync,
  realpathSync,
  rmSync,
  statSync,
  symlinkSync,
  writeFileSync,
} from "node:fs";
import { tmpdir } from "node:os";
import { delimiter, dirname, join } from "node:path";
import { fileURLToPath } from "node:url";
import { afterAll } from "vitest";

export const root = fileURLToPath(new URL("..", import.meta.url));
export const dist = join(root, "dist");

const modified = (path) => statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? 0;

/** `npm test` has just built; a test that is run alone may find dist/ out of date. */
function ensureBuilt() {
  const sources = ["cli", "interpreter", "memory-model", "semantics"]
    .flatMap((folder) => readdirSync(join(root, folder), { recursive: true }).map((name) => join(root, folder, name)))
    .filter((path) => /(?<!\.test)\.(ts|ohm)$/.test(path));
  const built = modified(join(dist, "cexplore.js"));
  if ([...sources, join(root, "build.js")].some((path) => modified(path) > built))
    execFileSync(process.execPath, [join(root, "build.js")]);
}

export function isInstalled(program) {
  return spawnSync("sh", ["-c", `command -v ${program}`]).status === 0;
}

/** Call it where `afterAll` may be called. */
export function sandbox(files = {}) {
  ensureBuilt();
  const top = realpathSync(mkdtempSync(join(tmpdir(), "cexplore-")));
  afterAll(() => rmSync(top, { recursive: true, force: true }));
  const [folder, bin] = [join(top, "work"), join(top, "bin")];
  for (const path of [folder, bin]) mkdirSync(path);
  for (const name of ["cexplore", "cexplore-cc"]) symlinkSync(join(dist, `${name}.js`), join(bin, name));
  const env = { ...process.env, PATH: [bin, dirname(process.execPath), process.env.PATH].join(delimiter) };
  const box = {
    folder,
    write(contents) {
      for (const [name, content] of Object.entries(contents)) {
        mkdirSync(dirname(join(folder, name)), { recursive: true });
        writeFileSync(join(folder, name), content);
      }
    },
    read: (name) => readFileSync(join(folder, name), "utf8"),
    sh: (line) => spawnSync("sh", ["-c", line], { cwd: folder, env, encoding: "utf8", maxBuffer: 1 << 26 }),
    start: (line) => spawn("sh", ["-c", `exec ${line}`], { cwd: folder, env }),
  };
  box.write(files);
  return box;
}

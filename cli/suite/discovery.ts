/** From the files, folders and globs of a command line to the names of tests. */
import { realpathSync, type Stats, statSync } from "node:fs";
import { basename, dirname, join } from "node:path";
import { globSync, isDynamicPattern } from "tinyglobby";
import { UsageError } from "../../interpreter/index.js";
import { nameOf } from "../host/paths.js";

function statusOf(path: string): Stats | undefined {
  try {
    return statSync(path);
  } catch {
    return undefined;
  }
}

/** Links may lead to one folder by several paths, of which the shortest is kept. */
function filesIn(folder: string): string[] {
  const paths = globSync("**/*.c", { cwd: folder }).map((name) => `${folder}/${name}`);
  const longestFirst = paths.sort().sort((a, b) => b.length - a.length);
  return [...new Map(longestFirst.map((path) => [join(realpathSync(dirname(path)), basename(path)), path])).values()];
}

/** A file that is named is taken whatever it is called; folders and globs give their `.c` files. */
function filesAt(path: string): string[] {
  const status = statusOf(path);
  if (status?.isDirectory()) return filesIn(path);
  if (status !== undefined) return [path];
  const matches = isDynamicPattern(path) ? globSync(path, { onlyFiles: false, expandDirectories: false }) : [];
  return matches.flatMap((match) => (match.endsWith("/") || match.endsWith(".c") ? filesAt(match) : []));
}

/** A path that gives nothing is an error, lest a mistyped one pass as a suite with no failure. */
export function findFiles(paths: readonly string[]): string[] {
  const names = paths.flatMap((path) => {
    const files = filesAt(path);
    if (files.length > 0) return files.map(nameOf).sort();
    const exists = statusOf(path) !== undefined || (path !== "" && isDynamicPattern(path));
    throw new UsageError(exists ? `there is no C file in \`${path}\`` : `cannot read \`${path}\`: no such file`);
  });
  return [...new Set(names)];
}

export function findTests(paths: readonly string[], exclusions: readonly string[]): string[] {
  const excluded = new Set(exclusions.flatMap(filesAt).map(nameOf));
  const tests = findFiles(paths).filter((name) => !excluded.has(name));
  if (tests.length === 0) throw new UsageError("no test is left once those of --exclude and --with are taken out");
  return tests;
}

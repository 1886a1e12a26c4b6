// The licence notices of the packages whose code a build has put in its bundles.
import { existsSync, readdirSync, readFileSync } from "node:fs";
import { createRequire } from "node:module";
import { join, resolve } from "node:path";

export const NOTICES = "THIRD-PARTY-NOTICES.txt";

/** The folder and the name of the innermost package that a path lies in. */
const PACKAGE = /^(?:.*\/)?node_modules\/((?:@[^/]+\/)?[^/]+)/;
const LICENCE_FILE = /^(licen[cs]e|copying|notice)/i;

/** A package may ship a bundle of its own, and its source map then names the other packages in that. */
function packagesWithin(file) {
  if (!existsSync(`${file}.map`)) return [];
  const { sources } = JSON.parse(readFileSync(`${file}.map`, "utf8"));
  const names = new Set(sources.flatMap((source) => PACKAGE.exec(source)?.[1] ?? []));
  return [...names].map((name) => {
    const folders = createRequire(file)
      .resolve.paths(name)
      .map((folder) => join(folder, name));
    const folder = folders.find((candidate) => existsSync(candidate));
    if (!folder) throw new Error(`${file} holds code of ${name}, which is not installed, so its licence is not known`);
    return folder;
  });
}

/** The folders of the packages that left code in the outputs of esbuild's `metafile`, whose paths start at `base`. */
export function packagesIn({ outputs }, base) {
  const files = Object.values(outputs).flatMap(({ inputs }) =>
    Object.keys(inputs).filter((path) => inputs[path].bytesInOutput > 0 && PACKAGE.test(path)),
  );
  return files.flatMap((path) => [resolve(base, PACKAGE.exec(path)[0]), ...packagesWithin(resolve(base, path))]);
}

function noticeOf(folder) {
  const { name, version, license } = JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));
  const files = readdirSync(folder).filter((file) => LICENCE_FILE.test(file));
  if (files.length === 0) throw new Error(`${name} is bundled, but ${folder} has no licence file to go with it`);
  const texts = files.sort().map((file) => readFileSync(join(folder, file), "utf8").replaceAll("\r\n", "\n").trimEnd());
  return [`${name} ${version}${license ? ` (${license})` : ""}`, ...texts].join("\n\n");
}

/** The text of the file. `what` is the thing that holds the packages. */
export function noticesOf(folders, what) {
  const notices = new Set([...new Set(folders)].map(noticeOf));
  const heading = `${what} holds code of the following packages, each under its own licence.`;
  return `${[heading, ...[...notices].sort()].join(`\n\n${"=".repeat(80)}\n`)}\n`;
}

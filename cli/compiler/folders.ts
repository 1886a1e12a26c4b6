/** The paths of a command that was given in another folder. */
import { resolve } from "node:path";
import type { UnitOptions } from "../../interpreter/index.js";
import { nameOf } from "../host/paths.js";

export function seenFromHere(folder: string, path: string): string {
  return nameOf(resolve(folder, path)) || ".";
}

/** `options`, with paths that start from the current folder. */
export function givenIn<Options extends UnitOptions>(
  folder: string,
  options: Options,
  exists: (path: string) => boolean,
): Options {
  const here = (path: string): string => seenFromHere(folder, path);
  // A file that is not in that folder is looked for along the search path.
  const hereIfFound = (path: string): string => (exists(here(path)) ? here(path) : path);
  return {
    ...options,
    quotePaths: options.quotePaths?.map(here),
    includePaths: options.includePaths?.map(here),
    systemPaths: options.systemPaths?.map(here),
    fallbackPaths: options.fallbackPaths?.map(here),
    macroFiles: options.macroFiles?.map(hereIfFound),
    includes: options.includes?.map(hereIfFound),
  };
}

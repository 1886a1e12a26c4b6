/** Which files the glob of an allowance covers. Builds reach one file by many paths, so it goes by where the file is. */
import { partsOf } from "../semantics/path-parts.js";
import type { Permit } from "../semantics/policy.js";
import type { AllowanceInFolder, TranslationOptions } from "./options.js";

const isAbsolute = (path: string): boolean => /^(?:[A-Za-z]:)?[/\\]/.test(path);
const stepsOf = (path: string): string[] => partsOf(path.replaceAll("\\", "/"));
const from = (folder: string, path: string): string => (isAbsolute(path) ? path : `${folder}/${path}`);

/** It matches some whole steps of a path, each of which is followed by a slash. */
function patternOf(steps: readonly string[]): string {
  const WILD: Readonly<Record<string, string>> = { "**/": "(?:.*/)?", "**": ".*", "*": "[^/]*", "?": "[^/]" };
  return steps
    .map((step) => `${step}/`.replace(/^\*\*\/|\*\*|[*?]|[^\w/]/g, (part) => WILD[part] ?? `\\${part}`))
    .join("");
}

/** The steps down to `path` from the last folder that it shares with `folder`, and whether that is `folder` itself. */
function wayTo(path: readonly string[], folder: readonly string[]): { way: string; isInside: boolean } {
  let shared = 0;
  while (shared < folder.length && folder[shared] === path[shared]) shared++;
  const steps = path.slice(shared);
  return { way: steps.map((step) => `${step}/`).join(""), isInside: shared === folder.length && steps[0] !== ".." };
}

export function filesMatching(
  glob: string,
  { folder: given, anchored }: Partial<AllowanceInFolder>,
  { sources, realPath, currentFolder = "." }: TranslationOptions,
): NonNullable<Permit["files"]> {
  const real = (path: string): string[] => stepsOf(realPath?.(path) ?? path);
  const folder = from(currentFolder, given ?? ".");
  const steps = stepsOf(glob);
  const wild = steps.findIndex((step) => /[*?]/.test(step));
  const rest = wild < 0 ? [] : steps.slice(wild);
  const literal = steps.slice(0, steps.length - rest.length).join("/");
  const root = /^[/\\]/.test(glob) ? "/" : "";
  const start = (): string[] => real(from(folder, root + literal));
  const fromStart = new RegExp(`^${patternOf(rest)}`);
  const floats = !anchored && !isAbsolute(glob) && !/^\.\.?(?:[/\\]|$)/.test(glob);
  const anywhere = floats ? new RegExp(`(?:^|/)${patternOf(steps)}`) : null;

  const covers = (file: string, unit: number): boolean => {
    const locate = sources[unit].options?.realPath ?? realPath;
    const path = locate ? locate(file) : from(currentFolder, file);
    if (path === null) return anywhere?.test(wayTo(stepsOf(file), []).way) ?? false;
    const { way, isInside } = wayTo(stepsOf(path), start());
    return (isInside && fromStart.test(way)) || (anywhere?.test(wayTo(stepsOf(path), real(folder)).way) ?? false);
  };
  const known: Map<string, boolean>[] = [];
  return (file, unit) => {
    known[unit] ??= new Map();
    if (!known[unit].has(file)) known[unit].set(file, covers(file, unit));
    return known[unit].get(file) === true;
  };
}

import { realpathSync } from "node:fs";
import { delimiter, isAbsolute, relative, resolve, sep } from "node:path";

/** One spelling for each file, which is the same in every checkout: shards and baselines compare names. */
export function nameOf(path: string): string {
  const inside = relative(".", path);
  const name = (isAbsolute(path) && inside.split(sep)[0] === ".." ? resolve(path) : inside).replaceAll(sep, "/");
  return name.startsWith("-") ? `./${name}` : name;
}

/** The folders that an environment variable lists. An empty one among them is the current folder. */
export function foldersIn(variable: string): string[] {
  const list = process.env[variable];
  return list ? list.split(delimiter).map((folder) => folder || ".") : [];
}

/** With the links followed. Null when there is no such file. */
export function realPathOf(path: string): string | null {
  try {
    return realpathSync.native(path);
  } catch {
    return null;
  }
}

/** What tells the interpreter where files are. */
export function whereabouts(): { currentFolder?: string; realPath: typeof realPathOf } {
  return { currentFolder: currentFolder()?.replaceAll(sep, "/"), realPath: realPathOf };
}

/** Null when it has been removed. */
export function currentFolder(): string | null {
  try {
    return process.cwd();
  } catch {
    return null;
  }
}

import { isAbsolute, relative, resolve, sep } from "node:path";

/** One spelling for each file, which is the same in every checkout: shards and baselines compare names. */
export function nameOf(path: string): string {
  const inside = relative(".", path);
  const name = (isAbsolute(path) && inside.split(sep)[0] === ".." ? resolve(path) : inside).replaceAll(sep, "/");
  return name.startsWith("-") ? `./${name}` : name;
}

/** `--save-files`. The program chooses the names, so none may lead out of the folder, by `..` or through a link. */
import { lstatSync, mkdirSync } from "node:fs";
import { join, sep } from "node:path";
import { writeWhole, writing } from "./output-file.js";

/** Holds the files that were written outside the program's current folder, by their absolute paths. */
const OUTSIDE = "_outside";

/** Makes the folder now, so that a fault in its path does not cost the run. */
export function saverTo(folder: string): (path: string, bytes: Uint8Array) => void {
  writing(folder, () => mkdirSync(folder, { recursive: true }));
  return (path, bytes) => {
    const parts = (path.startsWith("/") ? OUTSIDE + path : path).split("/");
    const destination = join(folder, ...parts);
    writing(destination, () => {
      if (parts.some((part) => part === ".." || part.includes(sep))) throw new Error("it would leave the folder");
      parts.reduce((above, part, index) => {
        const place = join(above, part);
        const existing = lstatSync(place, { throwIfNoEntry: false });
        if (existing && !existing.isFile() && !existing.isDirectory())
          throw new Error(`\`${place}\` is a link or a special file`);
        if (!existing && index < parts.length - 1) mkdirSync(place);
        return place;
      }, folder);
    });
    writeWhole(destination, bytes);
  };
}

/** Files that a command writes. Whoever reads one, and whatever stops the command, sees the old content or the new. */
import {
  accessSync,
  closeSync,
  constants,
  fsyncSync,
  mkdirSync,
  openSync,
  realpathSync,
  renameSync,
  rmSync,
  statSync,
  writeFileSync,
} from "node:fs";
import { dirname, join } from "node:path";
import { UsageError } from "../../interpreter/index.js";
import { reasonOf } from "./descriptors.js";

export function writing(path: string, action: () => void): void {
  try {
    action();
  } catch (error) {
    throw new UsageError(`cannot write \`${path}\`: ${reasonOf(error)}`);
  }
}

/** Makes the folder of a report, and finds what is wrong with its path before the work that would be lost. */
export function checkWritable(path: string): void {
  writing(path, () => {
    if (path === "") throw new Error("the name is empty");
    if (/\.[ch]$/.test(path)) throw new Error("a report must not take the place of a C file");
    const existing = statSync(path, { throwIfNoEntry: false });
    if (existing?.isDirectory()) throw new Error("it is a directory");
    if (existing === undefined) mkdirSync(dirname(path), { recursive: true });
    accessSync(existing?.isFile() === false ? path : dirname(path), constants.W_OK);
  });
}

/** Without a `mode`, a file that is replaced keeps its own. */
export function writeWhole(path: string, content: string | Uint8Array, mode?: number): void {
  writing(path, () => {
    const existing = statSync(path, { throwIfNoEntry: false });
    // A device or a pipe must be written to, not replaced; and so must the file behind a descriptor.
    if (existing?.isFile() === false || /^\/dev\/(std|fd\/)/.test(path))
      return writeFileSync(path, content, { flag: "a" });
    const destination = existing ? realpathSync(path) : path;
    const draft = join(dirname(destination), `.cexplore-${process.pid}-${Math.random().toString(36).slice(2)}`);
    const descriptor = openSync(draft, "wx", mode ?? existing?.mode ?? 0o666);
    try {
      try {
        writeFileSync(descriptor, content);
        fsyncSync(descriptor);
      } finally {
        closeSync(descriptor);
      }
      renameSync(draft, destination);
    } finally {
      rmSync(draft, { force: true });
    }
  });
}

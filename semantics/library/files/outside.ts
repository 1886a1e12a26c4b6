/** What a user must be told because the program's files are not the host's: that one is missing, or will be lost. */
import { partsOf } from "../../path-parts.js";
import type { ByteString, Call } from "../interface.js";
import { Refusal } from "../refusal.js";
import { folderAt, mayHaveChanged, nodeAt, type Reader, ROOT, startOf } from "./nodes.js";
import { currentFolder, type Lookup, pathOf } from "./paths.js";
import { isWritten } from "./regular.js";

/** Whether something had that path at the start, so that the program itself has removed it. */
function wasGiven(call: Reader, path: ByteString): boolean {
  const { folders, current } = startOf(call);
  const enter = (node: number | undefined, name: ByteString): number | undefined =>
    node === undefined ? undefined : folders.get(node)?.entries.get(name);
  return partsOf(path).reduce(enter, path.startsWith("/") ? ROOT : current) !== undefined;
}

/** The result of `action`. If that finds nothing at `path`, and the host has something there, the user is warned. */
export function seeking<Result>(call: Call, path: ByteString, { from }: Lookup, action: () => Result): Result {
  try {
    return action();
  } catch (thrown) {
    if (!(thrown instanceof Refusal) || thrown.error !== "ENOENT" || path === "") throw thrown;
    const { current } = startOf(call);
    const folder = path.startsWith("/") ? current : (from ?? currentFolder(call));
    const sought = folder === current ? path : fromStart(call, `${pathOf(call, folder)}/${path}`);
    if (!wasGiven(call, sought)) warnIfOnHost(call, sought);
    throw thrown;
  }
}

function warnIfOnHost(call: Call, path: ByteString): void {
  const { onHost, sourceFolder } = call.surroundings.files;
  const name = onHost(path);
  const beside = name === null && sourceFolder !== "" && !path.startsWith("/") ? onHost(sourceFolder + path) : null;
  if (name !== null)
    call.warn(
      `\`${call.name}\` finds no \`${name}\`, since the program sees only the files that it is given; ` +
        `add \`--file ${name}\`, or \`--file .\` for the whole folder`,
      "file-not-given",
    );
  else if (beside !== null)
    call.warn(
      `\`${call.name}\` finds no \`${path}\` in the current folder; \`${beside}\` is beside the source, ` +
        `so run cexplore in \`${sourceFolder}\`, with \`--file ${path}\``,
      "file-not-given",
    );
}

/** An absolute path as one from the folder in which the program started, if it lies there. */
function fromStart(call: Reader, path: ByteString): ByteString {
  const { current } = startOf(call);
  if (nodeAt(call, current).links === 0) return path;
  const start = pathOf(call, current).replace(/\/?$/, "/");
  return path.startsWith(start) ? path.slice(start.length) : path;
}

/** The files that the program has made or written to, and that still have a name. */
export function writtenFiles(call: Reader): { readonly path: ByteString; readonly node: number }[] {
  const found: { path: ByteString; node: number }[] = [];
  if (!mayHaveChanged(call)) return found;
  const folders: [ByteString, number][] = [["", ROOT]];
  for (const [above, folder] of folders)
    for (const [name, node] of folderAt(call, folder).entries) {
      const { kind } = nodeAt(call, node);
      const isMoved = startOf(call).folders.get(folder)?.entries.get(name) !== node;
      if (kind === "folder") folders.push([`${above}/${name}`, node]);
      else if (kind === "file" && (isMoved || isWritten(call, node)))
        found.push({ path: fromStart(call, `${above}/${name}`), node });
    }
  return found.sort((a, b) => (a.path < b.path ? -1 : 1));
}

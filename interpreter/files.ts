/** The files that a caller hands to a program, and those that the program leaves behind. */

import { countOf } from "../semantics/catalogue/descriptions.js";
import { type Diagnostic, Incomplete } from "../semantics/diagnostics.js";
import type { Cells } from "../semantics/dynamic/machine/configuration.js";
import { asNumbers, extract, lengthOf } from "../semantics/library/files/content.js";
import { writtenFiles } from "../semantics/library/files/outside.js";
import { finalContent } from "../semantics/library/files/regular.js";
import type { ByteString, Call, Cell, GivenEntry, GivenFiles, Surroundings } from "../semantics/library/interface.js";
import { partsOf } from "../semantics/path-parts.js";
import { directoryOf } from "../semantics/syntax/preprocessor/files.js";
import { decodeOutput, toByteString, toBytes } from "./byte-strings.js";
import { type ExecutionOptions, type FolderEntry, type RunOptions, UsageError } from "./options.js";

const MOST_ENTRIES = 500_000;
const MOST_NAMED = 4;

const textOf = (bytes: ByteString): string => decodeOutput(bytes).text;

/** Breadth first and by name, so that the numbers of the files do not depend on the host's order. */
function entriesUnder(top: string, { readFolder, readFile }: ExecutionOptions): GivenEntry[] {
  const entries: GivenEntry[] = [];
  const read = (path: string) => (): ByteString => {
    const content = readFile?.(path) ?? null;
    if (content === null) throw new Incomplete(`the file \`${path}\` cannot be read, or is too large`);
    return toByteString(content);
  };
  const folders = [top];
  for (const folder of folders) {
    entries.push({ kind: "folder", path: toByteString(folder) });
    for (const entry of [...(readFolder?.(folder) ?? [])].sort((a, b) => (a.name < b.name ? -1 : 1))) {
      if (/^\.{0,2}$|\//.test(entry.name)) throw new UsageError(`\`${entry.name}\` cannot be a name in a folder`);
      const text = folder === "." ? entry.name : `${folder.replace(/\/+$/, "")}/${entry.name}`;
      const path = toByteString(text);
      if (entry.kind === "link") entries.push({ kind: "link", path, target: toByteString(entry.target) });
      else if (entry.kind === "file") entries.push({ kind: "file", path, read: read(text) });
      else folders.push(text);
    }
    if (entries.length + folders.length > MOST_ENTRIES)
      throw new Incomplete(`\`${top}\` holds more than ${MOST_ENTRIES} names`, undefined, "give --file a part of it");
  }
  return entries;
}

/** It goes down through listings, so it follows no link and cannot leave the current folder. */
function lookOnHost({ readFolder, currentFolder }: ExecutionOptions): GivenFiles["onHost"] {
  const listings = new Map<string, readonly FolderEntry[]>();
  return (sought) => {
    const path = textOf(sought);
    const parts = partsOf(path);
    const isAbsolute = path.startsWith("/");
    if (isAbsolute && !(currentFolder && partsOf(currentFolder).every((name) => name === parts.shift()))) return null;
    const exists = (name: string, depth: number): boolean => {
      const folder = parts.slice(0, depth).join("/") || ".";
      if (!listings.has(folder)) listings.set(folder, readFolder?.(folder) ?? []);
      const kind = listings.get(folder)?.find((entry) => entry.name === name)?.kind;
      return depth < parts.length - 1 ? kind === "folder" : kind !== undefined;
    };
    return parts.length > 0 && parts.every(exists) ? (isAbsolute ? path : parts.join("/")) : null;
  };
}

export function givenFiles(options: ExecutionOptions): GivenFiles {
  const { files = {}, folders = [], readFolder, currentFolder } = options;
  const missing = folders.find((folder) => !readFolder?.(folder));
  if (missing !== undefined) throw new UsageError(`cannot read the folder \`${missing}\``);
  return {
    entries: () => [
      ...folders.flatMap((folder) => entriesUnder(folder, options)),
      ...Object.entries(files).map(
        ([path, content]): GivenEntry => ({
          kind: "file",
          path: toByteString(path),
          read: () => toByteString(content),
        }),
      ),
    ],
    current: folders.length > 0 && currentFolder ? toByteString(currentFolder) : undefined,
    onHost: lookOnHost(options),
    sourceFolder: toByteString(directoryOf(options.sources[0].name)),
  };
}

/** What a witness must be replayed with. Contents are left out, since a folder holds much that the program never opens. */
export function identityOfFolders({ folders = [] }: ExecutionOptions): string[] {
  return [...new Set(folders.map((folder) => `--file ${partsOf(folder).join("/")}`))].sort();
}

/** Collects the names of the files that executions leave behind. */
export class DiscardedFiles {
  private readonly paths = new Set<ByteString>();
  private last: Cells | null = null;

  constructor(private readonly surroundings: Surroundings) {}

  add(cells: Cells): void {
    if (cells.isEmpty() || cells === this.last) return;
    this.last = cells;
    const get = <Content>({ name, initial }: Cell<Content>): Content => cells.get(name, initial) as Content;
    for (const { path } of writtenFiles({ get, surroundings: this.surroundings })) this.paths.add(path);
  }

  get warnings(): Diagnostic[] {
    const names = [...this.paths].sort().map((path) => `\`${textOf(path)}\``);
    if (names.length === 0) return [];
    const more = names.length > MOST_NAMED ? ` and ${countOf(names.length - MOST_NAMED, "more file")}` : "";
    const message =
      `what the program wrote to ${names.slice(0, MOST_NAMED).join(", ")}${more} is discarded; ` +
      "`cexplore run --save-files DIR` keeps it";
    return [{ severity: "warning", kind: "files-discarded", message }];
  }
}

/** `call` is that of a machine which has ended. */
export function handOverFiles(call: Call, onFile: NonNullable<RunOptions["onFile"]>): void {
  for (const { path, node } of writtenFiles(call)) {
    const content = finalContent(call, node);
    onFile(textOf(path), toBytes(asNumbers(call, extract(content, 0, lengthOf(content)))));
  }
}

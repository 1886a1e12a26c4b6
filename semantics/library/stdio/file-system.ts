/**
 * The files of one execution (7.21.3). A file is a number, which names and open streams refer to. The files that the
 * user handed over have the first numbers, and cost nothing in the configuration until they change.
 */
import { Map as ImmutableMap } from "immutable";
import { Incomplete } from "../../diagnostics.js";
import type { ByteString, Call, Cell, Surroundings } from "../interface.js";
import { cellFamily } from "./cells.js";
import { type Content, contentOf, type Data, lengthOf, written } from "./file-content.js";

const MAX_FILE_SIZE = 2 ** 28;

/** The bytes from `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

export interface File {
  readonly content: Content;
  /** 7.21.2p5: what wide output has left indeterminate, in ascending order. */
  readonly spoiled: readonly Range[];
}

type Directory = ImmutableMap<ByteString, number>;

interface Seed {
  readonly directory: Directory;
  readonly texts: readonly ByteString[];
  readonly files: File[];
  readonly folders: ReadonlySet<ByteString>;
}

/** In these cells, null stands for the state at start-up. */
const DIRECTORY: Cell<Directory | null> = { name: "directory", initial: null };
const FILE = cellFamily<File | null>("file", () => null);
const TOLD = cellFamily<ImmutableMap<string, true> | null>("positions told in file", () => null);

const seeds = new WeakMap<Surroundings["files"], Seed>();

function seedOf({ surroundings: { files } }: Call): Seed {
  let seed = seeds.get(files);
  if (!seed) {
    const paths = [...files.keys()].map(normalized);
    const folders = new Set(["", "/", "/tmp"]);
    for (const path of paths) {
      for (let folder = folderOf(path); !folders.has(folder); folder = folderOf(folder)) folders.add(folder);
    }
    const directory = ImmutableMap(paths.map((path, file) => [path, file] as const));
    seed = { directory, texts: [...files.values()], files: [], folders };
    seeds.set(files, seed);
  }
  return seed;
}

/** The one spelling of a path: without `.`, repeated slashes, or a `..` that follows a folder. */
export function normalized(name: ByteString): ByteString {
  const parts: ByteString[] = [];
  for (const part of name.split("/")) {
    if (part === ".." && parts.length > 0 && parts.at(-1) !== "..") parts.pop();
    else if (part !== "" && part !== ".") parts.push(part);
  }
  return (name.startsWith("/") ? "/" : "") + parts.join("/");
}

function folderOf(path: ByteString): ByteString {
  const slash = path.lastIndexOf("/");
  return slash < 0 ? "" : path.slice(0, Math.max(slash, 1));
}

/** Why no file can have this name, or null if one can. */
export function obstacleTo(call: Call, name: ByteString): "ENOENT" | "EISDIR" | null {
  const { folders } = seedOf(call);
  const path = normalized(name);
  if (name === "" || !folders.has(folderOf(path))) return "ENOENT";
  return folders.has(path) || name.endsWith("/") ? "EISDIR" : null;
}

function directoryOf(call: Call): Directory {
  return call.get(DIRECTORY) ?? seedOf(call).directory;
}

export function fileNamed(call: Call, name: ByteString): number | undefined {
  return directoryOf(call).get(normalized(name));
}

export function link(call: Call, name: ByteString, file: number): void {
  call.set(DIRECTORY, directoryOf(call).set(normalized(name), file));
}

export function unlink(call: Call, name: ByteString): void {
  call.set(DIRECTORY, directoryOf(call).delete(normalized(name)));
}

/** An empty file with no name. It takes the lowest free number, so that a loop that makes files can close. */
export function createFile(call: Call, open: readonly number[]): number {
  const taken = new Set([...directoryOf(call).values(), ...open]);
  let file = seedOf(call).texts.length;
  while (taken.has(file)) file++;
  truncate(call, file);
  return file;
}

/** Drops what is known of a file that no stream is open on, unless it still has a name. */
export function discardIfNameless(call: Call, file: number): void {
  if (directoryOf(call).includes(file)) return;
  call.set(FILE(file), null);
  if (call.get(TOLD(file))) call.set(TOLD(file), null);
}

export function truncate(call: Call, file: number): void {
  call.set(FILE(file), { content: contentOf(""), spoiled: [] });
}

export function fileAt(call: Call, file: number): File {
  const changed = call.get(FILE(file));
  if (changed) return changed;
  const { files, texts } = seedOf(call);
  files[file] ??= { content: contentOf(texts[file]), spoiled: [] };
  return files[file];
}

export function writeFile(call: Call, file: number, position: number, data: Data, wide: boolean): void {
  const end = position + data.length;
  if (end > MAX_FILE_SIZE) throw new Incomplete(`a file would pass the limit of ${MAX_FILE_SIZE / 2 ** 20} MiB`);
  const { content, spoiled } = fileAt(call, file);
  const length = lengthOf(content);
  const before = spoiled.map(({ start, end }) => ({ start, end: Math.min(end, position) }));
  const after = wide
    ? [{ start: end, end: length }]
    : spoiled.map((old) => ({ ...old, start: Math.max(old.start, end) }));
  call.set(FILE(file), {
    content: written(content, position, data),
    spoiled: [...before, ...after].filter((range) => range.start < range.end),
  });
}

export type Teller = "ftell" | "fgetpos";

/** 7.21.9.2p4, 7.21.9.3p2: the program may later return to a position that it has been told. */
export function recordTold(call: Call, file: number, teller: Teller, position: number): void {
  if (wasTold(call, file, teller, position)) return;
  call.set(TOLD(file), (call.get(TOLD(file)) ?? ImmutableMap<string, true>()).set(`${teller} ${position}`, true));
}

export function wasTold(call: Call, file: number, teller: Teller, position: number): boolean {
  return call.get(TOLD(file))?.has(`${teller} ${position}`) ?? false;
}

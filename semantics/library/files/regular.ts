/** What a regular file holds. */
import { Map as ImmutableMap } from "immutable";
import type { Pointer } from "../../../memory-model/pointer.js";
import { Incomplete, unsupported } from "../../diagnostics.js";
import { HAS_THREADS } from "../concurrent/conventions.js";
import type { Call, Cell } from "../interface.js";
import { systemFamily } from "./cells.js";
import {
  type Content,
  contentOf,
  type Data,
  extract,
  lengthOf,
  loadData,
  slice,
  storeData,
  written,
} from "./content.js";
import { type Reader, startOf, touch } from "./nodes.js";

const MAX_FILE_SIZE = 2 ** 28;

/** The bytes from `start` up to `end`. */
export interface Range {
  readonly start: number;
  readonly end: number;
}

/** A block from `mmap` with `MAP_SHARED`, which shows the file from `offset` on. */
export interface Window {
  readonly start: Pointer;
  readonly offset: number;
}

export interface File {
  readonly content: Content;
  /** 7.21.2p5: what wide output has left indeterminate, in ascending order. */
  readonly spoiled: readonly Range[];
  /** Several that are read-only, or one that is not: then its bytes stand in for those of `content`. */
  readonly windows: readonly Window[];
  readonly isWritten: boolean;
}

/** Null stands for an empty file, or for one that the user handed over, as it was then. */
const FILE = systemFamily<File | null>("file", () => null);
const TOLD = systemFamily<ImmutableMap<string, true> | null>("positions told in file", () => null);

export const cellsOfFile = (node: number): Cell<unknown>[] => [FILE(node), TOLD(node)];

const originals = new WeakMap<object, File[]>();

function storedFile(call: Call, node: number): File {
  const changed = call.get(FILE(node));
  if (changed) return changed;
  const start = startOf(call);
  const files = originals.get(start) ?? [];
  if (!files[node]) {
    files[node] = {
      content: contentOf(start.given.get(node)?.() ?? ""),
      spoiled: [],
      windows: [],
      isWritten: !start.given.has(node),
    };
    originals.set(start, files);
  }
  return files[node];
}

/** Whether the program has made the file, or written to it. */
export const isWritten = (call: Reader, node: number): boolean =>
  !startOf(call).given.has(node) || call.get(FILE(node))?.isWritten === true;

export const sizeOfFile = (call: Call, node: number): number => lengthOf(storedFile(call, node).content);

function withStoresTo(call: Call, file: File, { start, offset }: Window): File {
  if (start.block.origin.readOnly) return file;
  const shown = Math.min(start.block.size, lengthOf(file.content) - offset);
  return shown > 0 ? { ...file, content: written(file.content, offset, loadData(call, start, shown)) } : file;
}

/** With all that has been stored through a mapping. */
export function finalContent(call: Call, node: number): Content {
  const file = storedFile(call, node);
  return file.windows.reduce((so, window) => withStoresTo(call, so, window), file).content;
}

export function fileAt(call: Call, node: number): File {
  const file = storedFile(call, node);
  if (file.windows.length === 0 || file.windows[0].start.block.origin.readOnly) return file;
  // To read the whole window would race with stores to parts that the call has no use for.
  if (call.get(HAS_THREADS)) throw unsupported("using a file that is mapped for writing, in a program with threads");
  return withStoresTo(call, file, file.windows[0]);
}

function requireRoom(size: number): void {
  if (size > MAX_FILE_SIZE) throw new Incomplete(`a file would pass the limit of ${MAX_FILE_SIZE / 2 ** 20} MiB`);
}

export function resize(call: Call, node: number, size: number): void {
  requireRoom(size);
  const { content, spoiled, windows } = fileAt(call, node);
  const length = lengthOf(content);
  if (windows.length > 0 && size !== length) throw unsupported("changing the size of a file that is mapped");
  call.set(FILE(node), {
    content: size < length ? contentOf(extract(content, 0, size)) : written(content, size, ""),
    spoiled: spoiled.map(({ start, end }) => ({ start, end: Math.min(end, size) })).filter(isNotEmpty),
    windows,
    isWritten: true,
  });
  touch(call, node, "modified");
}

const isNotEmpty = ({ start, end }: Range): boolean => start < end;

export function writeFile(call: Call, node: number, position: number, data: Data, wide: boolean): void {
  const end = position + data.length;
  requireRoom(end);
  const { content, spoiled, windows } = fileAt(call, node);
  const length = lengthOf(content);
  if (windows.length > 0 && end > length) throw unsupported("changing the size of a file that is mapped");
  for (const window of windows) showIn(call, window, position, data);
  call.set(FILE(node), {
    content: written(content, position, data),
    spoiled:
      wide || spoiled.length > 0 ? spoiledAfter(spoiled, { start: position, end }, wide ? length : null) : spoiled,
    windows,
    isWritten: true,
  });
  touch(call, node, "modified");
}

/** A write mends what it covers. Wide output spoils all that follows it, up to `spoilsTo`. */
function spoiledAfter(spoiled: readonly Range[], write: Range, spoilsTo: number | null): Range[] {
  const before = spoiled.map(({ start, end }) => ({ start, end: Math.min(end, write.start) }));
  const after =
    spoilsTo === null
      ? spoiled.map(({ start, end }) => ({ start: Math.max(start, write.end), end }))
      : [{ start: write.end, end: spoilsTo }];
  return [...before, ...after].filter(isNotEmpty);
}

function showIn(call: Call, { start, offset }: Window, position: number, data: Data): void {
  const from = Math.max(position, offset);
  const to = Math.min(position + data.length, offset + start.block.size);
  if (from >= to) return;
  if (start.block.origin.readOnly) throw unsupported("writing to a part of a file that is mapped for reading only");
  storeData(call, start.plus(from - offset), slice(data, from - position, to - position));
}

export function addWindow(call: Call, node: number, window: Window): void {
  const file = storedFile(call, node);
  const windows = [...file.windows, window];
  if (windows.length > 1 && windows.some(({ start }) => !start.block.origin.readOnly))
    throw unsupported("two shared mappings of one file, unless both are read-only");
  startOf(call).mayHaveChanged = true;
  call.set(FILE(node), { ...file, windows, isWritten: file.isWritten || !window.start.block.origin.readOnly });
}

/** What was stored through the window stays in the file. */
export function removeWindow(call: Call, node: number, start: Pointer): void {
  const file = storedFile(call, node);
  const window = file.windows.find((each) => each.start.block === start.block) as Window;
  call.set(FILE(node), {
    ...withStoresTo(call, file, window),
    windows: file.windows.filter((each) => each !== window),
  });
  if (!start.block.origin.readOnly) touch(call, node, "modified");
}

export type Teller = "ftell" | "fgetpos";

/** 7.21.9.2p4, 7.21.9.3p2: the program may later return to a position that it has been told. */
export function recordTold(call: Call, node: number, teller: Teller, position: number): void {
  if (wasTold(call, node, teller, position)) return;
  call.set(TOLD(node), (call.get(TOLD(node)) ?? ImmutableMap<string, true>()).set(`${teller} ${position}`, true));
}

export function wasTold(call: Call, node: number, teller: Teller, position: number): boolean {
  return call.get(TOLD(node))?.has(`${teller} ${position}`) ?? false;
}

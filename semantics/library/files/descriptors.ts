/** Descriptors, and the open files that they refer to. Streams are built on these. */
import { unsupported } from "../../diagnostics.js";
import type { ByteString, Call, Cell } from "../interface.js";
import { Refusal } from "../refusal.js";
import { cellFamily, systemFamily } from "./cells.js";
import { createNode, type NodeKind, nodeAt, STANDARD_KINDS } from "./nodes.js";
import { seeking } from "./outside.js";
import {
  count,
  createAt,
  existing,
  type Lookup,
  locate,
  PERMISSIONS,
  requireFolder,
  requirePermission,
} from "./paths.js";
import { closeEnd } from "./pipes.js";
import { resize } from "./regular.js";

/** Linux's usual limit. */
export const OPEN_MAX = 1024;
/** As a descriptor of a folder, it stands for the current one. */
export const AT_FDCWD = -100;

export interface Access {
  readonly readable: boolean;
  readonly writable: boolean;
  readonly appending: boolean;
  readonly nonblocking: boolean;
}

/** POSIX's "open file description", which duplicates of a descriptor share. */
export interface OpenFile {
  readonly index: number;
  readonly node: number;
  readonly kind: NodeKind;
  readonly access: Access;
  readonly position: number;
}

export interface Descriptor {
  readonly open: number;
  readonly closeOnExec: boolean;
}

/** What `open` and `fopen` are asked for. */
export interface Request {
  readonly access: Access;
  /** The mode of the file if it has to be created; absent if it must exist. */
  readonly creates?: number;
  readonly exclusive?: boolean;
  readonly truncates?: boolean;
  readonly wantsFolder?: boolean;
  readonly closeOnExec?: boolean;
}

export function accessFor(readable: boolean, writable: boolean): Access {
  return { readable, writable, appending: false, nonblocking: false };
}

const isStandard = (index: number): boolean => index < STANDARD_KINDS.length;

const OPEN_FILE = systemFamily<OpenFile | null>("open file", (index) =>
  isStandard(index)
    ? { index, node: index, kind: STANDARD_KINDS[index], access: accessFor(index === 0, index !== 0), position: 0 }
    : null,
);
/** How many more than one descriptor refer to each open file. */
const DUPLICATES = systemFamily<number>("duplicates of open file", () => 0);
const DESCRIPTOR = cellFamily<Descriptor | null>("descriptor", (open) =>
  isStandard(open) ? { open, closeOnExec: false } : null,
);

function firstFree(call: Call, family: (index: number) => Cell<unknown>, least: number): number {
  let index = least;
  while (call.get(family(index))) index++;
  return index;
}

export function descriptorAt(call: Call, descriptor: number): Descriptor | null {
  return descriptor >= 0 && descriptor < OPEN_MAX ? call.get(DESCRIPTOR(descriptor)) : null;
}

export const openFileAt = (call: Call, index: number): OpenFile => call.get(OPEN_FILE(index)) as OpenFile;

export function openFileIfAny(call: Call, descriptor: number): OpenFile | null {
  const entry = descriptorAt(call, descriptor);
  return entry && openFileAt(call, entry.open);
}

/** What a descriptor refers to, which must be open in the way that the caller `needs`. */
export function openFileOf(call: Call, descriptor: number, needs?: "readable" | "writable"): OpenFile {
  const open = openFileIfAny(call, descriptor);
  if (!open || (needs && !open.access[needs])) throw new Refusal("EBADF");
  return open;
}

/** Devices take any seek, and stay at 0. */
export function isSeekable({ kind }: OpenFile): boolean {
  return kind === "file" || kind === "folder" || kind === "null" || kind === "zero";
}

export function moveTo(call: Call, open: OpenFile, position: number): void {
  const { index, node, kind, access } = open;
  if (position !== open.position && (kind === "file" || kind === "folder"))
    call.set(OPEN_FILE(index), { index, node, kind, access, position });
}

export function setAccess(call: Call, open: OpenFile, changes: Partial<Access>): void {
  call.set(OPEN_FILE(open.index), { ...open, access: { ...open.access, ...changes } });
}

export function freeDescriptor(call: Call, least = 0): number {
  const descriptor = firstFree(call, DESCRIPTOR, least);
  if (descriptor >= OPEN_MAX) throw new Refusal("EMFILE");
  return descriptor;
}

export function setDescriptor(call: Call, descriptor: number, entry: Descriptor): number {
  const cell = DESCRIPTOR(descriptor);
  call.set(cell, entry.open === cell.initial?.open && !entry.closeOnExec ? cell.initial : entry);
  return descriptor;
}

/** A new open file, which has one user: a descriptor or a stream on memory. */
export function openNode(call: Call, node: number, access: Access): number {
  const index = firstFree(call, OPEN_FILE, 0);
  count(call, node, "uses", 1);
  call.set(OPEN_FILE(index), { index, node, kind: nodeAt(call, node).kind, access, position: 0 });
  return index;
}

export function releaseOpenFile(call: Call, index: number): void {
  const duplicates = call.get(DUPLICATES(index));
  if (duplicates > 0) {
    call.set(DUPLICATES(index), duplicates - 1);
    return;
  }
  const { node, kind, access } = openFileAt(call, index);
  call.set(OPEN_FILE(index), null);
  if (kind === "pipe") closeEnd(call, node, access.readable);
  count(call, node, "uses", -1);
}

export function close(call: Call, descriptor: number): 0 {
  releaseOpenFile(call, openFileOf(call, descriptor).index);
  call.set(DESCRIPTOR(descriptor), null);
  return 0;
}

export function openDescriptors(call: Call): number[] {
  return Array.from({ length: OPEN_MAX }, (_, descriptor) => descriptor).filter((each) => descriptorAt(call, each));
}

/** One more descriptor is to refer to an open file. */
export function share(call: Call, { index }: OpenFile): void {
  call.set(DUPLICATES(index), call.get(DUPLICATES(index)) + 1);
}

/** Makes `to`, which is another descriptor, refer to what `from` does. */
export function duplicate(call: Call, from: number, to: number, closeOnExec: boolean): number {
  const open = openFileOf(call, from);
  if (to < 0 || to >= OPEN_MAX) throw new Refusal("EBADF");
  share(call, open);
  if (descriptorAt(call, to)) close(call, to);
  return setDescriptor(call, to, { open: open.index, closeOnExec });
}

/** Where a path starts that one of the `at` functions is given. */
export function relativeTo(call: Call, descriptor: number, path: ByteString): Lookup {
  return descriptor === AT_FDCWD || path === "" || path.startsWith("/")
    ? {}
    : { from: openFileOf(call, descriptor).node };
}

/** The node that a path leads to, when that is an alias such as `/dev/stdout`. */
export function behindAlias(call: Call, node: number): number {
  const { kind, target } = nodeAt(call, node);
  if (kind !== "alias") return node;
  const open = openFileIfAny(call, target as number);
  if (!open) throw new Refusal("ENOENT");
  return open.node;
}

function describedBy(call: Call, descriptor: number, node: number, request: Request): number {
  return setDescriptor(call, descriptor, {
    open: openNode(call, node, request.access),
    closeOnExec: request.closeOnExec ?? false,
  });
}

/** A descriptor of a node that exists. */
export function openExisting(call: Call, node: number, request: Request): number {
  const descriptor = freeDescriptor(call);
  const { kind } = nodeAt(call, node);
  const writes = request.access.writable || request.truncates;
  if (request.wantsFolder) requireFolder(call, node);
  if (kind === "link") throw new Refusal("ELOOP");
  if (kind === "pipe") throw unsupported("opening a pipe again");
  if (kind === "folder" && (writes || request.creates !== undefined)) throw new Refusal("EISDIR");
  requirePermission(call, node, (request.access.readable ? PERMISSIONS.R_OK : 0) | (writes ? PERMISSIONS.W_OK : 0));
  if (kind === "file" && request.truncates) resize(call, node, 0);
  return describedBy(call, descriptor, node, request);
}

export function openPath(call: Call, path: ByteString, request: Request, lookup: Lookup = {}): number {
  const descriptor = freeDescriptor(call);
  const { creates } = request;
  const mustBeNew = creates !== undefined && request.exclusive;
  const needed = creates === undefined ? path : path.replace(/[^/]*$/, "");
  const place = seeking(call, needed, lookup, () => {
    const found = locate(call, path, mustBeNew ? { ...lookup, follows: false } : lookup);
    if (creates === undefined) existing(call, found);
    return found;
  });
  if (creates !== undefined && place.wantsFolder) throw new Refusal("EISDIR");
  if (creates !== undefined && (mustBeNew || place.node === undefined))
    return describedBy(call, descriptor, createAt(call, place, "file", creates), request);
  return openExisting(call, behindAlias(call, existing(call, place)), request);
}

/** A descriptor of a new file that has no name. */
export function openNameless(call: Call, request: Request): number {
  return describedBy(call, freeDescriptor(call), createNode(call, "file", 0o600), request);
}

/** The descriptors of the two ends of a new pipe, that for reading first. */
export function openPipe(call: Call, nonblocking: boolean, closeOnExec: boolean): number[] {
  const reading = freeDescriptor(call);
  const ends = [reading, freeDescriptor(call, reading + 1)];
  const node = createNode(call, "pipe", 0o600);
  return ends.map((end) =>
    describedBy(call, end, node, {
      access: { ...accessFor(end === reading, end !== reading), nonblocking },
      closeOnExec,
    }),
  );
}

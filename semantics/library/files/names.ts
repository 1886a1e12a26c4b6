/** The functions that make, change and remove names. Each `at` form is the general one. */
import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { Integer } from "../../../memory-model/values.js";
import { requireNonNull } from "../arguments.js";
import { NARROW } from "../characters.js";
import type { ByteString, Call, Meaning } from "../interface.js";
import { Refusal } from "../refusal.js";
import { warnIfOverstated } from "../stdio/text.js";
import { allocateOrFail } from "../stdlib/allocation.js";
import { AT_FDCWD, behindAlias, relativeTo } from "./descriptors.js";
import { folderAt, nodeAt, ROOT, setFolder } from "./nodes.js";
import { seeking } from "./outside.js";
import {
  createAt,
  currentFolder,
  existing,
  isFolder,
  locate,
  nodeNamed,
  PATH_MAX,
  type Place,
  pathOf,
  requireChangeable,
  requireFolder,
  requireVacant,
  setName,
} from "./paths.js";

export const AT_FLAGS = {
  AT_SYMLINK_NOFOLLOW: 0x100,
  AT_REMOVEDIR: 0x200,
  AT_EACCESS: 0x200,
  AT_SYMLINK_FOLLOW: 0x400,
};

/** The form of an `at` function that starts from the current folder, and has `rest` for its last arguments. */
export function fromCurrentFolder(meaning: Meaning, ...rest: number[]): Meaning {
  return (call: Call, ...values: never[]) => meaning(call, ...([AT_FDCWD, ...values, ...rest] as never[]));
}

export function requireOnly(flags: number, known: number): void {
  if (flags & ~known) throw new Refusal("EINVAL");
}

/** The place that a path names, which may hold a symbolic link. */
function placeOf(call: Call, folder: number, string: Pointer): Place {
  const path = NARROW.read(call, string);
  return locate(call, path, { ...relativeTo(call, folder, path), follows: false });
}

export function nodeOf(call: Call, folder: number, string: Pointer, follows = true): number {
  const path = NARROW.read(call, string);
  const lookup = { ...relativeTo(call, folder, path), follows };
  const node = seeking(call, path, lookup, () => nodeNamed(call, path, lookup));
  return follows ? behindAlias(call, node) : node;
}

const isDots = ({ name }: Place): boolean => name === "." || name === "..";

function requireEmpty(call: Call, folder: number): void {
  if (folderAt(call, folder).entries.size > 0) throw new Refusal("ENOTEMPTY");
}

function removeAt(call: Call, place: Place, folder: boolean): 0 {
  const node = existing(call, place);
  if (folder && isDots(place))
    throw new Refusal(place.name === ".." ? "ENOTEMPTY" : node === ROOT ? "EBUSY" : "EINVAL");
  requireChangeable(call, place);
  if (folder) {
    requireFolder(call, node);
    requireEmpty(call, node);
  } else if (isFolder(call, node)) throw new Refusal("EISDIR");
  setName(call, place, null);
  return 0;
}

export function unlinkat(call: Call, folder: number, path: Pointer, flags: number): 0 {
  requireOnly(flags, AT_FLAGS.AT_REMOVEDIR);
  return removeAt(call, placeOf(call, folder, path), flags !== 0);
}

/** 7.21.4.1. As POSIX has it, an empty folder can be removed too. */
export function remove(call: Call, path: Pointer): 0 {
  const place = placeOf(call, AT_FDCWD, path);
  return removeAt(call, place, isFolder(call, existing(call, place)));
}

function isWithin(call: Call, inner: number, outer: number): boolean {
  let folder = inner;
  while (folder !== outer && folder !== ROOT) folder = folderAt(call, folder).parent;
  return folder === outer;
}

/** 7.21.4.2. */
export function renameat(call: Call, oldFolder: number, oldPath: Pointer, newFolder: number, newPath: Pointer): 0 {
  NARROW.read(call, newPath);
  const [from, to] = [placeOf(call, oldFolder, oldPath), placeOf(call, newFolder, newPath)];
  if (isDots(from) || isDots(to)) throw new Refusal("EBUSY");
  const node = existing(call, { ...from, wantsFolder: from.wantsFolder || to.wantsFolder });
  if (node === to.node) return 0;
  requireChangeable(call, from);
  requireChangeable(call, to);
  if (isFolder(call, node)) {
    if (isWithin(call, to.folder, node)) throw new Refusal("EINVAL");
    if (to.node !== undefined) {
      requireFolder(call, to.node);
      requireEmpty(call, to.node);
    }
    setFolder(call, node, { ...folderAt(call, node), parent: to.folder });
  } else if (to.node !== undefined && isFolder(call, to.node)) throw new Refusal("EISDIR");
  setName(call, to, node);
  setName(call, from, null);
  return 0;
}

export function mkdirat(call: Call, folder: number, path: Pointer, mode: number): 0 {
  createAt(call, placeOf(call, folder, path), "folder", mode & 0o1777);
  return 0;
}

export function linkat(
  call: Call,
  oldFolder: number,
  oldPath: Pointer,
  newFolder: number,
  newPath: Pointer,
  flags: number,
): 0 {
  NARROW.read(call, newPath);
  requireOnly(flags, AT_FLAGS.AT_SYMLINK_FOLLOW);
  const node = nodeOf(call, oldFolder, oldPath, flags !== 0);
  const place = placeOf(call, newFolder, newPath);
  requireVacant(call, place, false);
  if (isFolder(call, node)) throw new Refusal("EPERM");
  setName(call, place, node);
  return 0;
}

export function symlinkat(call: Call, target: Pointer, folder: number, path: Pointer): 0 {
  const text = NARROW.read(call, target);
  const place = placeOf(call, folder, path);
  if (text === "") throw new Refusal("ENOENT");
  createAt(call, place, "link", 0o777, text);
  return 0;
}

export function readlinkat(call: Call, folder: number, path: Pointer, buffer: Pointer, size: Integer): number {
  requireNonNull(call, buffer, "buffer");
  const { kind, target } = nodeAt(call, nodeOf(call, folder, path, false));
  if (kind !== "link" || size === 0) throw new Refusal("EINVAL");
  const text = (target as ByteString).slice(0, Number(size));
  call.writeString(buffer, text);
  warnIfOverstated(call, buffer, Number(size));
  return text.length;
}

/** Stores a path in `given`, or if that is null in a new block of `size` bytes. */
function storePath(call: Call, given: Pointer, size: number, path: ByteString): Pointer {
  const buffer = given.isNull ? allocateOrFail(call, size) : given;
  if (buffer.isNull) return NULL;
  call.writeString(buffer, `${path}\0`);
  return buffer;
}

export function getcwd(call: Call, buffer: Pointer, size: Integer): Pointer {
  if (size === 0 && !buffer.isNull) throw new Refusal("EINVAL");
  const path = pathOf(call, currentFolder(call));
  if (size !== 0 && size <= path.length) throw new Refusal("ERANGE");
  if (!buffer.isNull) warnIfOverstated(call, buffer, Number(size));
  return storePath(call, buffer, Number(size) || path.length + 1, path);
}

export function realpath(call: Call, string: Pointer, buffer: Pointer): Pointer {
  if (string.isNull) throw new Refusal("EINVAL");
  const place = locate(call, NARROW.read(call, string));
  const node = existing(call, place);
  const path = isFolder(call, node)
    ? pathOf(call, node)
    : `${pathOf(call, place.folder).replace(/\/$/, "")}/${place.name}`;
  if (!buffer.isNull) warnIfOverstated(call, buffer, PATH_MAX);
  return storePath(call, buffer, path.length + 1, path);
}

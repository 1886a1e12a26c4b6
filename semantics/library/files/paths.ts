/** Names: how a path is resolved, and how a node gains and loses a name. The program's user owns every node. */
import { Map as ImmutableMap } from "immutable";
import type { ByteString, Call, Cell } from "../interface.js";
import { Refusal } from "../refusal.js";
import {
  changeNode,
  createNode,
  folderAt,
  forgetNode,
  type NodeKind,
  nodeAt,
  type Reader,
  ROOT,
  setFolder,
  startOf,
  touch,
} from "./nodes.js";
import { PIPE } from "./pipes.js";
import { cellsOfFile } from "./regular.js";

export const PATH_MAX = 4096;
export const NAME_MAX = 255;
const MOST_LINKS_FOLLOWED = 40;

/** What the owner's permission bits grant. These are also the modes of `access`. */
export const PERMISSIONS = { R_OK: 4, W_OK: 2, X_OK: 1 };
const { W_OK, X_OK } = PERMISSIONS;

/** Null while it is the one at the start. */
const CURRENT: Cell<number | null> = { name: "current folder", initial: null };
export const UMASK: Cell<number> = { name: "umask", initial: 0o022 };

/** The last part of a path, the folder in which it is looked up, and what it names there. */
export interface Place {
  readonly folder: number;
  readonly name: ByteString;
  readonly node: number | undefined;
  /** The path ends in a slash. */
  readonly wantsFolder: boolean;
}

export interface Lookup {
  /** Where a relative path starts; the current folder unless given. */
  readonly from?: number;
  /** Whether a symbolic link at the end is followed; it is unless this says otherwise. */
  readonly follows?: boolean;
}

export const currentFolder = (call: Call): number => call.get(CURRENT) ?? startOf(call).current;
export const isFolder = (call: Call, node: number): boolean => nodeAt(call, node).kind === "folder";

export function requirePermission(call: Call, node: number, wanted: number): void {
  if (((nodeAt(call, node).mode >> 6) & wanted) !== wanted) throw new Refusal("EACCES");
}

export function requireFolder(call: Call, node: number): void {
  if (!isFolder(call, node)) throw new Refusal("ENOTDIR");
}

function entryOf(call: Call, folder: number, name: ByteString): number | undefined {
  requireFolder(call, folder);
  requirePermission(call, folder, X_OK);
  if (name.length > NAME_MAX) throw new Refusal("ENAMETOOLONG");
  if (name === ".") return folder;
  const { parent, entries } = folderAt(call, folder);
  if (name !== "..") return entries.get(name);
  return nodeAt(call, folder).links > 0 ? parent : undefined;
}

export function locate(call: Call, path: ByteString, { from, follows = true }: Lookup = {}): Place {
  if (path.length >= PATH_MAX) throw new Refusal("ENAMETOOLONG");
  if (path === "") throw new Refusal("ENOENT");
  let folder = from ?? currentFolder(call);
  let wantsFolder = false;
  const parts: ByteString[] = [];
  const begin = (text: ByteString): void => {
    if (text.startsWith("/")) folder = ROOT;
    if (parts.length === 0) wantsFolder ||= text.endsWith("/");
    parts.unshift(...text.split("/").filter((part) => part !== ""));
  };
  begin(path);
  for (let followed = 0; ; ) {
    const name = parts.shift() ?? ".";
    const node = entryOf(call, folder, name);
    const found = node === undefined ? undefined : nodeAt(call, node);
    if (found?.kind === "link" && (parts.length > 0 || follows)) {
      if (++followed > MOST_LINKS_FOLLOWED) throw new Refusal("ELOOP");
      begin(found.target as ByteString);
    } else if (parts.length === 0) return { folder, name, node, wantsFolder };
    else if (node === undefined) throw new Refusal("ENOENT");
    else folder = node;
  }
}

export function existing(call: Call, { node, wantsFolder }: Place): number {
  if (node === undefined) throw new Refusal("ENOENT");
  if (wantsFolder) requireFolder(call, node);
  return node;
}

export function nodeNamed(call: Call, path: ByteString, lookup: Lookup = {}): number {
  return existing(call, locate(call, path, path.endsWith("/") ? { from: lookup.from } : lookup));
}

/** The absolute path of a folder. */
export function pathOf(call: Reader, folder: number): ByteString {
  if (nodeAt(call, folder).links === 0) throw new Refusal("ENOENT");
  let path = "";
  for (let node = folder; node !== ROOT; node = folderAt(call, node).parent)
    path = `/${folderAt(call, folderAt(call, node).parent).entries.keyOf(node)}${path}`;
  return path || "/";
}

/** Counts a name or a use of a node more or less, and forgets the node when none is left. */
export function count(call: Call, node: number, which: "links" | "uses", difference: 1 | -1): void {
  const { links, uses } = changeNode(call, node, { [which]: nodeAt(call, node)[which] + difference });
  if (links + uses === 0) forgetNode(call, node, [...cellsOfFile(node), PIPE(node)]);
  else if (which === "links") touch(call, node);
}

export function changeFolder(call: Call, node: number): void {
  requireFolder(call, node);
  requirePermission(call, node, X_OK);
  count(call, node, "uses", 1);
  count(call, currentFolder(call), "uses", -1);
  call.set(CURRENT, node === startOf(call).current ? null : node);
}

/** Whether a name can be made or removed there. */
export function requireChangeable(call: Call, { folder }: Place): void {
  if (nodeAt(call, folder).links === 0) throw new Refusal("ENOENT");
  requirePermission(call, folder, W_OK);
}

export function requireVacant(call: Call, place: Place, forFolder: boolean): void {
  if (place.node !== undefined) throw new Refusal("EEXIST");
  if (place.wantsFolder && !forFolder) throw new Refusal("ENOENT");
  requireChangeable(call, place);
}

/** Makes the place name `node`, or nothing. */
export function setName(call: Call, { folder, name }: Place, node: number | null): void {
  const { parent, entries } = folderAt(call, folder);
  const old = entries.get(name);
  setFolder(call, folder, { parent, entries: node === null ? entries.delete(name) : entries.set(name, node) });
  touch(call, folder, "modified");
  if (node !== null) count(call, node, "links", 1);
  if (old !== undefined) count(call, old, "links", -1);
}

export function createAt(call: Call, place: Place, kind: NodeKind, mode: number, target?: ByteString): number {
  requireVacant(call, place, kind === "folder");
  const node = createNode(call, kind, kind === "link" ? mode : mode & ~call.get(UMASK), target);
  if (kind === "folder") setFolder(call, node, { parent: place.folder, entries: ImmutableMap() });
  setName(call, place, node);
  return node;
}

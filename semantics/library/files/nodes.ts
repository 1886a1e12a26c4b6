/**
 * The files of one execution (7.21.3), as POSIX has them: each is a numbered node, which folders name and open files
 * refer to. Those that exist at the start cost nothing in the configuration until they change.
 */
import { Map as ImmutableMap } from "immutable";
import { partsOf } from "../../path-parts.js";
import type { ByteString, Call, Cell, GivenFiles } from "../interface.js";
import { peekClock, startOfProgram } from "../time/clock.js";
import { systemFamily } from "./cells.js";

/** `input`, `output` and `error` are the pipes that lead outside. An `alias` stands for what a descriptor is open on. */
export type NodeKind = "file" | "folder" | "link" | "pipe" | "null" | "zero" | "input" | "output" | "error" | "alias";

export interface Node {
  readonly kind: NodeKind;
  /** The permission bits. */
  readonly mode: number;
  /** How many names it has, and how many open files, mappings and current folders refer to it. */
  readonly links: number;
  readonly uses: number;
  /** The path that a link holds, or the descriptor of an alias. */
  readonly target?: ByteString | number;
}

export interface Folder {
  readonly parent: number;
  readonly entries: ImmutableMap<ByteString, number>;
}

export type Instant = readonly [seconds: number, nanoseconds: number];

export interface Times {
  readonly accessed: Instant;
  readonly modified: Instant;
  readonly changed: Instant;
}

/** The nodes from 0 to 2 are what the standard descriptors start on. */
export const STANDARD_KINDS = ["input", "output", "error"] as const;
export const ROOT = STANDARD_KINDS.length;

interface Start {
  readonly nodes: Node[];
  readonly folders: Map<number, Folder>;
  /** The content of each file that the user handed over. */
  readonly given: Map<number, () => ByteString>;
  readonly current: number;
  /** Whether some execution has changed a folder or a file. Until then nobody need look for what was written. */
  mayHaveChanged: boolean;
}

const starts = new WeakMap<GivenFiles, Start>();

/** All that is needed to look at files without changing them. */
export type Reader = Pick<Call, "get" | "surroundings">;

function startWith(files: GivenFiles): Start {
  const entries = files.entries();
  const nodes: Node[] = STANDARD_KINDS.map((kind) => ({ kind, mode: 0o600, links: 1, uses: 1 }));
  const folders = new Map<number, Folder>([[ROOT, { parent: ROOT, entries: ImmutableMap() }]]);
  nodes.push({ kind: "folder", mode: 0o755, links: 1, uses: 0 });
  const add = (folder: number, name: ByteString, kind: NodeKind, mode: number, target?: Node["target"]): number => {
    const { parent, entries } = folders.get(folder) as Folder;
    const node = nodes.push({ kind, mode, links: 1, uses: 0, target }) - 1;
    folders.set(folder, { parent, entries: entries.set(name, node) });
    if (kind === "folder") folders.set(node, { parent: folder, entries: ImmutableMap() });
    return node;
  };
  const enter = (folder: number, name: ByteString): number => {
    const { parent, entries } = folders.get(folder) as Folder;
    const known = name === ".." ? parent : entries.get(name);
    return known !== undefined && folders.has(known) ? known : add(folder, name, "folder", 0o755);
  };
  add(ROOT, "tmp", "folder", 0o1777);
  const devices = enter(ROOT, "dev");
  for (const kind of ["null", "zero"] as const) add(devices, kind, kind, 0o666);
  for (const [descriptor, name] of ["stdin", "stdout", "stderr"].entries())
    add(devices, name, "alias", 0o777, descriptor);
  // The current folder is deep enough that no given path climbs to the root.
  const climbs = entries.reduce((most, { path }) => Math.max(most, partsOf(path).lastIndexOf("..") + 1), 0);
  const current = partsOf(files.current ?? `cexplore${"/current".repeat(climbs)}`).reduce(enter, ROOT);
  nodes[current] = { ...nodes[current], uses: 1 };
  const given: Start["given"] = new Map();
  for (const entry of entries) {
    const parts = partsOf(entry.path);
    const name = entry.kind === "folder" ? "" : (parts.pop() ?? "");
    const folder = parts.reduce(enter, entry.path.startsWith("/") ? ROOT : current);
    // A link must not cut off the current folder, or one that was given by a path through that link.
    const isFolder = folders.has(folders.get(folder)?.entries.get(name) ?? -1);
    if (entry.kind === "file") given.set(add(folder, name, "file", 0o644), entry.read);
    else if (entry.kind === "link" && !isFolder) add(folder, name, "link", 0o777, entry.target);
  }
  return { nodes, folders, given, current, mayHaveChanged: false };
}

export function startOf({ surroundings: { files } }: Reader): Start {
  let start = starts.get(files);
  if (!start) {
    start = startWith(files);
    starts.set(files, start);
  }
  return start;
}

export const mayHaveChanged = ({ surroundings }: Reader): boolean =>
  starts.get(surroundings.files)?.mayHaveChanged ?? false;

/** In these cells, null stands for the state at the start. */
const NODE = systemFamily<Node | null>("node", () => null);
const FOLDER = systemFamily<Folder | null>("folder", () => null);
const TIMES = systemFamily<Times | null>("times of file", () => null);

export const nodeAt = (call: Reader, node: number): Node => call.get(NODE(node)) ?? startOf(call).nodes[node];

export function folderAt(call: Reader, node: number): Folder {
  return call.get(FOLDER(node)) ?? (startOf(call).folders.get(node) as Folder);
}

export function setFolder(call: Call, node: number, folder: Folder): void {
  call.set(FOLDER(node), folder);
}

export function changeNode(call: Call, node: number, changes: Partial<Node>): Node {
  const changed = { ...nodeAt(call, node), ...changes };
  const original = startOf(call).nodes[node];
  const isOriginal = original && (["mode", "links", "uses"] as const).every((key) => original[key] === changed[key]);
  call.set(NODE(node), isOriginal ? null : changed);
  return changed;
}

/** A node with no name and no use. It takes the lowest free number, so that a loop that makes files can close. */
export function createNode(call: Call, kind: NodeKind, mode: number, target?: ByteString): number {
  let node = startOf(call).nodes.length;
  while (call.get(NODE(node))) node++;
  call.set(NODE(node), { kind, mode, links: 0, uses: 0, target });
  if (peekClock(call) > 0) touch(call, node, "accessed", "modified");
  return node;
}

/** Forgets a node that nothing refers to. `others` are the cells in which other modules keep its state. */
export function forgetNode(call: Call, node: number, others: readonly Cell<unknown>[]): void {
  for (const cell of [NODE(node), FOLDER(node), TIMES(node), ...others]) call.set(cell, cell.initial);
}

export function timesOf(call: Call, node: number): Times {
  const start = instantAfter(call, 0);
  return call.get(TIMES(node)) ?? { accessed: start, modified: start, changed: start };
}

export const presentInstant = (call: Call): Instant => instantAfter(call, peekClock(call));

function instantAfter(call: Call, elapsed: number): Instant {
  const microseconds = startOfProgram(call, true) + elapsed;
  return [Math.floor(microseconds / 1e6), (microseconds % 1e6) * 1000];
}

export function setTimes(call: Call, node: number, times: Partial<Times>): void {
  call.set(TIMES(node), { ...timesOf(call, node), ...times, changed: presentInstant(call) });
}

/** Sets the time of the last change, and those named, to the present. Until the clock has started they all are that. */
export function touch(call: Call, node: number, ...which: readonly ("accessed" | "modified")[]): void {
  startOf(call).mayHaveChanged = true;
  if (peekClock(call) > 0) setTimes(call, node, Object.fromEntries(which.map((name) => [name, presentInstant(call)])));
}

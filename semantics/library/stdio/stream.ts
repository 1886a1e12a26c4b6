/**
 * Streams (7.21.2, 7.21.3). A `FILE` object is a block that holds nothing: its identity selects a slot, and the state
 * of the stream is that slot's cell. Slots 0 to 2 are the standard streams.
 */

import type { Block } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { Target } from "../../../memory-model/target.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { StreamIdentity, StreamUse } from "../../catalogue/streams.js";
import { UnsupportedConstruct } from "../../diagnostics.js";
import { forReport, type Remark } from "../../remark.js";
import { isHeldBySelf } from "../concurrent/objects.js";
import { cellFamily } from "../files/cells.js";
import { moveTo, type OpenFile, openFileAt, openFileIfAny } from "../files/descriptors.js";
import type { ByteString, Call, Cell, LibraryObject } from "../interface.js";

export const EOF = -1;

/** That of glibc's. */
const fileSize = ({ pointer }: Target): number => (pointer.size === 8 ? 216 : 148);

export type Orientation = "byte" | "wide";

export interface Mode {
  readonly readable: boolean;
  readonly writable: boolean;
  readonly binary: boolean;
}

/** 7.21.5.6p2: an array that the program has lent to a stream. */
export interface Buffer {
  readonly array: Pointer;
  readonly size: number;
  readonly lentAt: Remark<Location>;
}

/** POSIX: the array that a stream from `fmemopen` is on, or the variables that one from `open_memstream` sets. */
export type Memory =
  | { readonly kind: "fixed"; readonly array: Pointer; readonly size: number }
  | { readonly kind: "growing"; readonly arrayAt: Pointer; readonly sizeAt: Pointer; readonly array: Pointer };

/** What a stream transfers through. One on memory has no descriptor, but an open file that keeps its length. */
export type Channel = { readonly descriptor: number } | { readonly open: number } | null;

export interface Stream {
  readonly slot: number;
  /** Null after `freopen` has failed. */
  readonly channel: Channel;
  readonly identity: Remark<StreamIdentity>;
  readonly mode: Mode;
  readonly orientation: Orientation | null;
  readonly orientedAt: Remark<Location> | null;
  /** 7.21.5.6p2: nothing has been done with it yet. */
  readonly fresh: boolean;
  /** 7.21.5.3p7: what an update stream last did, unless it has been positioned or flushed since. */
  readonly direction: "input" | "input to the end" | "output" | null;
  readonly directedAt: Remark<Location> | null;
  /** 7.21.8.1p2, 7.21.8.2p2: the function whose failure left the position indeterminate. */
  readonly positionLostBy: string | null;
  /** 7.21.7.10: in the order in which they will be read. */
  readonly pushedBack: ByteString;
  readonly endOfFile: boolean;
  readonly error: boolean;
  /** Some thread holds it by `flockfile`. */
  readonly locked: boolean;
  readonly buffer: Buffer | null;
  readonly memory: Memory | null;
}

export function newStream(slot: number, channel: Channel, identity: StreamIdentity, mode: Mode): Stream {
  return {
    slot,
    channel,
    identity: forReport(identity),
    mode,
    orientation: null,
    orientedAt: null,
    fresh: true,
    direction: null,
    directedAt: null,
    positionLostBy: null,
    pushedBack: "",
    endOfFile: false,
    error: false,
    locked: false,
    buffer: null,
    memory: null,
  };
}

const STANDARD_NAMES = ["stdin", "stdout", "stderr"] as const;

const STANDARD_FILES = STANDARD_NAMES.map(
  (name): LibraryObject => ({ name: `*${name}`, size: fileSize, storage: "stream" }),
);

/** As in glibc, these are variables, and a program that assigns one redirects the functions that use it. */
const STANDARD_POINTERS = STANDARD_NAMES.map(
  (name, slot): LibraryObject => ({
    name,
    size: (target) => target.pointer.size,
    initialize: (call, self) => call.store(call.types["void *"], self, call.object(STANDARD_FILES[slot])),
  }),
);

export const STREAM_OBJECTS = [...STANDARD_FILES, ...STANDARD_POINTERS];

const STREAM = cellFamily<Stream | null>("stream", (slot) => {
  if (slot >= STANDARD_NAMES.length) return null;
  const mode = { readable: slot === 0, writable: slot !== 0, binary: false };
  return newStream(slot, { descriptor: slot }, { kind: "standard", name: STANDARD_NAMES[slot] }, mode);
});

/** The `FILE` objects of the slots after the standard ones; null where a slot is free. */
const OPENED: Cell<readonly (Block | null)[]> = { name: "opened streams", initial: [] };

function standardPointer(call: Call, slot: number): Pointer {
  return call.load(call.types["void *"], call.object(STANDARD_POINTERS[slot])) as Pointer;
}

export const stdin = (call: Call): Pointer => standardPointer(call, 0);
export const stdout = (call: Call): Pointer => standardPointer(call, 1);
export const stderr = (call: Call): Pointer => standardPointer(call, 2);

function slotOf(call: Call, block: Block): number {
  for (let slot = 0; slot < STANDARD_FILES.length; slot++) {
    if (call.object(STANDARD_FILES[slot]).block === block) return slot;
  }
  return STANDARD_FILES.length + call.get(OPENED).indexOf(block);
}

export function fileOf(call: Call, { slot }: Stream): Pointer {
  const opened = slot - STANDARD_FILES.length;
  return opened < 0 ? call.object(STANDARD_FILES[slot]) : Pointer.to(call.get(OPENED)[opened] as Block);
}

/** Another thread holds the stream. A function that does not catch this, and wait, is unsupported then. */
export class LockedByOther extends UnsupportedConstruct {
  constructor(
    name: string,
    readonly file: Pointer,
  ) {
    super(`\`${name}\` on a stream that another thread has locked`);
  }
}

/** The word of a `FILE` object that is its lock, and counts how many times its holder has taken it by `flockfile`. */
export const DEPTH = 0;

/** The stream that a `FILE *` argument controls. 7.21.2p8: the call holds its lock. */
export function streamOf(call: Call, file: Pointer): Stream {
  const stream = streamEvenIfLocked(call, file);
  if (stream.locked && !isHeldBySelf(call, file)) throw new LockedByOther(call.name, file);
  call.lockForStep(file, DEPTH);
  return stream;
}

export function streamEvenIfLocked(call: Call, file: Pointer): Stream {
  const { block } = file;
  if (block.origin.storage !== "stream" || file.offset !== 0) {
    const clause = file.isNull ? "7.1.4p1" : undefined;
    throw undefinedBehaviour("invalid-stream", { function: call.name, given: file }, { clause });
  }
  const stream = call.isAlive(block) ? call.get(STREAM(slotOf(call, block))) : null;
  if (stream) return stream;
  throw undefinedBehaviour("closed-stream", { file, closed: call.endOf(block) });
}

/** Null when its descriptor has been closed under it. The position there does not count what is pushed back. */
export function openFileUnder(call: Call, { channel }: Stream): OpenFile | null {
  if (!channel) return null;
  return "descriptor" in channel ? openFileIfAny(call, channel.descriptor) : openFileAt(call, channel.open);
}

function slotCount(call: Call): number {
  return STANDARD_FILES.length + call.get(OPENED).length;
}

export function openStreams(call: Call): Stream[] {
  return Array.from({ length: slotCount(call) }, (_, slot) => call.get(STREAM(slot))).filter(
    (stream) => stream !== null,
  );
}

export function freeSlot(call: Call): number {
  const hole = call.get(OPENED).indexOf(null);
  return hole < 0 ? slotCount(call) : STANDARD_FILES.length + hole;
}

/** Gives a stream in a free slot its `FILE` object. */
export function addStream(call: Call, stream: Stream): Pointer {
  const file = call.allocate("stream", fileSize(call.target), { zeroed: true });
  setOpened(call, stream.slot, file.block);
  call.set(STREAM(stream.slot), stream);
  return file;
}

export function removeStream(call: Call, { slot, locked }: Stream, file: Pointer): void {
  while (locked && isHeldBySelf(call, file)) call.threads.drop(file);
  if (slot >= STANDARD_FILES.length) setOpened(call, slot, null);
  call.set(STREAM(slot), null);
  call.release(file.block);
}

function setOpened(call: Call, slot: number, block: Block | null): void {
  const opened = [...call.get(OPENED)];
  opened[slot - STANDARD_FILES.length] = block;
  while (opened.at(-1) === null) opened.pop();
  call.set(OPENED, opened);
}

/** The stream with these changes. Its cell is set only if they change it, so that calls conflict only when they must. */
export function updated(call: Call, stream: Stream, changes: Partial<Stream>): Stream {
  for (const name in changes) {
    if (changes[name as keyof Stream] === stream[name as keyof Stream]) continue;
    const changed = { ...stream, ...changes };
    call.set(STREAM(stream.slot), changed);
    return changed;
  }
  return stream;
}

/** Forgets what is pushed back, and leaves the position where the program takes it to be. */
export function withoutPushedBack(call: Call, stream: Stream): Stream {
  if (stream.pushedBack === "") return stream;
  const open = openFileUnder(call, stream);
  if (open) moveTo(call, open, Math.max(open.position - stream.pushedBack.length, 0));
  return updated(call, stream, { pushedBack: "" });
}

/** 7.21.2p4: a stream keeps the first orientation that it is given. */
export function oriented(call: Call, stream: Stream, orientation: Orientation): Stream {
  if (stream.orientation) return stream;
  return updated(call, stream, { orientation, orientedAt: forReport(call.location), fresh: false });
}

/** The facts that name a use of a stream in a report. */
export function useOf(call: Call, stream: Stream): StreamUse {
  return { function: call.name, stream: stream.identity.value };
}

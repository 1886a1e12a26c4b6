/** The cells that only a program with threads has. */

import type { Map as ImmutableMap } from "immutable";
import type { Block } from "../../memory-model/block.js";
import type { List } from "../../memory-model/list.js";
import type { Location } from "../../memory-model/location.js";
import { Pointer } from "../../memory-model/pointer.js";
import type { Type } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import { Bytes } from "../../memory-model/values.js";
import { NO_CELLS } from "../dynamic/machine/configuration.js";
import type { Frame } from "../dynamic/machine/frame.js";
import type { Access } from "../dynamic/objects/access.js";
import type { Restriction } from "../dynamic/objects/restrict.js";
import type { MemoryOrder, Step, StepKind } from "../library/threading.js";
import type { Remark } from "../remark.js";
import type { Event } from "./events.js";
import type { Reading } from "./models/model.js";
import type { Segments } from "./segments.js";
import { type Vector, View, ZEROS } from "./views.js";

/** The step that a thread has arrived at. Besides the library's kinds there is a plain "call", and a bare "pause". */
export interface Pending extends Omit<Step, "kind"> {
  readonly kind: StepKind | "call" | "pause";
  readonly name: string;
}

export interface HeldLock {
  readonly lock: Pointer;
  /** Whether other threads may hold it as well. */
  readonly forReading: boolean;
  readonly takenAt: Remark<Location>;
}

export const samePlace = (a: Pointer | null | undefined, b: Pointer): boolean =>
  a?.block === b.block && a.offset === b.offset;

export function sameValue(a: Value, b: Value): boolean {
  if (a instanceof Bytes && b instanceof Bytes) {
    const isSame = (byte: number, at: number): boolean =>
      byte === b.data[at] && a.known[at] === b.known[at] && sameValue(a.pointers?.[at], b.pointers?.[at]);
    return a.length === b.length && a.data.every(isSame);
  }
  return a instanceof Pointer && b instanceof Pointer ? samePlace(a, b) && a.address === b.address : Object.is(a, b);
}

/** A store that other threads cannot see yet. */
export interface BufferedStore {
  readonly target: AtomicObject;
  readonly value: Value;
  readonly view: View;
  /** Whether the stores before it must reach memory first. */
  readonly ordered: boolean;
  readonly event: Event | null;
}

/** The object of an atomic operation, with the accesses that read and write it at `pointer`. */
export interface AtomicObject {
  readonly pointer: Pointer;
  readonly read: Access;
  readonly write: Access;
  readonly block: Block;
  readonly offset: number;
  readonly size: number;
}

/** An atomic operation, as the observer hears of it. One that reads has an order for the case that it does not store. */
export type AtomicOperation =
  | { readonly kind: "fence"; readonly order: MemoryOrder }
  | { readonly kind: "store"; readonly object: AtomicObject; readonly order: MemoryOrder }
  | { readonly kind: "read"; readonly object: AtomicObject; readonly reading: Reading };

/** Like a frame, a thread is written in place only by the draft whose `owner` it carries. */
export class Thread {
  state: "running" | "finished" | "joined" = "running";
  detached = false;
  joinedBy = -1;
  /** What tells it from the other threads that have had its number; see identifiers.ts. */
  generation = 0;
  result: Value = undefined;

  /** While the thread runs, the machine has these, and its frame. */
  restrictions: List<Restriction> = null;
  /** Its objects of thread storage duration; null for the first thread, whose are permanent. */
  locals: readonly Pointer[] | null = null;
  /** Its own cells of the library; the first thread's are among the shared ones. */
  cells = NO_CELLS;

  /** Null while it runs. */
  pending: Pending | null = null;
  asleepOn: Pointer | null = null;
  held: readonly HeldLock[] = [];

  view = View.EMPTY;
  /** Whether its present epoch has been released, so that its next access must begin another. */
  epochEnded = true;
  /** 7.17.4: what an acquire fence would acquire, and what the last release fence released. */
  acquirable = View.EMPTY;
  fenced = View.EMPTY;

  /** For models/seq-cst.ts: its own `seq_cst` events, where its last event was, and its past before it came there. */
  own: Vector = ZEROS;
  lastLocation = -1;
  arrival: Vector = ZEROS;

  /** For models/buffered.ts: oldest first, and whether a release has come since the last. */
  buffer: readonly BufferedStore[] = [];
  barrier = false;

  /** Its creation and then its end, for reports. */
  event: Event | null = null;

  constructor(
    public owner: number,
    readonly name: string,
    public frame: Frame,
    /** The closing brace of its function. */
    readonly end: Location | null,
  ) {}

  copyFor(owner: number): Thread {
    const copy = new Thread(owner, this.name, this.frame, this.end);
    copy.state = this.state;
    copy.detached = this.detached;
    copy.joinedBy = this.joinedBy;
    copy.generation = this.generation;
    copy.result = this.result;
    copy.cells = this.cells;
    copy.restrictions = this.restrictions;
    copy.locals = this.locals;
    copy.pending = this.pending;
    copy.asleepOn = this.asleepOn;
    copy.held = this.held;
    copy.view = this.view;
    copy.epochEnded = this.epochEnded;
    copy.acquirable = this.acquirable;
    copy.fenced = this.fenced;
    copy.own = this.own;
    copy.lastLocation = this.lastLocation;
    copy.arrival = this.arrival;
    copy.buffer = this.buffer;
    copy.barrier = this.barrier;
    copy.event = this.event;
    return copy;
  }
}

export interface StoredAs {
  readonly kind: Type["kind"];
  readonly type: Remark<Type>;
}

/** One store to an atomic object. */
export interface Message {
  /** Its place in the modification order. */
  readonly time: number;
  /** Undefined when it is indeterminate. Memory has that of the last message. */
  readonly value: Value;
  /** The type that it was stored as. Only its kind is state, since that and the size settle the representation. */
  readonly storedAs: StoredAs | null;
  /** What a load acquires from it. */
  readonly view: View;
  /** Whether a read-modify-write made it, so that nothing can come between it and the one before. */
  readonly follows: boolean;
  /** For models/seq-cst.ts. */
  readonly writerFences: Vector;
  readonly sources: Vector;
  readonly fenceSources: Vector;
  readonly event: Event | null;
}

export function message(time: number, value: Value, view: View, follows: boolean, event: Event | null): Message {
  return {
    time,
    value,
    storedAs: null,
    view,
    follows,
    writerFences: ZEROS,
    sources: ZEROS,
    fenceSources: ZEROS,
    event,
  };
}

/** The stores to an atomic object that can still be read, in modification order; or the releases of a word of a lock. */
export interface History {
  readonly block: Block;
  readonly offset: number;
  readonly size: number;
  /** Its index in views; -1 where the model keeps only the last store. */
  readonly location: number;
  readonly messages: readonly Message[];
  /** By thread: the view of its last release here, which its later stores carry on (5.1.2.4p10). */
  readonly heads: readonly (View | undefined)[];
}

/** The index of the message that a view with this time has seen. */
export function indexAt({ messages }: History, time: number | undefined): number {
  let index = messages.length - 1;
  while (index > 0 && messages[index].time > (time ?? 0)) index--;
  return index;
}

/** What is known about the accesses to one block since there have been several threads. */
export interface Shared {
  readonly block: Block;
  readonly segments: Segments;
  readonly histories: readonly History[];
}

export interface Concurrency {
  readonly threads: readonly Thread[];
  readonly current: number;
  /** By the serial number of the block. */
  readonly shared: ImmutableMap<number, Shared>;
  /** Later than every message. */
  readonly time: number;
}

export function holdersOf(threads: readonly Thread[], lock: Pointer): { thread: number; location: Location }[] {
  const holders: { thread: number; location: Location }[] = [];
  for (let thread = 0; thread < threads.length; thread++)
    for (const one of threads[thread].held)
      if (samePlace(one.lock, lock)) holders.push({ thread, location: one.takenAt.value });
  return holders;
}

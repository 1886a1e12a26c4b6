/**
 * What a call has read and written among the things that are older than it. Two calls whose footprints do not
 * conflict give the same result in either order.
 *
 * Like a page, a footprint is written in place only by the draft whose `owner` it carries.
 */

import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import type { Extent } from "../../semantics/core/terms.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";

/** A block, or the name of a library cell or an output. */
export type Subject = Block | string;

/** Stands for every step by which threads may be ordered. */
export const SYNCHRONIZATION = "synchronization";

/** A kind of change that commutes with others of its kind, as in commuting-counters.ts: a number below `COUNTERS`. */
export type Counter = number;

const COUNTERS = 8;

export type Touching = "reads" | "writes" | Counter;

const keyOf = (chunk: number, counter: Counter): number => -1 - (COUNTERS * chunk + counter);

const CHUNK_BITS = 4;
const CHUNK = 1 << CHUNK_BITS;
const READ_BITS = 0xffff;

/** For a block, `READ` is finding it alive and `WRITTEN` is ending its lifetime, which conflicts with any use. */
const READ = 1;
const WRITTEN = 2;

export class Marks {
  whole = 0;
  /**
   * For each 16 bytes that were touched: those read in the low half, and those written in the high half. Those that
   * were counted are under a negative key for each kind of counter.
   */
  chunks: Map<number, number> | null = null;
  private hasCounted = false;
  writtenAt: Location | null = null;

  constructor(readonly owner: number) {}

  copyFor(owner: number): Marks {
    const copy = new Marks(owner);
    copy.add(this);
    return copy;
  }

  add(other: Marks): void {
    this.whole |= other.whole;
    this.writtenAt ??= other.writtenAt;
    for (const [chunk, bits] of other.chunks ?? []) this.mark(chunk, bits);
  }

  private mark(chunk: number, bits: number): void {
    this.chunks ??= new Map();
    this.hasCounted ||= chunk < 0;
    this.chunks.set(chunk, (this.chunks.get(chunk) ?? 0) | bits);
  }

  touch(offset: number, size: number, use: Touching): void {
    for (let start = offset, end = offset + size; start < end; ) {
      const within = start & (CHUNK - 1);
      const count = Math.min(end - start, CHUNK - within);
      const chunk = start >>> CHUNK_BITS;
      this.mark(
        typeof use === "number" ? keyOf(chunk, use) : chunk,
        ((1 << count) - 1) << (use === "writes" ? within + CHUNK : within),
      );
      start += count;
    }
  }

  /** The bytes that were read or written, those that were written, or those of a kind of counter; in order. */
  extents(use: "any" | "writes" | Counter): Extent[] {
    const extents: { start: number; end: number }[] = [];
    const isCounter = typeof use === "number";
    const chunkOf = (key: number): number => (isCounter ? (-1 - key - use) / COUNTERS : key);
    const keys = [...(this.chunks?.keys() ?? [])].filter(
      (key) => key < 0 === isCounter && Number.isInteger(chunkOf(key)),
    );
    for (const key of keys.sort((a, b) => chunkOf(a) - chunkOf(b))) {
      const all = this.chunks?.get(key) as number;
      const bits = use === "writes" ? all >>> CHUNK : all | (all >>> CHUNK);
      for (let within = 0; within < CHUNK; within++) {
        if (!(bits & (1 << within))) continue;
        const at = chunkOf(key) * CHUNK + within;
        const last = extents.at(-1);
        if (last?.end === at) last.end++;
        else extents.push({ start: at, end: at + 1 });
      }
    }
    return extents;
  }

  /** The kinds of counter among its bytes. */
  get counters(): Counter[] {
    return this.hasCounted
      ? [...new Set([...(this.chunks?.keys() ?? [])].filter((key) => key < 0).map((key) => (-1 - key) % COUNTERS))]
      : [];
  }

  conflictsWith(other: Marks): boolean {
    if ((this.whole | other.whole) & WRITTEN) return true;
    if (!this.chunks || !other.chunks) return false;
    if (other.chunks.size < this.chunks.size) return other.conflictsWith(this);
    for (const [key, bits] of this.chunks) {
      const chunk = key < 0 ? Math.floor((-1 - key) / COUNTERS) : key;
      const others = other.chunks.get(chunk) ?? 0;
      const used = (bits | (bits >>> CHUNK)) & READ_BITS;
      const changed = key < 0 ? bits : bits >>> CHUNK;
      if (changed & (others | (others >>> CHUNK)) || used & (others >>> CHUNK)) return true;
      for (let counter = 0; other.hasCounted && counter < COUNTERS; counter++)
        if (keyOf(chunk, counter) !== key && used & (other.chunks.get(keyOf(chunk, counter)) ?? 0)) return true;
    }
    return false;
  }
}

export class Footprint {
  private lastSubject: Subject | null = null;
  private lastMarks: Marks | null = null;

  constructor(
    private readonly owner: number,
    /** Blocks from this serial number on were allocated during the call. */
    readonly firstOwnSerial: number,
    readonly marks: Map<Subject, Marks> = new Map(),
  ) {}

  ownedBy(owner: number): Footprint {
    return this.owner === owner ? this : new Footprint(owner, this.firstOwnSerial, new Map(this.marks));
  }

  private marksOf(subject: Subject): Marks {
    if (subject === this.lastSubject) return this.lastMarks as Marks;
    let marks = this.marks.get(subject);
    if (marks?.owner !== this.owner) {
      marks = marks ? marks.copyFor(this.owner) : new Marks(this.owner);
      this.marks.set(subject, marks);
    }
    this.lastSubject = subject;
    this.lastMarks = marks;
    return marks;
  }

  touch(block: Block, offset: number, size: number, use: Touching, at: { readonly location: Location } | null): void {
    const marks = this.marksOf(block);
    marks.touch(offset, size, use);
    if (use !== "reads") marks.writtenAt ??= at?.location ?? null;
  }

  touchWhole(subject: Subject, writes: boolean, frame: Frame): void {
    const marks = this.marksOf(subject);
    marks.whole |= writes ? WRITTEN : READ;
    if (writes) marks.writtenAt = frame.location;
  }

  /** Adds what another has touched of the things that are older than this one's call. */
  include(other: Footprint): void {
    for (const [subject, added] of other.marks)
      if (typeof subject === "string" || subject.serial < this.firstOwnSerial) this.marksOf(subject).add(added);
  }

  /** Something that one of the two writes and the other uses. */
  conflictWith(other: Footprint): Subject | null {
    if (other.marks.size < this.marks.size) return other.conflictWith(this);
    for (const [subject, marks] of this.marks) if (other.marks.get(subject)?.conflictsWith(marks)) return subject;
    return null;
  }

  /**
   * This footprint with that of a finished call inside it. The smaller is added to the larger, so that a deep
   * recursion does not copy its leaves' marks at every level. Marks on newer blocks that this keeps are harmless.
   */
  absorbing(inner: Footprint, owner: number): Footprint {
    const adopts = inner.marks.size > this.marks.size;
    const { marks } = (adopts ? inner : this).ownedBy(owner);
    const merged = new Footprint(owner, this.firstOwnSerial, marks);
    merged.include(adopts ? this : inner);
    return merged;
  }
}

/**
 * A page holds up to 4096 bytes of one block, as planes in a buffer shared with other pages: the data, the mask of
 * known bits and, if the block is stamped, the stamps. `Bytes` describes the encoding.
 *
 * Only the memory whose `owner` a page carries may write to it.
 *
 * In a large array the last two planes are mostly the same from end to end. Such a page is compact: it has a
 * `marking` and shares those planes, until a write needs it to have its own.
 */
import type { Block } from "../block.js";
import type { Hasher } from "../hasher.js";
import type { Pointer } from "../pointer.js";
import type { Bytes } from "../values.js";
import { Slab } from "./slab.js";

export const PAGE_BITS = 12;
export const PAGE_SIZE = 1 << PAGE_BITS;
export const PAGE_MASK = PAGE_SIZE - 1;

/** The hash of some contents apart from where their pointers point, and the blocks that they point to, in order. */
export interface Digest {
  readonly hash: Hasher;
  readonly targets: readonly Block[];
}

/** A marking is the stamp of every byte, plus `UNKNOWN` if none of their bits is known rather than all. */
export const UNKNOWN = 0x10000;
export const VARIED = -1;

/** Small, because one page that a stored state keeps holds its whole slab. */
const LEAST_SLAB_SIZE = 2048;
const COMPACT_SLAB_SIZE = 192 * 1024;
let slab = new Slab(0);
let compactSlab = slab;

/** Pages that were freed before anyone else saw them, by size and number of planes. */
const spare: Page[][] = [];
const MOST_SPARE_BYTES = 256 * 1024;
const NO_OWNER = -2;

/** The whole pages that last got planes of their own. Each is made compact, if it can be, when another displaces it. */
const recent: (Page | undefined)[] = [];
const MOST_RECENT = 256;
let oldest = 0;

/** The `grain` of a page in which the pointer bytes of each aligned eight all belong to one pointer. */
export const BY_WORD = 3;

export class Page {
  /** 0 for the two blank pages. */
  owner = 0;
  /** The pointer that the byte at `index` is part of is at `index >> grain`; other entries mean nothing. */
  pointers: (Pointer | undefined)[] | null = null;
  grain = BY_WORD;
  /** A memo, set only once the page is frozen. */
  digest: Digest | null = null;

  private constructor(
    /** A multiple of 8. */
    readonly size: number,
    public bytes: Uint8Array,
    public view: DataView,
    /** Where each plane starts in `bytes`; `stamps` is -1 when there are none. They move when any page is copied. */
    public data: number,
    public known: number,
    public stamps: number,
    public marking: number,
  ) {}

  /** With planes of its own, which may hold anything. */
  private static varied(size: number, stamped: boolean): Page {
    const reused = spare[(size >> 2) + (stamped ? 1 : 0)]?.pop();
    if (reused) return reused;
    const length = size * (stamped ? 3 : 2);
    if (!slab.hasRoomFor(length)) slab = new Slab(Math.max(LEAST_SLAB_SIZE, 4 * length));
    const data = slab.cut(length);
    return new Page(size, slab.bytes, slab.view, data, data + size, stamped ? data + 2 * size : -1, VARIED);
  }

  private static compact(marking: number, stamped: boolean): Page {
    if (!compactSlab.hasRoomFor(3 * PAGE_SIZE)) compactSlab = new Slab(COMPACT_SLAB_SIZE);
    const known = compactSlab.sharedPlane(marking & UNKNOWN ? 0 : 0xffff, PAGE_SIZE);
    const stamps = stamped ? compactSlab.sharedPlane(marking & ~UNKNOWN, PAGE_SIZE) : -1;
    return new Page(PAGE_SIZE, compactSlab.bytes, compactSlab.view, compactSlab.cut(PAGE_SIZE), known, stamps, marking);
  }

  /** Stand for every page that has not been written yet. */
  static readonly INDETERMINATE = Page.compact(UNKNOWN, true);
  static readonly ZERO = Page.compact(0, true);

  /** A copy of the first `length` bytes that `owner` may write to, leaving `marking` where it writes. */
  copyFor(owner: number, length: number, stamped: boolean, marking: number): Page {
    const size = (length + 7) & ~7;
    const staysCompact = size === PAGE_SIZE && marking !== VARIED && marking === this.marking;
    const copy = staysCompact ? Page.compact(marking, stamped) : Page.varied(size, stamped);
    copy.owner = owner;
    if (this.owner === 0 && size <= 192) copy.clearPlanes(this.marking === 0 ? -1 : 0);
    else copy.copyPlanes(this);
    if (this.pointers !== null) copy.pointers = this.pointers.slice();
    copy.grain = this.grain;
    if (size === PAGE_SIZE && !staysCompact) copy.noteRecent();
    return copy;
  }

  private clearPlanes(mask: number): void {
    const { view, data, known, stamps, size } = this;
    for (let i = 0; i < size; i += 4) {
      view.setInt32(data + i, 0, true);
      view.setInt32(known + i, mask, true);
      if (stamps >= 0) view.setInt32(stamps + i, 0, true);
    }
  }

  private copyPlanes(source: Page): void {
    const { size } = this;
    copyBytes(this, this.data, source, source.data, size);
    if (this.marking !== VARIED) return;
    copyBytes(this, this.known, source, source.known, size);
    if (this.stamps >= 0) copyBytes(this, this.stamps, source, source.stamps, size);
  }

  /** Whether its owner may write to it as it is, leaving `marking`. */
  admits(marking: number): boolean {
    return this.marking === VARIED || this.marking === marking;
  }

  /** Gives a compact page planes of its own. */
  expand(): void {
    this.moveTo(Page.varied(PAGE_SIZE, this.stamps >= 0));
    this.noteRecent();
  }

  private noteRecent(): void {
    const displaced = recent[oldest];
    recent[oldest] = this;
    oldest = (oldest + 1) % MOST_RECENT;
    if (displaced && displaced !== this && displaced.owner !== NO_OWNER && displaced.marking === VARIED)
      displaced.tryToCompact();
  }

  private tryToCompact(): void {
    const { view, known, stamps } = this;
    const mask = view.getInt32(known, true);
    const stamp = stamps < 0 ? 0 : this.stampAt(0);
    if (mask !== 0 && mask !== -1) return;
    for (let i = 0; i < PAGE_SIZE; i += 4) {
      if (view.getInt32(known + i, true) !== mask) return;
      if (stamps >= 0 && view.getInt32(stamps + i, true) !== (stamp | (stamp << 16))) return;
    }
    const left = new Page(PAGE_SIZE, this.bytes, view, this.data, known, stamps, VARIED);
    this.moveTo(Page.compact(mask === 0 ? stamp + UNKNOWN : stamp, stamps >= 0));
    left.recycle();
  }

  /** Takes over the planes of `other`, with the contents that it has now. */
  private moveTo(other: Page): void {
    other.copyPlanes(this);
    this.bytes = other.bytes;
    this.view = other.view;
    this.data = other.data;
    this.known = other.known;
    this.stamps = other.stamps;
    this.marking = other.marking;
  }

  /** Gives up a page that only its owner has seen. */
  recycle(): void {
    const index = (this.size >> 2) + (this.stamps >= 0 ? 1 : 0);
    this.owner = NO_OWNER;
    this.pointers = null;
    spare[index] ??= [];
    if (this.marking === VARIED && spare[index].length * this.size < MOST_SPARE_BYTES) spare[index].push(this);
  }

  pointerPlane(): (Pointer | undefined)[] {
    this.pointers ??= new Array<Pointer | undefined>(this.size >> this.grain);
    return this.pointers;
  }

  /** Gives each byte its own entry in `pointers`. */
  private refine(): void {
    const words = this.pointerPlane();
    this.pointers = Array.from({ length: this.size }, (_, index) => words[index >> BY_WORD]);
    this.grain = 0;
  }

  stampAt(index: number): number {
    return this.view.getUint16(this.stamps + (index & ~1), true);
  }

  /** Stamps every pair of bytes that the range touches. */
  stamp(index: number, size: number, stamp: number): void {
    if (stamp === 0 && size > 96)
      this.bytes.fill(0, this.stamps + (index & ~1), this.stamps + ((index + size + 1) & ~1));
    else for (let i = index & ~1; i < index + size; i += 2) this.view.setUint16(this.stamps + i, stamp, true);
  }

  /** Sets each byte to `byte`, or makes it indeterminate when that is null. */
  fill(index: number, size: number, byte: number | null): Page {
    const { bytes, data, known } = this;
    const mask = byte === null ? 0 : 0xff;
    if (size > 48) {
      bytes.fill(byte ?? 0, data + index, data + index + size);
      bytes.fill(mask, known + index, known + index + size);
    } else {
      for (let i = index; i < index + size; i++) {
        bytes[data + i] = byte ?? 0;
        bytes[known + i] = mask;
      }
    }
    if (this.stamps >= 0) this.stamp(index, size, 0);
    return this;
  }

  /** Makes the other bits of a byte indeterminate. */
  keepBits(index: number, kept: number): void {
    this.bytes[this.known + index] &= kept;
    this.bytes[this.data + index] &= this.bytes[this.known + index];
  }

  /** The pointer that the byte at `index` is part of, if it is part of one. */
  pointerAt(index: number): Pointer | undefined {
    const isFragment = this.bytes[this.known + index] === 0 && this.bytes[this.data + index] !== 0;
    return isFragment ? this.pointers?.[index >> this.grain] : undefined;
  }

  /** Copies `size` bytes of the first two planes into two arrays, from `to` on. */
  copyOut(index: number, data: Uint8Array, known: Uint8Array, to: number, size: number): void {
    const { bytes } = this;
    const dataStart = this.data + index;
    const knownStart = this.known + index;
    if (size > 128) {
      data.set(bytes.subarray(dataStart, dataStart + size), to);
      known.set(bytes.subarray(knownStart, knownStart + size), to);
      return;
    }
    for (let i = 0; i < size; i++) {
      data[to + i] = bytes[dataStart + i];
      known[to + i] = bytes[knownStart + i];
    }
  }

  /** Copies `size` bytes of `source`, from `from` on, to `index`. Stamps survive a move by an even distance. */
  write(index: number, source: Bytes, from: number, size: number): void {
    const { bytes, data, known } = this;
    if (source.pointers) this.writePointers(index, source.pointers, from, size);
    if (size > 128) {
      bytes.set(source.data.subarray(from, from + size), data + index);
      bytes.set(source.known.subarray(from, from + size), known + index);
    } else {
      for (let i = 0; i < size; i++) {
        bytes[data + index + i] = source.data[from + i];
        bytes[known + index + i] = source.known[from + i];
      }
    }
    if (this.stamps >= 0) this.restamp(index, source.stamps, from, size);
  }

  /** Gives `size` bytes the stamps that those from `from` on have in `stamps`, or none. */
  restamp(index: number, stamps: Uint16Array | null, from: number, size: number): void {
    this.stamp(index, size, 0);
    if (!stamps || (index | from) & 1) return;
    for (let i = 0; i + 1 < size; i += 2) this.view.setUint16(this.stamps + index + i, stamps[(from + i) >> 1], true);
  }

  /**
   * Copies bytes that do not overlap, and leaves the stamps alone. Returns false, having written nothing, unless any
   * pointers among them can be moved a word at a time.
   */
  copyFrom(index: number, source: Page, from: number, size: number): boolean {
    const { pointers } = source;
    if (pointers !== null) {
      if ((index | from | size) & 7 || source.grain !== BY_WORD || this.grain !== BY_WORD) return false;
      const plane = this.pointerPlane();
      for (let i = 0; i < size; i += 8) plane[(index + i) >> BY_WORD] = pointers[(from + i) >> BY_WORD];
    }
    copyBytes(this, this.data + index, source, source.data + from, size);
    copyBytes(this, this.known + index, source, source.known + from, size);
    return true;
  }

  private writePointers(index: number, source: readonly (Pointer | undefined)[], from: number, size: number): void {
    let lastWord = -1;
    for (let at = index; at < index + size; at++) {
      const pointer = source[from + at - index];
      if (pointer === undefined) continue;
      const word = at >> BY_WORD;
      const displaces = this.grain === BY_WORD && this.pointerPlane()[word] !== pointer;
      if (displaces && (word === lastWord || this.hasFragmentOutside(word, index, index + size))) this.refine();
      this.pointerPlane()[at >> this.grain] = pointer;
      lastWord = word;
    }
  }

  private hasFragmentOutside(word: number, start: number, end: number): boolean {
    for (let at = word << BY_WORD; at < (word + 1) << BY_WORD; at++)
      if ((at < start || at >= end) && this.pointerAt(at) !== undefined) return true;
    return false;
  }
}

/** Copies between the buffers of two pages. The ranges do not overlap, unless they are the same. */
function copyBytes(target: Page, to: number, source: Page, from: number, size: number): void {
  if (size > 192) {
    target.bytes.set(source.bytes.subarray(from, from + size), to);
    return;
  }
  const { view } = target;
  let done = 0;
  for (; done + 4 <= size; done += 4) view.setInt32(to + done, source.view.getInt32(from + done, true), true);
  for (; done < size; done++) view.setInt8(to + done, source.view.getInt8(from + done));
}

/**
 * A page holds up to 4096 bytes of one block, as planes in a buffer shared with other pages: the data, the mask of
 * known bits and, if the block is stamped, the stamps. `Bytes` describes the encoding.
 *
 * Only the memory whose `owner` a page carries may write to it.
 */
import type { Block } from "./block.js";
import type { Hasher } from "./hasher.js";
import type { Pointer } from "./pointer.js";
import type { Bytes } from "./values.js";

export const PAGE_BITS = 12;
export const PAGE_SIZE = 1 << PAGE_BITS;
export const PAGE_MASK = PAGE_SIZE - 1;

/** The hash of some contents apart from where their pointers point, and the blocks that they point to, in order. */
export interface Digest {
  readonly hash: Hasher;
  readonly targets: readonly Block[];
}

/** One small `ArrayBuffer` a page would cost more than all else in `malloc`, so pages are cut from larger ones. */
const SLAB_SIZE = 48 * 1024;
let slab = new Uint8Array(0);
let slabView = new DataView(slab.buffer);
let slabUsed = 0;

/** Pages that were freed before anyone else saw them, by size and number of planes. */
const spare: Page[][] = [];
const MOST_SPARE = 4096;

export class Page {
  readonly bytes: Uint8Array;
  readonly view: DataView;
  /** Where each plane starts in `bytes`; `stamps` is -1 when there are none. */
  readonly data: number;
  readonly known: number;
  readonly stamps: number;
  pointers: (Pointer | undefined)[] | null = null;
  /** A memo, set only once the page is frozen. */
  digest: Digest | null = null;

  /** `size` is a multiple of 8. */
  private constructor(
    public owner: number,
    readonly size: number,
    stamped: boolean,
  ) {
    const length = size * (stamped ? 3 : 2);
    if (slabUsed + length > slab.length) {
      slab = new Uint8Array(SLAB_SIZE);
      slabView = new DataView(slab.buffer);
      slabUsed = 0;
    }
    this.bytes = slab;
    this.view = slabView;
    this.data = slabUsed;
    this.known = slabUsed + size;
    this.stamps = stamped ? slabUsed + 2 * size : -1;
    slabUsed += length;
  }

  /** Stand for every page that has not been written yet. */
  static readonly INDETERMINATE = new Page(0, PAGE_SIZE, true);
  static readonly ZERO = new Page(0, PAGE_SIZE, true).fill(0, PAGE_SIZE, 0);

  /** A copy of the first `length` bytes that `owner` may write to. */
  copyFor(owner: number, length: number, stamped: boolean): Page {
    const size = (length + 7) & ~7;
    const copy = spare[(size >> 2) + Number(stamped)]?.pop() ?? new Page(owner, size, stamped);
    copy.owner = owner;
    copy.copyPlane(copy.data, this, this.data, size);
    copy.copyPlane(copy.known, this, this.known, size);
    if (stamped) copy.copyPlane(copy.stamps, this, this.stamps, size);
    copy.pointers = this.pointers?.slice() ?? null;
    return copy;
  }

  private copyPlane(to: number, source: Page, from: number, size: number): void {
    if (size > 128) this.bytes.set(source.bytes.subarray(from, from + size), to);
    else for (let i = 0; i < size; i += 4) this.view.setInt32(to + i, source.view.getInt32(from + i, true), true);
  }

  /** Gives up a page that only its owner has seen. */
  recycle(): void {
    const index = (this.size >> 2) + Number(this.stamps >= 0);
    this.pointers = null;
    spare[index] ??= [];
    if (spare[index].length * this.size < MOST_SPARE * 64) spare[index].push(this);
  }

  pointerPlane(): (Pointer | undefined)[] {
    this.pointers ??= new Array<Pointer | undefined>(this.size);
    return this.pointers;
  }

  stampAt(index: number): number {
    return this.view.getUint16(this.stamps + (index & ~1), true);
  }

  /** Stamps every pair of bytes that the range touches. */
  stamp(index: number, size: number, stamp: number): void {
    for (let i = index & ~1; i < index + size; i += 2) this.view.setUint16(this.stamps + i, stamp, true);
  }

  /** Sets each byte to `byte`, or makes it indeterminate when that is null. */
  fill(index: number, size: number, byte: number | null): Page {
    const { bytes, data, known } = this;
    const mask = byte === null ? 0 : 0xff;
    if (size > 32) {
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

  /** The pointer that the byte at `index` is part of, if it is part of one. */
  pointerAt(index: number): Pointer | undefined {
    const isFragment = this.bytes[this.known + index] === 0 && this.bytes[this.data + index] !== 0;
    return isFragment ? this.pointers?.[index] : undefined;
  }

  /** Copies `size` bytes of `source`, from `from` on, to `index`. Stamps survive a move by an even distance. */
  write(index: number, source: Bytes, from: number, size: number): void {
    const { bytes, data, known } = this;
    if (size > 128) {
      bytes.set(source.data.subarray(from, from + size), data + index);
      bytes.set(source.known.subarray(from, from + size), known + index);
    } else {
      for (let i = 0; i < size; i++) {
        bytes[data + index + i] = source.data[from + i];
        bytes[known + index + i] = source.known[from + i];
      }
    }
    if (source.pointers) {
      const pointers = this.pointerPlane();
      for (let i = 0; i < size; i++) pointers[index + i] = source.pointers[from + i];
    }
    if (this.stamps < 0) return;
    this.stamp(index, size, 0);
    if (!source.stamps || (index | from) & 1) return;
    for (let i = 0; i + 1 < size; i += 2)
      this.view.setUint16(this.stamps + index + i, source.stamps[(from + i) >> 1], true);
  }
}

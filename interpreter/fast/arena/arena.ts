/** The linear memory as the host sees it, and its heap. See layout.ts for what is in it. */
import type { Target } from "../../../memory-model/target.js";
import { carve } from "../runtime/heap.js";
import { Linker, WASM_PAGE } from "../wasm/linker.js";
import { Global, HEAP } from "./layout.js";

const MOST_PAGES = 2 ** 16 - 1;
/** The heap grows by at least so many pages. They cost nothing until they are written. */
const LEAST_GROWTH = 8;
/** Code reads whole words, so it may look this far past the last chunk. */
const MARGIN = 64;

/** The arena has no room for something that is not the program's. */
export class ArenaFull extends Error {}

/** The same number, as one that V8 keeps unboxed if it can. A field that has once held another is slower for good. */
export function small(integer: number): number {
  return (integer | 0) === integer ? integer | 0 : integer;
}

export class Arena {
  /** All three are replaced when the heap grows. */
  bytes!: Uint8Array;
  words!: Uint32Array;
  view!: DataView;

  private constructor(
    readonly linker: Linker,
    readonly target: Target,
  ) {
    this.renewViews();
    this.setWord(Global.heapTop, HEAP);
    linker.supplied.growHeap = (pages) => this.grow(pages);
  }

  static create(target: Target): Arena | null {
    const linker = Linker.create(target, HEAP + LEAST_GROWTH * WASM_PAGE);
    return linker && new Arena(linker, target);
  }

  private renewViews(): void {
    const { buffer } = this.linker.memory;
    [this.bytes, this.words, this.view] = [new Uint8Array(buffer), new Uint32Array(buffer), new DataView(buffer)];
    this.setWord(Global.heapEnd, buffer.byteLength - MARGIN);
  }

  private grow(least: number): boolean {
    const present = this.bytes.length / WASM_PAGE;
    const pages = Math.min(Math.max(least, LEAST_GROWTH, present), MOST_PAGES - present);
    if (pages < least) return false;
    try {
      this.linker.memory.grow(pages);
    } catch (thrown) {
      if (thrown instanceof RangeError) return false;
      throw thrown;
    }
    this.renewViews();
    return true;
  }

  word(address: number): number {
    return this.words[address >>> 2];
  }

  setWord(address: number, value: number): void {
    this.words[address >>> 2] = value;
  }

  /** A signed number of 64 bits that is a safe integer. */
  wide(address: number): number {
    const { words } = this;
    return small(words[address >>> 2] + (words[(address >>> 2) + 1] | 0) * 2 ** 32);
  }

  setWide(address: number, value: number): void {
    this.words[address >>> 2] = value;
    this.words[(address >>> 2) + 1] = Math.floor(value / 2 ** 32);
  }

  /** Bytes that are all zero, and are never given back. */
  reserve(size: number, alignment = 8): number {
    const address = this.linker.functionOf(carve)(size, alignment) >>> 0;
    if (address === 0) throw new ArenaFull();
    return address;
  }

  constants(numbers: Int32Array | Uint16Array | Uint8Array): number {
    const address = this.reserve(numbers.byteLength);
    this.bytes.set(new Uint8Array(numbers.buffer, numbers.byteOffset, numbers.byteLength), address);
    return address;
  }
}

/** The definition of memory: a map from blocks to maps of bytes. A store makes new maps, and changes none. */
import { Map as ImmutableMap } from "immutable";
import type { Origin } from "../block.js";
import { Block } from "../block.js";
import { UNSTAMPED } from "../effective-types.js";
import type { Location } from "../location.js";
import type { Memory } from "../memory.js";
import { MemoryDraft } from "../memory.js";
import type { Pointer } from "../pointer.js";
import { Bytes } from "../values.js";

/** One byte, as `Bytes` encodes it. */
export interface Byte {
  readonly data: number;
  readonly known: number;
  readonly pointer: Pointer | undefined;
}

export interface Contents {
  /** What each byte holds that has never been stored to. */
  readonly blank: Byte;
  /** The others, by offset. */
  readonly bytes: ImmutableMap<number, Byte>;
  /** By half the offset. */
  readonly stamps: ImmutableMap<number, number>;
}

const ZERO: Byte = { data: 0, known: 0xff, pointer: undefined };
const INDETERMINATE: Byte = { data: 0, known: 0, pointer: undefined };

export class PlainMemory extends MemoryDraft {
  private live = ImmutableMap<Block, Contents>();
  private endings = ImmutableMap<Block, Location | null>();
  private isPublished = false;

  publish(): Memory {
    this.isPublished = true;
    return this;
  }

  snapshot(): Memory {
    return this.draft().publish();
  }

  draft(): PlainMemory {
    const draft = new PlainMemory(this.target);
    draft.takeCountsOf(this);
    draft.live = this.live;
    draft.endings = this.endings;
    return draft;
  }

  allocate(size: number, origin: Origin, zeroed: boolean): Block {
    const block = new Block(this.nextSerial, size, origin);
    const blank = zeroed ? ZERO : INDETERMINATE;
    this.become(this.live.set(block, { blank, bytes: ImmutableMap(), stamps: ImmutableMap() }));
    return this.counting(block);
  }

  release(block: Block, location: Location | null): void {
    this.contentsOf(block);
    this.become(this.live.delete(block));
    this.endings = this.endings.set(block, location);
    this.discount(block);
  }

  isAlive(block: Block): boolean {
    return this.live.has(block);
  }

  liveBlocks(): Block[] {
    return [...this.live.keys()].sort((a, b) => a.serial - b.serial);
  }

  endOf(block: Block): Location | null {
    return this.endings.get(block, null);
  }

  load(block: Block, offset: number, size: number): Bytes {
    const { blank, bytes, stamps } = this.contentsOf(block);
    const [data, known] = [new Uint8Array(size), new Uint8Array(size)];
    const pointers: (Pointer | undefined)[] = [];
    for (let index = 0; index < size; index++) {
      const byte = bytes.get(offset + index, blank);
      data[index] = byte.data;
      known[index] = byte.known;
      pointers.push(byte.pointer);
    }
    const found = new Uint16Array((size + 1) >> 1);
    if (offset % 2 === 0)
      for (let pair = 0; pair < size >> 1; pair++) found[pair] = stamps.get(offset / 2 + pair, UNSTAMPED);
    return new Bytes(data, known, pointers.some(Boolean) ? pointers : null, found.some(Boolean) ? found : null);
  }

  store(block: Block, offset: number, stored: Bytes): void {
    let { blank, bytes, stamps } = this.contentsOf(block);
    for (let index = 0; index < stored.length; index++) {
      const byte = { data: stored.data[index], known: stored.known[index], pointer: stored.pointers?.[index] };
      bytes = bytes.set(offset + index, byte);
      stamps = stamps.delete((offset + index) >> 1);
    }
    if (block.origin.stamped && stored.stamps && offset % 2 === 0)
      for (let pair = 0; pair < stored.length >> 1; pair++) stamps = stamps.set(offset / 2 + pair, stored.stamps[pair]);
    this.become(this.live.set(block, { blank, bytes, stamps }));
  }

  stampAt(block: Block, offset: number): number {
    return this.contentsOf(block).stamps.get(offset >> 1, UNSTAMPED);
  }

  contentsOf(block: Block): Contents {
    const contents = this.live.get(block);
    if (!contents) throw new Error(`the block "${block.origin.name}" is not alive`);
    return contents;
  }

  private become(live: ImmutableMap<Block, Contents>): void {
    if (this.isPublished) throw new Error("a published memory cannot change");
    this.live = live;
  }
}

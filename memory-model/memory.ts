/**
 * The `mem` cell: which blocks are alive, and what they hold. It checks nothing but that a block is alive; the rules of
 * access are in the semantics. After Leroy and Blazy, "Formal Verification of a C-like Memory Model" (2008).
 *
 * A memory is a draft until `draft` is called on it, and frozen from then on. A draft writes in place to whatever
 * carries its `owner`, and first copies whatever does not, so a fork costs only the pages that are touched after it.
 */
import { Map as ImmutableMap } from "immutable";
import { AddressSpace } from "./address-space.js";
import { Block, type Origin } from "./block.js";
import { cons, type List } from "./list.js";
import type { Location } from "./location.js";
import { type Digest, PAGE_BITS, PAGE_MASK, PAGE_SIZE, Page, VARIED } from "./paged/page.js";
import type { Pointer } from "./pointer.js";
import { Bytes } from "./values.js";

export class Contents {
  /** A memo, set only once the contents are frozen. */
  digest: Digest | null = null;

  constructor(
    readonly owner: number,
    readonly block: Block,
    readonly pages: Page[],
  ) {}
}

interface Chunk {
  readonly owner: number;
  readonly entries: (Contents | null)[];
}

const CHUNK_BITS = 6;
const CHUNK_MASK = (1 << CHUNK_BITS) - 1;
const EMPTY_CHUNK: Chunk = { owner: 0, entries: new Array(CHUNK_MASK + 1).fill(null) };
const FROZEN = -1;

let lastOwner = 0;

export class Memory {
  owner = ++lastOwner;
  private chunks: Chunk[] = [EMPTY_CHUNK];
  private freeSlots: List<number> = null;
  /** One more than the highest slot ever used. Slot 0 is that of `NOWHERE`. */
  slotCount = 1;
  /** The serial number of the next block. */
  nextSerial = 1;
  /** Where blocks ended, if that is not where they ended in the first execution that ended them. */
  private endings = ImmutableMap<number, Location | null>();
  /** The total size of the live blocks. */
  liveBytes = 0;
  addresses = AddressSpace.EMPTY;

  /** Freezes this memory and returns a writable one with the same contents. */
  draft(): Memory {
    this.owner = FROZEN;
    const draft = new Memory();
    draft.chunks = this.chunks.slice();
    draft.freeSlots = this.freeSlots;
    draft.slotCount = this.slotCount;
    draft.nextSerial = this.nextSerial;
    draft.endings = this.endings;
    draft.liveBytes = this.liveBytes;
    draft.addresses = this.addresses;
    return draft;
  }

  /** Null once the block's lifetime has ended. */
  contents(block: Block): Contents | null {
    const contents = this.chunks[block.slot >> CHUNK_BITS].entries[block.slot & CHUNK_MASK];
    return contents !== null && contents.block === block ? contents : null;
  }

  isAlive(block: Block): boolean {
    return block.seenBy === this.owner || this.contents(block) !== null;
  }

  /** As `isAlive`. A draft also leaves its memos in the block, and keeps them true until another draft leaves its own. */
  locate(block: Block): boolean {
    if (block.seenBy === this.owner) return true;
    const contents = this.contents(block);
    if (contents !== null && this.owner !== FROZEN) this.remember(block, contents.pages);
    return contents !== null;
  }

  private remember(block: Block, pages: readonly Page[]): void {
    block.seenBy = this.owner;
    block.pages = pages;
    block.firstPage = pages[0];
  }

  liveBlocks(): Block[] {
    return this.chunks.flatMap((chunk) => chunk.entries.flatMap((contents) => (contents ? [contents.block] : [])));
  }

  /** A block distinct from every other, with indeterminate bytes unless it is `zeroed`. */
  allocate(size: number, origin: Origin, zeroed: boolean): Block {
    const slot = this.freeSlots ? this.freeSlots.head : this.slotCount++;
    this.freeSlots &&= this.freeSlots.tail;
    if (slot >> CHUNK_BITS === this.chunks.length) this.chunks.push(EMPTY_CHUNK);
    const block = new Block(slot, this.nextSerial++, size, origin);
    const blank = zeroed ? Page.ZERO : Page.INDETERMINATE;
    const pages = size <= PAGE_SIZE ? [blank] : new Array<Page>(Math.ceil(size / PAGE_SIZE)).fill(blank);
    this.put(slot, new Contents(this.owner, block, pages));
    this.remember(block, pages);
    this.liveBytes += size;
    return block;
  }

  /** Ends the lifetime of a block. */
  release(block: Block, location: Location | null): void {
    const contents = this.alive(block);
    this.put(block.slot, null);
    const { pages } = contents;
    for (let index = 0; index < pages.length; index++) if (pages[index].owner === this.owner) pages[index].recycle();
    block.seenBy = 0;
    block.pages = null;
    block.firstPage = null;
    this.freeSlots = cons(block.slot, this.freeSlots);
    this.liveBytes -= block.size;
    this.addresses = this.addresses.without(block);
    if (block.endedAt === undefined) block.endedAt = location;
    else if (block.endedAt !== location) this.endings = this.endings.set(block.serial, location);
  }

  /** Where the lifetime of a dead block ended. */
  endOf(block: Block): Location | null {
    return this.isAlive(block) ? null : this.endings.get(block.serial, block.endedAt ?? null);
  }

  private alive(block: Block): Contents {
    const contents = this.contents(block);
    if (!contents) throw new Error(`the block "${block.origin.name}" is not alive`);
    return contents;
  }

  private put(slot: number, contents: Contents | null): void {
    if (this.owner === FROZEN) throw new Error("a published memory cannot change");
    let chunk = this.chunks[slot >> CHUNK_BITS];
    if (chunk.owner !== this.owner) {
      chunk = { owner: this.owner, entries: chunk.entries.slice() };
      this.chunks[slot >> CHUNK_BITS] = chunk;
    }
    chunk.entries[slot & CHUNK_MASK] = contents;
  }

  /** The page that holds the byte at `offset`, for reading. */
  page(block: Block, offset: number): Page {
    return this.alive(block).pages[offset >>> PAGE_BITS];
  }

  /** The page that holds the byte at `offset`, copied first unless this draft owns it. A writer may say what marking it leaves. */
  writablePage(block: Block, offset: number, marking: number = VARIED): Page {
    const contents = this.alive(block);
    const index = offset >>> PAGE_BITS;
    const page = contents.pages[index];
    if (page.owner === this.owner) {
      if (!page.admits(marking)) page.expand();
      return page;
    }
    const length = Math.min(PAGE_SIZE, block.size - index * PAGE_SIZE);
    const copy = page.copyFor(this.owner, length, block.origin.stamped, marking);
    this.replacePage(contents, index, copy);
    return copy;
  }

  private replacePage(contents: Contents, index: number, page: Page): void {
    const { owner, block } = contents;
    const pages = owner === this.owner ? contents.pages : contents.pages.slice();
    if (owner !== this.owner) this.put(block.slot, new Contents(this.owner, block, pages));
    pages[index] = page;
    this.remember(block, pages);
  }

  read(block: Block, offset: number, size: number): Bytes {
    const { pages } = this.alive(block);
    const data = new Uint8Array(size);
    const known = new Uint8Array(size);
    let pointers: (Pointer | undefined)[] | null = null;
    for (let done = 0; done < size; ) {
      const page = pages[(offset + done) >>> PAGE_BITS];
      const start = (offset + done) & PAGE_MASK;
      const count = Math.min(size - done, PAGE_SIZE - start);
      page.copyOut(start, data, known, done, count);
      for (let i = 0; page.pointers && i < count; i++) {
        const pointer = page.pointerAt(start + i);
        if (!pointer) continue;
        pointers ??= new Array<Pointer | undefined>(size);
        pointers[done + i] = pointer;
      }
      done += count;
    }
    return new Bytes(data, known, pointers, this.readStamps(block, offset, size));
  }

  write(block: Block, offset: number, bytes: Bytes): void {
    for (let done = 0; done < bytes.length; ) {
      const start = (offset + done) & PAGE_MASK;
      const count = Math.min(bytes.length - done, PAGE_SIZE - start);
      this.writablePage(block, offset + done).write(start, bytes, done, count);
      done += count;
    }
  }

  /** The stamp of each pair of bytes from `offset` on; null when there is none, or `offset` is odd. */
  readStamps(block: Block, offset: number, size: number): Uint16Array | null {
    if (!block.origin.stamped || offset % 2 === 1) return null;
    const { pages } = this.alive(block);
    let stamps: Uint16Array | null = null;
    for (let done = 0; done + 1 < size; done += 2) {
      const stamp = pages[(offset + done) >>> PAGE_BITS].stampAt((offset + done) & PAGE_MASK);
      if (stamp === 0) continue;
      stamps ??= new Uint16Array((size + 1) >> 1);
      stamps[done >> 1] = stamp;
    }
    return stamps;
  }

  /** Equivalent to writing, with these `stamps`, the bytes that were read at `from`. */
  copy(to: Pointer, from: Pointer, size: number, stamps: Uint16Array | null): void {
    const overlaps = to.block === from.block && Math.abs(to.offset - from.offset) < size;
    let done = 0;
    while (done < size && !overlaps) {
      const start = (to.offset + done) & PAGE_MASK;
      const sourceStart = (from.offset + done) & PAGE_MASK;
      const count = Math.min(size - done, PAGE_SIZE - start, PAGE_SIZE - sourceStart);
      const page = this.writablePage(to.block, to.offset + done);
      if (!page.copyFrom(start, this.page(from.block, from.offset + done), sourceStart, count)) break;
      done += count;
    }
    if (done < size) this.write(to.block, to.offset + done, this.read(from.block, from.offset + done, size - done));
    for (let stamped = 0; to.block.origin.stamped && stamped < size; ) {
      const start = (to.offset + stamped) & PAGE_MASK;
      const count = Math.min(size - stamped, PAGE_SIZE - start);
      this.writablePage(to.block, to.offset + stamped).restamp(start, stamps, stamped, count);
      stamped += count;
    }
  }

  /** Sets each byte to `byte`, or makes it indeterminate when that is null. */
  fill(block: Block, offset: number, size: number, byte: number | null): void {
    const blank = byte === null ? Page.INDETERMINATE : byte === 0 ? Page.ZERO : null;
    for (let done = 0; done < size; ) {
      const start = (offset + done) & PAGE_MASK;
      const count = Math.min(size - done, PAGE_SIZE - start);
      const page = this.page(block, offset + done);
      if (blank !== null && page !== blank && (count === PAGE_SIZE || count === block.size)) {
        if (page.owner === this.owner) page.recycle();
        this.replacePage(this.alive(block), (offset + done) >>> PAGE_BITS, blank);
      } else if (page !== blank) this.writablePage(block, offset + done).fill(start, count, byte);
      done += count;
    }
  }
}

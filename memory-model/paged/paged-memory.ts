/**
 * The shortcut `paged-memory`: equivalent to plain/plain-memory.ts, with the bytes in typed arrays.
 *
 * A draft writes in place to whatever carries its `owner`, and first copies whatever does not, so a fork costs only the
 * pages that are touched after it. That is sound as long as nothing published carries the owner of a live draft.
 */

import { Map as ImmutableMap } from "immutable";
import type { Origin } from "../block.js";
import { Block, NOWHERE } from "../block.js";
import { UNSTAMPED } from "../effective-types.js";
import type { List } from "../list.js";
import { cons } from "../list.js";
import type { Location } from "../location.js";
import type { Memory } from "../memory.js";
import { MemoryDraft } from "../memory.js";
import type { Pointer } from "../pointer.js";
import type { BitField, IntegerType, RealType, ScalarType } from "../types.js";
import type { Arithmetic, Value } from "../values.js";
import { Bytes, textOf } from "../values.js";
import type { Digest } from "./page.js";
import { PAGE_BITS, PAGE_MASK, PAGE_SIZE, Page, VARIED } from "./page.js";
import { Form, formOf, markingOf, peek, peekBitField, poke } from "./page-scalars.js";

/** A block with its place in the table, and memos that only save work. */
export class PagedBlock extends Block {
  /** Where its lifetime ended in the first execution that ended it; see `endOf`. */
  endedAt: Location | null | undefined = undefined;
  /** The draft that is known to have it alive, and its pages there. */
  seenBy = 0;
  pages: readonly Page[] | null = null;
  /** Where generated code keeps what it knows of it, or 0. */
  descriptor = 0;

  constructor(
    serial: number,
    size: number,
    origin: Origin,
    /** A later block may reuse it. */
    readonly slot: number,
  ) {
    super(serial, size, origin);
  }
}

export type PagedPointer = Pointer & { readonly block: PagedBlock };

export class Contents {
  /** A memo, set only once the contents are frozen. */
  digest: Digest | null = null;

  constructor(
    readonly owner: number,
    readonly block: PagedBlock,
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

export class PagedMemory extends MemoryDraft {
  owner = ++lastOwner;
  private chunks: Chunk[] = [EMPTY_CHUNK];
  private freeSlots: List<number> = null;
  private nextSlot = 1;
  /** Where blocks ended, if that is not where they ended in the first execution that ended them. */
  private endings = ImmutableMap<number, Location | null>();

  /** One more than the highest slot ever used. No block has slot 0. */
  get slotCount(): number {
    return this.nextSlot;
  }

  publish(): Memory {
    this.owner = FROZEN;
    return this;
  }

  protected get isPublished(): boolean {
    return this.owner === FROZEN;
  }

  /** From now on a draft copies what it has written so far before it writes there again. */
  protected disown(): void {
    if (!this.isPublished) this.owner = ++lastOwner;
  }

  /** Makes a change that no reader can tell, even to a published memory. */
  protected unseen<Result>(change: () => Result): Result {
    if (!this.isPublished) return change();
    this.owner = ++lastOwner;
    const result = change();
    this.owner = FROZEN;
    return result;
  }

  /** Whatever this draft may still write in place is copied. */
  snapshot(): Memory {
    const copy = this.draft();
    for (const chunk of this.chunks) {
      if (chunk.owner !== this.owner) continue;
      for (let index = 0; index <= CHUNK_MASK; index++) {
        const contents = chunk.entries[index];
        if (!contents) continue;
        const { block } = contents;
        const pages = contents.pages.map((page) =>
          page.owner === this.owner ? page.copyFor(copy.owner, page.size, block.origin.stamped, page.marking) : page,
        );
        copy.put(block.slot, new Contents(copy.owner, block, pages));
      }
    }
    copy.chunks = copy.chunks.map((chunk) => (chunk.owner === this.owner ? EMPTY_CHUNK : chunk));
    return copy.publish();
  }

  protected blank(): PagedMemory {
    return new PagedMemory(this.target);
  }

  draft(): PagedMemory {
    const draft = this.blank();
    draft.takeCountsOf(this);
    draft.chunks = this.chunks.slice();
    draft.freeSlots = this.freeSlots;
    draft.nextSlot = this.nextSlot;
    draft.endings = this.endings;
    return draft;
  }

  /** Null once the block's lifetime has ended. */
  contents(block: PagedBlock): Contents | null {
    return this.entryOf(block);
  }

  private entryOf(block: PagedBlock): Contents | null {
    if ((block as Block) === NOWHERE) return null;
    const contents = this.chunks[block.slot >> CHUNK_BITS].entries[block.slot & CHUNK_MASK];
    return contents !== null && contents.block === block ? contents : null;
  }

  isAlive(block: PagedBlock): boolean {
    return block.seenBy === this.owner || this.entryOf(block) !== null;
  }

  private remember(block: PagedBlock, pages: readonly Page[]): void {
    block.seenBy = this.owner;
    block.pages = pages;
  }

  liveBlocks(): Block[] {
    return this.chunks.flatMap((chunk) => chunk.entries.flatMap((contents) => (contents ? [contents.block] : [])));
  }

  /** Visits each block that is alive in only one of two memories, or whose contents are not the very same in both. */
  eachDifference(other: PagedMemory, visit: (block: PagedBlock) => void): void {
    for (let number = 0; number < Math.max(this.chunks.length, other.chunks.length); number++) {
      const [ours, theirs] = [this.chunks[number] ?? EMPTY_CHUNK, other.chunks[number] ?? EMPTY_CHUNK];
      for (let index = 0; ours !== theirs && index <= CHUNK_MASK; index++) {
        const [here, there] = [ours.entries[index], theirs.entries[index]];
        if (here === there) continue;
        if (here) visit(here.block);
        if (there && there.block !== here?.block) visit(there.block);
      }
    }
  }

  allocate(size: number, origin: Origin, zeroed: boolean): Block {
    return this.counting(this.place(this.nextSerial, size, origin, zeroed));
  }

  /** Puts a block in the table, without counting it. */
  protected place(serial: number, size: number, origin: Origin, zeroed: boolean): PagedBlock {
    const slot = this.freeSlots ? this.freeSlots.head : this.nextSlot++;
    this.freeSlots &&= this.freeSlots.tail;
    if (slot >> CHUNK_BITS === this.chunks.length) this.chunks.push(EMPTY_CHUNK);
    const block = new PagedBlock(serial, size, origin, slot);
    const blank = zeroed ? Page.ZERO : Page.INDETERMINATE;
    const pages = size <= PAGE_SIZE ? [blank] : new Array<Page>(Math.ceil(size / PAGE_SIZE)).fill(blank);
    this.put(slot, new Contents(this.owner, block, pages));
    this.remember(block, pages);
    return block;
  }

  release(block: PagedBlock, location: Location | null): void {
    const contents = this.alive(block);
    this.put(block.slot, null);
    const { pages } = contents;
    for (let index = 0; index < pages.length; index++) if (pages[index].owner === this.owner) pages[index].recycle();
    block.seenBy = 0;
    block.pages = null;
    this.freeSlots = cons(block.slot, this.freeSlots);
    this.discount(block);
    if (block.endedAt === undefined) block.endedAt = location;
    else if (block.endedAt !== location) this.endings = this.endings.set(block.serial, location);
  }

  endOf(block: PagedBlock): Location | null {
    return this.isAlive(block) ? null : this.endings.get(block.serial, block.endedAt ?? null);
  }

  private alive(block: PagedBlock): Contents {
    const contents = this.entryOf(block);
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
  page(block: PagedBlock, offset: number): Page {
    return this.pagesOf(block)[offset >>> PAGE_BITS];
  }

  private pagesOf(block: PagedBlock): readonly Page[] {
    if (block.seenBy === this.owner) return block.pages as Page[];
    const { pages } = this.alive(block);
    if (this.owner !== FROZEN) this.remember(block, pages);
    return pages;
  }

  /** The page that holds the byte at `offset`, copied first unless this draft owns it. A writer may say what marking it leaves. */
  writablePage(block: PagedBlock, offset: number, marking: number = VARIED): Page {
    const index = offset >>> PAGE_BITS;
    const page = this.page(block, offset);
    if (page.owner === this.owner) {
      if (!page.admits(marking)) page.expand();
      return page;
    }
    const length = Math.min(PAGE_SIZE, block.size - index * PAGE_SIZE);
    const copy = page.copyFor(this.owner, length, block.origin.stamped, marking);
    this.replacePage(this.alive(block), index, copy);
    return copy;
  }

  private replacePage(contents: Contents, index: number, page: Page): void {
    const { owner, block } = contents;
    const pages = owner === this.owner ? contents.pages : contents.pages.slice();
    if (owner !== this.owner) this.put(block.slot, new Contents(this.owner, block, pages));
    pages[index] = page;
    this.remember(block, pages);
  }

  load(block: PagedBlock, offset: number, size: number): Bytes {
    const pages = this.pagesOf(block);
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
    return new Bytes(data, known, pointers, this.loadStamps(block, offset, size));
  }

  store(block: PagedBlock, offset: number, bytes: Bytes): void {
    for (let done = 0; done < bytes.length; ) {
      const start = (offset + done) & PAGE_MASK;
      const count = Math.min(bytes.length - done, PAGE_SIZE - start);
      this.writablePage(block, offset + done).write(start, bytes, done, count);
      done += count;
    }
  }

  override loadStamps(block: PagedBlock, offset: number, size: number): Uint16Array | null {
    if (!block.origin.stamped || offset % 2 === 1) return null;
    const pages = this.pagesOf(block);
    let stamps: Uint16Array | null = null;
    for (let done = 0; done + 1 < size; done += 2) {
      const stamp = pages[(offset + done) >>> PAGE_BITS].stampAt((offset + done) & PAGE_MASK);
      if (stamp === 0) continue;
      stamps ??= new Uint16Array((size + 1) >> 1);
      stamps[done >> 1] = stamp;
    }
    return stamps;
  }

  override copy(to: PagedPointer, from: PagedPointer, size: number, stamps: Uint16Array | null): void {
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
    if (done < size) this.store(to.block, to.offset + done, this.load(from.block, from.offset + done, size - done));
    for (let stamped = 0; to.block.origin.stamped && stamped < size; ) {
      const start = (to.offset + stamped) & PAGE_MASK;
      const count = Math.min(size - stamped, PAGE_SIZE - start);
      this.writablePage(to.block, to.offset + stamped).restamp(start, stamps, stamped, count);
      stamped += count;
    }
  }

  override restamp(block: PagedBlock, offset: number, stamp: number): void {
    if (block.origin.stamped && (offset | 1) < block.size)
      this.writablePage(block, offset).stamp(offset & PAGE_MASK, 1, stamp);
  }

  override fill(block: PagedBlock, offset: number, size: number, byte: number | null): void {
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

  stampAt(block: PagedBlock, offset: number): number {
    return block.origin.stamped ? this.page(block, offset).stampAt(offset & PAGE_MASK) : UNSTAMPED;
  }

  override loadScalar(block: PagedBlock, offset: number, type: ScalarType, bitField: BitField | null): Value {
    const page = this.page(block, offset);
    const index = offset & PAGE_MASK;
    const little = this.target.endian === "little";
    let value: Value;
    if (bitField) value = peekBitField(page, index, bitField, (type as IntegerType).signed, little);
    else if (type.kind !== "complex" && index + type.size <= PAGE_SIZE) value = peek(page, index, formOf(type), little);
    return value !== undefined ? value : super.loadScalar(block, offset, type, bitField);
  }

  override storeScalar(
    block: PagedBlock,
    offset: number,
    type: ScalarType,
    value: Arithmetic | Pointer,
    stamp: number,
  ): void {
    const index = offset & PAGE_MASK;
    const form = formOf(type);
    const { size } = type as RealType;
    if (form !== Form.other && index + size <= PAGE_SIZE) {
      const left = block.origin.stamped && ((index | size) & 1) === 0 ? stamp : UNSTAMPED;
      const page = this.writablePage(block, offset, markingOf(form, value, left));
      if (poke(page, index, form, this.target.endian === "little", value)) {
        if (block.origin.stamped) page.stamp(index, size, left);
        return;
      }
    }
    super.storeScalar(block, offset, type, value, stamp);
  }

  override loadText(block: PagedBlock, offset: number, end: number, stop: number): string {
    let text = "";
    for (let at = offset; at < end; ) {
      const { bytes, data, known } = this.page(block, at);
      const start = at & PAGE_MASK;
      const last = Math.min(PAGE_SIZE, start + end - at);
      let index = start;
      while (index < last && bytes[known + index] === 0xff && bytes[data + index] !== 0 && bytes[data + index] !== stop)
        index++;
      text += textOf(bytes, data + start, data + index);
      at = index < last ? end : at + index - start;
    }
    return text;
  }

  override storeText(block: PagedBlock, offset: number, text: string): void {
    for (let done = 0; done < text.length; ) {
      const page = this.writablePage(block, offset + done);
      const start = (offset + done) & PAGE_MASK;
      const count = Math.min(text.length - done, PAGE_SIZE - start);
      page.fill(start, count, 0);
      for (let i = 0; i < count; i++) page.bytes[page.data + start + i] = text.charCodeAt(done + i);
      done += count;
    }
  }
}

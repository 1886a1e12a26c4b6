/**
 * The arena as a cache of one memory, its *holder*. A block is brought in when generated code first needs it, and its
 * pages are brought up to date only when somebody else needs them. When another memory takes over, the blocks in which
 * the two differ become stale, and the rest stay.
 */
import { PAGE_BITS, PAGE_SIZE, Page } from "../../../memory-model/paged/page.js";
import type { PagedBlock } from "../../../memory-model/paged/paged-memory.js";
import { freeChunk, takeChunk } from "../runtime/heap.js";
import type { Arena } from "./arena.js";
import { Descriptors } from "./descriptors.js";
import { CARDS, Descriptor, Global, STAMPS, State, spanOf, Tag } from "./layout.js";
import { Planes } from "./planes.js";
import type { ResidentMemory } from "./resident-memory.js";

/** The planes of a larger block would not fit in the arena, so its accesses are left to the rules. */
const LARGEST_RESIDENT = 2 ** 29;
const MOST_SPARE = 8;
const ALIVE = State.resident | State.usable;

export class Residence {
  readonly descriptors: Descriptors;
  readonly planes: Planes;
  private holder: ResidentMemory | null = null;
  /** For a block of several pages, those that its planes were last known to be equal to. */
  private readonly mirrored = new Map<number, (Page | null)[]>();

  /** The latest chunks of several pages to be given up. Most of such a chunk is often still blank, and need not be made so again. */
  private readonly spare: { readonly base: number; readonly span: number; readonly mirror: (Page | null)[] }[] = [];

  constructor(readonly arena: Arena) {
    this.descriptors = new Descriptors(arena);
    this.planes = new Planes(arena, this.descriptors);
    this.descriptors.adopt = (serial, size, origin) => (this.holder as ResidentMemory).adopt(serial, size, origin);
    arena.linker.supplied.refresh = (descriptor) => this.refresh(descriptor >>> 0);
  }

  hold(memory: ResidentMemory): void {
    const { holder, arena } = this;
    if (holder === memory) return;
    if (holder) {
      holder.settle();
      holder.residence = null;
      memory.eachDifference(holder, ({ descriptor }) => {
        if (descriptor !== 0) arena.setWord(descriptor, (arena.word(descriptor) & ~ALIVE) | State.stale);
      });
    }
    this.holder = memory;
    memory.residence = this;
  }

  /** The address of a block's planes, or 0 unless it is resident. */
  baseOf({ descriptor }: PagedBlock): number {
    const { words } = this.arena;
    return descriptor !== 0 && words[descriptor >>> 2] & State.resident
      ? words[(descriptor + Descriptor.base) >>> 2]
      : 0;
  }

  /** The same for a block that is about to be written. */
  writableBaseOf(block: PagedBlock): number {
    const base = this.baseOf(block);
    const { arena } = this;
    const { descriptor } = block;
    if (base === 0) return 0;
    if (!(arena.word(descriptor) & State.listed)) {
      arena.setWord(descriptor + Descriptor.link, arena.word(Global.dirtyList));
      arena.setWord(Global.dirtyList, descriptor);
    }
    arena.words[descriptor >>> 2] |= State.dirty | State.listed;
    return base;
  }

  bringIn(block: PagedBlock): void {
    if (block.size > LARGEST_RESIDENT) return;
    const descriptor = this.descriptors.descriptorOf(block);
    if (this.arena.word(descriptor) & State.stale) this.refresh(descriptor);
  }

  /** A live block for which there is no room is usable, but not resident. */
  private refresh(descriptor: number): void {
    const { arena } = this;
    const holder = this.holder as ResidentMemory;
    const block = this.descriptors.blockAt(descriptor);
    if (!holder.isAlive(block)) return void this.ends(block);
    const span = spanOf(block.size);
    const top = arena.word(Global.heapTop);
    const kept = arena.word(descriptor + Descriptor.base) || this.takeSpare(descriptor, span);
    const base = kept || (span <= LARGEST_RESIDENT ? arena.linker.functionOf(takeChunk)(span) >>> 0 : 0);
    arena.setWord(descriptor + Descriptor.base, base);
    if (base !== 0) this.copyIn(descriptor, block, base, base >= top);
    arena.setWord(descriptor, (arena.word(descriptor) & ~State.stale) | (base === 0 ? State.usable : ALIVE));
  }

  private takeSpare(descriptor: number, span: number): number {
    const index = span > PAGE_SIZE ? this.spare.findLastIndex((chunk) => chunk.span === span) : -1;
    if (index < 0) return 0;
    const [{ base, mirror }] = this.spare.splice(index, 1);
    this.mirrored.set(descriptor, mirror);
    return base;
  }

  private copyIn(descriptor: number, block: PagedBlock, base: number, isFresh: boolean): void {
    const { planes } = this;
    const holder = this.holder as ResidentMemory;
    const span = spanOf(block.size);
    const mirror = this.mirrored.get(descriptor) ?? [];
    if (block.size > PAGE_SIZE) this.mirrored.set(descriptor, mirror);
    for (let offset = 0, index = 0; offset < block.size; offset += PAGE_SIZE, index++) {
      const page = holder.page(block, offset);
      const [address, length] = [base + offset, Math.min(PAGE_SIZE, span - offset)];
      if (page === mirror[index]) continue;
      mirror[index] = page;
      if (isFresh && page === Page.ZERO) continue;
      planes.fillPlane(address + span, length, page === Page.ZERO ? Tag.known : Tag.unset);
      if (!isFresh) planes.fillPlane(address + STAMPS * span, length, 0);
      if (page === Page.ZERO) planes.fillPlane(address, length, 0);
      else if (page !== Page.INDETERMINATE) {
        const bytes = holder.loadFromPages(block, offset, Math.min(PAGE_SIZE, block.size - offset));
        planes.write(address, span, bytes);
        if (bytes.stamps) planes.restamp(address, span, bytes.length, bytes.stamps);
      }
    }
    if (block.size > PAGE_SIZE) planes.fillPlane(CARDS + (base >>> PAGE_BITS), mirror.length, 0);
  }

  /** A block that the host knows of is dead in the holder. */
  ends({ descriptor }: PagedBlock): void {
    if (descriptor === 0) return;
    this.dropPlanes(descriptor);
    this.arena.words[descriptor >>> 2] &= ~(ALIVE | State.dirty | State.stale);
  }

  /** For a block that the host knows of. */
  dropPlanes(descriptor: number): void {
    const { arena } = this;
    const [base, size] = [arena.word(descriptor + Descriptor.base), arena.word(descriptor + Descriptor.size)];
    const hasPlanes = base !== 0 && (arena.word(descriptor) & (State.resident | State.stale)) !== 0;
    arena.setWord(descriptor + Descriptor.base, 0);
    if (!hasPlanes) return;
    let freed: { base: number; span: number } | undefined = { base, span: spanOf(size) };
    if (size > PAGE_SIZE) {
      const isBlank = (page: Page | null, index: number): boolean =>
        (page === Page.ZERO || page === Page.INDETERMINATE) && arena.bytes[CARDS + (base >>> PAGE_BITS) + index] === 0;
      const mirror = (this.mirrored.get(descriptor) as (Page | null)[]).map((page, index) =>
        isBlank(page, index) ? page : null,
      );
      this.mirrored.delete(descriptor);
      freed = this.spare.push({ ...freed, mirror }) > MOST_SPARE ? this.spare.shift() : undefined;
    }
    if (freed) arena.linker.functionOf(freeChunk)(freed.base, freed.span);
  }

  get hasChanges(): boolean {
    return this.arena.word(Global.dirtyList) !== 0;
  }

  /** Gives each live block a place in the holder's table. */
  shareAll(): void {
    const { arena } = this;
    for (let at = arena.word(Global.dirtyList); at !== 0; at = arena.word(at + Descriptor.link))
      if (arena.word(at) & State.resident) this.descriptors.blockAt(at);
  }

  /** Brings the holder's pages up to date. */
  copyOut(): void {
    const { arena } = this;
    for (let at = arena.word(Global.dirtyList); at !== 0; at = arena.word(at + Descriptor.link)) {
      if (arena.word(at) & State.dirty) this.copyBlockOut(at, this.descriptors.blockAt(at));
      arena.words[at >>> 2] &= ~(State.dirty | State.listed);
    }
    arena.setWord(Global.dirtyList, 0);
  }

  private copyBlockOut(descriptor: number, block: PagedBlock): void {
    const { arena, planes } = this;
    const holder = this.holder as ResidentMemory;
    const base = arena.word(descriptor + Descriptor.base);
    const mirror = block.size > PAGE_SIZE ? this.mirrored.get(descriptor) : undefined;
    for (let offset = 0; offset < block.size; offset += PAGE_SIZE) {
      const card = CARDS + ((base + offset) >>> PAGE_BITS);
      if (mirror && arena.bytes[card] === 0) continue;
      const size = Math.min(PAGE_SIZE, block.size - offset);
      holder.storeToPages(block, offset, planes.read(base + offset, spanOf(block.size), size, block.origin.stamped));
      if (!mirror) continue;
      arena.bytes[card] = 0;
      mirror[offset >>> PAGE_BITS] = holder.page(block, offset);
    }
  }
}

/** Which `Block` each descriptor stands for. One that generated code has allocated has none until the host first meets it. */
import { type Block, NOWHERE, type Origin } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import { PagedBlock } from "../../../memory-model/paged/paged-memory.js";
import { type Basis, NULL, Pointer, TrailingPointer } from "../../../memory-model/pointer.js";
import { canonical } from "../../../memory-model/values.js";
import { type Arena, ArenaFull } from "./arena.js";
import { BARE_REFERENCE, Descriptor, FURTHEST, Global, NULL_REFERENCE, State, TRAILING } from "./layout.js";
import { Origins } from "./origins.js";

const SLAB_BITS = 16;
export const SLAB_BYTES = 2 ** SLAB_BITS;
const placeInSlab = (descriptor: number): number => (descriptor & (SLAB_BYTES - 1)) >>> 5;
const NO_BLOCKS: (PagedBlock | null)[] = [];

/** Whether generated code can hold a pointer. */
export function isWithinReach({ block, offset, low, high }: Pointer): boolean {
  return Math.min(offset, low, high) >= 0 && Math.max(offset, low, high, block.size) < FURTHEST;
}

export class Descriptors {
  readonly origins: Origins;
  /** The addresses of the runs of descriptors. */
  readonly slabs: number[] = [];
  /** By the address of a descriptor, in runs of a slab's length. */
  private readonly blocks: (PagedBlock | null)[][] = [];
  readonly bases = new Map<number, Basis>();
  /** The latest view that was made for each basis. */
  private readonly views = new WeakMap<Basis, number>();
  /** No place has the number 0. */
  private readonly endings: (Location | null)[] = [null];
  private readonly endingNumbers = new Map<Location | null, number>();
  /** Gives a live block that the host has not met a place in the memory's table. */
  adopt!: (serial: number, size: number, origin: Origin) => PagedBlock;

  constructor(private readonly arena: Arena) {
    this.origins = new Origins(arena);
    for (const reference of [NULL_REFERENCE, BARE_REFERENCE]) {
      arena.setWord(reference + Descriptor.state, State.usable);
      arena.setWord(reference + Descriptor.block, reference);
    }
    arena.linker.supplied.addDescriptors = () => {
      try {
        this.addSlab();
      } catch (thrown) {
        if (!(thrown instanceof ArenaFull)) throw thrown;
      }
    };
  }

  private addSlab(): void {
    const slab = this.arena.reserve(SLAB_BYTES, 64);
    this.slabs.push(slab);
    for (let descriptor = slab + SLAB_BYTES - Descriptor.bytes; descriptor >= slab; descriptor -= Descriptor.bytes)
      this.free(descriptor);
  }

  /** Nothing refers to it any more. It stays in the list of dirty ones, if it is there. */
  free(descriptor: number): void {
    const { words } = this.arena;
    const state = words[descriptor >>> 2];
    if (state & State.shared) {
      this.blockAt(descriptor).descriptor = 0;
      this.blocks[descriptor >>> SLAB_BITS][placeInSlab(descriptor)] = null;
    } else if (this.bases.size > 0) this.bases.delete(descriptor);
    words[descriptor >>> 2] = (state & State.listed) | State.free;
    words[(descriptor + Descriptor.base) >>> 2] = words[Global.freeDescriptors >>> 2];
    words[Global.freeDescriptors >>> 2] = descriptor;
  }

  private take(state: number, size: number): number {
    const { arena } = this;
    if (arena.word(Global.freeDescriptors) === 0) this.addSlab();
    const descriptor = arena.word(Global.freeDescriptors);
    arena.setWord(Global.freeDescriptors, arena.word(descriptor + Descriptor.base));
    arena.setWord(descriptor + Descriptor.state, (arena.word(descriptor) & State.listed) | state);
    arena.setWord(descriptor + Descriptor.base, 0);
    arena.setWord(descriptor + Descriptor.size, size);
    arena.setWord(descriptor + Descriptor.block, descriptor);
    return descriptor;
  }

  descriptorOf(block: Block): number {
    const known = (block as PagedBlock).descriptor;
    if (known !== 0) return known;
    const { arena, origins } = this;
    const origin = origins.recordOf(block.origin);
    const descriptor = this.take(origins.kindAt(origin) | State.shared | State.stale, block.size);
    arena.setWord(descriptor + Descriptor.origin, origin);
    arena.setWide(descriptor + Descriptor.serial, block.serial);
    return this.sharing(descriptor, block as PagedBlock).descriptor;
  }

  private sharing(descriptor: number, block: PagedBlock): PagedBlock {
    this.arena.words[descriptor >>> 2] |= State.shared;
    const { blocks } = this;
    while (blocks.length <= descriptor >>> SLAB_BITS) blocks.push(NO_BLOCKS);
    if (blocks[descriptor >>> SLAB_BITS] === NO_BLOCKS)
      blocks[descriptor >>> SLAB_BITS] = new Array(SLAB_BYTES / Descriptor.bytes).fill(null);
    blocks[descriptor >>> SLAB_BITS][placeInSlab(descriptor)] = block;
    block.descriptor = descriptor;
    return block;
  }

  blockAt(descriptor: number): PagedBlock {
    const { arena } = this;
    const state = arena.word(descriptor);
    if (state & State.shared) return this.blocks[descriptor >>> SLAB_BITS][placeInSlab(descriptor)] as PagedBlock;
    const serial = arena.wide(descriptor + Descriptor.serial);
    const size = arena.word(descriptor + Descriptor.size);
    const origin = this.origins.originAt(arena.word(descriptor + Descriptor.origin));
    if (state & State.resident) return this.sharing(descriptor, this.adopt(serial, size, origin));
    const dead = new PagedBlock(serial, size, origin, 0);
    dead.endedAt = this.endings[arena.word(descriptor + Descriptor.base)];
    return this.sharing(descriptor, dead);
  }

  numberOfEnding(location: Location | null): number {
    if (!this.endingNumbers.has(location)) this.endingNumbers.set(location, this.endings.push(location) - 1);
    return this.endingNumbers.get(location) as number;
  }

  /** For a pointer that is within reach. */
  referenceOf({ block, address, basis, isTrailing }: Pointer): number {
    if (block === NOWHERE) return address === 0 ? NULL_REFERENCE : BARE_REFERENCE;
    const descriptor = this.descriptorOf(block);
    return (basis ? this.viewOf(descriptor, basis) : descriptor) + (isTrailing ? TRAILING : 0);
  }

  private viewOf(descriptor: number, basis: Basis): number {
    const { arena } = this;
    const known = this.views.get(basis) ?? 0;
    if (this.bases.get(known) === basis && arena.word(known + Descriptor.block) === descriptor) return known;
    const view = this.take(0, arena.word(descriptor + Descriptor.size));
    arena.setWord(view + Descriptor.block, descriptor);
    this.bases.set(view, basis);
    this.views.set(basis, view);
    return view;
  }

  /** Its four numbers, for code that is to have them as constants. */
  pinnedParts(pointer: Pointer): number[] {
    const reference = this.referenceOf(pointer);
    if (pointer.block !== NOWHERE) this.arena.words[reference >>> 2] |= State.pinned;
    return [reference, pointer.offset, ...boundsOf(pointer)].map((part) => part | 0);
  }

  pointerOf(reference: number, offset: number, low: number, high: number): Pointer {
    if (reference === NULL_REFERENCE) return NULL;
    if (reference === BARE_REFERENCE) return Pointer.withoutProvenance(canonical((BigInt(high) << 32n) + BigInt(low)));
    const named = reference - (reference & TRAILING);
    const descriptor = this.arena.word(named + Descriptor.block);
    const basis = descriptor === named ? null : (this.bases.get(named) as Basis);
    const block = this.blockAt(descriptor);
    return reference & TRAILING
      ? new TrailingPointer(block, offset, low, high, 0, basis)
      : new Pointer(block, offset, low, high, 0, basis);
  }
}

export function boundsOf({ low, high, address }: Pointer): [number, number] {
  return address === 0 ? [low, high] : [Number(BigInt(address) & 0xffffffffn), Number(BigInt(address) >> 32n)];
}

/**
 * Part of `fingerprints`: names the allocated blocks of a large heap without walking it again at each state.
 *
 * Each pointer into the heap that the walk meets and that has no name yet, and each long list of pointers, opens a
 * *region*: all that can be reached from there through allocated blocks. A region's hash is a sum with a term for each block. If the next state opens the
 * same regions in the same order, and its changed blocks point where they did, only their terms are made again. So the
 * names and the hash are those of a fresh walk, whatever was kept.
 */
import type { Block } from "../../memory-model/block.js";
import { Hasher } from "../../memory-model/hasher.js";
import type { Digest } from "../../memory-model/paged/page.js";
import type { Contents, PagedBlock, PagedMemory } from "../../memory-model/paged/paged-memory.js";
import type { Digests } from "./digest.js";

/** The walk of a memory with more live blocks than this keeps its regions. Tests lower it. */
export const LARGE_HEAP = { blocks: 500 };

export interface Region {
  readonly roots: readonly Block[];
  /** How many blocks and exits the regions before it have. */
  readonly start: number;
  readonly firstExit: number;
  readonly hash: Hasher;
  /** The blocks outside the heap, and the dead ones, that it is the first to point to. */
  readonly exits: Block[];
}

function areSame(one: readonly Block[], other: readonly Block[]): boolean {
  return one === other || (one.length === other.length && one.every((block, index) => block === other[index]));
}

export class HeapNames {
  private memory: PagedMemory | null = null;
  private readonly regions: Region[] = [];
  /** How many of them the present walk has opened. */
  private opened = 0;
  private readonly found: Block[] = [];
  private readonly digestOf: Digest[] = [];
  /** By slot: a place in `found`, counting from 1, which holds only if that has the same block. */
  private places = new Int32Array(0);
  private readonly exits = new Map<Block, number>();

  constructor(private readonly digests: Digests) {}

  /** Starts a walk. */
  begin(memory: PagedMemory): void {
    const before = this.memory;
    this.memory = memory;
    this.opened = 0;
    if (this.places.length < memory.slotCount) {
      const larger = new Int32Array(2 * memory.slotCount);
      larger.set(this.places);
      this.places = larger;
    }
    if (before && this.regions.length > 0) memory.eachDifference(before, (block) => this.changed(block));
  }

  private changed(block: PagedBlock): void {
    const exit = this.exits.get(block);
    if (exit !== undefined && this.isInHeap(block))
      this.keepOnly(this.regions.findLastIndex(({ firstExit }) => firstExit <= exit));
    const index = this.placeOf(block) - 1;
    if (index < 0) return;
    const number = this.regions.findLastIndex(({ start }) => start <= index);
    const contents = (this.memory as PagedMemory).contents(block);
    const [old, digest] = [this.digestOf[index], contents && this.digests.contents(contents)];
    if (!digest || !areSame(digest.targets, old.targets)) {
      this.keepOnly(number);
      return;
    }
    this.regions[number].hash.add(this.termOf(index, old), -1);
    this.regions[number].hash.add(this.termOf(index, digest), 1);
    this.digestOf[index] = digest;
  }

  private keepOnly(count: number): void {
    const dropped = this.regions.splice(count);
    if (dropped.length === 0) return;
    this.found.length = dropped[0].start;
    this.digestOf.length = dropped[0].start;
    for (const { exits } of dropped) for (const block of exits) this.exits.delete(block);
  }

  isInHeap(block: Block): boolean {
    return block.origin.storage === "allocated" && (this.memory as PagedMemory).isAlive(block as PagedBlock);
  }

  private placeOf(block: Block): number {
    const place = this.places[(block as PagedBlock).slot] ?? 0;
    return place !== 0 && this.found[place - 1] === block ? place : 0;
  }

  /** 0 unless the present walk has reached it. */
  nameOf(block: Block): number {
    const place = this.placeOf(block);
    return place <= this.count ? place : 0;
  }

  private get count(): number {
    return this.regions[this.opened]?.start ?? this.found.length;
  }

  /** Those that have names, in their order. */
  get named(): Block[] {
    return this.found.slice(0, this.count);
  }

  open(roots: readonly Block[]): Region {
    const { regions, found, exits } = this;
    if (this.opened < regions.length && areSame(regions[this.opened].roots, roots)) return regions[this.opened++];
    this.keepOnly(this.opened);
    const region: Region = { roots, start: found.length, firstExit: exits.size, hash: new Hasher(), exits: [] };
    const reach = (block: Block): void => {
      if (this.placeOf(block) !== 0 || exits.has(block)) return;
      if (this.isInHeap(block)) this.places[(block as PagedBlock).slot] = found.push(block);
      else exits.set(block, region.firstExit + region.exits.push(block) - 1);
    };
    for (const root of roots) reach(root);
    region.hash.add(this.termOf(-1, { hash: new Hasher(), targets: roots }), 1);
    for (let index = region.start; index < found.length; index++) {
      const digest = this.digests.contents(
        (this.memory as PagedMemory).contents(found[index] as PagedBlock) as Contents,
      );
      for (const target of digest.targets) reach(target);
      this.digestOf.push(digest);
      region.hash.add(this.termOf(index, digest), 1);
    }
    this.opened = regions.push(region);
    return region;
  }

  private termOf(index: number, { hash, targets }: Digest): Hasher {
    const term = hash.copy();
    term.word(index);
    for (const target of targets) term.word(this.placeOf(target) || -1 - (this.exits.get(target) as number));
    this.digests.work += 8 + 2 * targets.length;
    return term;
  }
}

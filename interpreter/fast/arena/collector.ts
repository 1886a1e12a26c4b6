/**
 * Frees the descriptors that nothing refers to: those of dead and stale blocks, and views. It runs while generated code
 * has no frame, so the only references are the pointers in resident blocks, which their tags show.
 */
import { WARM_UP } from "../warm-up.js";
import { SLAB_BYTES } from "./descriptors.js";
import { Descriptor, Global, State, spanOf, Tag, TRAILING } from "./layout.js";
import type { Residence } from "./residence.js";

/** So many bytes take as long to search for pointers as a descriptor takes to look at. */
const BYTES_PER_DESCRIPTOR = 64;

export class Collector {
  /** It collects when the slabs are more than this, or as many and nearly full. */
  private slabsAllowed = 0;
  private madeBefore = 0;
  private roomLeft = 0;

  constructor(private readonly residence: Residence) {}

  /** `made` counts the blocks that have been allocated, in all executions. Says whether it has collected. */
  collectIfDue(made: number): boolean {
    const { slabs } = this.residence.descriptors;
    const isCrowded = WARM_UP.slabs === 0 || slabs.length > this.slabsAllowed || made - this.madeBefore > this.roomLeft;
    if (!isCrowded || slabs.length < WARM_UP.slabs) return false;
    const work = this.mark();
    const free = this.sweep();
    const slabsOfWork = Math.ceil((work * Descriptor.bytes) / SLAB_BYTES);
    this.slabsAllowed = slabs.length + Math.max(slabsOfWork >> 1, WARM_UP.slabs);
    this.roomLeft = Math.max(free, work) >> 1;
    this.madeBefore = made;
    return true;
  }

  /** Yields about how many descriptors' worth of work that was. */
  private mark(): number {
    const { arena, descriptors, planes } = this.residence;
    const { words, bytes } = arena;
    const { pointerSize } = planes;
    const reach = (descriptor: number): void => {
      words[descriptor >>> 2] |= State.reached;
      words[words[(descriptor + Descriptor.block) >>> 2] >>> 2] |= State.reached;
    };
    let work = 0;
    for (const slab of descriptors.slabs)
      for (let descriptor = slab; descriptor < slab + SLAB_BYTES; descriptor += Descriptor.bytes) {
        const state = words[descriptor >>> 2];
        if (state & State.pinned) reach(descriptor);
        if (!(state & State.resident)) continue;
        const base = words[(descriptor + Descriptor.base) >>> 2];
        const span = spanOf(words[(descriptor + Descriptor.size) >>> 2]);
        work += 1 + span / BYTES_PER_DESCRIPTOR;
        if (pointerSize === 0 || (span > 256 && !(planes.unionOf(base + span, span) & Tag.pointer))) continue;
        for (let at = base; at < base + span; at += pointerSize)
          if (bytes[at + span] & Tag.pointer) reach(words[at >>> 2] - (words[at >>> 2] & TRAILING));
      }
    for (const tag of planes.fragments.keys()) if (bytes[tag] !== Tag.fragment) planes.fragments.delete(tag);
    return Math.ceil(work);
  }

  /** Yields how many are free. They are listed by address, so that new blocks lie together. */
  private sweep(): number {
    const { residence } = this;
    const { arena, descriptors } = residence;
    const { words } = arena;
    let free = 0;
    arena.setWord(Global.freeDescriptors, 0);
    for (const slab of descriptors.slabs.toReversed())
      for (let descriptor = slab + SLAB_BYTES - Descriptor.bytes; descriptor >= slab; descriptor -= Descriptor.bytes) {
        const state = words[descriptor >>> 2];
        // What a stale block's planes refer to has not been kept.
        if (state & State.stale) residence.dropPlanes(descriptor);
        if (state & (State.resident | State.reached)) words[descriptor >>> 2] = state & ~State.reached;
        else {
          descriptors.free(descriptor);
          free++;
        }
      }
    return free;
  }
}

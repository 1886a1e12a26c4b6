/**
 * The layout of memory, as far as an execution has settled it: the addresses of exposed blocks (PNVI-ae-udi, ISO TS
 * 6010), which blocks are adjacent, and whether equal literals are one object. All of these agree with one another.
 *
 * A block has no address until the program looks at one. It then goes above the highest live exposed block, at an odd
 * multiple of its alignment, so that nothing is more aligned than it must be. A byte is left between blocks, unless
 * they have been found adjacent: such a row is placed as a whole.
 */
import { List as ImmutableList, Map as ImmutableMap } from "immutable";
import type { Block } from "./block.js";
import { Neighbours } from "./neighbours.js";
import type { Target } from "./target.js";

export interface Placement {
  readonly block: Block;
  readonly address: number;
  /** False while it has an address only because a block of its row is exposed. */
  readonly isExposed: boolean;
}

/** The range that blocks are placed in. On a 64-bit target it is far above what an `int` can hold, as on hardware. */
function rangeOf(target: Target): { lowest: number; highest: number } {
  const bits = 8 * target.pointer.size;
  return bits >= 48 ? { lowest: 0x5555_0000_0000, highest: 2 ** 47 } : { lowest: 2 ** (bits - 5), highest: 2 ** bits };
}

const endOf = ({ address, block }: Placement): number => address + block.size;
const extentOf = (row: readonly Block[]): number => row.reduce((total, { size }) => total + size, 0);
const isAligned = ({ address, block }: Placement): boolean => address % block.origin.alignment === 0;

function laidFrom(start: number, row: readonly Block[]): Placement[] {
  let next = start;
  return row.map((block) => {
    next += block.size;
    return { block, address: next - block.size, isExposed: false };
  });
}

/** As low as it can go from `least` up, with its most aligned block at an odd multiple of that alignment. */
function laidAbove(least: number, row: readonly Block[]): Placement[] {
  const strictest = row.reduce((one, other) => (other.origin.alignment > one.origin.alignment ? other : one));
  const { alignment } = strictest.origin;
  const before = extentOf(row.slice(0, row.indexOf(strictest)));
  const multiple = Math.ceil((least + before) / alignment);
  return laidFrom((multiple % 2 === 1 ? multiple : multiple + 1) * alignment - before, row);
}

export class AddressSpace {
  static readonly EMPTY = new AddressSpace(ImmutableMap(), ImmutableList(), Neighbours.NONE, null);

  private constructor(
    private readonly bySerial: ImmutableMap<number, Placement>,
    /** By address, and at one address the oldest last. A block that has died stays here while a live one lies above it. */
    private readonly placements: ImmutableList<Placement>,
    readonly neighbours: Neighbours,
    /** Null until it is settled. */
    readonly sharesLiterals: boolean | null,
  ) {}

  /** Undefined unless it is exposed. */
  addressOf(block: Block): number | undefined {
    const placement = this.placementOf(block);
    return placement?.isExposed ? placement.address : undefined;
  }

  isPlaced(block: Block): boolean {
    return this.placementOf(block) !== undefined;
  }

  private placementOf(block: Block): Placement | undefined {
    return this.bySerial.size === 0 ? undefined : this.bySerial.get(block.serial);
  }

  /** The live blocks that have addresses, in the order of those. */
  live(): Placement[] {
    return this.bySerial.size === 0
      ? []
      : this.placements.toArray().flatMap(({ block }) => this.placementOf(block) ?? []);
  }

  /** The live exposed block that `address` points into, or else the one that it points just past. */
  find(address: number): Placement | undefined {
    let low = 0;
    for (let high = this.placements.size; low < high; ) {
      const middle = (low + high) >>> 1;
      if ((this.placements.get(middle) as Placement).address <= address) low = middle + 1;
      else high = middle;
    }
    while (--low >= 0 && address <= endOf(this.placements.get(low) as Placement)) {
      const found = this.placementOf((this.placements.get(low) as Placement).block);
      if (found?.isExposed) return found;
    }
    return undefined;
  }

  /** With `block` exposed, at the address of a `twin` that is one object with it; null when the target has no room. */
  with(block: Block, target: Target, twin: Block = block): AddressSpace | null {
    const placed = this.placementOf(twin) ? this : this.withRow(this.neighbours.rowOf(twin), target);
    if (!placed) return null;
    const exposed = { block, address: (placed.placementOf(twin) as Placement).address, isExposed: true };
    return placed.placementOf(block) ? placed.placing([exposed], placed.placements) : placed.inserting([exposed]);
  }

  private withRow(row: readonly Block[], target: Target): AddressSpace | null {
    const { lowest, highest } = rangeOf(target);
    const above = (below: Placement | undefined): Placement[] => laidAbove(below ? endOf(below) + 1 : lowest, row);
    const top = above(this.placements.last());
    if (endOf(top[row.length - 1]) < highest) return this.placing(top, this.placements.push(...top));
    const live = this.live();
    for (let index = 0; index <= live.length; index++) {
      const laid = above(live[index - 1]);
      if (endOf(laid[row.length - 1]) < (live[index]?.address ?? highest)) return this.inserting(laid);
    }
    return null;
  }

  private inserting(added: readonly Placement[]): AddressSpace {
    const all = [...this.live(), ...added].sort((a, b) => a.address - b.address || b.block.serial - a.block.serial);
    return this.placing(added, ImmutableList(all));
  }

  private placing(changed: readonly Placement[], placements: ImmutableList<Placement>): AddressSpace {
    const bySerial = changed.reduce((map, each) => map.set(each.block.serial, each), this.bySerial);
    return new AddressSpace(bySerial, placements, this.neighbours, this.sharesLiterals);
  }

  /** With `upper` straight after `lower`, which `neighbours` leaves open; null when alignment or addresses forbid it. */
  adjoining(lower: Block, upper: Block, target: Target): AddressSpace | null {
    const [first, second] = [this.neighbours.rowOf(lower), this.neighbours.rowOf(upper)];
    const [below, above] = [this.placementOf(lower), this.placementOf(upper)];
    const joined = this.withNeighbours(this.neighbours.touching(lower, upper));
    const fixed = below ?? above;
    if (!fixed) return laidAbove(0, [...first, ...second]).every(isAligned) ? joined : null;
    if (below && above) return null;
    const laid = below ? laidFrom(endOf(below), second) : laidFrom(fixed.address - extentOf(first), first);
    const [start, end] = [laid[0].address, endOf(laid[laid.length - 1])];
    const isInTheWay = (other: Placement): boolean =>
      other.address !== fixed.address && other.address <= end && start <= endOf(other);
    const fits = start > 0 && end < rangeOf(target).highest && !this.live().some(isInTheWay);
    return fits && laid.every(isAligned) ? joined.inserting(laid) : null;
  }

  withNeighbours(neighbours: Neighbours): AddressSpace {
    if (neighbours === this.neighbours) return this;
    return new AddressSpace(this.bySerial, this.placements, neighbours, this.sharesLiterals);
  }

  sharingLiterals(shares: boolean): AddressSpace {
    return new AddressSpace(this.bySerial, this.placements, this.neighbours, shares);
  }

  /** `block` has died, before the one numbered `nextSerial` was made. */
  without(block: Block, nextSerial: number): AddressSpace {
    if (this === AddressSpace.EMPTY) return this;
    const neighbours = this.neighbours.without(block, nextSerial);
    if (!this.placementOf(block)) return this.withNeighbours(neighbours);
    const bySerial = this.bySerial.delete(block.serial);
    let { placements } = this;
    while (placements.size > 0 && !bySerial.has((placements.last() as Placement).block.serial))
      placements = placements.pop();
    if (placements.size > 2 * bySerial.size + 64) placements = placements.filter((p) => bySerial.has(p.block.serial));
    return new AddressSpace(bySerial, placements, neighbours, this.sharesLiterals);
  }
}

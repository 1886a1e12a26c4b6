/**
 * The addresses of exposed blocks (PNVI-ae-udi, ISO TS 6010). A block has no address until the program looks at one.
 *
 * It then goes above the highest live exposed block, at an odd multiple of its alignment, so that nothing is more
 * aligned than it must be. A byte is left between blocks, so no address is both one past a block and the start of
 * another, and an integer never needs disambiguating.
 */
import { List as ImmutableList, Map as ImmutableMap } from "immutable";
import type { Block } from "./block.js";
import type { Target } from "./target.js";

export interface Placement {
  readonly block: Block;
  readonly address: number;
}

/** The range that blocks are placed in. On a 64-bit target it is far above what an `int` can hold, as on hardware. */
function rangeOf(target: Target): { lowest: number; highest: number } {
  const bits = 8 * target.pointer.size;
  return bits >= 48 ? { lowest: 0x5555_0000_0000, highest: 2 ** 47 } : { lowest: 2 ** (bits - 5), highest: 2 ** bits };
}

export class AddressSpace {
  static readonly EMPTY = new AddressSpace(ImmutableMap(), ImmutableList());

  private constructor(
    private readonly bySerial: ImmutableMap<number, number>,
    /** By address. A block that has died stays here while a live one lies above it. */
    private readonly placements: ImmutableList<Placement>,
  ) {}

  addressOf(block: Block): number | undefined {
    return this.bySerial.size === 0 ? undefined : this.bySerial.get(block.serial);
  }

  /** The live exposed blocks, by address. */
  live(): Placement[] {
    return this.bySerial.size === 0 ? [] : this.placements.toArray().filter((placement) => this.isLive(placement));
  }

  private isLive({ block }: Placement): boolean {
    return this.bySerial.has(block.serial);
  }

  /** The live exposed block that `address` points into or just past. */
  find(address: number): Placement | undefined {
    let low = 0;
    for (let high = this.placements.size; low < high; ) {
      const middle = (low + high) >>> 1;
      if ((this.placements.get(middle) as Placement).address <= address) low = middle + 1;
      else high = middle;
    }
    const found = low > 0 ? this.placements.get(low - 1) : undefined;
    return found && this.isLive(found) && address <= found.address + found.block.size ? found : undefined;
  }

  /** With `block` exposed; null when the target has no room for it. */
  with(block: Block, target: Target): AddressSpace | null {
    const { lowest, highest } = rangeOf(target);
    const { alignment } = block.origin;
    const after = (below: Placement | undefined): number => {
      const multiple = Math.ceil((below ? below.address + below.block.size + 1 : lowest) / alignment);
      return (multiple % 2 === 1 ? multiple : multiple + 1) * alignment;
    };
    const top = after(this.placements.last());
    if (top + block.size < highest)
      return new AddressSpace(this.bySerial.set(block.serial, top), this.placements.push({ block, address: top }));
    const live = this.live();
    for (let index = 0; index <= live.length; index++) {
      const address = after(live[index - 1]);
      if (address + block.size >= (live[index]?.address ?? highest)) continue;
      live.splice(index, 0, { block, address });
      return new AddressSpace(this.bySerial.set(block.serial, address), ImmutableList(live));
    }
    return null;
  }

  without(block: Block): AddressSpace {
    if (this.addressOf(block) === undefined) return this;
    const bySerial = this.bySerial.delete(block.serial);
    let { placements } = this;
    while (placements.size > 0 && !bySerial.has((placements.last() as Placement).block.serial))
      placements = placements.pop();
    if (placements.size > 2 * bySerial.size + 64) placements = placements.filter((p) => bySerial.has(p.block.serial));
    return new AddressSpace(bySerial, placements);
  }
}

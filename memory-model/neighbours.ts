/** What an execution has settled about which blocks follow one another in memory (6.5.9p6). It speaks only of live blocks. */
import { Map as ImmutableMap } from "immutable";
import type { Block } from "./block.js";

/** One end of a block. */
interface Side {
  readonly neighbour: Block | null;
  /** A neighbour has died. The blocks with serial numbers below this lived beside it, so they are not in its place. */
  readonly vacated: number;
}

export interface Surroundings {
  readonly block: Block;
  readonly below: Side;
  readonly above: Side;
  /** Blocks that are known not to follow it. */
  readonly apart: readonly Block[];
}

const OPEN: Side = { neighbour: null, vacated: 0 };

const admits = ({ neighbour, vacated }: Side, block: Block): boolean => neighbour === null && block.serial >= vacated;

export class Neighbours {
  static readonly NONE = new Neighbours(ImmutableMap());

  private constructor(private readonly bySerial: ImmutableMap<number, Surroundings>) {}

  /** Of each block that has been asked about, oldest first. */
  all(): Surroundings[] {
    if (this.bySerial.size === 0) return [];
    return [...this.bySerial.keys()].sort((a, b) => a - b).map((serial) => this.of(this.entry(serial).block));
  }

  private entry(serial: number): Surroundings {
    return this.bySerial.get(serial) as Surroundings;
  }

  of(block: Block): Surroundings {
    const known = this.bySerial.get(block.serial);
    if (!known) return { block, below: OPEN, above: OPEN, apart: [] };
    return { ...known, apart: known.apart.filter(({ serial }) => this.bySerial.has(serial)) };
  }

  hasNeighbour({ serial }: Block): boolean {
    const known = this.bySerial.size === 0 ? undefined : this.bySerial.get(serial);
    return known !== undefined && (known.below.neighbour ?? known.above.neighbour) !== null;
  }

  /** The blocks that touch one another and include `block`, from the lowest up. */
  rowOf(block: Block): Block[] {
    const beyond = (side: "below" | "above"): Block[] => {
      const found: Block[] = [];
      for (let next = this.of(block)[side].neighbour; next; next = this.entry(next.serial)[side].neighbour)
        found.push(next);
      return found;
    };
    return this.bySerial.size === 0 ? [block] : [...beyond("below").reverse(), block, ...beyond("above")];
  }

  /** Whether `upper` follows `lower`; undefined if nothing here settles it. */
  follows(lower: Block, upper: Block): boolean | undefined {
    const { above, apart } = this.of(lower);
    if (above.neighbour === upper) return true;
    const isOpen = admits(above, upper) && admits(this.of(upper).below, lower) && !apart.includes(upper);
    return isOpen && this.rowOf(lower)[0] !== upper ? undefined : false;
  }

  touching(lower: Block, upper: Block): Neighbours {
    return this.changed(lower, { above: { neighbour: upper, vacated: 0 }, apart: [] }).changed(upper, {
      below: { neighbour: lower, vacated: 0 },
    });
  }

  apart(lower: Block, upper: Block): Neighbours {
    return this.changed(upper, {}).changed(lower, { apart: [...this.of(lower).apart, upper] });
  }

  /** `block` has died, before the one numbered `nextSerial` was made. */
  without(block: Block, nextSerial: number): Neighbours {
    if (this.bySerial.size === 0 || !this.bySerial.has(block.serial)) return this;
    const { below, above } = this.entry(block.serial);
    const side: Side = { neighbour: null, vacated: nextSerial };
    let rest = new Neighbours(this.bySerial.delete(block.serial));
    if (below.neighbour) rest = rest.changed(below.neighbour, { above: side });
    if (above.neighbour) rest = rest.changed(above.neighbour, { below: side });
    if (!below.neighbour || !above.neighbour) return rest;
    // The two parts of its row cannot change places.
    const row = this.rowOf(block);
    return rest.apart(row[row.length - 1], row[0]);
  }

  private changed(block: Block, change: Partial<Surroundings>): Neighbours {
    return new Neighbours(this.bySerial.set(block.serial, { ...this.of(block), ...change }));
  }
}

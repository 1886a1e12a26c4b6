import { type Block, NOWHERE } from "./block.js";
import type { Integer } from "./values.js";

/** A block and an offset, confined to the bytes from `low` up to `high`: the array or member that it came from. */
export class Pointer {
  constructor(
    readonly block: Block,
    readonly offset: number,
    readonly low: number,
    readonly high: number,
    /** For a pointer to `NOWHERE`, the integer that it was made from; otherwise 0. */
    readonly address: Integer,
  ) {}

  static to(block: Block): Pointer {
    return new Pointer(block, 0, 0, block.size, 0);
  }

  static withoutProvenance(address: Integer): Pointer {
    return address === 0 ? NULL : new Pointer(NOWHERE, 0, 0, 0, address);
  }

  get isNull(): boolean {
    return this.block === NOWHERE && this.address === 0;
  }

  /** Moved by `bytes`, unchecked: an access through the result is checked as any other. */
  plus(bytes: number): Pointer {
    return new Pointer(this.block, this.offset + bytes, this.low, this.high, this.address);
  }

  /** The same place, free to move over the whole block. */
  widened(): Pointer {
    return new Pointer(this.block, this.offset, 0, this.block.size, this.address);
  }

  /** Moved by `bytes` and confined to the `size` bytes there, as far as they lie within the present bounds. */
  narrowed(bytes: number, size: number): Pointer {
    const offset = this.offset + bytes;
    return new Pointer(this.block, offset, offset, Math.min(offset + size, this.high), this.address);
  }
}

export const NULL = new Pointer(NOWHERE, 0, 0, 0, 0);

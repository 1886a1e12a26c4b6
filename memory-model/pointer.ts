import { type Block, NOWHERE } from "./block.js";
import type { Integer } from "./values.js";

/** 6.7.3.1p3: the restricted pointers that a pointer is based on, each named by the block that records its accesses. */
export interface Basis {
  readonly restriction: Block;
  readonly next: Basis | null;
}

/** The basis of a pointer made from an integer, which may have been computed from any pointer. */
export const UNKNOWN_BASIS: Basis = { restriction: NOWHERE, next: null };

/** A block and an offset, confined to the bytes from `low` up to `high`: the array or member that it came from. */
export class Pointer {
  /** Only a `TrailingPointer` has it. */
  declare readonly isTrailing?: true;

  constructor(
    readonly block: Block,
    readonly offset: number,
    readonly low: number,
    readonly high: number,
    /** For a pointer to `NOWHERE`, the integer that it was made from; otherwise 0. */
    readonly address: Integer,
    readonly basis: Basis | null,
  ) {}

  static to(block: Block): Pointer {
    return new Pointer(block, 0, 0, block.size, 0, null);
  }

  static withoutProvenance(address: Integer): Pointer {
    return address === 0 ? NULL : new Pointer(NOWHERE, 0, 0, 0, address, null);
  }

  get isNull(): boolean {
    return this.block === NOWHERE && this.address === 0;
  }

  /** Whether no rule can tell the two apart. A memory may give back another object for the pointer that was stored. */
  isLike(other: Pointer | undefined): boolean {
    if (other === this || !other) return other === this;
    const { block, offset, low, high, address, basis, isTrailing } = other;
    const isSamePlace = block === this.block && offset === this.offset && address === this.address;
    return (
      isSamePlace && low === this.low && high === this.high && basis === this.basis && isTrailing === this.isTrailing
    );
  }

  /** Moved by `bytes`, unchecked: an access through the result is checked as any other. */
  plus(bytes: number): Pointer {
    return new Pointer(this.block, this.offset + bytes, this.low, this.high, this.address, this.basis);
  }

  basedOn(basis: Basis | null): Pointer {
    return new Pointer(this.block, this.offset, this.low, this.high, this.address, basis);
  }

  /** The same place, free to move over the whole block. */
  widened(): Pointer {
    if (this.low === 0 && this.high === this.block.size) return this;
    return new Pointer(this.block, this.offset, 0, this.block.size, this.address, this.basis);
  }

  /** Moved by `bytes` and confined to the `size` bytes there, as far as they lie within the present bounds. */
  narrowed(bytes: number, size: number): Pointer {
    const offset = this.offset + bytes;
    const high = Math.min(offset + size, this.high);
    return new Pointer(this.block, offset, Math.max(offset, this.low), high, this.address, this.basis);
  }
}

/** One that is confined to a last member `[1]`, which programs from before C99 use as a flexible array member. */
export class TrailingPointer extends Pointer {
  override readonly isTrailing = true;

  static at({ block, low, high, basis }: Pointer, offset: number): TrailingPointer {
    return new TrailingPointer(block, offset, low, high, 0, basis);
  }

  override plus(bytes: number): Pointer {
    return TrailingPointer.at(this, this.offset + bytes);
  }

  override basedOn(basis: Basis | null): Pointer {
    return TrailingPointer.at(super.basedOn(basis), this.offset);
  }
}

export const NULL = new Pointer(NOWHERE, 0, 0, 0, 0, null);

/**
 * The `mem` cell: which blocks are alive, and what they hold. After Leroy and Blazy, "Formal Verification of a C-like
 * Memory Model" (2008). It checks nothing but that a block is alive; the rules of access are in the semantics.
 *
 * plain/ is the definition of the abstract operations, and paged/ the same made fast. The other operations are defined
 * here in terms of those. laws.test.ts holds both implementations to the same laws.
 */
import { AddressSpace } from "./address-space.js";
import type { Block, Origin } from "./block.js";
import type { Location } from "./location.js";
import type { Pointer } from "./pointer.js";
import { NULL } from "./pointer.js";
import {
  bitsOf,
  decode,
  encode,
  extractBitField,
  indeterminateBytes,
  scalarSize,
  wholePointer,
} from "./representation.js";
import type { Target } from "./target.js";
import type { BitField, IntegerType, ScalarType } from "./types.js";
import type { Arithmetic, Value } from "./values.js";
import { Bytes } from "./values.js";

/** A published memory, which never changes. */
export type Memory = Readonly<Omit<MemoryDraft, Writing>>;
type Writing =
  "allocate" | "release" | "restamp" | "store" | "storeScalar" | "storeText" | "copy" | "fill" | "publish" | "snapshot";

/** A memory that one execution is changing. */
export abstract class MemoryDraft {
  /** The serial number of the next block. */
  nextSerial = 1;
  /** How many blocks are alive, and the sum of their `weight`. */
  liveCount = 0;
  liveBytes = 0;
  addresses = AddressSpace.EMPTY;

  constructor(readonly target: Target) {}

  /** Ends this draft. Writing to it is an error from then on. */
  abstract publish(): Memory;
  /** A published copy, after which this draft goes on. */
  abstract snapshot(): Memory;
  /** A new draft that starts as this published memory. */
  abstract draft(): MemoryDraft;

  /** A block distinct from every other, with indeterminate bytes unless it is `zeroed`. */
  abstract allocate(size: number, origin: Origin, zeroed: boolean): Block;
  /** Ends the lifetime of a block. */
  abstract release(block: Block, location: Location | null): void;
  abstract isAlive(block: Block): boolean;
  abstract liveBlocks(): Block[];
  /** Where the lifetime of a dead block ended. */
  abstract endOf(block: Block): Location | null;

  /** The bytes come with the stamps of their whole pairs, if `offset` is even. */
  abstract load(block: Block, offset: number, size: number): Bytes;
  /** Erases the stamp of each pair that it touches. If `offset` is even, whole pairs then take those of `bytes`. */
  abstract store(block: Block, offset: number, bytes: Bytes): void;
  /** That of the pair which holds the byte at `offset`. Only a block whose origin is `stamped` keeps any. */
  abstract stampAt(block: Block, offset: number): number;

  loadStamps(block: Block, offset: number, size: number): Uint16Array | null {
    return this.load(block, offset, size).stamps;
  }

  /** As `memmove`, leaving these `stamps`. */
  copy(to: Pointer, from: Pointer, size: number, stamps: Uint16Array | null): void {
    const { data, known, pointers } = this.load(from.block, from.offset, size);
    this.store(to.block, to.offset, new Bytes(data, known, pointers, stamps));
  }

  /** Leaves `stamp` on the pair that holds the byte at `offset`, if the block has all of that pair. */
  restamp(block: Block, offset: number, stamp: number): void {
    if ((offset | 1) >= block.size) return;
    const { data, known, pointers } = this.load(block, offset & ~1, 2);
    this.store(block, offset & ~1, new Bytes(data, known, pointers, Uint16Array.of(stamp)));
  }

  /** Sets each byte to `byte`, or makes it indeterminate when that is null. */
  fill(block: Block, offset: number, size: number, byte: number | null): void {
    this.store(block, offset, byte === null ? indeterminateBytes(size) : Bytes.of(new Uint8Array(size).fill(byte)));
  }

  /** 6.2.6.1: the value that the bytes of a scalar represent; undefined unless they settle it by themselves. */
  loadScalar(block: Block, offset: number, type: ScalarType, bitField: BitField | null): Value {
    const bytes = this.load(block, offset, scalarSize(type, bitField));
    if (type.kind === "pointer") return bitsOf(bytes, 0, type.size, this.target) === 0n ? NULL : wholePointer(bytes);
    if (bitField) return extractBitField(type as IntegerType, bitField, bytes, this.target) ?? undefined;
    const value = decode(type, bytes, this.target);
    return typeof value === "string" ? undefined : value;
  }

  /** Stores the representation of a value, with one stamp on all of it. */
  storeScalar(block: Block, offset: number, type: ScalarType, value: Arithmetic | Pointer, stamp: number): void {
    const { data, known, pointers } = encode(type, value, this.target);
    this.store(block, offset, new Bytes(data, known, pointers, new Uint16Array(data.length >> 1).fill(stamp)));
  }

  /** The bytes from `offset` up to `end`, or to the first that is zero, is `stop` or has no number; a character each. */
  loadText(block: Block, offset: number, end: number, stop: number): string {
    let text = "";
    for (let at = offset; at < end; at++) {
      const { data, known } = this.load(block, at, 1);
      if (known[0] !== 0xff || data[0] === 0 || data[0] === stop) break;
      text += String.fromCharCode(data[0]);
    }
    return text;
  }

  /** The inverse of `loadText`, for any bytes. */
  storeText(block: Block, offset: number, text: string): void {
    this.store(block, offset, Bytes.of(Uint8Array.from(text, (character) => character.charCodeAt(0))));
  }

  /** For the implementations: the part of `allocate`, `release` and `draft` that is the same in all. */
  protected counting<Kind extends Block>(block: Kind): Kind {
    this.nextSerial++;
    this.liveCount++;
    this.liveBytes += block.weight;
    return block;
  }

  protected discount(block: Block): void {
    this.liveCount--;
    this.liveBytes -= block.weight;
    this.addresses = this.addresses.without(block, this.nextSerial);
  }

  protected takeCountsOf({ nextSerial, liveCount, liveBytes, addresses }: MemoryDraft): void {
    this.nextSerial = nextSerial;
    this.liveCount = liveCount;
    this.liveBytes = liveBytes;
    this.addresses = addresses;
  }
}

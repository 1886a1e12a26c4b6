/** The values that expressions yield. All are immutable, and none records its own type. */

import { type Block, NOWHERE } from "./block.js";
import type { Pointer } from "./pointer.js";

/** Always canonical: a `number` (never -0) when it is a safe integer, else a `bigint`. So `===` compares two. */
export type Integer = number | bigint;

export function canonical(value: bigint): Integer {
  return value >= -9007199254740991n && value <= 9007199254740991n ? Number(value) : value;
}

/** A value of the x87 or binary128 format, as the bits of its encoding (80 or 128 of them). */
export class WideFloat {
  constructor(readonly bits: bigint) {}
}

/** A `number` for the binary32 and binary64 formats, always a `WideFloat` for the others. */
export type Floating = number | WideFloat;

export type Real = Integer | Floating;

export class Complex {
  constructor(
    readonly real: Real,
    readonly imaginary: Real,
  ) {}
}

export type Arithmetic = Real | Complex;

/**
 * An object representation (6.2.6.1p4): the value of a struct or union, or what `memcpy` moves.
 *
 * A bit of `data` counts only where the same bit of `known` is set, and is 0 elsewhere. The exception is a byte of a
 * pointer: `known` is 0, `data` is its position in the pointer counting from 1, and `pointers` has the pointer.
 */
export class Bytes {
  constructor(
    readonly data: Uint8Array,
    readonly known: Uint8Array,
    readonly pointers: readonly (Pointer | undefined)[] | null,
    /** The stamp of each pair of bytes; see effective-types.ts. */
    readonly stamps: Uint16Array | null = null,
  ) {}

  static of(data: Uint8Array): Bytes {
    return new Bytes(data, new Uint8Array(data.length).fill(0xff), null);
  }

  get length(): number {
    return this.data.length;
  }
}

/**
 * What a character-typed read yields when the byte is indeterminate or part of a pointer. It can be stored, passed
 * and returned as it is; converting it to a wider type makes it a number, or finds that it has none.
 */
export class CarriedByte {
  constructor(
    readonly byte: Bytes,
    /** Where it was read, for reports. */
    readonly source: { readonly block: Block; readonly offset: number },
  ) {}
}

/**
 * A scalar of which some bits have no value. C has no such thing: there is one only where the read that made it was
 * passed, and it is followed until it decides something.
 */
export class Unset {
  /** To the rules that ask what a value points to, it is nothing. */
  readonly block = NOWHERE;

  constructor(
    /** What it is if the bits that were read without a value are 0. */
    readonly value: Arithmetic | Pointer,
    /** For an integer, those of its bits that depend on them, with the same sign extension; for any other type, -1. */
    readonly unknown: bigint,
    /** Where they were read. It is for reports only. */
    readonly source: object,
  ) {}
}

/** `undefined` is the value of a void expression. */
export type Value = Arithmetic | Pointer | Bytes | CarriedByte | Unset | undefined;

/** Some bytes as a string, with a character for each. */
export function textOf(bytes: Uint8Array, start: number, end: number): string {
  let text = "";
  if (end - start <= 12 && start + 12 <= bytes.length) {
    const [b, i] = [bytes, start];
    // biome-ignore format: one call is several times quicker than twelve concatenations
    text = String.fromCharCode(b[i], b[i + 1], b[i + 2], b[i + 3], b[i + 4], b[i + 5], b[i + 6], b[i + 7], b[i + 8], b[i + 9], b[i + 10], b[i + 11]);
    return text.slice(0, end - start);
  }
  for (let i = start; i < end; i += 8192)
    text += String.fromCharCode.apply(null, bytes.subarray(i, Math.min(end, i + 8192)) as unknown as number[]);
  return text;
}

/** 6.2.6: how the values of scalar types are represented in bytes. */

import { NOWHERE } from "./block.js";
import { decodeFloat, encodeFloat } from "./float-encoding.js";
import { NULL, type Pointer } from "./pointer.js";
import type { Target } from "./target.js";
import type { ArithmeticType, BitField, IntegerType, RealType, ScalarType } from "./types.js";
import { sizeOf } from "./types.js";
import { type Arithmetic, Bytes, Complex, canonical, type Floating, type Integer, type Real } from "./values.js";

/** The bytes that carry the value; the x87 format is followed by padding. */
function significantBytes(type: RealType): number {
  return type.kind === "floating" && type.format === "x87" ? 10 : type.size;
}

/** Where the byte of the given significance stands among `size`. */
function position(significance: number, size: number, target: Target): number {
  return target.endian === "little" ? significance : size - 1 - significance;
}

function putBits(bytes: Bytes, offset: number, size: number, bits: bigint, target: Target): void {
  let rest = bits;
  for (let i = 0; i < size; i++, rest >>= 8n) {
    bytes.data[offset + position(i, size, target)] = Number(rest & 0xffn);
    bytes.known[offset + i] = 0xff;
  }
}

/** The unsigned number that `size` bytes spell, or null if any bit of them is not known. */
export function bitsOf(bytes: Bytes, offset: number, size: number, target: Target): bigint | null {
  let bits = 0n;
  for (let i = size - 1; i >= 0; i--) {
    if (bytes.known[offset + i] !== 0xff) return null;
    bits = (bits << 8n) | BigInt(bytes.data[offset + position(i, size, target)]);
  }
  return bits;
}

export function indeterminateBytes(size: number): Bytes {
  return new Bytes(new Uint8Array(size), new Uint8Array(size), null);
}

export function encode(type: ScalarType, value: Arithmetic | Pointer, target: Target): Bytes {
  if (type.kind === "pointer") return encodePointer(value as Pointer, target);
  const part = type.kind === "complex" ? type.real : type;
  const parts = value instanceof Complex ? [value.real, value.imaginary] : [value as Real];
  const bytes = indeterminateBytes(part.size * parts.length);
  parts.forEach((real, index) => {
    const bits = part.kind === "integer" ? BigInt(real as Integer) : encodeFloat(part.format, real as Floating);
    putBits(bytes, index * part.size, significantBytes(part), bits, target);
  });
  return bytes;
}

function encodePointer(pointer: Pointer, target: Target): Bytes {
  const { size } = target.pointer;
  if (pointer.block !== NOWHERE) {
    const positions = Uint8Array.from({ length: size }, (_, index) => index + 1);
    return new Bytes(positions, new Uint8Array(size), new Array<Pointer>(size).fill(pointer));
  }
  const bytes = indeterminateBytes(size);
  putBits(bytes, 0, size, BigInt(pointer.address), target);
  return bytes;
}

/** "trap" is 6.2.6.1p5: bytes that represent no value of the type. */
export type Decoded = Arithmetic | "indeterminate" | "trap";

export function decode(type: ArithmeticType, bytes: Bytes, target: Target): Decoded {
  if (type.kind !== "complex") return decodeReal(type, bytes, 0, target);
  const real = decodeReal(type.real, bytes, 0, target);
  const imaginary = decodeReal(type.real, bytes, type.real.size, target);
  if (typeof real === "string") return real;
  return typeof imaginary === "string" ? imaginary : new Complex(real, imaginary);
}

function decodeReal(type: RealType, bytes: Bytes, offset: number, target: Target): Exclude<Decoded, Complex> {
  const bits = bitsOf(bytes, offset, significantBytes(type), target);
  if (bits === null) return "indeterminate";
  if (type.kind === "floating") return decodeFloat(type.format, bits);
  if (type.rank === "bool" && bits > 1n) return "trap";
  return canonical(type.signed ? BigInt.asIntN(type.width, bits) : BigInt.asUintN(type.width, bits));
}

/** The pointer that the bytes hold, if they are those of one pointer in their order. */
export function wholePointer(bytes: Bytes): Pointer | undefined {
  const first = bytes.pointers?.[0];
  const isPart = (position: number, index: number): boolean => {
    const pointer = bytes.pointers?.[index];
    return position === index + 1 && pointer?.block === first?.block && pointer?.offset === first?.offset;
  };
  return first && bytes.data.every(isPart) ? first : undefined;
}

/** The bytes with every byte of a pointer replaced by that byte of its address. */
export function withAddresses(bytes: Bytes, addressOf: (pointer: Pointer) => Integer, target: Target): Bytes {
  if (!bytes.pointers) return bytes;
  const plain = new Bytes(bytes.data.slice(), bytes.known.slice(), null);
  bytes.pointers.forEach((pointer, index) => {
    if (!pointer) return;
    const significance = position(bytes.data[index] - 1, target.pointer.size, target);
    plain.data[index] = Number((BigInt(addressOf(pointer)) >> BigInt(8 * significance)) & 0xffn);
    plain.known[index] = 0xff;
  });
  return plain;
}

export function bitFieldBytes(field: BitField): number {
  return Math.ceil((field.start + field.width) / 8);
}

/** The bytes that an access of a scalar touches. */
export function scalarSize(type: ScalarType, field: BitField | null): number {
  return field ? bitFieldBytes(field) : sizeOf(type);
}

/** Calls `visit` for each byte of a bit-field with its bits there, and how far they are shifted from the value's. */
function eachByte(field: BitField, target: Target, visit: (index: number, mask: number, shift: bigint) => void): void {
  const size = bitFieldBytes(field);
  const below = target.endian === "little" ? field.start : 8 * size - field.start - field.width;
  for (let i = 0; i < size; i++) {
    const low = Math.max(below - 8 * i, 0);
    const high = Math.min(below + field.width - 8 * i, 8);
    visit(position(i, size, target), (1 << high) - (1 << low), BigInt(8 * i - below));
  }
}

/** `bytes` are those that the bit-field touches. Null if any of its own bits is not known. */
export function extractBitField(type: IntegerType, field: BitField, bytes: Bytes, target: Target): Integer | null {
  let bits = 0n;
  let known = true;
  eachByte(field, target, (index, mask, shift) => {
    known &&= (bytes.known[index] & mask) === mask;
    bits |= BigInt(bytes.data[index] & mask) << shift;
  });
  return known ? canonical(type.signed ? BigInt.asIntN(field.width, bits) : bits) : null;
}

/** The bytes with the bit-field set to `value` and every other bit as it was. */
export function insertBitField(field: BitField, bytes: Bytes, value: Integer, target: Target): Bytes {
  const result = new Bytes(bytes.data.slice(), bytes.known.slice(), null);
  eachByte(field, target, (index, mask, shift) => {
    const others = bytes.data[index] & bytes.known[index] & ~mask;
    result.data[index] = others | Number((BigInt(value) >> shift) & BigInt(mask));
    result.known[index] |= mask;
  });
  return result;
}

/** Which bits of its bytes belong to a bit-field. */
export function maskOfBitField(bitField: BitField, target: Target): Uint8Array {
  return insertBitField(bitField, indeterminateBytes(bitFieldBytes(bitField)), 0, target).known;
}

/** The value of a scalar whose bits that are not known are taken to be 0, and for an integer which those are. */
export function decodePartly(
  type: ScalarType,
  field: BitField | null,
  bytes: Bytes,
  target: Target,
): { value: Arithmetic | Pointer; unknown: bigint } {
  if (type.kind === "pointer") return { value: NULL, unknown: -1n };
  const read = (data: Uint8Array): Decoded | null =>
    field ? extractBitField(type as IntegerType, field, Bytes.of(data), target) : decode(type, Bytes.of(data), target);
  // Only the lowest bit of a `_Bool` is its value.
  const used = (byte: number): number => (type.kind === "integer" && type.rank === "bool" && !field ? byte & 1 : byte);
  const value = read(bytes.data.map(used)) as Arithmetic;
  if (type.kind !== "integer") return { value, unknown: -1n };
  return { value, unknown: BigInt(read(bytes.known.map((mask) => used(~mask))) as Integer) };
}

/** The bytes of a scalar, with the bits that stand for `unknown` made indeterminate. */
export function withoutBits(
  type: ScalarType,
  field: BitField | null,
  bytes: Bytes,
  unknown: bigint,
  target: Target,
): Bytes {
  let lost: Uint8Array = new Uint8Array(bytes.length).fill(0xff);
  if (field) lost = insertBitField(field, indeterminateBytes(bytes.length), unknown, target).data;
  else if (type.kind === "integer") lost = encode(type, unknown, target).data;
  const kept = (plane: Uint8Array): Uint8Array => plane.map((byte, index) => byte & ~lost[index]);
  return new Bytes(kept(bytes.data), kept(bytes.known), null, bytes.stamps);
}

/** Counting the bits of an unsigned value, for <stdbit.h> (C23 7.18), `ffs` and GNU's builtins. */
import { canonical, type Integer } from "../../memory-model/values.js";
import type { Call } from "./interface.js";

/** The number of bits that it takes to write a value that is not negative. */
export function bitWidth(value: Integer): number {
  return value <= 0xffffffff ? 32 - Math.clz32(Number(value)) : value.toString(2).length;
}

export function countOnes(value: Integer): number {
  let count = 0;
  for (let bits = typeof value === "number" ? value : Number(value & 0xffffffffn); bits !== 0; ) {
    count += bits % 2;
    bits = Math.floor(bits / 2);
  }
  return typeof value === "number" ? count : count + countOnes(canonical(value >> 32n));
}

/** The position, counting from 1, of the least significant bit that is set; 0 when none is. */
export function lowestOne(value: Integer): number {
  if (typeof value === "number" && (value | 0) !== 0) return 32 - Math.clz32(value & -value);
  return bitWidth(canonical(BigInt(value) & -BigInt(value)));
}

export function complement(value: Integer, width: number): Integer {
  return canonical(BigInt.asUintN(width, ~BigInt(value)));
}

export function findFirstSet(_: Call, value: Integer): number {
  return lowestOne(value);
}

export function reversedBytes(value: Integer, width: number): Integer {
  let reversed = 0n;
  for (let shift = 0n; shift < width; shift += 8n) reversed = (reversed << 8n) | ((BigInt(value) >> shift) & 0xffn);
  return canonical(reversed);
}

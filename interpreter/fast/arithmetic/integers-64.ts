/**
 * Quick closures for 64-bit integers, each equivalent to `integerBinary`. They work on numbers while the result is a
 * safe integer, and otherwise on 32-bit halves, so that at most the result is allocated.
 */
import { canonical, type Integer } from "../../../memory-model/values.js";
import type { BinaryRule } from "../../../semantics/arithmetic/rules.js";
import type { BinaryOperator } from "../../../semantics/core/terms.js";

const SAFE = Number.MAX_SAFE_INTEGER;
const TWO_32 = 4294967296;

/** Two 64-bit registers. Converting through them is several times quicker than `BigInt()` and `Number()`. */
const unsignedRegisters = new BigUint64Array([1n, 0n]);
const signedRegisters = new BigInt64Array(unsignedRegisters.buffer);
export const halves = new Int32Array(unsignedRegisters.buffer);
export const LOW = halves[0] === 1 ? 0 : 1;
export const HIGH = 1 - LOW;
const POWERS_OF_TWO = Float64Array.from({ length: 64 }, (_, power) => 2 ** power);

/** Puts the low 64 bits of a value in register 0 or 1. */
function load(register: number, value: Integer): void {
  if (typeof value === "number") {
    halves[2 * register + LOW] = value;
    halves[2 * register + HIGH] = Math.floor(value / TWO_32);
  } else unsignedRegisters[register] = value;
}

function unsignedResult(): Integer {
  const high = halves[HIGH];
  return high >>> 21 === 0 ? high * TWO_32 + (halves[LOW] >>> 0) : unsignedRegisters[0];
}

function signedResult(): Integer {
  const near = halves[HIGH] * TWO_32 + (halves[LOW] >>> 0);
  return near >= -SAFE && near <= SAFE ? near : signedRegisters[0];
}

/** Puts the low 64 bits of a value in `halves[LOW]` and `halves[HIGH]`. */
export function split(value: Integer): void {
  load(0, value);
}

export function joinUnsigned(high: number, low: number): Integer {
  if (high === 0) return low >>> 0;
  halves[LOW] = low;
  halves[HIGH] = high;
  return unsignedResult();
}

export function joinSigned(high: number, low: number): Integer {
  if (high === low >> 31) return low;
  halves[LOW] = low;
  halves[HIGH] = high;
  return signedResult();
}

/** Equivalent to `wrap(value, 32, true)`. */
export function low32(value: Integer): number {
  if (typeof value === "number") return value | 0;
  unsignedRegisters[0] = value;
  return halves[LOW];
}

/** Equivalent to `wrap(value, 64, false)`. */
export function toUnsigned64(value: Integer): Integer {
  load(0, value);
  return unsignedResult();
}

/** Equivalent to `wrap(value, 64, true)`. */
export function toSigned64(value: Integer): Integer {
  load(0, value);
  return signedResult();
}

// Each of these leaves its result, modulo 2^64, in register 0.

function add(a: Integer, b: Integer): void {
  load(0, a);
  load(1, b);
  unsignedRegisters[0] = BigInt.asUintN(64, unsignedRegisters[0] + unsignedRegisters[1]);
}

function subtract(a: Integer, b: Integer): void {
  load(0, a);
  load(1, b);
  unsignedRegisters[0] = BigInt.asUintN(64, unsignedRegisters[0] - unsignedRegisters[1]);
}

function multiply(a: Integer, b: Integer): void {
  load(0, a);
  load(1, b);
  unsignedRegisters[0] = BigInt.asUintN(64, unsignedRegisters[0] * unsignedRegisters[1]);
}

function and(a: Integer, b: Integer): void {
  load(0, a);
  load(1, b);
  halves[0] &= halves[2];
  halves[1] &= halves[3];
}

function or(a: Integer, b: Integer): void {
  load(0, a);
  load(1, b);
  halves[0] |= halves[2];
  halves[1] |= halves[3];
}

function xor(a: Integer, b: Integer): void {
  load(0, a);
  load(1, b);
  halves[0] ^= halves[2];
  halves[1] ^= halves[3];
}

function shiftLeft(a: Integer, count: number): void {
  load(0, a);
  const low = halves[LOW];
  halves[HIGH] = count < 32 ? (halves[HIGH] << count) | ((low >>> 1) >>> (31 - count)) : low << (count - 32);
  halves[LOW] = count < 32 ? low << count : 0;
}

function shiftRightUnsigned(a: Integer, count: number): void {
  load(0, a);
  const high = halves[HIGH];
  halves[LOW] = count < 32 ? (halves[LOW] >>> count) | ((high << 1) << (31 - count)) : high >>> (count - 32);
  halves[HIGH] = count < 32 ? high >>> count : 0;
}

function isCount(count: Integer): count is number {
  return typeof count === "number" && count >= 0 && count < 64;
}

/** The quotient of two safe integers is never so close to the next integer that it rounds to it. */
function safeQuotient(a: number, b: number): number {
  return Math.trunc(a / b) + 0;
}

/** Equivalent to `a % b`, which V8 computes slowly beyond 32 bits, and never -0. */
function safeRemainder(a: number, b: number): number {
  return a - Math.trunc(a / b) * b;
}

function unsignedRemainder(a: Integer, b: Integer): Integer {
  load(0, a);
  load(1, b);
  unsignedRegisters[0] %= unsignedRegisters[1];
  return unsignedResult();
}

export function unsigned64(operator: BinaryOperator, plain: BinaryRule<Integer>): BinaryRule<Integer> {
  switch (operator) {
    case "+":
      return (_, a, b) => {
        if (typeof a === "number" && typeof b === "number" && a + b <= SAFE) return a + b;
        add(a, b);
        return unsignedResult();
      };
    case "-":
      return (_, a, b) => {
        if (typeof a === "number" && typeof b === "number" && a >= b) return a - b;
        subtract(a, b);
        return unsignedResult();
      };
    case "*":
      return (_, a, b) => {
        if (typeof a === "number" && typeof b === "number" && a * b <= SAFE) return a * b;
        multiply(a, b);
        return unsignedResult();
      };
    case "/":
      return (context, a, b) =>
        typeof a === "number" && typeof b === "number" && b !== 0 ? safeQuotient(a, b) : plain(context, a, b);
    case "%":
      return (context, a, b) => {
        if (b === 0) return plain(context, a, b);
        return typeof a === "number" && typeof b === "number" ? safeRemainder(a, b) : unsignedRemainder(a, b);
      };
    case "&":
      return (_, a, b) => {
        if (typeof a === "number" && typeof b === "number" && b <= 0x7fffffff) return a & b;
        and(a, b);
        return unsignedResult();
      };
    case "|":
      return (_, a, b) => {
        or(a, b);
        return unsignedResult();
      };
    case "^":
      return (_, a, b) => {
        xor(a, b);
        return unsignedResult();
      };
    case "<<":
      return (context, a, b) => {
        if (!isCount(b)) return plain(context, a, b);
        shiftLeft(a, b);
        return unsignedResult();
      };
    case ">>":
      return (context, a, b) => {
        if (!isCount(b)) return plain(context, a, b);
        shiftRightUnsigned(a, b);
        return unsignedResult();
      };
  }
}

export function signed64(operator: BinaryOperator, plain: BinaryRule<Integer>): BinaryRule<Integer> {
  switch (operator) {
    case "+":
      return (context, a, b) =>
        typeof a === "number" && typeof b === "number" && Math.abs(a + b) <= SAFE ? a + b : plain(context, a, b);
    case "-":
      return (context, a, b) =>
        typeof a === "number" && typeof b === "number" && Math.abs(a - b) <= SAFE ? a - b : plain(context, a, b);
    case "*":
      return (context, a, b) => {
        if (typeof a !== "number" || typeof b !== "number") return plain(context, a, b);
        const near = a * b + 0;
        if (Math.abs(near) <= SAFE) return near;
        // The rounded product is below 2^63 only if the true one is.
        if (Math.abs(near) >= 2 ** 63) return plain(context, a, b);
        multiply(a, b);
        return signedResult();
      };
    case "/":
      return (context, a, b) =>
        typeof a === "number" && typeof b === "number" && b !== 0 ? safeQuotient(a, b) : plain(context, a, b);
    case "%":
      return (context, a, b) => {
        if (typeof a === "number" && typeof b === "number" && b !== 0) return safeRemainder(a, b);
        return a > 0 && b > 0 ? unsignedRemainder(a, b) : plain(context, a, b);
      };
    case "&":
      return (_, a, b) => {
        if (typeof a === "number" && typeof b === "number" && b >= 0 && b <= 0x7fffffff) return a & b;
        and(a, b);
        return signedResult();
      };
    case "|":
      return (_, a, b) => {
        or(a, b);
        return signedResult();
      };
    case "^":
      return (_, a, b) => {
        xor(a, b);
        return signedResult();
      };
    case "<<":
      return (context, a, b) =>
        typeof a === "number" && isCount(b) && a >= 0 && a * POWERS_OF_TWO[b] <= SAFE
          ? a * POWERS_OF_TWO[b]
          : plain(context, a, b);
    case ">>":
      return (context, a, b) => {
        if (!isCount(b)) return plain(context, a, b);
        return typeof a === "number" ? Math.floor(a / POWERS_OF_TWO[b]) : canonical(a >> BigInt(b));
      };
  }
}

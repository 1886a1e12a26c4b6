/** The common functions on doubles, rounded to nearest. Most results of the library are these, or are built from them. */

import { FlagRecorder } from "../context.js";
import type { Exact } from "../exact.js";
import { round, unpack } from "../exact.js";
import * as elementary from "./elementary.js";

// biome-ignore format: one list
const NAMES = ["acos", "asin", "atan", "atan2", "cos", "sin", "tan", "exp", "exp2", "exp10", "log", "log2", "hypot", "pow"] as const;

export type RoundedName = (typeof NAMES)[number];
/** It declines with a NaN unless the result is a normal number or exactly zero. One of one argument is given it twice. */
export type RoundedFunction = (x: number, y: number) => number;
export type RoundedFunctions = Readonly<Record<RoundedName, RoundedFunction>>;

export function roundedFunctions(make: (name: RoundedName) => RoundedFunction): RoundedFunctions {
  return Object.fromEntries(NAMES.map((name) => [name, make(name)])) as RoundedFunctions;
}

const DEFINITIONS: Readonly<Record<RoundedName, (x: Exact, y: Exact) => Exact>> = { ...elementary };

export const ROUNDED_FUNCTIONS = roundedFunctions((name) => (x, y) => {
  if (!Number.isFinite(x) || !Number.isFinite(y)) return NaN;
  const flags = new FlagRecorder(null);
  const result = round("binary64", DEFINITIONS[name](unpack("binary64", x), unpack("binary64", y)), flags) as number;
  const isNormal = Math.abs(result) >= 2 ** -1022 && Number.isFinite(result);
  return isNormal || (result === 0 && flags.flags === 0) ? result : NaN;
});

const scratch = new DataView(new ArrayBuffer(8));

/** 2^power, for a normal result. */
export function twoTo(power: number): number {
  scratch.setUint32(0, (power + 1023) << 20);
  scratch.setUint32(4, 0);
  return scratch.getFloat64(0);
}

/** The floor of the binary logarithm of a normal, positive number. */
export function exponentOf(x: number): number {
  scratch.setFloat64(0, x);
  return (scratch.getUint32(0) >>> 20) - 1023;
}

/** What the memory budget pays for, and what is said when it runs out. */
import type { Location } from "../../../memory-model/location.js";
import { Incomplete } from "../../diagnostics.js";

/** The share of the budget that one call takes, in bytes, and that the output may take, as a divisor. */
const CALL_COST = 1024;
const OUTPUT_SHARE = 64;
/** What the host needs to keep track of one object, however small. */
export const BLOCK_COST = 512;
/** What the host's strings and offsets can hold, whatever the budget. */
const MOST_OUTPUT = 2 ** 27;
const LARGEST_OBJECT = 2 ** 31 - 1;

export function deepestCall(maxMemory: number): number {
  return Math.floor(maxMemory / CALL_COST);
}

export function mostOutput(maxMemory: number): number {
  return Math.min(Math.floor(maxMemory / OUTPUT_SHARE), MOST_OUTPUT);
}

/** Returns only if an object of `size` bytes fits beside `liveBytes`. */
export function requireRoom(
  name: string,
  size: number,
  liveBytes: number,
  maxMemory: number,
  location: Location | null,
): void {
  if (liveBytes + size <= maxMemory && size <= LARGEST_OBJECT) return;
  const what = `${name ? `\`${name}\`` : "an object"} needs ${size} bytes`;
  const why =
    liveBytes + size > maxMemory
      ? `which takes the program past its budget of ${maxMemory}; raise --max-memory`
      : `but an object can have at most ${LARGEST_OBJECT}`;
  throw new Incomplete(`${what}, ${why}`, location ?? undefined);
}

export function tooDeep(name: string, maxMemory: number): Incomplete {
  return new Incomplete(
    `calls nest ${deepestCall(maxMemory)} deep at \`${name}\`, which uses up the memory budget; raise --max-memory`,
  );
}

export function tooMuchOutput(maxMemory: number): Incomplete {
  return new Incomplete(
    `the output passed ${mostOutput(maxMemory)} bytes, its share of the memory budget; raise --max-memory`,
  );
}

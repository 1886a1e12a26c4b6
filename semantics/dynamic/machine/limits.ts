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

/** One execution wants more than the budget has. */
export class OverBudget extends Incomplete {
  constructor(
    readonly resource: "objects" | "calls" | "output" | "time",
    problem: string,
    location?: Location,
    advice: string | null = "raise --max-memory",
  ) {
    super(problem, location, advice ?? undefined);
  }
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
  const place = location ?? undefined;
  if (liveBytes + size <= maxMemory)
    throw new Incomplete(`${what}, but an object can have at most ${LARGEST_OBJECT}`, place);
  throw new OverBudget("objects", `${what}, which takes the program past its budget of ${maxMemory}`, place);
}

/** The greatest depth from which a call may be made. */
export function deepestCaller(maxMemory: number): number {
  return Math.floor(maxMemory / CALL_COST) - 1;
}

/** Returns only if a call of `name` may be made at this depth. */
export function requireDepth(name: string, depth: number, maxMemory: number): void {
  if (depth > deepestCaller(maxMemory))
    throw new OverBudget("calls", `calls nest ${depth} deep at \`${name}\`, which uses up the memory budget`);
}

/** Returns only if the output may grow to `length` bytes. */
export function requireOutput(length: number, maxMemory: number): void {
  const most = Math.min(Math.floor(maxMemory / OUTPUT_SHARE), MOST_OUTPUT);
  if (length > most) throw new OverBudget("output", `the output passed ${most} bytes, its share of the memory budget`);
}

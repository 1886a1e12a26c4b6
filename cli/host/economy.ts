/**
 * V8's defaults suit code that stays hot for long. A large translation is a second of work, spread over hundreds of
 * functions, and nearly all that it builds is kept. Left alone, V8 spends more on optimizing those functions and on looking
 * for garbage than the work itself takes.
 */

/** Each flag as a translation wants it, and as V8 has it otherwise. V8 reads these anew at each use. */
const FLAGS: readonly (readonly [frugal: string, usual: string])[] = [
  ["--no-turbo-inlining", "--turbo-inlining"],
  ["--no-parallel-scavenge", "--parallel-scavenge"],
  ["--heap-growing-percent=500", "--heap-growing-percent=0"],
];

/** V8 complains of a flag that it lacks, and later versions have other tiers and another young generation. */
const FLAGS_OF_NODE_20: typeof FLAGS = [
  ["--interrupt-budget=500000", "--interrupt-budget=67584"],
  ["--semi-space-growth-factor=1", "--semi-space-growth-factor=2"],
];

let isFrugal = false;

/** While it is on, V8 rejects its code caches, so no module or worker should be loaded. */
export function setFrugal(wanted: boolean): void {
  if (wanted === isFrugal) return;
  isFrugal = wanted;
  const { setFlagsFromString } = require("node:v8") as typeof import("node:v8");
  for (const [frugal, usual] of process.versions.v8.startsWith("11.3.") ? [...FLAGS, ...FLAGS_OF_NODE_20] : FLAGS)
    setFlagsFromString(wanted ? frugal : usual);
}

/**
 * V8's defaults suit code that stays hot for long. Starting up and translating are a second of work at most, spread over
 * hundreds of functions, and nearly all that they build is kept. Left alone, V8 spends more on compiling those functions
 * and on looking for garbage than the work itself takes.
 *
 * V8 rejects its code caches unless the flags are as usual, so no module or worker should be loaded meanwhile.
 */

type Flag = readonly [frugal: string, usual: string];

/** V8 reads these anew at each use. */
const FLAGS: readonly Flag[] = [
  ["--no-turbo-inlining", "--turbo-inlining"],
  ["--no-parallel-scavenge", "--parallel-scavenge"],
  ["--heap-growing-percent=500", "--heap-growing-percent=0"],
  ["--interrupt-budget=500000", "--interrupt-budget=67584"],
  ["--semi-space-growth-factor=1", "--semi-space-growth-factor=2"],
];

/** The flags are known to be safe, and to gain, only in the V8 of Node 20. Another would complain of any that it lacks. */
const IS_KNOWN = process.versions.v8.startsWith("11.3.");

type Flags = Pick<typeof import("node:v8"), "setFlagsFromString">;

let flags: Flags | undefined;

/** node:v8 has the same function, but loads thirty other modules, which adds a tenth to Node's own start. */
function v8Flags(): Flags {
  const { noDeprecation } = process;
  try {
    process.noDeprecation = true;
    return (process as unknown as { binding(name: string): Flags }).binding("v8");
  } catch {
    return require("node:v8");
  } finally {
    if (!noDeprecation) process.noDeprecation = false;
  }
}

function setFrugal(isFrugal: boolean): void {
  if (!IS_KNOWN) return;
  flags ??= v8Flags();
  flags.setFlagsFromString(FLAGS.map(([frugal, usual]) => (isFrugal ? frugal : usual)).join(" "));
}

export function frugally<Result>(work: () => Result): Result {
  setFrugal(true);
  try {
    return work();
  } finally {
    setFrugal(false);
  }
}

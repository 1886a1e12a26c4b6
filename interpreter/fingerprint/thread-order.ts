/**
 * The order in which a fingerprint has the threads: by their numbers, but with kin sorted among their own places
 * (reduction/symmetry.ts). Any order is sound. The better it tells kin apart, the more of the symmetric states are merged.
 */
import type { Thread } from "../../semantics/concurrency/state.js";
import type { Kinship } from "../reduction/symmetry.js";

export interface ThreadOrder {
  /** The thread at each place, and the place of each thread. */
  readonly threads: readonly number[];
  readonly places: readonly number[];
}

const unmoved: ThreadOrder[] = [];

export function inOrderOfNumbers(count: number): ThreadOrder {
  if (!unmoved[count]) {
    const threads = Array.from({ length: count }, (_, number) => number);
    unmoved[count] = { threads, places: threads };
  }
  return unmoved[count];
}

/** `keyOf` must not depend on the numbers of threads. */
export function withKinSorted(
  all: readonly Thread[],
  kinship: Kinship,
  keyOf: (thread: number) => number,
): ThreadOrder {
  const usual = inOrderOfNumbers(all.length);
  const families: number[][] = [];
  for (let thread = 1; thread < kinship.length; thread++) {
    if (!kinship[thread] || all[thread].state === "joined") continue;
    families[kinship[thread]] ??= [];
    families[kinship[thread]].push(thread);
  }
  let threads: number[] | null = null;
  for (const kin of families) {
    if (!kin || kin.length < 2) continue;
    const keys: number[] = [];
    for (const thread of kin) keys[thread] = keyOf(thread);
    const sorted = kin.toSorted((a, b) => keys[a] - keys[b]);
    for (let index = 0; index < kin.length; index++) {
      if (sorted[index] === kin[index]) continue;
      threads ??= usual.threads.slice();
      threads[kin[index]] = sorted[index];
    }
  }
  if (!threads) return usual;
  const places = threads.slice();
  for (let place = 0; place < threads.length; place++) places[threads[place]] = place;
  return { threads, places };
}

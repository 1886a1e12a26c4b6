/** Undefined behaviour between the accesses of two threads. */

import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import { describeBytes } from "./descriptions.js";
import { kind } from "./kind.js";

interface Party {
  readonly thread: number;
  readonly verb: "allocates" | "reads" | "writes" | "frees";
  readonly atomic: boolean;
}

interface Race {
  readonly block: Block;
  readonly start: number;
  readonly end: number;
  readonly earlier: Party;
  readonly earlierAt: Location;
  readonly later: Party;
}

export function verbOf({ verb, atomic }: Party): string {
  return atomic ? `atomically ${verb}` : verb;
}

export const RACES = {
  "data-race": kind({
    clause: "5.1.2.4p25",
    annex: [5],
    message: ({ block, start, end, earlier, later }: Race) =>
      `thread ${later.thread} ${verbOf(later)} ${describeBytes(block, start, end - start)} and thread ${earlier.thread} ${verbOf(earlier)} it, and neither happens before the other`,
    notes: ({ earlier, earlierAt }) => [
      { message: `thread ${earlier.thread} ${verbOf(earlier)} it here`, location: earlierAt },
    ],
    explanation:
      "Two threads may use the same memory only if both just read it, both use atomics, or a lock, a join or a " +
      "release and an acquire orders them. Compilers assume that no other thread touches a plain object: they keep it " +
      "in a register, and split, repeat and move accesses to it. `volatile` does not order threads.",
    fix: "Hold the same mutex around both accesses, or make the object `_Atomic`.",
    whenAllowed: "Plain accesses interleave, and behave as relaxed atomic ones in the chosen memory model.",
  }),
};

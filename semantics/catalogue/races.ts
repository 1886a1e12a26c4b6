/** Undefined behaviour between the accesses of two threads. */
import { kind } from "./kind.js";

interface Party {
  readonly thread: number;
  readonly verb: string;
}

export const RACES = {
  "data-race": kind({
    clause: "5.1.2.4p25",
    annex: [5],
    message: ({ object, first, second }: { object: string; first: Party; second: Party }) =>
      `thread ${second.thread} ${second.verb} ${object} and thread ${first.thread} ${first.verb} it, and neither happens before the other`,
    explanation:
      "Two threads may use the same memory only if both just read it, both use atomics, or a lock, a join or a " +
      "release and an acquire orders them. Compilers assume that no other thread touches a plain object: they keep it " +
      "in a register, and split, repeat and move accesses to it. `volatile` does not order threads.",
    fix: "Hold the same mutex around both accesses, or make the object `_Atomic`.",
    whenAllowed: "Plain accesses interleave, and behave as relaxed atomic ones in the chosen memory model.",
  }),
};

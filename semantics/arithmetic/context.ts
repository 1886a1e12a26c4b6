import type { Allowances } from "../catalogue/index.js";

/** 7.6: the rounding direction and the status flags, as the bits that <fenv.h> defines. */
export interface FloatingEnvironment {
  rounding(): number;
  raise(flags: number): void;
}

/** All that arithmetic needs from its surroundings, at translation time or at run time. */
export interface ArithmeticContext extends Allowances {
  /** Null when the program cannot observe it: results then round to nearest, and no flag is kept. */
  readonly floating: FloatingEnvironment | null;
}

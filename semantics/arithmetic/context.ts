import type { Allowances } from "../catalogue/index.js";
import { refuse } from "../catalogue/index.js";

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

/** 7.6p6: the exceptions, with the values that they have on x86. */
export const FE_INVALID = 0x01;
export const FE_DIVBYZERO = 0x04;
export const FE_OVERFLOW = 0x08;
export const FE_UNDERFLOW = 0x10;
export const FE_INEXACT = 0x20;

/** 7.6p8: the rounding directions, likewise. */
export const FE_TONEAREST = 0;
export const FE_DOWNWARD = 0x400;
export const FE_UPWARD = 0x800;
export const FE_TOWARDZERO = 0xc00;

/** Rounds to nearest, keeps no flag and allows nothing. */
export const DEFAULT_CONTEXT: ArithmeticContext = { floating: null, meet: refuse };

/** The same, but gives every fault its meaning on hardware. */
export const HARDWARE_CONTEXT: ArithmeticContext = { floating: null, meet: () => {} };

/** Remembers what is raised, and passes it on to the program's environment if there is one. */
export class FlagRecorder implements FloatingEnvironment {
  flags = 0;

  constructor(private readonly outer: FloatingEnvironment | null) {}

  rounding(): number {
    return this.outer?.rounding() ?? FE_TONEAREST;
  }

  raise(flags: number): void {
    this.flags |= flags;
    this.outer?.raise(flags);
  }
}

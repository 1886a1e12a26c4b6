/** The allowances that are narrower than an id: each lifts one harmless form of a kind whose other forms are not. */
import type { UndefinedId } from "./index.js";

export interface FinerAllowance {
  readonly of: UndefinedId;
  readonly lets: string;
  readonly stillReported: string;
}

export const FINER_ALLOWANCES = {
  "indeterminate-copy": {
    of: "uninitialized-read",
    lets: "copy, pass and compute with unset bits, which are tracked one by one",
    stillReported:
      "a branch, an address, a divisor, an exit status, output or an argument of the library that depends on one",
  },
  "stray-pointer": {
    of: "out-of-bounds",
    lets: "form and compare a pointer outside its object",
    stillReported: "an access there",
  },
  "partial-load": {
    of: "out-of-bounds",
    lets: "read an aligned integer that starts in its object and ends after it; the bytes outside are unset",
    stillReported: "a write, any other read, and the use of the unset bits",
  },
  "null-with-zero-length": {
    of: "invalid-library-argument",
    lets: "pass a null pointer with a length of 0",
    stillReported: "any other null argument",
  },
  "trailing-array": {
    of: "out-of-subobject",
    lets: "use a last member `[1]` as a flexible one",
    stillReported: "leaving any other member, or the block",
  },
} as const satisfies Record<string, FinerAllowance>;

export type Allowance = UndefinedId | keyof typeof FINER_ALLOWANCES;

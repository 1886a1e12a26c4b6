/** One kind of undefined behaviour. `Facts` is what a rule knows when it meets one. */
import type { Note } from "../../memory-model/location.js";

/**
 * How much a finding matters, from the worst. A `high` one goes wrong on today's machines at any optimization level.
 * Compilers are known to exploit a `medium` one. A `low` one is undefined by the letter, and they do what was meant.
 */
export type Risk = "high" | "medium" | "low";

export const RISKS: readonly Risk[] = ["high", "medium", "low"];

export interface Kind<Facts> {
  /** The paragraph of C11 and C17 that makes it undefined, such as "6.5.5p5". */
  readonly clause: string;
  /** The paragraph that these facts break, where it is not always that one. */
  readonly clauseFor?: (facts: Facts) => string | undefined;
  /** The items of Annex J.2 of C11 that it covers, counted from 1. Its own example shows the first. */
  readonly annex: readonly number[];
  /** One line in the user's words, with code in backquotes and no full stop. */
  readonly message: (facts: Facts) => string;
  /** The other places that explain it. */
  readonly notes?: (facts: Facts) => readonly Note[];
  /** What the rule is, and what compilers may do with a program that breaks it. */
  readonly explanation: string;
  readonly fix: string;
  /** The meaning that `--allow` gives it; absent when hardware has no usual one. */
  readonly whenAllowed?: string;
  /** That of its usual form; `high` unless given. A form of an allowable kind that has no meaning on hardware is `high`. */
  readonly risk?: Risk;
}

/** Declares a kind, inferring its facts from the parameter of `message`. */
export function kind<Facts>(definition: Kind<Facts>): Kind<Facts> {
  return definition;
}

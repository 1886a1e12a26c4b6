/** Searching and sorting (7.22.5). */
import type { Note } from "../../../memory-model/location.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { kind } from "../kind.js";
import { type InFunction, noteAt } from "./wording.js";

interface Comparing extends InFunction {
  readonly comparison: Pointer;
}

/** How something compared with element `index`: -1, 0 or 1. */
interface Relation {
  readonly index: number;
  readonly order: number;
}

/** Element `a` compared with element `b` as `order` says, which does not agree with what it is `against`. */
export interface Contradiction {
  readonly a: number;
  readonly b: number;
  readonly order: number;
  readonly against: "sorted-order" | "equalities" | { readonly reverse: number };
}

function relation({ index, order }: Relation): string {
  return `${order < 0 ? "less than" : order > 0 ? "greater than" : "equal to"} element ${index}`;
}

function describeContradiction({ a, b, order, against }: Contradiction): string {
  const finding = `finds element ${a} ${relation({ index: b, order })}`;
  if (against === "sorted-order") return `${finding}, but its earlier answers put it first`;
  if (against === "equalities") return `${finding}, but its other answers make them equal`;
  return `${finding}, but element ${b} ${relation({ index: a, order: against.reverse })}`;
}

function comparisonNotes({ comparison }: Comparing): Note[] {
  return noteAt(comparison.block.origin.location, "this is the comparison function");
}

export const SORTING = {
  "inconsistent-comparison": kind({
    clause: "7.22.5p4",
    annex: [188],
    risk: "medium",
    message: (facts: Comparing & { contradiction: Contradiction }) =>
      `the comparison function given to \`${facts.function}\` ${describeContradiction(facts.contradiction)}`,
    notes: comparisonNotes,
    explanation:
      "A comparison function must define a total order: if `a` is less than `b`, then `b` is greater than `a`, every " +
      "time. Sorting algorithms rely on that to stay inside the array.",
    fix: "Return `(a > b) - (a < b)`: negative, zero or positive. `a > b` alone is never negative.",
    whenAllowed: "The array is merge sorted with the answers as they come.",
  }),
  "comparison-alters-array": kind({
    clause: "7.22.5p3",
    annex: [188, 1],
    message: (facts: Comparing & { element: number; array: string }) =>
      `the comparison function given to \`${facts.function}\` changes element ${facts.element} of ${facts.array}`,
    notes: comparisonNotes,
    explanation:
      "While an array is sorted or searched, the library may hold copies of its elements and remembers how they " +
      "compared. A change made meanwhile may be lost, or break the order.",
    fix: "Read the elements through pointers to `const`, and compute any keys before the call.",
  }),
  "unsorted-search": kind({
    clause: "7.22.5.1p2",
    annex: [189],
    risk: "medium",
    message: ({ array, first, second }: { array: string; first: Relation; second: Relation }) =>
      `\`bsearch\` is given ${array}, which is out of order: the key is ${relation(first)} but ${relation(second)}`,
    explanation:
      "`bsearch` needs the elements that are less than the key to come first, then the equal ones, then the greater " +
      "ones. Otherwise it can miss an element that is there.",
    fix: "Sort the array with the same ordering before searching it.",
    whenAllowed: "The binary search runs on the array as it is.",
  }),
};

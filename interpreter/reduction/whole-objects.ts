/**
 * What most reductions among threads take for granted: that each atomic object is *whole*. Every access that can meet
 * another of its bytes is one that the memory model makes, with the same start and size.
 *
 * They know an object by where it starts, and count on its history to have every store. That fails for atomic accesses
 * that overlap at different sizes, and, where races are allowed, for a copy or a store of a struct that races with a
 * scalar access. The first of either refutes it, and the search starts again without any of those reductions.
 */
import type { Assumption, Refinement } from "./refinement.js";

export type WholeObjects = Assumption;

export function assumeWholeObjects(refinement: Refinement): WholeObjects {
  return refinement.assume(true);
}

/** Vector clocks that only the creation and joining of threads advance. What they order is ordered in every schedule. */
import type { Vector } from "../../semantics/concurrency/views.js";
import { join, raise } from "../../semantics/concurrency/views.js";

/** By thread. */
export type ForkJoinClocks = readonly Vector[];

export const FIRST_CLOCKS: ForkJoinClocks = [[1]];

export function afterCreation(clocks: ForkJoinClocks, parent: number, child: number): ForkJoinClocks {
  const own = clocks[parent];
  return Object.assign([...clocks], {
    [child]: raise(own, child, (own[child] ?? 0) + 1),
    [parent]: raise(own, parent, own[parent] + 1),
  });
}

export function afterJoin(clocks: ForkJoinClocks, joiner: number, joined: number): ForkJoinClocks {
  return clocks.with(joiner, join(clocks[joiner], clocks[joined]));
}

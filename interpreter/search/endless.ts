/**
 * Executions that never end. One *diverges*, unless two or more threads are alive and none of them does anything that
 * could let another go on: each is blocked, or spins. That is a deadlock, although no lock of the library's shows it.
 */

import { type Incomplete, unsupported } from "../../semantics/diagnostics.js";
import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import { strandsOf } from "../../semantics/dynamic/machine/configuration.js";
import { ALARM } from "../../semantics/library/time/clock.js";
import type { Graph } from "./graph.js";
import type { Label } from "./transitions.js";

export type Endless = { readonly kind: "diverges" } | { readonly kind: "deadlock"; readonly spins: true };

/** What a loop through this configuration comes to. */
export function endlessAt(configuration: Configuration, hasEffect: boolean): Endless {
  return hasEffect || strandsOf(configuration).length < 2 ? { kind: "diverges" } : { kind: "deadlock", spins: true };
}

/** Why a loop through this configuration cannot be called endless: something that is put off would end it. */
export function whyNotEndless({ cells, parked }: Configuration): Incomplete | null {
  if (parked.size > 0)
    return unsupported("a loop that goes on for ever unless another process runs in the middle of it");
  return cells.has(ALARM.name) ? unsupported("an alarm that rings while the program computes") : null;
}

/** Strongly connected components that cannot be left. */
export function trapsIn(
  graph: Graph,
  unfinished: ReadonlySet<number>,
  follows: (edge: number) => boolean = () => true,
): (readonly number[])[] {
  const traps: (readonly number[])[] = [];
  graph.cycles(follows, (states, contains) => {
    const stays = (edge: number): boolean => !follows(edge) || contains(graph.target.get(edge));
    if (states.every((state) => !unfinished.has(state) && graph.edgesOf(state).every(stays))) traps.push(states);
  });
  return traps;
}

/** The components in which nothing has an effect, and which only luck could leave, such as a spurious wake-up. */
export function idleTrapsIn(
  graph: Graph,
  unfinished: ReadonlySet<number>,
  labels: readonly Label[],
): (readonly number[])[] {
  const labelOf = (edge: number): Label => labels[graph.label.get(edge)];
  const isIdle = (state: number): boolean =>
    graph.edgesOf(state).every((edge) => labelOf(edge).isUnfair || !labelOf(edge).hasEffect);
  return trapsIn(graph, unfinished, (edge) => !labelOf(edge).isUnfair).filter((states) => states.every(isIdle));
}

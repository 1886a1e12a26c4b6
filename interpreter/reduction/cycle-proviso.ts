/**
 * The cycle proviso: every cycle of states must have one at which all threads are tried.
 *
 * Otherwise a thread that loops could keep the others out for ever, because its steps all commute or because it has
 * none. Where a cycle lacks such a state, its loop gets a preemption point, and the search makes another pass. This is
 * no shortcut: it only adds schedules, and the reference engine needs it too.
 */

import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Routine } from "../../semantics/dynamic/code/routine.js";
import type { Graph } from "../search/graph.js";
import type { OrderPlan } from "./order-plan.js";
import type { PersistentSets } from "./persistent-sets.js";
import type { Assumption, Refinement } from "./refinement.js";

export class CycleProviso {
  /** Of the root of an instruction. */
  private readonly needsNoPreemption: Assumption<Operation>;

  constructor(
    refinement: Refinement,
    private readonly plan: OrderPlan,
    private readonly persistentSets: PersistentSets,
  ) {
    this.needsNoPreemption = refinement.assume(true);
  }

  /** Those that earlier passes have found. */
  get preemptionPoints(): Operation[] {
    return [...this.needsNoPreemption.exceptions];
  }

  updatePlan(): void {
    for (const root of this.needsNoPreemption.exceptions) this.plan.setPreemption(root, true);
  }

  /** `partial` has the states at which some thread was not tried, each with the operation that ran instead. */
  check(graph: Graph, partial: ReadonlyMap<number, Operation>, bottom: Routine): void {
    if (partial.size === 0) return;
    graph.cycles(
      (edge) => partial.has(graph.target.get(edge)),
      (states) => {
        const loop = states.map((state) => {
          const { routine, instruction } = partial.get(state) as Operation;
          return routine.instructions[instruction];
        });
        if (loop.some(({ root }) => this.needsNoPreemption.isBeingRefuted(root))) return;
        const open = loop.find(
          (instruction) => instruction.root.routine !== bottom && !this.plan.preempts(instruction),
        );
        if (open) this.needsNoPreemption.refute(open.root);
        else this.persistentSets.giveUp();
      },
    );
  }
}

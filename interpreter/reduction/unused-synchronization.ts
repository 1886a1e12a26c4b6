/**
 * The shortcut `unused-synchronization`: what only a fence or a relaxed store would use does not tell states apart.
 *
 * What an acquire fence would acquire, and the stores that a `seq_cst` fence would follow, are used by fences alone.
 * The heads of an object's release sequences are used only by its relaxed stores. The search assumes that there are
 * none of either, and the first that it meets refutes that before anything is made of the execution.
 */

import type { AtomicOperation, History } from "../../semantics/concurrency/state.js";
import { releases } from "../../semantics/concurrency/synchronization.js";
import { keyOfObject } from "./keys.js";
import type { Assumption, Refinement } from "./refinement.js";

export class UnusedSynchronization {
  private readonly noFences: Assumption;
  /** Of an object. */
  private readonly onlyReleased: Assumption<string>;

  constructor(refinement: Refinement, isOn: boolean) {
    this.noFences = refinement.assume(isOn);
    this.onlyReleased = refinement.assume(isOn);
  }

  get fencesMatter(): boolean {
    return !this.noFences.holds();
  }

  headsMatter(history: History): boolean {
    return !this.onlyReleased.holds(keyOfObject(history));
  }

  performs(operation: AtomicOperation): void {
    if (operation.kind === "fence") {
      if (operation.order !== "relaxed") this.noFences.spoil();
      return;
    }
    const order = operation.kind === "store" ? operation.order : operation.reading.change && operation.reading.success;
    if (order && !releases(order)) this.onlyReleased.spoil(keyOfObject(operation.object));
  }
}

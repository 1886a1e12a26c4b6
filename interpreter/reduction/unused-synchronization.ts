/**
 * The shortcut `unused-synchronization`: what only a fence or a relaxed store would use does not tell states apart.
 *
 * What an acquire fence would acquire, and the stores that a `seq_cst` fence would follow, are used by fences alone.
 * What a release fence released is used only by relaxed stores, and the heads of an object's release sequences only by
 * its own. The search assumes that there are none of either, and the first that it meets refutes that before anything
 * is made of the execution.
 */

import type { AtomicOperation, History } from "../../semantics/concurrency/state.js";
import { releases } from "../../semantics/concurrency/synchronization.js";
import { keyOfObject } from "./keys.js";
import type { Assumption, Refinement } from "./refinement.js";
import type { WholeObjects } from "./whole-objects.js";

export class UnusedSynchronization {
  private readonly noFences: Assumption;
  /** Of an object. */
  private readonly onlyReleased: Assumption<string>;
  /** The same of all objects. */
  private readonly allReleased: Assumption;

  constructor(refinement: Refinement, isOn: boolean, wholeObjects: WholeObjects, allowsRaces: boolean) {
    this.noFences = refinement.assume(isOn);
    this.onlyReleased = refinement.assume(isOn, wholeObjects);
    // A plain store that may race is a relaxed one too.
    this.allReleased = refinement.assume(isOn && !allowsRaces);
  }

  get fencesMatter(): boolean {
    return !this.noFences.holds();
  }

  get releaseFencesMatter(): boolean {
    return !this.allReleased.holds();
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
    if (!order || releases(order)) return;
    this.onlyReleased.spoil(keyOfObject(operation.object));
    this.allReleased.spoil();
  }
}

/**
 * The shortcut `interleaving-first`: threads are plainly interleaved until one uses an order weaker than `seq_cst`.
 *
 * It assumes that none does. A program without races whose atomic operations are all `seq_cst` has only its
 * interleavings (5.1.2.4p26, and the DRF-SC theorem of RC11), and if it has a race then some interleaving shows one.
 * The first weaker operation refutes the assumption, and the next pass is under the memory model.
 */

import type { AtomicOperation } from "../../semantics/concurrency/state.js";
import type { Assumption, Refinement } from "./refinement.js";

export class InterleavingFirst {
  private readonly onlySeqCst: Assumption;

  constructor(refinement: Refinement, isOn: boolean) {
    this.onlySeqCst = refinement.assume(isOn);
  }

  get holds(): boolean {
    return this.onlySeqCst.holds();
  }

  performs(operation: AtomicOperation): void {
    if (operation.kind === "fence") return;
    const isWeak =
      operation.kind === "store"
        ? operation.order !== "seq_cst"
        : operation.reading.success !== "seq_cst" || operation.reading.failure !== "seq_cst";
    if (isWeak) this.onlySeqCst.refute();
  }
}

/**
 * The shortcuts `interleaving-first` and `one-location`: threads are plainly interleaved until weak memory could show.
 *
 * The first assumes that no thread uses an order weaker than `seq_cst`. A program without races whose atomic operations are all `seq_cst` has only its
 * interleavings (5.1.2.4p26, and the DRF-SC theorem of RC11), and if it has a race then some interleaving shows one.
 * The first weaker operation refutes the assumption, and the next pass is under the memory model.
 *
 * The second lets any order pass while the threads contend for only one atomic object, and for mutexes.
 * Every other pair of conflicting events is then ordered by happens-before. So a cycle that no interleaving has would
 * be made of happens-before and of that object's modification order, which coherence forbids (5.1.2.4p22).
 */

import type { Pointer } from "../../memory-model/pointer.js";
import type { AtomicOperation, Pending } from "../../semantics/concurrency/state.js";
import { samePlace } from "../../semantics/concurrency/state.js";
import { LOCKS } from "./commuting-updates.js";
import type { Assumption, Refinement } from "./refinement.js";

export class InterleavingFirst {
  private readonly suffices: Assumption;
  private isWeak = false;
  /** The atomic object that this pass has seen contended, and whether the order of any other steps has been chosen. */
  private location: Pointer | null = null;
  private hasOthers: boolean;

  constructor(refinement: Refinement, isOn: boolean, allowsOneLocation: boolean) {
    this.suffices = refinement.assume(isOn);
    this.hasOthers = !allowsOneLocation;
  }

  get holds(): boolean {
    return this.suffices.holds();
  }

  /** Between two passes. */
  settle(): void {
    this.location = null;
  }

  performs(operation: AtomicOperation): void {
    if (operation.kind === "fence") return;
    this.isWeak ||=
      operation.kind === "store"
        ? operation.order !== "seq_cst"
        : operation.reading.success !== "seq_cst" || operation.reading.failure !== "seq_cst";
    this.check();
  }

  /** A step is taken that does not commute with the others. */
  chooses({ kind, name, object }: Pending): void {
    if (kind === "load" || kind === "store" || kind === "update") {
      this.location ??= object as Pointer;
      this.hasOthers ||= !samePlace(object, this.location);
    } else this.hasOthers ||= kind !== "pause" && !LOCKS.has(name);
    this.check();
  }

  private check(): void {
    if (this.isWeak && this.hasOthers) this.suffices.refute();
  }
}

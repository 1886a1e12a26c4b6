/**
 * The shortcut `repeated-stores`: under `tso` and `pso`, a buffered store that repeats the one before adds no state.
 *
 * It assumes that one thread alone stores to the object. The repeat then finds its own value in memory when it is
 * flushed, and changes nothing: its flush commutes with everything, and any number of repeats is like one. A store or a
 * read-modify-write by a second thread refutes the assumption.
 */

import type { AtomicObject, AtomicOperation, BufferedStore } from "../../semantics/concurrency/state.js";
import { sameValue } from "../../semantics/concurrency/state.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import { join } from "../../semantics/concurrency/views.js";
import { unsupported } from "../../semantics/diagnostics.js";
import { keyOfObject } from "./keys.js";
import type { PersistentSets } from "./persistent-sets.js";
import type { Assumption, Refinement } from "./refinement.js";

/** A thread that makes different stores for ever without a fence has no finite set of states. */
const LONGEST_BUFFER = 64;

export function isRepeat(store: BufferedStore): boolean {
  return "repeats" in store;
}

/** Without the further repeats of a store that is still waiting: however many they are, they leave with it. */
export function significantStores(buffer: readonly BufferedStore[]): readonly BufferedStore[] {
  let original: AtomicObject | null = null;
  return buffer.filter((store, index) => {
    const { target, ordered } = store;
    const repeats = isRepeat(store);
    if (!repeats) original = target;
    if (!repeats || original?.block !== target.block || original.offset !== target.offset) return true;
    return !isRepeat(buffer[index - 1]) || buffer[index - 1].ordered !== ordered;
  });
}

export class RepeatedStores {
  /** Of an object. */
  private readonly oneWriter: Assumption<string>;
  private readonly writers = new Map<string, number>();

  constructor(
    refinement: Refinement,
    isOn: boolean,
    private readonly persistentSets: PersistentSets,
  ) {
    this.oneWriter = refinement.assume(isOn, persistentSets.wholeObjects);
  }

  performs({ current }: Threads, operation: AtomicOperation): void {
    if (operation.kind === "fence" || (operation.kind === "read" && !operation.reading.change)) return;
    const key = keyOfObject(operation.object);
    if ((this.writers.get(key) ?? current) !== current) this.oneWriter.spoil(key);
    this.writers.set(key, current);
  }

  toBuffer({ thread: { buffer }, machine }: Threads, store: BufferedStore): BufferedStore {
    if (machine.driver.forks && significantStores(buffer).length >= LONGEST_BUFFER)
      throw unsupported(
        `more than ${LONGEST_BUFFER} stores waiting in one thread's buffer`,
        undefined,
        "try --model sc",
      );
    const { target, value, view } = store;
    const last = buffer.at(-1);
    const repeats =
      last?.target.block === target.block &&
      last.target.offset === target.offset &&
      last.target.write.size === target.write.size &&
      sameValue(last.value, value) &&
      join(last.view.clock, view.clock) === last.view.clock &&
      join(view.clock, last.view.clock) === view.clock &&
      this.oneWriter.holds(keyOfObject(target)) &&
      !this.persistentSets.hasGivenUp;
    return repeats ? Object.assign({ repeats }, store) : store;
  }
}

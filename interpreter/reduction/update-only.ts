/**
 * The shortcut `update-only`: under `c11`, an object that is only ever updated keeps just its last message.
 *
 * It assumes that every operation on the object is a read-modify-write that always stores, as on a counter. Such an
 * operation can read no other message, since each of those is followed by another. Older ones are still kept while
 * they bear on the order of `seq_cst` events. Any other operation refutes the assumption before it looks at the history.
 * The same goes for an object that `persistent-sets` assumes no two threads contend for, as a retry loop's own node is:
 * each access happens after the last store.
 */

import type { AtomicOperation, History } from "../../semantics/concurrency/state.js";
import { keyOfObject } from "./keys.js";
import type { PersistentSets } from "./persistent-sets.js";
import type { Assumption, Refinement } from "./refinement.js";

/** Contention mostly shows before a history is longer than this, and then spoils no execution. */
const SHORT = 3;

export class UpdateOnly {
  private readonly onlyUpdated: Assumption<string>;

  constructor(
    refinement: Refinement,
    isOn: boolean,
    private readonly persistentSets: PersistentSets,
  ) {
    this.onlyUpdated = refinement.assume(isOn, persistentSets.wholeObjects);
  }

  performs(operation: AtomicOperation): void {
    if (operation.kind === "store" || (operation.kind === "read" && !operation.reading.total))
      this.onlyUpdated.spoil(keyOfObject(operation.object));
  }

  /** Null when it does not apply. */
  shortened(history: History): History | null {
    const { messages } = history;
    const key = keyOfObject(history);
    if (!this.onlyUpdated.isMade || messages.some(({ sources }) => sources.length > 0)) return null;
    const applies = this.onlyUpdated.holds(key) || (messages.length > SHORT && this.persistentSets.isOrdered(key));
    return applies ? { ...history, messages: messages.slice(-1) } : null;
  }
}

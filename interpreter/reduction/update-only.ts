/**
 * The shortcut `update-only`: under `c11`, an object that is only ever updated keeps just its last message.
 *
 * It assumes that every operation on the object is a read-modify-write that always stores, as on a counter. Such an
 * operation can read no other message, since each of those is followed by another. Older ones are still kept while
 * they bear on the order of `seq_cst` events. Any other operation refutes the assumption before it looks at the history.
 */

import type { AtomicOperation, History } from "../../semantics/concurrency/state.js";
import { keyOfObject } from "./keys.js";
import type { Assumption, Refinement } from "./refinement.js";
import type { WholeObjects } from "./whole-objects.js";

export class UpdateOnly {
  private readonly onlyUpdated: Assumption<string>;

  constructor(refinement: Refinement, isOn: boolean, wholeObjects: WholeObjects) {
    this.onlyUpdated = refinement.assume(isOn, wholeObjects);
  }

  performs(operation: AtomicOperation): void {
    if (operation.kind === "store" || (operation.kind === "read" && !operation.reading.total))
      this.onlyUpdated.spoil(keyOfObject(operation.object));
  }

  /** Null when it does not apply. */
  shortened(history: History): History | null {
    const applies =
      this.onlyUpdated.holds(keyOfObject(history)) && history.messages.every(({ sources }) => sources.length === 0);
    return applies ? { ...history, messages: history.messages.slice(-1) } : null;
  }
}

/**
 * The shortcut `atomic-only`: atomic accesses to a contended object are not recorded.
 *
 * It assumes that the object has no plain accesses while there are threads, and atomic ones do not race with each
 * other. A plain access to an object that has a history refutes that. One that comes before the atomic access has its
 * own record, which the atomic access is still checked against.
 */

import { historiesOver } from "../../semantics/concurrency/histories.js";
import type { SharedAccess } from "../../semantics/concurrency/races.js";
import type { Threads } from "../../semantics/concurrency/threads.js";
import { keyOfObject } from "./keys.js";
import type { PersistentSets } from "./persistent-sets.js";
import type { Assumption, Refinement } from "./refinement.js";

export class AtomicOnly {
  private readonly unmixed: Assumption<string>;

  constructor(
    refinement: Refinement,
    isOn: boolean,
    private readonly persistentSets: PersistentSets,
  ) {
    this.unmixed = refinement.assume(isOn, persistentSets.wholeObjects);
  }

  /** Until an object is known to be contended, its records are what shows that it is. */
  needsRecord({ machine }: Threads, { block, start }: SharedAccess): boolean {
    const { allowsRaces, excusesRaces } = machine.executable;
    // Plain accesses are then modelled too, and a race between them may still have to be reported.
    if (excusesRaces) return true;
    const key = keyOfObject({ block, offset: start });
    if (!this.persistentSets.isContended(key)) return true;
    // Once every schedule is tried, a race that is allowed has no more to show.
    const isMoot = this.unmixed.isMade && allowsRaces && this.persistentSets.hasGivenUp;
    return !this.unmixed.holds(key) && !isMoot;
  }

  plainAccess(threads: Threads, { block, start, end }: SharedAccess): void {
    const range = { block, offset: start, size: end - start };
    // States are merged whether such a lock has a history or not.
    for (const lock of this.persistentSets.staticLocksIn(range)) this.unmixed.spoil(lock);
    for (const history of historiesOver(threads, range)) {
      const key = keyOfObject(history);
      if (this.persistentSets.isContended(key)) this.unmixed.spoil(key);
    }
  }
}

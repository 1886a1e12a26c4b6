/**
 * The shortcut `write-once`: plain reads of allocated storage that is only filled in and then shared are not recorded.
 *
 * It assumes that such a block is written only in the epoch that allocated it. A read by another thread that does not
 * race with the allocation is then after every write, so no later write can race with it. A write or a `free` in any
 * other epoch refutes the assumption, as does an access that is not ordered after the allocation.
 */

import type { Block } from "../../memory-model/block.js";
import { keyOfBlock } from "./keys.js";
import type { Locksets } from "./locksets.js";
import type { Assumption, Refinement } from "./refinement.js";

export class WriteOnce {
  private readonly neverRewritten: Assumption<string>;

  constructor(
    refinement: Refinement,
    isOn: boolean,
    private readonly locksets: Locksets,
  ) {
    this.neverRewritten = refinement.assume(isOn);
  }

  /** It is for the blocks that have vector clocks. */
  appliesTo(block: Block): boolean {
    if (block.origin.storage !== "allocated") return false;
    const key = keyOfBlock(block);
    return !this.locksets.suffice.holds(key) && this.neverRewritten.holds(key);
  }

  refute(block: Block): void {
    this.neverRewritten.spoil(keyOfBlock(block));
  }
}

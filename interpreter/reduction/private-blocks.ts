/**
 * The shortcut `private-blocks`: accesses to a thread's own automatic objects are not recorded.
 *
 * It assumes that no other thread uses such a block, and one thread cannot race with itself. The first access by
 * another thread refutes that for every block of the same declaration, before anything is made of the execution.
 */

import type { Block } from "../../memory-model/block.js";
import { keyOfBlock } from "./keys.js";
import type { Assumption, Refinement } from "./refinement.js";

export class PrivateBlocks {
  private readonly stayPrivate: Assumption<string>;
  private readonly owners = new WeakMap<Block, number>();

  constructor(refinement: Refinement, isOn: boolean) {
    this.stayPrivate = refinement.assume(isOn);
  }

  allocated(block: Block, thread: number): void {
    const { storage } = block.origin;
    if ((storage === "automatic" || storage === "temporary") && this.stayPrivate.holds(keyOfBlock(block)))
      this.owners.set(block, thread);
  }

  /** Whether an access by a thread needs no check. */
  excuses(block: Block, thread: number): boolean {
    const owner = block.origin.storage === "allocated" ? undefined : this.owners.get(block);
    if (owner !== undefined && owner !== thread) this.stayPrivate.spoil(keyOfBlock(block));
    return owner !== undefined;
  }
}

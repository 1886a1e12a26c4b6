/**
 * What a read of freed storage finds, for an execution that keeps going. On hardware the bytes stay as they were until
 * the block is used again, so those of the latest blocks are kept. A read of any other still ends the execution.
 */

import type { Block } from "../../../memory-model/block.js";
import type { List } from "../../../memory-model/list.js";
import { cons, itemsOf } from "../../../memory-model/list.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { Bytes } from "../../../memory-model/values.js";
import { tolerate } from "../../catalogue/index.js";
import type { Term } from "../../core/traverse.js";
import type { Machine } from "../machine/machine.js";

/** The name of the cell that has them. Nothing is reachable through it. */
export const FREED = "freed blocks";

const GENERATION = 256;
const MOST_BYTES = 512;

interface Freed {
  readonly block: Block;
  readonly bytes: Bytes;
}

/** When there are enough `recent` ones, they take the place of the `older`. */
interface Kept {
  readonly recent: List<Freed>;
  readonly count: number;
  readonly older: List<Freed>;
}

const NONE: Kept = { recent: null, count: 0, older: null };

const keptBy = ({ library }: Machine): Kept => library.cells.get(FREED, NONE) as Kept;

/** Among threads the order of their frees would tell states apart, so none is kept. */
export function keepFreed(machine: Machine, block: Block): void {
  const { executable, library, memory } = machine;
  if (!executable.settings.policy.keepsGoing || block.origin.storage !== "allocated" || executable.startsThreads)
    return;
  const bytes = memory.load(block, 0, Math.min(block.size, MOST_BYTES));
  const kept = keptBy(machine);
  const { recent, count, older } = kept.count < GENERATION ? kept : { ...NONE, older: kept.recent };
  library.cells = library.cells.set(FREED, { recent: cons({ block, bytes }, recent), count: count + 1, older });
}

/** The bytes that a read after `free` finds, once that has been passed; null if they are gone. */
export function readFreed(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  source: Term | null,
): Bytes | null {
  const { block } = pointer;
  const { recent, older } = keptBy(machine);
  const bytes = [...itemsOf(recent), ...itemsOf(older)].find((freed) => freed.block === block)?.bytes;
  if (!bytes || offset < 0 || offset + size > bytes.length) return null;
  tolerate(machine, "use-after-free", { at: machine, block, verb: "read", source }, { allowance: null });
  const [data, known] = [bytes.data, bytes.known].map((plane) => plane.slice(offset, offset + size));
  return new Bytes(data, known, bytes.pointers?.slice(offset, offset + size) ?? null);
}

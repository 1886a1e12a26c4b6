/** The values that have been printed, which later expressions name as `$1`, `$`, `$$` and `$$2`. */
import type { Block } from "../../memory-model/block.js";
import type { Memory } from "../../memory-model/memory.js";
import { Pointer } from "../../memory-model/pointer.js";
import type { Type } from "../../memory-model/types.js";
import { Bytes, type Value } from "../../memory-model/values.js";
import type { Local } from "../../semantics/dynamic/code/routine.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { SteppingError } from "./views.js";

/** A variable that has no block, so that an expression which takes its address gives it one for the while. */
export interface StandIn {
  readonly thread: number;
  readonly frame: Frame;
  readonly local: Local;
}

export interface Kept {
  /** Null when it has no value that an expression could use. */
  readonly type: Type | null;
  readonly value: () => Value;
  /** The blocks from this serial number on were made by its expression, and some of those are stand-ins. */
  readonly firstOwn: number;
  readonly standIns: ReadonlyMap<Block, StandIn>;
}

/** Undefined for a name of another form. */
export function recall(history: readonly Kept[], name: string): (Kept & { readonly type: Type }) | undefined {
  const [, back, digits] = /^\$(\$?)(\d*)$/.exec(name) ?? [];
  if (digits === undefined) return undefined;
  const number = back ? history.length - Number(digits || 1) : Number(digits) || history.length;
  const kept = history[number - 1];
  if (!kept) {
    const range = history.length === 0 ? "nothing has been printed" : `the last one printed is $${history.length}`;
    throw new SteppingError(`there is no value \`${name}\`: ${range}`);
  }
  if (!kept.type) throw new SteppingError(`\`${name}\` has no value that an expression can use`);
  return { ...kept, type: kept.type };
}

/** Going back and forth makes a block anew, under the same number. Null when it is not alive here. */
export function liveBlockLike(block: Block, memory: Memory): Block | null {
  if (memory.isAlive(block)) return block;
  if (block.serial >= memory.nextSerial) return null;
  const isLike = ({ serial, size, origin }: Block): boolean =>
    serial === block.serial && size === block.size && origin.location === block.origin.location;
  return memory.liveBlocks().find(isLike) ?? null;
}

/** The value with each of its pointers leading into the block that `blockFor` gives. */
export function repointed(value: Value, blockFor: (block: Block) => Block): Value {
  const moved = (pointer: Pointer): Pointer => {
    const { offset, low, high, address } = pointer;
    const block = blockFor(pointer.block);
    return block === pointer.block ? pointer : new Pointer(block, offset, low, high, address, null);
  };
  if (value instanceof Pointer) return moved(value);
  if (!(value instanceof Bytes)) return value;
  return new Bytes(value.data, value.known, value.pointers?.map((pointer) => pointer && moved(pointer)) ?? null);
}

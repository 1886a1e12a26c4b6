/** 6.5.3.2p4, 6.5.6p8 and 6.3.2.3p7: whether a pointer gives access to some bytes. */

import { NOWHERE } from "../../../memory-model/block.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { Type } from "../../../memory-model/types.js";
import type { UndefinedBehaviour } from "../../catalogue/index.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Excursion } from "../../catalogue/pointers.js";
import type { Term } from "../../core/traverse.js";
import type { Machine } from "../machine/machine.js";
import { checkProtection, hasProtections } from "./protection.js";

export type Verb = "read" | "write";

/** 6.5.3.2p4: an access needs a live object, and bytes within the pointer's bounds. `source` yielded the pointer. */
export function reach(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  verb: Verb,
  source: Term | null,
): void {
  if (!machine.memory.isAlive(pointer.block)) throw noObject(machine, pointer, verb, source);
  if (hasProtections(machine)) checkProtection(machine, pointer, offset, size, verb === "write");
  if (pointer.low <= offset && offset + size <= pointer.high) return;
  leaveBounds(machine, pointer, offset, size, { kind: "access", verb, offset, size, source });
}

/** Why a pointer whose block is not alive cannot be followed. */
export function noObject(machine: Machine, pointer: Pointer, verb: Verb, source: Term | null): UndefinedBehaviour {
  const { block, address } = pointer;
  if (pointer.isNull) return undefinedBehaviour("null-dereference", { source, actor: machine.actor });
  if (block === NOWHERE) return undefinedBehaviour("invalid-provenance", { source, address, isFollowed: true });
  const id = block.origin.storage === "allocated" ? "use-after-free" : "use-after-scope";
  return undefinedBehaviour(id, { at: machine, block, verb, source });
}

/**
 * The `size` bytes at `offset` are outside the pointer's bounds. If they are in its block and `out-of-subobject` is
 * allowed, this yields the pointer with the bounds of the block.
 */
export function leaveBounds(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  excursion: Excursion,
): Pointer {
  const inBlock = offset >= 0 && offset + size <= pointer.block.size;
  if (inBlock && machine.allows("out-of-subobject")) return pointer.widened();
  throw undefinedBehaviour(inBlock ? "out-of-subobject" : "out-of-bounds", { at: machine, pointer, excursion });
}

/** 6.3.2.3p7: a pointer is aligned for its type. Until a block has an address, it is taken to be no more aligned than it was declared. */
export function checkAlignment(machine: Machine, pointer: Pointer, type: Type, alignment: number): void {
  const { block, offset } = pointer;
  const isCode = block.origin.storage === "function" || block.origin.storage === "label";
  if (block === NOWHERE || isCode || !machine.memory.isAlive(block)) return;
  const address = machine.memory.addresses.addressOf(block) ?? block.origin.alignment;
  if ((address + offset) % alignment === 0 || machine.allows("misaligned-pointer")) return;
  throw undefinedBehaviour("misaligned-pointer", { at: machine, pointer, type, alignment });
}

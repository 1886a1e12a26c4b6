/** 6.5.3.2p4, 6.5.6p8 and 6.3.2.3p7: whether a pointer gives access to some bytes. */

import { type Block, NOWHERE } from "../../../memory-model/block.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { Type } from "../../../memory-model/types.js";
import type { UndefinedBehaviour, Variant } from "../../catalogue/index.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import type { Excursion } from "../../catalogue/pointers.js";
import { asMember, isFollowedInStruct } from "../../core/lvalues.js";
import type { Term } from "../../core/traverse.js";
import type { Operation } from "../code/operation.js";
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
 * The `size` bytes at `offset` are outside the pointer's bounds. Yields the pointer to go on with: one that may move
 * further in its block, or the same if it only strays there and is not followed.
 */
export function leaveBounds(
  machine: Machine,
  pointer: Pointer,
  offset: number,
  size: number,
  excursion: Excursion,
): Pointer {
  const { block, low } = pointer;
  const facts = { at: machine, pointer, excursion };
  const strays = excursion.kind !== "access" && !isFollowedAtOnce(machine.frame.operation);
  if (offset < 0 || offset + size > block.size) {
    if (!strays) throw undefinedBehaviour("out-of-bounds", facts);
    tolerate(machine, "out-of-bounds", facts, STRAYING);
    return pointer;
  }
  const form = beyondMember(pointer, offset);
  const isTrailing = form.allowance === "trailing-array";
  const subscript = excursion.kind === "access" ? excursion.source : machine.frame.operation.term;
  const followed: Variant = !isTrailing && subscriptsInnerMember(subscript) ? { ...form, risk: "high" } : form;
  tolerate(machine, "out-of-subobject", facts, strays && !isTrailing ? STRAYING : followed);
  if (isTrailing) return new Pointer(block, pointer.offset, low, block.size, 0, pointer.basis);
  return strays && !machine.executable.settings.policy.ignores("out-of-subobject") ? pointer : pointer.widened();
}

/** Whether it is `s.a + i`, where another member follows the array. No idiom leaves that on purpose. */
function subscriptsInnerMember(term: Term | null): boolean {
  const place = term?.kind === "pointer-add" && term.pointer.kind === "decay" ? term.pointer.place : null;
  const selected = place && asMember(place);
  return selected !== null && isFollowedInStruct(selected);
}

const STRAYING: Variant = { allowance: "stray-pointer", risk: "low" };

/** Whether the pointer that an operation yields goes straight into an access. */
export function isFollowedAtOnce({ use, parent, term }: Operation): boolean {
  const yieldsOld = term?.kind === "modify" && term.notation === "postfix";
  return use === "subscript" && !yieldsOld && parent?.term?.kind !== "pointer-add";
}

/** How a use of a block at `offset`, outside the member that a pointer is confined to, can be passed. */
export function beyondMember(pointer: Pointer, offset: number): Variant {
  return pointer.isTrailing && offset >= pointer.low
    ? { allowance: "trailing-array", risk: "low", also: "out-of-subobject" }
    : { allowance: "out-of-subobject", risk: "medium" };
}

/** 6.3.2.3p7: a pointer is aligned for its type. Until a block has an address, it is taken to be no more aligned than it was declared. */
export function checkAlignment(machine: Machine, pointer: Pointer, type: Type, alignment: number): void {
  const { block, offset } = pointer;
  const isCode = block.origin.storage === "function" || block.origin.storage === "label";
  if (block === NOWHERE || isCode || !machine.memory.isAlive(block)) return;
  if (!isAligned(machine, block, offset, alignment))
    tolerate(machine, "misaligned-pointer", { at: machine, pointer, type, alignment });
}

export function isAligned({ memory }: Machine, block: Block, offset: number, alignment: number): boolean {
  const address = memory.addresses.addressOf(block);
  if (address !== undefined) return (address + offset) % alignment === 0;
  return block.origin.alignment % alignment === 0 && offset % alignment === 0;
}

/**
 * What tuned accesses need as they run. An access goes straight to the page when nothing is watching and the memos
 * of aliasing.ts say that the same checks have passed before; otherwise it asks the rule, which renews the memos.
 */
import { NOWHERE } from "../../memory-model/block.js";
import { PAGE_BITS, PAGE_MASK, PAGE_SIZE, type Page } from "../../memory-model/paged/page.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import type { AccessEffect, Operation } from "../../semantics/dynamic/code/operation.js";
import { usePointer } from "../../semantics/dynamic/expressions/pointers.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { type Access, load, store } from "../../semantics/dynamic/objects/access.js";
import { moved } from "./operands.js";

export const REMEMBERED_STAMPS = 16;

/** One access in the text. */
export class Site {
  /** Stamps that have passed, each at its number modulo the length. */
  readonly passed = new Uint16Array(REMEMBERED_STAMPS);
  readonly offset: number;
  /** The bits that an aligned offset lacks. */
  readonly misaligning: number;
  /** The stamp of a store, twice over. */
  readonly stamps: number;

  constructor(
    readonly operation: Operation,
    readonly access: Access,
  ) {
    this.offset = access.offset;
    this.misaligning = access.alignment - 1;
    this.stamps = access.stamp | (access.stamp << 16);
  }
}

/** The page that holds all the bytes of an access, if `reach` and `checkLvalue` would pass. `locating` of tuned-access.ts spells it out. */
export function pageOf(
  machine: Machine,
  access: Access,
  base: Pointer,
  offset: number,
  low: number,
  high: number,
): Page | null {
  const { block } = base;
  const start = offset + access.offset;
  if (machine.watching || start < low || start + access.size > high || !machine.memory.locate(block)) return null;
  if ((start & PAGE_MASK) + access.size > PAGE_SIZE) return null;
  if (access.indirect) {
    const { shape, alignment } = block.origin;
    if ((offset | alignment) & (access.alignment - 1)) return null;
    if (shape !== null) {
      const within = offset % shape.stride;
      if (shape !== access.passedShape || within < access.passedFrom || within >= access.passedTo) return null;
    }
  }
  return (block.pages as Page[])[start >>> PAGE_BITS];
}

export function readByRule(
  machine: Machine,
  site: Site,
  base: Pointer,
  offset: number,
  low: number,
  high: number,
): Value {
  const { operation, access, passed } = site;
  machine.frame.at = operation.id;
  machine.memory.locate(base.block);
  const value = load(machine, access, moved(base, offset, low, high));
  passed[access.passedStamp % REMEMBERED_STAMPS] = access.passedStamp;
  return value;
}

export function writeByRule(
  machine: Machine,
  { operation, access }: Site,
  base: Pointer,
  offset: number,
  low: number,
  high: number,
  value: Value,
): void {
  machine.frame.at = operation.id;
  machine.memory.locate(base.block);
  store(machine, access, moved(base, offset, low, high), value);
}

/** Equivalent to `usePointer`, for the pointer that an operation has read. */
export function usePointerRead(machine: Machine, operation: Operation, pointer: Pointer): void {
  const { block } = pointer;
  if (block !== NOWHERE && (block.seenBy !== machine.memory.owner || machine.watching))
    useByRule(machine, operation, pointer);
}

function useByRule(machine: Machine, operation: Operation, pointer: Pointer): void {
  machine.frame.at = operation.id;
  machine.memory.locate(usePointer(machine, pointer, (operation.effect as AccessEffect).place).block);
}

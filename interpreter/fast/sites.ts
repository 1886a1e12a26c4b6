/**
 * What tuned accesses need as they run. An access goes straight to the page when nobody is listening and its site
 * remembers that the same checks have passed before; otherwise it asks the rule, and remembers what that lets pass.
 */

import { NOWHERE } from "../../memory-model/block.js";
import { PAGE_BITS, PAGE_MASK, PAGE_SIZE, type Page } from "../../memory-model/paged/page.js";
import type { PagedBlock, PagedMemory } from "../../memory-model/paged/paged-memory.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Shape } from "../../memory-model/shape.js";
import { mayAlias, offsetWithin } from "../../memory-model/shape.js";
import type { Value } from "../../memory-model/values.js";
import type { AccessEffect, Operation } from "../../semantics/dynamic/code/operation.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { type Access, load, store } from "../../semantics/dynamic/objects/access.js";
import { usePointer } from "../../semantics/dynamic/objects/lifetimes.js";
import { hasProtections } from "../../semantics/dynamic/objects/protection.js";
import { moved } from "./operands.js";

export const REMEMBERED_STAMPS = 16;

/** No memory has this owner, and no block has been seen by it. */
const NOBODY = -3;

/** The owner of the machine's memory, unless some rule or the observer must hear of each access. */
export function quietOwner(machine: Machine): number {
  const { restrictions, threads, observer, memory } = machine;
  const isHeard = restrictions !== null || threads?.active || observer.hearsAccesses || hasProtections(machine);
  return isHeard ? NOBODY : (memory as PagedMemory).owner;
}

/** One access in the text. */
export class Site {
  /** Stamps that have passed, each at its number modulo the length. */
  readonly passed = new Uint16Array(REMEMBERED_STAMPS);
  /** The declared type that passed last, and the offsets in it for which the same holds. */
  passedShape: Shape | null = null;
  passedFrom = 0;
  passedTo = 0;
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

  /** The rule has just let the access pass at this pointer. */
  remember({ block }: Pointer, offset: number): void {
    const { shape } = block.origin;
    const { claim, enclosing, indirect, size } = this.access;
    if (shape === null || !indirect || size === 0) return;
    const within = offset % shape.stride;
    if (shape === this.passedShape && within >= this.passedFrom && within < this.passedTo) return;
    const anywhere = !claim && (shape.anyQualifiers === 0 || shape.kind === "scalar");
    let [from, to] = anywhere ? [-within, shape.stride - within] : extentOfArray(shape, within, claim);
    // Under `--allow`, what has passed may lie in no such struct.
    const inside = enclosing ? offsetWithin(shape, within, enclosing) : -1;
    if (enclosing && anywhere && inside >= 0)
      [from, to] = [-inside, enclosing.isOpenEnded ? shape.stride - within : enclosing.size - inside];
    this.passedShape = shape;
    this.passedFrom = within + from;
    this.passedTo = within + to;
  }
}

/** How far on either side of `offset` an array of scalars like `claim` reaches; aligned offsets there are all alike. */
function extentOfArray(shape: Shape, offset: number, claim: Shape | null): [number, number] {
  let leaf = shape;
  while (leaf.element) leaf = leaf.element;
  if (leaf.kind === "scalar") return !claim || mayAlias(claim, leaf) ? [-offset, shape.size - offset] : [0, 1];
  if (leaf !== shape) return extentOfArray(leaf, offset % leaf.stride, claim);
  const member = shape.members.find((part) => offset >= part.offset && offset < part.offset + part.size);
  return member && shape.kind === "struct" ? extentOfArray(member.shape, offset - member.offset, claim) : [0, 1];
}

/** The page that holds all the bytes of an access, if `reach` and `checkLvalue` would pass. `locating` of tuned-access.ts spells it out. */
export function pageOf(
  machine: Machine,
  site: Site,
  base: Pointer,
  offset: number,
  low: number,
  high: number,
): Page | null {
  const block = base.block as PagedBlock;
  const { access } = site;
  const start = offset + access.offset;
  if (
    quietOwner(machine) === NOBODY ||
    start < low ||
    start + access.size > high ||
    !(machine.memory as PagedMemory).locate(block)
  )
    return null;
  if ((start & PAGE_MASK) + access.size > PAGE_SIZE) return null;
  if (access.indirect) {
    const { shape, alignment } = block.origin;
    if ((offset | alignment) & (access.alignment - 1)) return null;
    if (shape !== null) {
      const within = offset % shape.stride;
      if (shape !== site.passedShape || within < site.passedFrom || within >= site.passedTo) return null;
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
  (machine.memory as PagedMemory).locate(base.block as PagedBlock);
  const value = load(machine, access, moved(base, offset, low, high));
  if (quietOwner(machine) === NOBODY || !machine.memory.isAlive(base.block)) return value;
  site.remember(base, offset);
  // Whether a load from a declared object passes says nothing of one from allocated storage.
  const start = offset + access.offset;
  if (access.path !== null && base.block.origin.shape === null && (start % 2 === 0 || access.size === 1)) {
    const stamp = machine.memory.stampAt(base.block, start);
    passed[stamp % REMEMBERED_STAMPS] = stamp;
  }
  return value;
}

export function writeByRule(
  machine: Machine,
  site: Site,
  base: Pointer,
  offset: number,
  low: number,
  high: number,
  value: Value,
): void {
  machine.frame.at = site.operation.id;
  (machine.memory as PagedMemory).locate(base.block as PagedBlock);
  store(machine, site.access, moved(base, offset, low, high), value);
  site.remember(base, offset);
}

/** Equivalent to `usePointer`, for the pointer that an operation has read. */
export function usePointerRead(machine: Machine, owner: number, operation: Operation, pointer: Pointer): void {
  const { block } = pointer;
  if (block !== NOWHERE && (block as PagedBlock).seenBy !== owner) useByRule(machine, operation, pointer);
}

function useByRule(machine: Machine, operation: Operation, pointer: Pointer): void {
  machine.frame.at = operation.id;
  usePointer(machine, pointer, (operation.effect as AccessEffect).place);
  (machine.memory as PagedMemory).locate(pointer.block as PagedBlock);
}

/** 6.3.2.1, 6.5.2.3 and 6.5.3.2: finding the object that an lvalue designates. */

import { NOWHERE, Origin } from "../../../memory-model/block.js";
import { cons } from "../../../memory-model/list.js";
import { withoutClaim } from "../../../memory-model/paths.js";
import { Pointer, TrailingPointer } from "../../../memory-model/pointer.js";
import { type Shape, shapeOf } from "../../../memory-model/shape.js";
import type { Type } from "../../../memory-model/types.js";
import { alignmentOf, constantSize, isCharacter, isVoidPointer } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import type { UndefinedBehaviour } from "../../catalogue/index.js";
import type { Excursion } from "../../catalogue/pointers.js";
import { isFollowedInStruct, routeOf, type Selection, selectionOf, wayOf } from "../../core/lvalues.js";
import type { Place } from "../../core/terms.js";
import type { Term } from "../../core/traverse.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import type { Use } from "../code/operation.js";
import { compute, constant, type Operation, sequence } from "../code/operation.js";
import type { Local } from "../code/routine.js";
import { rule } from "../code/rule.js";
import type { Machine } from "../machine/machine.js";
import { Access, store } from "../objects/access.js";
import { pointerAt } from "../objects/addresses.js";
import { isFollowedAtOnce, leaveBounds, noObject } from "../objects/bounds.js";
import { allocateObject } from "../objects/lifetimes.js";
import { initializingAccess, lowerInitialization } from "../statements/initialization.js";

/** The variable that a place is, if that lives in a slot rather than in memory. */
export function slotVariable(lower: Lowering, place: Place): Local | null {
  const local = place.kind === "local" ? lower.local(place.variable) : null;
  return local?.origin === null ? local : null;
}

export const DESIGNATION = rule("designate an object", "6.5.1p2");
export const THREAD_OBJECT = rule("designate a thread's own object", "6.2.4p4");

export function pointerToLocal(local: Local, place: Place): Operation {
  const { slot } = local;
  return compute(DESIGNATION, place, [], (machine: Machine) => machine.frame.slots[slot]);
}

/** A pointer to the base of a place. When that is a dereference, it is left to the user of the pointer to check it. */
export function pointerToBase(lower: Lowering, base: Selection["base"], use: Use): Operation {
  switch (base.kind) {
    case "local":
      return pointerToLocal(lower.local(base.variable), base);
    case "static": {
      const pointer = lower.executable.pointerToObject(base.object);
      if (base.object.storage !== "thread" || !lower.executable.startsThreads) return constant(pointer, base.location);
      return compute(THREAD_OBJECT, base, [], (machine: Machine) => machine.threads?.localOf(pointer) ?? pointer);
    }
    case "function":
      return constant(lower.executable.pointerToFunction(base.symbol), base.location);
    case "dereference":
      return lower.expression(base.pointer, use);
    case "compound-literal": {
      const local = lower.local(base.variable);
      const initialization = lowerInitialization(lower, local, base.initializer, base.location);
      return sequence(initialization, pointerToLocal(local, base), base.location);
    }
    case "temporary":
      return lowerTemporary(lower, base);
  }
}

export const TEMPORARY = rule("temporary object", "6.2.4p8");

function lowerTemporary(lower: Lowering, place: Extract<Place, { kind: "temporary" }>): Operation {
  const { naming } = lower.executable;
  const origin = new Origin("temporary", "", place.type, alignmentOf(place.type), true, place.location, naming);
  const access = initializingAccess(lower.executable, place.type, null, origin);
  return compute(TEMPORARY, place, [lower.expression(place.value)], (machine: Machine, value: Value) => {
    const pointer = Pointer.to(allocateObject(machine, access.size, origin, false));
    machine.frame.temporaries = cons(pointer.block, machine.frame.temporaries);
    store(machine, access, pointer, value);
    return pointer;
  });
}

/** The access that reading or writing a place in memory makes at the pointer to its base. */
export function accessTo(lower: Lowering, place: Place, writes: boolean): Access {
  const { base, offset, bitField } = selectionOf(place);
  const { named, packed, mayAlias } = routeOf(place);
  const { type } = place;
  const { stamps } = lower.executable;
  const access = new Access(type, offset, bitField);
  access.place = place;
  access.source = base.kind === "dereference" ? base.pointer : null;
  access.indirect = named === null && base.kind === "dereference";
  access.alignment = packed ? 1 : alignmentOf(base.type);
  access.widens = isVoidPointer(type);
  // 6.3.2.1p2: a byte with no value may be moved about, unless its object could have been in a register.
  access.carries =
    isCharacter(type) &&
    !bitField &&
    !(named && "slot" in named && !lower.local(named).escapes && base.kind === "local");
  if (mayAlias) return access;
  const way = wayOf(place);
  if (!isCharacter(base.type)) access.claim = shapeOf(base.type);
  access.enclosing = wayOf(base).claim;
  if (named && !shapeOf(named.type).hasUnion) return access;
  const mayBeOdd = place.kind === "member" && bitField && routeOf(place.base).packed;
  access.follow(stamps, mayBeOdd ? withoutClaim(way) : way, writes, place.location);
  return access;
}

export const MEMBER_ADDRESS = rule("address of a member", "6.5.3.2p3");

export function lowerAddress(lower: Lowering, term: TermOf<"address">): Operation {
  const { place } = term;
  if (place.kind !== "member") return pointerToBase(lower, place, "value");
  const size = constantSize(place.type);
  return designate(lower, term, place.type.kind === "array" && !size ? null : size, "value");
}

export const DECAY = rule("array to pointer conversion", "6.3.2.1p3");

export function lowerDecay(lower: Lowering, term: TermOf<"decay">, use: Use): Operation {
  const { place, size } = term;
  if (place.kind !== "member" && place.kind !== "dereference") return pointerToBase(lower, place, use);
  return designate(lower, term, size === 0 ? null : size, use);
}

/** A pointer confined to the `size` bytes of a member or a row; with no size, to the rest of the block. */
function designate(
  lower: Lowering,
  term: TermOf<"address" | "decay">,
  size: TermOf<"decay">["size"],
  use: Use,
): Operation {
  const { base, offset } = selectionOf(term.place);
  const holder = pointerToBase(lower, base, use);
  const extent = lower.size(size ?? -1, term);
  const named = term.kind === "address" ? MEMBER_ADDRESS : DECAY;
  if (base.kind !== "dereference") {
    if (holder.form === "constant" && extent.form === "constant")
      return constant(confine(holder.value as Pointer, offset, extent.value as number), term.location);
    return compute(named, term, [holder, extent], (_: Machine, pointer: Pointer, bytes: number) =>
      confine(pointer, offset, bytes),
    );
  }
  const least = leastExtent(term.place);
  const excursion: Excursion = { kind: "selection", offset, isRow: base === term.place };
  const trails = isTrailingArray(term.place);
  return compute(named, term, [holder, extent], (machine: Machine, pointer: Pointer, bytes: number) => {
    if (pointer.block === NOWHERE) return selectWithoutObject(machine, pointer, offset, base.pointer);
    const isThere = pointer.offset + least <= pointer.high;
    const member = confine(
      isThere ? pointer : leaveBounds(machine, pointer, pointer.offset, least, excursion),
      offset,
      bytes,
    );
    return trails && mayRunOn(pointer) ? TrailingPointer.at(member, member.offset) : member;
  }).with({ use });
}

/** Whether what follows the struct at a pointer is spare storage, rather than another member or element. */
function mayRunOn({ block, high, isTrailing }: Pointer): boolean {
  const { shape } = block.origin;
  return shape ? isSpareAfterStruct(shape) : isTrailing || high === block.size;
}

/** The same in an object of this declared type. */
export function isSpareAfterStruct({ hasUnion, definition }: Shape): boolean {
  return hasUnion || !definition;
}

function endsInOneElement(type: Type): boolean {
  if (type.kind === "array") return type.length === 1;
  const last = type.kind === "record" && type.definition.layout?.members.at(-1);
  return !!last && endsInOneElement(last.type);
}

/** Whether it is, or ends in, an array of one element that nothing follows in any struct that it is selected from. */
export function isTrailingArray(place: Place): boolean {
  if (place.kind !== "member" || !endsInOneElement(place.type)) return false;
  for (let part: Place = place; part.kind === "member"; part = part.base) if (isFollowedInStruct(part)) return false;
  return true;
}

function selectWithoutObject(machine: Machine, pointer: Pointer, offset: number, source: Term): Pointer {
  const { isNull, address } = pointer;
  const form = { allowance: isNull ? "null-pointer-arithmetic" : "invalid-provenance", risk: "low" } as const;
  const describe = (): UndefinedBehaviour => noObject(machine, pointer, "read", source);
  if (isNull && isFollowedAtOnce(machine.frame.operation)) throw describe();
  machine.meet({ id: isNull ? "null-dereference" : "invalid-provenance", ...form, also: null, describe });
  return pointerAt(machine, BigInt(address) + BigInt(offset));
}

/** The bytes that a pointer must reach for a member or row to be selected: the struct may be cut short (6.5.6p8). */
export function leastExtent(place: Place): number {
  const { base, offset } = selectionOf(place);
  return constantSize(base.type) === 0 ? 0 : Math.max(offset, 1);
}

function confine(pointer: Pointer, offset: number, size: number): Pointer {
  return size < 0 ? pointer.widened().narrowed(offset, pointer.block.size) : pointer.narrowed(offset, size);
}

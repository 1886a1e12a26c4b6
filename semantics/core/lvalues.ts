/** What the spelling of an lvalue says about the object that it designates. */

import type { Way } from "../../memory-model/paths.js";
import { toElement, toMember, wayTo } from "../../memory-model/paths.js";
import { shapeOf } from "../../memory-model/shape.js";
import { alignmentOf, type BitField, type Member, type RecordType } from "../../memory-model/types.js";
import type { StaticObject, Variable } from "./program.js";
import type { Expression, Place } from "./terms.js";

/** A place as its innermost base and a chain of members: `p->a.b` is `*p` and the offset of `a.b`. */
export interface Selection {
  readonly base: Exclude<Place, { kind: "member" }>;
  readonly offset: number;
  readonly bitField: BitField | null;
}

export function selectionOf(place: Place): Selection {
  let base = place;
  let offset = 0;
  for (; base.kind === "member"; base = base.base) offset += base.member.offset;
  return { base, offset, bitField: place.kind === "member" ? place.member.bitField : null };
}

/** For the pointer in `a[i]`, where `a` is an array, the conversion of `a`. */
export function subscriptedArray(pointer: Expression): Extract<Expression, { kind: "decay" }> | null {
  let start = pointer;
  while (start.kind === "pointer-add") start = start.pointer;
  return start.kind === "decay" ? start : null;
}

/** For a member whose offset or size is variable, the pointer to it. */
export function memberPointerOf(place: Place): Extract<Expression, { kind: "member-pointer" }> | null {
  return place.kind === "dereference" && place.pointer.kind === "member-pointer" ? place.pointer : null;
}

interface Selected {
  readonly base: Place;
  readonly member: Member;
}

/** The member that a place is, of either kind, and what it is a member of. */
export function asMember(place: Place): Selected | null {
  if (place.kind === "member") return place;
  const pointer = memberPointerOf(place);
  return pointer && { base: pointer.place, member: pointer.member };
}

export interface Route {
  /** The object that the lvalue names, through members and subscripts alone; null when it follows a pointer. */
  readonly named: Variable | StaticObject | null;
  readonly throughUnion: boolean;
  /** Whether it passes a member that may be less aligned than its type. */
  readonly packed: boolean;
  /** Whether it passes a type that GNU's `may_alias` exempts from 6.5p7. */
  readonly mayAlias: boolean;
}

export function routeOf(place: Place): Route {
  let throughUnion = false;
  let packed = false;
  let mayAlias = false;
  for (let step: Place | undefined = place; step; ) {
    mayAlias ||= step.type.mayAlias === true;
    const selected = asMember(step);
    if (selected) {
      const { base, member } = selected;
      throughUnion ||= base.type.kind === "record" && base.type.definition.keyword === "union";
      packed ||= member.alignment < alignmentOf(member.type);
      step = base;
    } else if (step.kind === "dereference") step = subscriptedArray(step.pointer)?.place;
    else {
      const named = "variable" in step ? step.variable : step.kind === "static" ? step.object : null;
      return { named, throughUnion, packed, mayAlias };
    }
  }
  return { named: null, throughUnion, packed, mayAlias };
}

/** 6.5p7: how a place reaches its object from the last pointer that it follows. */
export function wayOf(place: Place): Way {
  const selected = asMember(place);
  if (selected) {
    const { type, offset, bitField } = selected.member;
    const outer = wayOf(selected.base);
    return outer.shape.element
      ? toElement(outer)
      : toMember(outer, { shape: shapeOf(type), offset, isBitField: bitField !== null });
  }
  const array = place.kind === "dereference" ? subscriptedArray(place.pointer) : null;
  return array ? toElement(wayOf(array.place)) : wayTo(shapeOf(place.type));
}

/** 6.5.16.1p3: the places that a value may be read from, if no cast or computation has made a new one of it. */
export function placesBehind(value: Expression): Place[] {
  switch (value.kind) {
    case "load":
      return [value.place];
    case "convert":
      return value.cast ? [] : placesBehind(value.operand);
    case "sequence":
      return placesBehind(value.second);
    case "conditional":
      return [value.whenTrue, value.whenFalse].flatMap(placesBehind);
    default:
      return [];
  }
}

/** Whether a member has another after it. */
export function isFollowedInStruct({ base, member }: Selected): boolean {
  const { keyword, layout } = (base.type as RecordType).definition;
  const later = layout?.members.slice(layout.members.indexOf(member) + 1) ?? [];
  return keyword === "struct" && later.some((other) => other.floats || other.offset > member.offset);
}

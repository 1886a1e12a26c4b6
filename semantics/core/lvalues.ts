/** What the spelling of an lvalue says about the object that it designates. */
import { alignmentOf, type BitField } from "../../memory-model/types.js";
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

export interface Route {
  /** The object that the lvalue names, through members and subscripts alone; null when it follows a pointer. */
  readonly named: Variable | StaticObject | null;
  readonly throughUnion: boolean;
  /** Whether it passes a member that may be less aligned than its type. */
  readonly packed: boolean;
}

export function routeOf(place: Place): Route {
  let throughUnion = false;
  let packed = false;
  for (let step: Place | undefined = place; step; ) {
    if (step.kind === "member") {
      throughUnion ||= step.base.type.kind === "record" && step.base.type.definition.keyword === "union";
      packed ||= step.member.alignment < alignmentOf(step.member.type);
      step = step.base;
    } else if (step.kind === "dereference") step = subscriptedArray(step.pointer)?.place;
    else {
      const named = "variable" in step ? step.variable : step.kind === "static" ? step.object : null;
      return { named, throughUnion, packed };
    }
  }
  return { named: null, throughUnion, packed };
}

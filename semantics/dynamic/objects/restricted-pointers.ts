/**
 * 6.7.3.1p1: the restricted pointers that a declaration designates: the object itself, or members of a struct.
 *
 * A member is followed only in an automatic struct whose address is never taken. Every store to it then names it, so no
 * value gets in without being based on it.
 */
import type { Location } from "../../../memory-model/location.js";
import { type PointerType, RESTRICT, type Type } from "../../../memory-model/types.js";
import type { StaticObject, Variable } from "../../core/program.js";
import type { Local } from "../code/routine.js";

export type Holder = Variable | StaticObject;

/** Compared by identity. */
export interface RestrictedPointer {
  /** Such as `p` or `view.data`. */
  readonly name: string;
  readonly type: PointerType;
  readonly location: Location;
  /** For a parameter of the library, the name of its function. */
  readonly holder: Holder | string;
  readonly offset: number;
}

const known = new WeakMap<Holder, readonly RestrictedPointer[]>();

export function restrictedPointersIn(holder: Holder): readonly RestrictedPointer[] {
  const within = (type: Type, name: string, offset: number): RestrictedPointer[] => {
    if (type.kind === "pointer")
      return type.qualifiers & RESTRICT ? [{ name, type, location: holder.location, holder, offset }] : [];
    if (type.kind !== "record" || type.definition.keyword !== "struct" || holder.name === "") return [];
    return (type.definition.layout?.members ?? []).flatMap((member) =>
      within(member.type, member.name === null ? name : `${name}.${member.name}`, offset + member.offset),
    );
  };
  let pointers = known.get(holder);
  if (!pointers) {
    // 6.7.3.1p2: the promise of a static local ends with each execution of its block, which nothing here marks.
    pointers = "inBlock" in holder ? [] : within(holder.type, holder.name, 0);
    known.set(holder, pointers);
  }
  return pointers;
}

/** Whether a local is a restricted pointer, or has members that are followed as such. */
export function isRestricted({ variable, escapes }: Local): boolean {
  const { type } = variable;
  if (type.kind === "pointer") return (type.qualifiers & RESTRICT) !== 0;
  return type.kind === "record" && !escapes && restrictedPointersIn(variable).length > 0;
}

/**
 * 6.7.3.1p1: the restricted pointers that a declaration designates: the object itself, its members and its elements.
 *
 * A variable is followed by name, and so is a member of an automatic struct whose address is never taken. Every store
 * to one names it, so no value gets in without being based on it. The others are left to restricted-lvalues.ts.
 */
import type { Location } from "../../../memory-model/location.js";
import { constantSize, type PointerType, RESTRICT, type Type } from "../../../memory-model/types.js";
import type { StaticObject, Variable } from "../../core/program.js";
import { leadsToRestricted, membersOf } from "../../static/type-properties.js";
import type { Lowering } from "../code/lowering.js";
import type { Local } from "../code/routine.js";

export type Holder = Variable | StaticObject;

/** A restricted pointer within an object. */
interface Part {
  /** Such as `p` or `view.data`. */
  readonly name: string;
  readonly type: PointerType;
  readonly offset: number;
}

/** Compared by identity. */
export interface RestrictedPointer extends Part {
  readonly location: Location;
  /** For a parameter of the library, the name of its function. */
  readonly holder: Holder | string;
  /** Whether the holder only points to it. */
  readonly isIndirect?: boolean;
}

/** `indices` picks the elements to look into, of an array at this offset whose elements have this size. */
function partsOf(
  type: Type,
  name: string,
  offset: number,
  indices: (offset: number, stride: number, length: number) => number[],
): Part[] {
  if (type.kind === "pointer") return type.qualifiers & RESTRICT ? [{ name, type, offset }] : [];
  if (type.kind === "array") {
    const stride = constantSize(type.element);
    const picked = stride ? indices(offset, stride, typeof type.length === "number" ? type.length : 0) : [];
    return picked.flatMap((index) =>
      partsOf(type.element, `${name}[${index}]`, offset + index * (stride as number), indices),
    );
  }
  if (type.kind !== "record" || type.definition.keyword !== "struct") return [];
  return membersOf(type).flatMap((member) =>
    partsOf(member.type, member.name === null ? name : `${name}.${member.name}`, offset + member.offset, indices),
  );
}

/** Of an array, only those in the first two elements. */
export function restrictedPointersWithin(type: Type, name: string): Part[] {
  return partsOf(type, name, 0, (_, __, length) => [0, 1].slice(0, length));
}

export function restrictedPointerAt(type: Type, name: string, offset: number): Part | undefined {
  const holding = (start: number, stride: number, length: number): number[] =>
    [Math.floor((offset - start) / stride)].filter((index) => index >= 0 && index < length);
  return partsOf(type, name, 0, holding).find((part) => part.offset === offset);
}

const known = new WeakMap<Holder, readonly RestrictedPointer[]>();

/** Those that can be followed by name. */
export function restrictedPointersIn(holder: Holder): readonly RestrictedPointer[] {
  let pointers = known.get(holder);
  if (!pointers) {
    const { type, name, location } = holder;
    const isNamed =
      "slot" in holder ? name !== "" || type.kind === "pointer" : type.kind === "pointer" && holder.block === undefined;
    pointers = isNamed ? partsOf(type, name, 0, () => []).map((part) => ({ ...part, location, holder })) : [];
    known.set(holder, pointers);
  }
  return pointers;
}

/** Whether a local is a restricted pointer, or has members that are followed by name. */
export function isRestricted({ variable, escapes }: Local): boolean {
  const { type } = variable;
  if (type.kind === "pointer") return (type.qualifiers & RESTRICT) !== 0;
  return type.kind === "record" && !escapes && restrictedPointersIn(variable).length > 0;
}

export function isFollowedByName(lower: Lowering, holder: Holder, offset: number): boolean {
  if ("slot" in holder && !isRestricted(lower.local(holder))) return false;
  return restrictedPointersIn(holder).some((pointer) => pointer.offset === offset);
}

const promising = new WeakMap<Variable, boolean>();

/** Whether the end of a local's block may be that of some promise. */
export function mayPromise({ variable }: Local): boolean {
  if (!promising.has(variable))
    promising.set(variable, variable.marksBlockOf !== undefined || leadsToRestricted(variable.type));
  return promising.get(variable) as boolean;
}

/** 6.5p7: the ways in which lvalues reach objects, and which two of them can reach the same one. */

import { contains, holds, mayAlias, type Part, type Shape } from "./shape.js";
import { alignmentOf, isCharacter, isVariableRecord } from "./types.js";

/** How an lvalue reaches an object of `shape`, by members and subscripts from the last pointer that it follows. */
export interface Way {
  readonly shape: Shape;
  /** The struct or union that `p->a.b` claims is at `p`, and the object's offset in it if every subscript were 0. */
  readonly claim: Shape | null;
  readonly offset: number;
  /** Whether it stands for several offsets: the elements of an array, or all the bit-fields of one struct. */
  readonly spreads: boolean;
  /** The struct or union that it last selects a member of. */
  readonly record: Shape | null;
  readonly throughUnion: boolean;
  readonly isBitField: boolean;
}

export function wayTo(shape: Shape): Way {
  return { shape, claim: null, offset: 0, spreads: false, record: null, throughUnion: false, isBitField: false };
}

export function withoutClaim(way: Way): Way {
  return { ...way, claim: null, offset: 0, spreads: false };
}

export function toMember(way: Way, { shape, offset, isBitField }: Pick<Part, "shape" | "offset" | "isBitField">): Way {
  const record = way.shape;
  const throughUnion = way.throughUnion || record.kind === "union";
  const member = { ...way, claim: way.claim ?? record, record, throughUnion, isBitField };
  if (!isBitField) return { ...member, shape, offset: way.offset + offset };
  // Stamps cover pairs of bytes, and a struct that may start at any byte may share a pair with another.
  return alignmentOf(record.type) > 1 ? { ...member, spreads: true } : withoutClaim(member);
}

/** For an array, or the parts of a complex number. */
export function toElement(way: Way): Way {
  return { ...way, shape: way.shape.element as Shape, spreads: way.claim !== null };
}

/** The same way, from the next struct inside the one that it claims. */
export function fromWithin(way: Way): Way {
  const { claim, offset, record } = way;
  if (!claim || way.throughUnion || isVariableRecord(claim.type) || (record && mayAlias(claim, record)))
    return withoutClaim(way);
  const member = claim.members.findLast((part) => part.offset <= offset && part.size > 0) as Part;
  let inner = member.shape;
  while (inner.element) inner = inner.element;
  return inner.kind === "struct" ? { ...way, claim: inner, offset: offset - member.offset } : withoutClaim(way);
}

/** Why a scalar may not be accessed: it was stored at another type, or as a part of another struct. */
export type Clash = "type" | "claim" | null;

/**
 * 6.5p6-7 and the rulings on unions: whether what was `stored` one way may be `used` another. The declaration of an
 * object has settled which structs and unions are in it, and leaves open only which member of a union is active.
 */
export function clashOf(used: Way, stored: Way, isDeclared: boolean, unions: () => readonly Shape[]): Clash {
  if (used.throughUnion) return isDeclared ? null : clashWithUnion(used, stored, unions);
  // An object of one byte can only be the neighbour of the bit-field whose stamp it finds.
  if (stored.isBitField && !used.isBitField && used.shape.size === 1) return null;
  // A character may be a byte of any scalar, so only its claim can be false.
  if (!used.isBitField && isCharacter(used.shape.type))
    return isDeclared || !used.claim || !stored.claim || mayEnclose(used.claim, stored.claim, unions) ? null : "claim";
  const sameType = used.isBitField ? stored.isBitField : !stored.isBitField && mayAlias(used.shape, stored.shape);
  if (!sameType) return "type";
  return isDeclared || claimsAgree(used, stored, unions) ? null : "claim";
}

/** Whether one of two structs may lie in the other, or both in one of the `unions`, at any offsets. */
function mayEnclose(a: Shape, b: Shape, unions: () => readonly Shape[]): boolean {
  return [a, b, ...unions()].some((outer) => holds(outer, a) && holds(outer, b));
}

/** 6.5.2.3p3: any member may be read through a union, provided that what was stored can be a member too. */
function clashWithUnion(used: Way, stored: Way, unions: () => readonly Shape[]): Clash {
  if (!used.claim || used.claim.hasCharacters) return null;
  // A pointer to a struct may have been cast to one to a union of all the kinds of struct that it could be.
  if (used.claim.kind === "union" && stored.record && holds(used.claim, stored.record)) return null;
  if (stored.claim) return claimsAgree(used, stored, unions) ? null : "claim";
  return stored.throughUnion || holds(used.claim, stored.shape) ? null : "type";
}

/** Whether the structs that two ways claim can both be there: one within the other, or both in one of the `unions`. */
function claimsAgree(one: Way, other: Way, unions: () => readonly Shape[]): boolean {
  const [a, b] = [one.claim, other.claim];
  if (!a || !b) return true;
  // A way through a record of variable size does not know its offset.
  if (isVariableRecord(a.type) || isVariableRecord(b.type)) return mayEnclose(a, b, unions);
  const distance = one.offset - other.offset;
  if (contains(a, distance, b) || contains(b, -distance, a)) return true;
  if ([one, other].some((way) => way.spreads || way.throughUnion)) {
    // Offsets say little where the members of a union are laid over each other's elements.
    const holdsBoth = (outer: Shape): boolean => outer.hasUnion && holds(outer, a) && holds(outer, b);
    return mayAlias(a, b) || holdsBoth(a) || holdsBoth(b) || unions().some(holdsBoth);
  }
  // 6.5.2.3p6.
  const offset = Math.max(one.offset, other.offset);
  return unions().some((union) => contains(union, offset - one.offset, a) && contains(union, offset - other.offset, b));
}

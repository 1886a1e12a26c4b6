/**
 * Effective types (6.5p6) and active union members.
 *
 * Where the declared type does not settle them, each store leaves a stamp on its bytes that says how it was made, and
 * a load is valid if its own path agrees with the stamp's. A stamp covers two bytes, the least that an access of a
 * non-character type takes. Character stores and `memset` erase stamps, and unstamped bytes may be read as any type.
 */
import type { Location } from "./location.js";
import { contains, type Shape } from "./shape.js";
import { isCharacter, type Type } from "./types.js";

/** How an lvalue reaches a scalar. Equal paths are one object. */
export interface Path {
  readonly id: number;
  readonly scalar: Shape;
  /** The struct or union that `p->a.b` claims is at `p`, and the scalar's offset in it. */
  readonly claim: Shape | null;
  readonly offset: number;
  /** Whether the lvalue names a union on its way. */
  readonly throughUnion: boolean;
}

export interface Stamp {
  /** Null for a stamp that only remembers a place. */
  readonly path: Path | null;
  readonly location: Location | null;
}

export const UNSTAMPED = 0;
const MOST_STAMPS = 0xffff;

/** What tells apart, for `mayAlias` and for reports, the scalar types that share a key. */
function spellingOf(type: Type): string {
  const inner = type.kind === "pointer" ? spellingOf(type.referenced) : "";
  return `${type.alias ?? type.kind}${type.kind === "integer" && !type.signed ? "u" : ""}${inner && `*${inner}`}`;
}

/** The paths and stamps of one program. Memory holds stamps by number. */
export class Stamps {
  private readonly paths = new Map<string, Path>();
  private readonly numbers = new Map<Path | null, Map<Location | null, number>>();
  readonly byNumber: Stamp[] = [{ path: null, location: null }];

  path(scalar: Shape, claim: Shape | null, offset: number, throughUnion: boolean): Path {
    const name = `${scalar.key} ${spellingOf(scalar.type)} ${claim?.key} ${claim?.size} ${offset} ${throughUnion}`;
    let path = this.paths.get(name);
    if (!path) {
      path = { id: this.paths.size + 1, scalar, claim, offset, throughUnion };
      this.paths.set(name, path);
    }
    return path;
  }

  /** When numbers run short, the later stamps go without a location. */
  number(path: Path | null, place: Location | null): number {
    const location = this.byNumber.length < MOST_STAMPS / 2 ? place : null;
    if (!path && !location) return UNSTAMPED;
    const known = this.numbers.get(path) ?? new Map<Location | null, number>();
    this.numbers.set(path, known);
    let number = known.get(location);
    if (number === undefined) {
      number = this.byNumber.push({ path, location }) - 1;
      if (number > MOST_STAMPS) throw new RangeError("too many access paths");
      known.set(location, number);
    }
    return number;
  }

  /** The stamps that storing a whole `shape` of `size` bytes leaves. Padding and unions get none. */
  layout(shape: Shape, size: number, location: Location | null): Uint16Array {
    const stamps = new Uint16Array((size + 1) >> 1);
    const visit = (part: Shape, at: number, claim: Shape | null, claimAt: number): void => {
      if (part.kind === "struct") {
        for (const member of part.members)
          if (!member.isBitField) visit(member.shape, at + member.offset, claim ?? part, claim ? claimAt : at);
      } else if (part.element && part.type.kind === "array") {
        const end = Math.min(at + part.size, size);
        const step = part.element.size;
        if (step === 0 || isCharacter(part.element.type)) return;
        visit(part.element, at, null, 0);
        if (step % 2 === 0) for (let i = (at + step) >> 1; i < end >> 1; i++) stamps[i] = stamps[i - step / 2];
      } else if (part.kind !== "union" && part.size > 1 && at % 2 === 0) {
        // The parts of a complex number are stamped as two plain reals.
        const holder = part.element ? null : claim;
        const path = this.path(part.element ?? part, holder, holder ? at - claimAt : 0, false);
        stamps.fill(this.number(path, location), at >> 1, (at + part.size) >> 1);
      }
    };
    visit(shape, 0, null, 0);
    return stamps;
  }

  /** What a copy of just these stamps' bytes carries: whole scalars, and claims to the structs that it copies whole. */
  copied(source: Uint16Array, size: number): Uint16Array {
    const stamps = new Uint16Array(source.length);
    for (let at = 0; at < size; ) {
      const number = source[at >> 1];
      const { path, location } = this.byNumber[number];
      const end = at + Math.max(path?.scalar.size ?? 0, 2);
      if (path && end <= size && source[(end - 1) >> 1] === number) {
        const whole = !path.claim || (at >= path.offset && at - path.offset + path.claim.size <= size);
        const kept = whole ? number : this.number(this.path(path.scalar, null, 0, path.throughUnion), location);
        for (; at < end; at += 2) stamps[at >> 1] = kept;
      } else at += 2;
    }
    return stamps;
  }
}

/** Whether the structs that two paths to one scalar claim can both be there: one must lie within the other. */
export function claimsAgree(one: Path, other: Path): boolean {
  if (!one.claim || !other.claim) return true;
  const distance = one.offset - other.offset;
  return contains(one.claim, distance, other.claim) || contains(other.claim, -distance, one.claim);
}

/** 6.5.2.3p6: whether `union` holds both claimed structs, placed so that the two paths meet. */
export function shareUnion(union: Shape, one: Path, other: Path): boolean {
  if (!one.claim || !other.claim) return false;
  const offset = Math.max(one.offset, other.offset);
  return contains(union, offset - one.offset, one.claim) && contains(union, offset - other.offset, other.claim);
}

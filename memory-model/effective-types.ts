/**
 * Effective types (6.5p6) and active union members.
 *
 * Where the declared type does not settle them, each store leaves a stamp on its bytes that says how it was made, and
 * a load is valid if its own path agrees with the stamp's. A stamp covers a pair of bytes. Stores of one byte and
 * `memset` erase stamps, and unstamped bytes may be read as any type.
 */
import type { Location } from "./location.js";
import { type Clash, clashOf, fromWithin, toElement, toMember, type Way, withoutClaim } from "./paths.js";
import type { Shape } from "./shape.js";
import type { Type } from "./types.js";

/** A way with a number. Equal paths are one object. */
export interface Path extends Way {
  readonly id: number;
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

/** The bytes that one stamp of a store must cover. */
export function stampedSize({ isBitField, shape }: Way): number {
  return isBitField ? 2 : shape.size;
}

/** The paths and stamps of one program. Memory holds stamps by number. */
export class Stamps {
  private readonly paths = new Map<string, Path>();
  private readonly numbers = new Map<Path | null, Map<Location | null, number>>();
  readonly byNumber: Stamp[] = [{ path: null, location: null }];
  /** Memos, by the numbers of paths and of stamps. */
  private readonly clashes: Map<number, Clash>[] = [];
  private readonly inner: number[] = [];
  private readonly unclaimed: number[] = [];

  /** `unions` yields the union types that the program selects members of. */
  constructor(private readonly unions: () => readonly Shape[]) {}

  path(way: Way): Path {
    const { shape, claim, record, offset, spreads, throughUnion, isBitField } = way;
    const shapes = [shape, claim, record].map((one) => one && `${one.key}.${one.definitionNumber}`);
    const name = [...shapes, shape.size, spellingOf(shape.type), offset, spreads, throughUnion, isBitField].join();
    let path = this.paths.get(name);
    if (!path) {
      path = { ...way, id: this.paths.size + 1 };
      this.paths.set(name, path);
      this.clashes[path.id] = new Map();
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

  /** As `clashOf`, for an access that finds `stamp`. */
  clash(used: Path, stamp: number, isDeclared: boolean): Clash {
    const stored = this.byNumber[stamp].path;
    if (stored === null || stored === used) return null;
    const key = 2 * stored.id + Number(isDeclared);
    let clash = this.clashes[used.id].get(key);
    if (clash === undefined) {
      clash = clashOf(used, stored, isDeclared, this.unions);
      this.clashes[used.id].set(key, clash);
    }
    return clash;
  }

  /** The stamps that storing `size` bytes whole leaves: those of storing each member. Padding and unions get none. */
  layout(whole: Way, size: number, location: Location | null): Uint16Array {
    const stamps = new Uint16Array((size + 1) >> 1);
    const stamp = (way: Way, at: number, length: number): void =>
      void stamps.fill(this.number(this.path(way), location), at >> 1, (at + length + 1) >> 1);
    const visit = (way: Way, at: number): void => {
      const { shape } = way;
      if (shape.kind === "struct") {
        for (const member of shape.members) {
          if (!member.isBitField) visit(toMember(way, member), at + member.offset);
          else if (member.name !== null && at % 2 === 0) stamp(toMember(way, member), at + member.offset, member.size);
        }
      } else if (shape.element) {
        const end = Math.min(at + shape.size, size);
        const step = shape.element.size;
        if (step <= 1 || at >= end) return;
        visit(toElement(way), at);
        if (step % 2 === 0 && at % 2 === 0)
          for (let i = (at + step) >> 1; i < end >> 1; i++) stamps[i] = stamps[i - step / 2];
      } else if (shape.kind === "scalar" && shape.size > 1 && at % 2 === 0) stamp(way, at, shape.size);
    };
    visit(whole, 0);
    return stamps;
  }

  /** The stamp that a member of a union has once the union is assigned to another, which may lie in any struct. */
  carried(stamp: number): number {
    return this.derived(this.unclaimed, stamp, inAnyUnion);
  }

  /** What a copy of just these stamps' bytes carries: whole scalars, and claims to the structs that it copies whole. */
  copied(source: Uint16Array, size: number, isFromStart: boolean): Uint16Array {
    const stamps = new Uint16Array(source.length);
    for (let at = 0; at + 1 < size; ) {
      let number = source[at >> 1];
      let { path } = this.byNumber[number];
      const end = at + (path ? stampedSize(path) : 2);
      if (!path || end > size || source[(end - 1) >> 1] !== number) {
        at += 2;
        continue;
      }
      while (path?.claim && !isCopiedWhole(path, path.claim, at, size, isFromStart)) {
        number = path.throughUnion ? UNSTAMPED : this.derived(this.inner, number, fromWithin);
        ({ path } = this.byNumber[number]);
      }
      for (; at < end; at += 2) stamps[at >> 1] = number;
    }
    return stamps;
  }

  private derived(known: number[], stamp: number, change: (way: Way) => Way): number {
    const { path, location } = this.byNumber[stamp];
    known[stamp] ??= path ? this.number(this.path(change(path)), location) : UNSTAMPED;
    return known[stamp];
  }
}

function inAnyUnion(way: Way): Way {
  return { ...withoutClaim(way), throughUnion: true };
}

/**
 * Whether a copy of `size` bytes, with a scalar `at` some offset, is of all of `claim` and not only of one member.
 * `isFromStart` says that it starts where its block does.
 */
function isCopiedWhole(
  { offset, spreads }: Way,
  claim: Shape,
  at: number,
  size: number,
  isFromStart: boolean,
): boolean {
  // An array at the end of a struct may be longer than the struct, and its stamps do not say where that starts.
  if (spreads && !isFromStart && (claim.isOpenEnded || claim.members.at(-1)?.shape.element)) return false;
  if (at < offset || (spreads ? 0 : at - offset) + claim.size > size) return false;
  return size > claim.size || !claim.members.some((member) => member.size === size && !member.isBitField);
}

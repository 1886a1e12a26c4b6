/** 6.6p9: where an address constant points, once its operands have been reduced to constants. */

import { Pointer } from "../../memory-model/pointer.js";
import { CONST } from "../../memory-model/types.js";
import type { Bytes, Integer } from "../../memory-model/values.js";
import type { StaticObject } from "../core/program.js";
import type { Expression, Initializer, Place } from "../core/terms.js";
import { qualifiersOf } from "./compatibility.js";
import type { Constant } from "./folding.js";
import { isNumber } from "./folding.js";

/** Where an address constant points. `base` is null for an integer made a pointer. */
export interface Address {
  readonly base: Place | (Expression & { kind: "label-address" }) | null;
  readonly offset: bigint;
}

/** Where a reduced term points. */
export function locate(term: Expression): Address {
  const moved = (from: Expression, by: bigint): Address => {
    const { base, offset } = locate(from);
    return { base, offset: offset + by };
  };
  switch (term.kind) {
    case "constant":
      return {
        base: null,
        offset: BigInt(term.value instanceof Pointer ? term.value.address : (term.value as Integer)),
      };
    case "label-address":
      return { base: term, offset: 0n };
    case "address":
    case "decay":
      return locatePlace(term.place);
    case "convert":
      return locate(term.operand);
    case "pointer-add":
      return moved(
        term.pointer,
        locate(term.index).offset * BigInt(term.stride as number) * (term.operator === "-" ? -1n : 1n),
      );
    case "binary":
      if (isNumber(term.left)) return moved(term.right, locate(term.left).offset);
      return moved(term.left, locate(term.right).offset * (term.operator === "-" ? -1n : 1n));
    default:
      throw new Error(`a ${term.kind} term is not an address constant`);
  }
}

export function locatePlace(place: Place): Address {
  if (place.kind === "dereference") return locate(place.pointer);
  if (place.kind !== "member") return { base: place, offset: 0n };
  const { base, offset } = locatePlace(place.base);
  return { base, offset: offset + BigInt(place.member.offset) };
}

export function identityOf({ base }: Address): object | null {
  if (base?.kind === "static") return base.object;
  if (base?.kind === "function") return base.symbol;
  return base?.kind === "local" ? base.variable : base;
}

/** Whether two addresses are in literals whose contents are the same, or are not known to differ. */
export function mayBeEqualLiterals(a: Address, b: Address): boolean {
  const [one, other] = [a, b].map(({ base }) =>
    base?.kind === "static" && isLiteral(base.object) ? base.object : null,
  );
  if (!one || !other || one.size !== other.size) return false;
  const [ours, theirs] = [one, other].map(({ storage, initializer }) =>
    storage === "string-literal" ? (((initializer as Initializer).entries[0].value as Constant).value as Bytes) : null,
  );
  return !ours || !theirs || ours.data.every((byte, at) => byte === theirs.data[at]);
}

function isLiteral({ name, storage, type }: StaticObject): boolean {
  return name === "" && (storage === "string-literal" || (qualifiersOf(type) & CONST) !== 0);
}

/** GNU `&&a - &&b`: an integer that is fixed, but not known until the program is laid out. */
export function isLabelDifference(term: Expression): boolean {
  if (term.kind === "convert") return isLabelDifference(term.operand);
  return (
    term.kind === "pointer-difference" || (term.kind === "binary" && term.operator === "-" && !isNumber(term.right))
  );
}

export function hasStaticBase(term: Expression): boolean {
  const base = term.kind === "constant" || isLabelDifference(term) ? null : locate(term).base;
  if (base?.kind === "static") return base.object.storage !== "thread";
  return !base || base.kind === "function" || base.kind === "label-address";
}

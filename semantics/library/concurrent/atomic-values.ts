/** What the read-modify-write functions of 7.17.7 compute. Nothing here touches the program's state. */
import { NOWHERE } from "../../../memory-model/block.js";
import { Pointer } from "../../../memory-model/pointer.js";
import { encode } from "../../../memory-model/representation.js";
import type { Target } from "../../../memory-model/target.js";
import { type IntegerType, isScalar, type PointerType, type Type } from "../../../memory-model/types.js";
import { type Arithmetic, type Bytes, canonical, type Integer, type Value } from "../../../memory-model/values.js";
import { wrap } from "../../arithmetic/index.js";
import { unsupported } from "../../diagnostics.js";
import type { FetchOperator } from "./atomic-forms.js";

const OPERATIONS: Readonly<Record<FetchOperator, (old: bigint, operand: bigint) => bigint>> = {
  add: (old, operand) => old + operand,
  sub: (old, operand) => old - operand,
  and: (old, operand) => old & operand,
  or: (old, operand) => old | operand,
  xor: (old, operand) => old ^ operand,
  nand: (old, operand) => ~(old & operand),
};

/** 7.17.7.5p3: integers wrap, and a pointer may leave its object. A pointer's `operand` is in bytes. */
export function fetched(type: IntegerType | PointerType, operator: FetchOperator, old: Value, operand: bigint): Value {
  const compute = (from: Integer): Integer => canonical(OPERATIONS[operator](BigInt(from), operand));
  if (type.kind === "integer") return wrap(compute(old as Integer), type.width, type.signed);
  const pointer = old as Pointer;
  const width = 8 * type.size;
  if (pointer.block === NOWHERE) return Pointer.withoutProvenance(wrap(compute(pointer.address), width, false));
  if (operator !== "add" && operator !== "sub") {
    // The bits below the block's alignment, where programs keep tags, are the same in the offset as in the address.
    const changed = operator === "and" ? ~operand : operand;
    if (operator === "nand" || changed < 0 || changed >= pointer.block.origin.alignment)
      throw unsupported("an atomic bitwise operation on the high bits of a pointer");
  }
  return pointer.plus(Number(wrap(compute(pointer.offset), width, true)) - pointer.offset);
}

function samePointer(a: Pointer | undefined, b: Pointer | undefined): boolean {
  return a?.block === b?.block && a?.offset === b?.offset && a?.address === b?.address;
}

function representation(type: Type, value: Value, target: Target): Bytes {
  return isScalar(type) ? encode(type, value as Arithmetic | Pointer, target) : (value as Bytes);
}

const knownBits = ({ known, pointers }: Bytes, index: number): number => (pointers?.[index] ? 0xff : known[index]);

/** 7.17.7.4p3: as by `memcmp`, so -0.0 is not 0.0 and a NaN is itself. Indeterminate bits may match anything. */
export function mayCompareEqual(type: Type, a: Value, b: Value, target: Target): boolean {
  if (type.kind === "integer") return a === b;
  if (type.kind === "pointer") return samePointer(a as Pointer, b as Pointer);
  const [left, right] = [representation(type, a, target), representation(type, b, target)];
  return left.data.every((byte, index) => {
    const compared = knownBits(left, index) & knownBits(right, index);
    if (compared === 0) return true;
    return (
      ((byte ^ right.data[index]) & compared) === 0 && samePointer(left.pointers?.[index], right.pointers?.[index])
    );
  });
}

/** Padding takes part in the comparison, which may then fail although the values are equal. */
export function hasIndeterminateBits(type: Type, value: Value, target: Target): boolean {
  if (type.kind === "integer" || type.kind === "pointer") return false;
  const bytes = representation(type, value, target);
  return bytes.data.some((_, index) => knownBits(bytes, index) !== 0xff);
}

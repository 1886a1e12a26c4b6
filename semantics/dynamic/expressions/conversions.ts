/** 6.3: conversions between scalar types. Those between arithmetic types are in semantics/arithmetic. */

import { NOWHERE } from "../../../memory-model/block.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import { decodePartly } from "../../../memory-model/representation.js";
import { shapeOf } from "../../../memory-model/shape.js";
import {
  alignmentOf,
  type IntegerType,
  isCharacter,
  type PointerType,
  type ScalarType,
  VOLATILE,
} from "../../../memory-model/types.js";
import { type Arithmetic, CarriedByte, type Integer, type Unset, type Value } from "../../../memory-model/values.js";
import type { Operators } from "../../arithmetic/index.js";
import { fits, wrap } from "../../arithmetic/index.js";
import { settled } from "../../arithmetic/unset-bits.js";
import { tolerate } from "../../catalogue/index.js";
import { asMember, selectionOf } from "../../core/lvalues.js";
import type { Expression } from "../../core/terms.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import { compute, constant, type Operation, sequence } from "../code/operation.js";
import type { Rule } from "../code/rule.js";
import { rule } from "../code/rule.js";
import type { Machine } from "../machine/machine.js";
import { addressOf, exposeBytes, pointerAt } from "../objects/addresses.js";
import { checkAlignment } from "../objects/bounds.js";
import { readUnset } from "../objects/indeterminate.js";

export type Converter = (machine: Machine, value: Value) => Value;

export function lowerConversion(lower: Lowering, term: TermOf<"convert">): Operation {
  const { operand, type, location } = term;
  if (type.kind === "void") {
    const evaluated = term.cast ? withoutUnusedRead(operand) : operand;
    const nothing = constant(undefined, location);
    return evaluated ? sequence(lower.expression(evaluated, "discarded"), nothing, location) : nothing;
  }
  const value = lower.expression(operand);
  if (type.kind === "record") return value;
  const [from, to] = [operand.type, type] as ScalarType[];
  const meaning = converter(lower.executable.settings.operators, from, to, term.cast);
  return meaning ? compute(conversionOf(from, to), term, [value], meaning) : value;
}

export const CONVERSIONS = {
  toBool: rule("conversion to _Bool", "6.3.1.2p1"),
  integer: rule("integer conversion", "6.3.1.3"),
  truncation: rule("conversion between integer and floating", "6.3.1.4p1"),
  toFloating: rule("conversion between integer and floating", "6.3.1.4p2"),
  floating: rule("floating conversion", "6.3.1.5p1"),
  complex: rule("complex conversion", "6.3.1.6p1"),
  realAndComplex: rule("complex conversion", "6.3.1.7"),
  pointer: rule("pointer conversion", "6.3.2.3"),
};

function conversionOf({ kind: from }: ScalarType, type: ScalarType): Rule {
  const to = type.kind;
  if (type.kind === "integer" && type.rank === "bool") return CONVERSIONS.toBool;
  if (from === "pointer" || to === "pointer") return CONVERSIONS.pointer;
  if (from === "complex" || to === "complex") return from === to ? CONVERSIONS.complex : CONVERSIONS.realAndComplex;
  if (from !== to) return from === "floating" ? CONVERSIONS.truncation : CONVERSIONS.toFloating;
  return to === "integer" ? CONVERSIONS.integer : CONVERSIONS.floating;
}

/**
 * What is left to evaluate of the operand of a cast to void. `(void)name` and `(void)p->member` are how programs say
 * that something is unused, and no compiler reads it. The member must still exist.
 */
function withoutUnusedRead(operand: Expression): Expression | null {
  if (operand.kind !== "load") return operand;
  const { place, location } = operand;
  if (place.kind === "local") return null;
  if (!asMember(place) || place.type.qualifiers & VOLATILE) return operand;
  const { base } = selectionOf(place);
  if (base.kind === "local") return null;
  return base.kind === "dereference" ? { kind: "address", place, type: base.pointer.type, location } : operand;
}

/** Null when the value stays as it is. */
export function converter(operators: Operators, from: ScalarType, to: ScalarType, cast = false): Converter | null {
  if (from.kind === "pointer")
    return to.kind === "pointer" ? pointerToPointer(from, to, cast) : pointerToInteger(to as IntegerType);
  if (to.kind === "pointer")
    return (machine, value) =>
      pointerAt(machine, settled(machine, numberOf(machine, value, from as IntegerType), "address") as Integer);
  const convert = operators.conversionRule(from, to);
  if (!isCharacter(from)) return convert as Converter | null;
  if (isCharacter(to))
    return (
      convert && ((machine, value) => (value instanceof CarriedByte ? value : convert(machine, value as Arithmetic)))
    );
  if (!convert) return (machine, value) => numberOf(machine, value, from as IntegerType);
  return (machine, value) => convert(machine, numberOf(machine, value, from as IntegerType) as Integer);
}

/** An integer that is about to be computed with. A carried byte must now have a number. */
export function numberOf(machine: Machine, value: Value, type: IntegerType): Integer | Unset {
  if (typeof value === "number" || !(value instanceof CarriedByte)) return value as Integer;
  const bytes = exposeBytes(machine, value.byte);
  const { value: number, unknown } = decodePartly(type, null, bytes, machine.executable.target);
  return (unknown === 0n ? number : readUnset(machine, { kind: "carried", byte: value }, number, unknown)) as
    | Integer
    | Unset;
}

function haveSameReferent(from: PointerType, to: PointerType): boolean {
  return from.referenced.kind === to.referenced.kind && shapeOf(from).key === shapeOf(to).key;
}

export function alignmentToCheck(from: PointerType, to: PointerType): number {
  return haveSameReferent(from, to) ? 1 : alignmentOf(to.referenced);
}

/** 6.3.2.3p1 and p7: the result must be aligned. A cast, or a conversion from `void *`, frees the pointer to move over its whole block. */
function pointerToPointer(from: PointerType, to: PointerType, cast: boolean): Converter | null {
  const target = to.referenced;
  if (!cast && (target.kind === "void" || haveSameReferent(from, to))) return null;
  const alignment = alignmentToCheck(from, to);
  return (machine, value) => {
    const pointer = value as Pointer;
    const { block } = pointer;
    if ((pointer.offset | block.origin.alignment) & (alignment - 1))
      checkAlignment(machine, pointer, target, alignment);
    return pointer.widened();
  };
}

/** 6.3.2.3p6: the address, which must fit. */
function pointerToInteger(to: IntegerType): Converter {
  if (to.rank === "bool") return (_, value) => ((value as Pointer).isNull ? 0 : 1);
  return (machine, value) => {
    const { block } = value as Pointer;
    const address = addressOf(machine, value as Pointer);
    const width = 8 * machine.executable.target.pointer.size;
    if (block !== NOWHERE && to.width < width && !fits(address, to))
      tolerate(machine, "pointer-conversion-overflow", { block, type: to, width });
    // As in GCC, a pointer is sign-extended into a wider type.
    return wrap(to.width > width ? wrap(address, width, true) : address, to.width, to.signed);
  };
}

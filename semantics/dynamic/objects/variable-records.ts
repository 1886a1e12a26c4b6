/**
 * GNU's structs and unions of variable size. Their lengths are held as those of any variable length array are, and
 * make an instance: an ordinary record type, which gives the size and the offsets, and is the declared type of an object.
 */

import { NOWHERE, Origin } from "../../../memory-model/block.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { ArrayType, RecordDefinition, RecordLayout, RecordType, Type } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { fits } from "../../arithmetic/index.js";
import { memberPointerOf, selectionOf } from "../../core/lvalues.js";
import { unsupported } from "../../diagnostics.js";
import { VARIABLE_VALUE } from "../../static/failures.js";
import { fixLayout, lengthsOf } from "../../static/layout.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import { compute, constant, type Operation, type Use } from "../code/operation.js";
import { rule } from "../code/rule.js";
import { pointerToBase } from "../expressions/places.js";
import { addToPointer } from "../expressions/pointers.js";
import type { Machine } from "../machine/machine.js";

const instances = new WeakMap<RecordDefinition, Map<string, RecordDefinition>>();

/** The record with these values for the `lengths` of its layout. Equal values give one instance. */
function instanceOf(record: RecordType, values: readonly Integer[]): RecordDefinition {
  const { definition } = record;
  const known = instances.get(definition) ?? new Map<string, RecordDefinition>();
  const key = values.join();
  const found = known.get(key);
  if (found) return found;
  const slots = lengthsOf(record);
  const lengthIn = (slot: number): number => Number(values[slots.indexOf(slot)]);
  const fixed = (type: Type): Type => {
    if (lengthsOf(type).length === 0) return type;
    if (type.kind === "record") return { ...type, definition: instanceOf(type, lengthsOf(type).map(lengthIn)) };
    const { length, element } = type as ArrayType;
    const count = length === null || typeof length === "number" ? length : lengthIn(length.slot as number);
    return { ...(type as ArrayType), length: count, element: fixed(element) };
  };
  const layout = fixLayout(definition.layout as RecordLayout, fixed);
  const instance = { ...definition, layout, instanceOf: definition };
  instances.set(definition, known.set(key, instance));
  return instance;
}

/** What an object is whose declaration says `declared`, by the lengths of the records that it consists of, if any. */
export function originsOf(declared: Origin): (lengths: readonly Integer[]) => Origin {
  const { storage, name, type, alignment, readOnly, location } = declared;
  const origins = new Map<string, Origin>();
  return (lengths) => {
    if (lengths.length === 0) return declared;
    const fixed = (part: Type): Type =>
      part.kind === "array"
        ? { ...part, element: fixed(part.element) }
        : { ...(part as RecordType), definition: instanceOf(part as RecordType, lengths) };
    const key = lengths.join();
    if (!origins.has(key))
      origins.set(key, new Origin(storage, name, fixed(type as Type), alignment, readOnly, location));
    return origins.get(key) as Origin;
  };
}

const MEASURE = rule("size or offset in a struct of variable size", "6.5.3.4p2");

export function lowerMeasure(lower: Lowering, term: TermOf<"measure">): Operation {
  const lengths = term.lengths.map((length) => lower.expression(length));
  return compute(MEASURE, term, lengths, (_: Machine, ...values: Integer[]) => {
    const { size, members } = instanceOf(term.record, values).layout as RecordLayout;
    if (!Number.isSafeInteger(size) || !fits(size, lower.executable.types.ptrdiff_t))
      throw unsupported("a structure or union whose variable size is too large", term.location);
    return term.index === null ? size : members[term.index].offset;
  });
}

const MEMBER_POINTER = rule("member of a struct of variable size", "6.5.2.3p3");

/** A pointer that is confined to the member; if that has no size, to the rest of the block. */
export function lowerMemberPointer(lower: Lowering, term: TermOf<"member-pointer">, use: Use): Operation {
  // What has a variable size is never an ordinary member, so the base is the record itself.
  const { base } = selectionOf(term.place);
  const source = base.kind === "dereference" ? base.pointer : base;
  const operands = [pointerToBase(lower, base, use), lower.size(term.offset, term), lower.size(term.size ?? -1, term)];
  return compute(MEMBER_POINTER, term, operands, (machine: Machine, whole: Pointer, offset: number, size: number) => {
    const start = addToPointer(machine, whole, offset, 1, source);
    if (start.block === NOWHERE) return start;
    return size < 0 ? start.widened().narrowed(0, start.block.size) : start.narrowed(0, size);
  }).with({ use });
}

/** An array that is such a member needs no more confining when it is converted. Null for any other array. */
export function lowerArrayMember(lower: Lowering, term: TermOf<"decay">, use: Use): Operation | null {
  const pointer = memberPointerOf(term.place);
  return pointer && lower.expression(pointer, use);
}

/** The value of a variable, or of an assignment, may be discarded. Any other use would have to hold it. */
export function lowerVariableValue(lower: Lowering, { place, location }: TermOf<"load">, use: Use): Operation {
  const isAssignment =
    place.kind === "dereference" && place.pointer.kind === "builtin" && place.pointer.name === "__builtin_assign";
  if (use === "discarded" && isAssignment) return lower.expression(place.pointer, use);
  if (use === "discarded" && place.kind === "local") return constant(undefined, location);
  return lower.expression({ kind: "unsupported", type: place.type, location, construct: VARIABLE_VALUE });
}

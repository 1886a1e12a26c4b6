/** Tuned: lvalue conversion and the assignment operators, on slots and in memory. */

import type { ArithmeticType } from "../../memory-model/types.js";
import type { TermOf } from "../../semantics/dynamic/code/lowering.js";
import type { AccessEffect, Operation } from "../../semantics/dynamic/code/operation.js";
import { ASSIGNMENT, LVALUE_CONVERSION } from "../../semantics/dynamic/expressions/assignment.js";
import type { Access } from "../../semantics/dynamic/objects/access.js";
import { asWhole, literal, type Operand, partsOf, spell, type Whole, whole } from "./operands.js";
import { CopySite, copyRecord } from "./record-copies.js";
import { usePointerRead } from "./sites.js";
import type { Source } from "./source.js";
import { loadAt, storeAt } from "./tuned-access.js";
import type { Arithmetic } from "./tuned-arithmetic.js";
import { pointerSum } from "./tuned-pointers.js";

/** An empty slot is left to the operation's own rule, which reports it before it looks at any operand. */
function read(source: Source, operation: Operation, access: Access | null, place: Operand): Whole {
  const { storage, place: lvalue } = operation.effect as AccessEffect;
  const value = access ? loadAt(source, operation, access, place) : source.bind(`s[${storage.slot}]`);
  if (source.unlessOrdinary) source.line(source.unlessOrdinary(value, lvalue.type));
  else if (!access) source.line(`if (${value} === undefined) throw ${source.byRule(operation, operation.meaning)};`);
  return whole(value);
}

function use(source: Source, operation: Operation, pointer: Whole): void {
  source.line(`${source.call(usePointerRead, "m", source.owner, source.name(operation), pointer.text)};`);
}

export function lvalueConversion(source: Source, operation: Operation, place: Operand): Operand {
  const { storage, readsPointer } = operation.effect as AccessEffect;
  const value = read(source, operation, storage.access, place);
  if (readsPointer) use(source, operation, value);
  return value;
}

export function initialization(source: Source, slot: number, value: Operand): Operand {
  source.line(`s[${slot}] = ${spell(source, value)};`);
  return literal(source, undefined);
}

export function assignment(source: Source, operation: Operation, place: Operand, operand: Operand): Operand {
  const { slot, access } = (operation.effect as AccessEffect).storage;
  const value = asWhole(source, operand);
  if (access) storeAt(source, operation, access, place, value.text);
  else initialization(source, slot, value);
  return value;
}

/** Equivalent to the rule of `lowerModify`, except for a bit-field, which is left to it. */
export function modification(
  source: Source,
  operation: Operation,
  arithmetic: Arithmetic,
  values: readonly Operand[],
): Operand | null {
  const { place, modification, operand, notation } = operation.term as TermOf<"modify">;
  const { access } = (operation.effect as AccessEffect).storage;
  if (access?.bitField) return null;
  const old = read(source, operation, access?.reading ?? null, values[0]);
  let updated: Operand;
  if (modification.kind === "pointer") {
    use(source, operation, old);
    updated = pointerSum(source, operation, modification.operator, [old, values[1], values[2]], place);
  } else {
    const { operator, type } = modification;
    const widened = arithmetic.conversion(place.type as ArithmeticType, type, old);
    const result = arithmetic.binary(operator, type, operand.type as ArithmeticType, widened, values[1]);
    updated = arithmetic.conversion(type, place.type as ArithmeticType, result);
  }
  const stored = assignment(source, operation, values[0], updated);
  return notation === "postfix" ? old : stored;
}

/** Whether an operation assigns one struct in memory to another, and nothing needs the value. */
export function isRecordCopy(operation: Operation): boolean {
  const { term, rule, parent, position, operands, routine } = operation;
  if (rule !== ASSIGNMENT || term?.kind !== "assign" || term.type.kind !== "record" || term.value.kind !== "load")
    return false;
  const isDiscarded = parent
    ? parent.form === "sequence" && position === 0
    : routine.instructions[operation.instruction].control.kind === "jump";
  return isDiscarded && operands[1].rule === LVALUE_CONVERSION;
}

export function recordCopy(source: Source, operation: Operation, to: Operand, from: Operand): Operand {
  source.line(
    `${source.call(copyRecord, "m", source.name(new CopySite(operation)), ...partsOf(to), ...partsOf(from))};`,
  );
  return literal(source, undefined);
}

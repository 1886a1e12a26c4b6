/** 6.3.2.1p2, 6.5.16, 6.5.2.4 and 6.5.3.1: lvalue conversion, assignment, and the operators that do both. */

import type { Pointer } from "../../../memory-model/pointer.js";
import { decodePartly, indeterminateBytes } from "../../../memory-model/representation.js";
import type { ArithmeticType, IntegerType, ScalarType } from "../../../memory-model/types.js";
import { sizeOf } from "../../../memory-model/types.js";
import type { Arithmetic, Integer, Value } from "../../../memory-model/values.js";
import { Unset } from "../../../memory-model/values.js";
import { wrap } from "../../arithmetic/index.js";
import { partly } from "../../arithmetic/unset-bits.js";
import { routeOf, selectionOf } from "../../core/lvalues.js";
import type { Place } from "../../core/terms.js";
import { bitFieldTypeFor } from "../../static/conversions.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import type { Use } from "../code/operation.js";
import { type AccessEffect, compute, constant, Operation, type Storage } from "../code/operation.js";
import type { Local } from "../code/routine.js";
import type { Rule } from "../code/rule.js";
import { rule } from "../code/rule.js";
import type { Machine } from "../machine/machine.js";
import { load, store } from "../objects/access.js";
import { readUnset, unsetVariable } from "../objects/indeterminate.js";
import { usePointer } from "../objects/lifetimes.js";
import { restrictingAssignment } from "../objects/restrict.js";
import { converter, numberOf } from "./conversions.js";
import { accessTo, pointerToBase, slotVariable } from "./places.js";
import { addToPointer } from "./pointers.js";

type Reader = (machine: Machine, at: Pointer) => Value;
/** Yields the value that was stored. */
type Writer = (machine: Machine, at: Pointer, value: Value) => Value;

/** The operand that says where a place is; a slot needs none. */
function whereabouts(lower: Lowering, place: Place): Operation {
  if (slotVariable(lower, place)) return constant(undefined, place.location);
  return pointerToBase(lower, selectionOf(place).base, "subscript");
}

function storageOf(lower: Lowering, place: Place, writes: boolean): Storage {
  const local = slotVariable(lower, place);
  return local ? { slot: local.slot, access: null } : { slot: -1, access: accessTo(lower, place, writes) };
}

function effectOn(place: Place, kind: "read" | "write", storage: Storage, readsPointer = false): AccessEffect {
  return { kind, storage, named: routeOf(place).named, readsPointer, place };
}

function reader(lower: Lowering, place: Place, { slot, access }: Storage): Reader {
  if (access) return (machine, at) => load(machine, access, at);
  const local = slotVariable(lower, place) as Local;
  return (machine) => machine.frame.slots[slot] ?? uninitialized(machine, local);
}

function uninitialized(machine: Machine, { variable }: Local): Value {
  const type = variable.type as ScalarType;
  const { value, unknown } = decodePartly(type, null, indeterminateBytes(sizeOf(type)), machine.executable.target);
  return readUnset(machine, unsetVariable(machine, variable), value, unknown);
}

function writer({ slot, access }: Storage): Writer {
  if (access)
    return (machine, at, value) => {
      store(machine, access, at, value);
      return value;
    };
  return (machine, _, value) => {
    machine.frame.slots[slot] = value;
    return value;
  };
}

/** A read of a pointer is a use of its value, unless an access follows at once and checks it more closely. */
function usingPointer(read: Reader, place: Place): Reader {
  return (machine, at) => usePointer(machine, read(machine, at) as Pointer, place);
}

export const LVALUE_CONVERSION = rule("lvalue conversion", "6.3.2.1p2");

export function lowerLoad(lower: Lowering, term: TermOf<"load">, use: Use): Operation {
  const { place } = term;
  const storage = storageOf(lower, place, false);
  const readsPointer = term.type.kind === "pointer" && use !== "subscript";
  const read = reader(lower, place, storage);
  const operation = compute(
    LVALUE_CONVERSION,
    term,
    [whereabouts(lower, place)],
    readsPointer ? usingPointer(read, place) : read,
  );
  return operation.with({ effect: effectOn(place, "read", storage, readsPointer) });
}

/** 6.5.16p3: the value of an assignment is the one that the object then has. */
export function fitter(place: Place): ((machine: Machine, value: Value) => Integer | Unset) | null {
  const width = place.kind === "member" ? place.member.bitField?.width : undefined;
  if (width === undefined) return null;
  const { signed } = place.type as IntegerType;
  return (machine, value) => {
    const number = numberOf(machine, value, place.type as IntegerType);
    return number instanceof Unset
      ? partly({ width, signed }, number.value as Integer, number.unknown, number)
      : wrap(number, width, signed);
  };
}

export const ASSIGNMENT = rule("assignment", "6.5.16p3");
export const FIT_BIT_FIELD = rule("value of an assignment", "6.5.16.1p2");

export function lowerAssign(lower: Lowering, term: TermOf<"assign">): Operation {
  const { place } = term;
  const storage = storageOf(lower, place, true);
  let value = lower.expression(term.value);
  const fit = fitter(place);
  if (fit) value = compute(FIT_BIT_FIELD, term, [value], fit);
  value = restrictingAssignment(lower, place, term.value, value);
  const operation = new Operation(
    ASSIGNMENT,
    "assign",
    [whereabouts(lower, place), value],
    writer(storage),
    term.location,
    term,
  );
  return operation.with({ effect: effectOn(place, "write", storage) });
}

export const MODIFICATIONS: Readonly<Record<TermOf<"modify">["notation"], Rule>> = {
  postfix: rule("postfix increment or decrement", "6.5.2.4p2"),
  prefix: rule("prefix increment or decrement", "6.5.3.1p2"),
  compound: rule("compound assignment", "6.5.16.2p3"),
};

/** The read and the write are one step. */
export function lowerModify(lower: Lowering, term: TermOf<"modify">, use: Use): Operation {
  const { place, modification } = term;
  const storage = storageOf(lower, place, true);
  const source = storageOf(lower, place, false);
  if (storage.access) storage.access.reading = source.access;
  const plainRead = reader(lower, place, source);
  const read = modification.kind === "pointer" ? usingPointer(plainRead, place) : plainRead;
  const write = writer(storage);
  const combine = combiner(lower, term);
  const yieldsOld = term.notation === "postfix";
  const operands = [whereabouts(lower, place), lower.expression(term.operand)];
  if (modification.kind === "pointer") operands.push(lower.size(modification.stride, term));
  return compute(
    MODIFICATIONS[term.notation],
    term,
    operands,
    (machine: Machine, at: Pointer, operand: Value, stride: number) => {
      const old = read(machine, at);
      const updated = write(machine, at, combine(machine, old, operand, stride));
      return yieldsOld ? old : updated;
    },
  ).with({ effect: effectOn(place, "write", storage, modification.kind === "pointer"), use });
}

/** The new value of the object, from its old one. */
export function combiner(
  lower: Lowering,
  { place, modification, operand }: TermOf<"modify">,
): (machine: Machine, old: Value, operand: Value, stride: number) => Value {
  if (modification.kind === "pointer") {
    const sign = modification.operator === "+" ? 1 : -1;
    return (machine, old, index, stride) =>
      old instanceof Unset ? old : addToPointer(machine, old as Pointer, index as Integer, sign * stride, place);
  }
  const { operators } = lower.executable.settings;
  const combine = operators.binaryRule(modification.operator, modification.type, operand.type as ArithmeticType);
  const widen = converter(operators, place.type as ArithmeticType, modification.type);
  const width = place.kind === "member" ? place.member.bitField?.width : undefined;
  const own = bitFieldTypeFor(modification.type, place.type, width);
  const narrow = converter(operators, modification.type, own ?? (place.type as ArithmeticType));
  const fit = fitter(place);
  return (machine, old, right) => {
    const result = combine(machine, (widen ? widen(machine, old) : old) as Arithmetic, right as Arithmetic);
    const narrowed = narrow ? narrow(machine, result) : result;
    return fit ? fit(machine, narrowed) : narrowed;
  };
}

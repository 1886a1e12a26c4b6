/** 6.3.2.1p2, 6.5.16, 6.5.2.4 and 6.5.3.1: lvalue conversion, assignment, and the operators that do both. */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { ArithmeticType, IntegerType } from "../../../memory-model/types.js";
import { type Arithmetic, Bytes, type Integer, type Value } from "../../../memory-model/values.js";
import { binaryRule, wrap } from "../../arithmetic/index.js";
import { routeOf, selectionOf } from "../../core/lvalues.js";
import type { Place } from "../../core/terms.js";
import { bitFieldTypeFor } from "../../static/conversions.js";
import type { Lowering, TermOf, Use } from "../code/lowering.js";
import { type AccessEffect, compute, constant, Operation, type Storage } from "../code/operation.js";
import type { Local } from "../code/routine.js";
import type { Machine } from "../machine/machine.js";
import { load, store } from "../objects/access.js";
import { indeterminateVariable } from "../objects/indeterminate.js";
import { restrictingAssignment } from "../objects/restrict.js";
import { converter, numberOf } from "./conversions.js";
import { accessTo, pointerToBase, slotVariable } from "./places.js";
import { addToPointer, usePointer } from "./pointers.js";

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

function uninitialized(machine: Machine, { variable }: Local): never {
  throw indeterminateVariable(machine, variable);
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

export function lowerLoad(lower: Lowering, term: TermOf<"load">, use: Use): Operation {
  const { place } = term;
  const storage = storageOf(lower, place, false);
  const readsPointer = term.type.kind === "pointer" && use !== "subscript";
  const read = reader(lower, place, storage);
  const operation = compute(term, [whereabouts(lower, place)], readsPointer ? usingPointer(read, place) : read);
  return operation.with({ effect: effectOn(place, "read", storage, readsPointer), plain: true });
}

/** 6.5.16p3: the value of an assignment is the one that the object then has. */
export function fitter(place: Place): ((machine: Machine, value: Value) => Integer) | null {
  const width = place.kind === "member" ? place.member.bitField?.width : undefined;
  if (width === undefined) return null;
  const { signed } = place.type as IntegerType;
  return (machine, value) => wrap(numberOf(machine, value, place.type as IntegerType), width, signed);
}

export function lowerAssign(lower: Lowering, term: TermOf<"assign">): Operation {
  const { place } = term;
  const storage = storageOf(lower, place, true);
  let value = lower.expression(term.value);
  const fit = fitter(place);
  if (fit) value = compute(term, [value], fit);
  if (term.value.kind === "load" && term.type.kind === "record") value = rememberingSource(value);
  value = restrictingAssignment(lower, place, term.value, value);
  const operation = new Operation("assign", [whereabouts(lower, place), value], writer(storage), term.location, term);
  return operation.with({ effect: effectOn(place, "write", storage), plain: true });
}

/** The load of a struct that is about to be assigned, made to say where it was read (6.5.16.1p3). */
function rememberingSource({ term, operands, rule, effect }: Operation): Operation {
  const offset = (effect as AccessEffect).storage.access?.offset ?? 0;
  return compute(term as TermOf<"load">, operands, (machine: Machine, at: Pointer) => {
    const { data, known, pointers, stamps } = (rule as Reader)(machine, at) as Bytes;
    return new Bytes(data, known, pointers, stamps, at.plus(offset));
  }).with({ effect });
}

/** 6.5.16.2p3: the read and the write are one step. */
export function lowerModify(lower: Lowering, term: TermOf<"modify">): Operation {
  const { place, modification } = term;
  const storage = storageOf(lower, place, true);
  const source = storageOf(lower, place, false);
  if (storage.access) storage.access.reading = source.access;
  const plainRead = reader(lower, place, source);
  const read = modification.kind === "pointer" ? usingPointer(plainRead, place) : plainRead;
  const write = writer(storage);
  const combine = combiner(term);
  const yieldsOld = term.yields === "old";
  const operands = [whereabouts(lower, place), lower.expression(term.operand)];
  if (modification.kind === "pointer") operands.push(lower.size(modification.stride, term));
  return compute(term, operands, (machine: Machine, at: Pointer, operand: Value, stride: number) => {
    const old = read(machine, at);
    const updated = write(machine, at, combine(machine, old, operand, stride));
    return yieldsOld ? old : updated;
  }).with({ effect: effectOn(place, "write", storage, modification.kind === "pointer"), plain: true });
}

export function combiner({
  place,
  modification,
  operand,
}: TermOf<"modify">): (machine: Machine, old: Value, operand: Value, stride: number) => Value {
  if (modification.kind === "pointer") {
    const sign = modification.operator === "+" ? 1 : -1;
    return (machine, old, index, stride) =>
      addToPointer(machine, old as Pointer, index as Integer, sign * stride, place);
  }
  const rule = binaryRule(modification.operator, modification.type, operand.type as ArithmeticType);
  const widen = converter(place.type as ArithmeticType, modification.type);
  const width = place.kind === "member" ? place.member.bitField?.width : undefined;
  const own = bitFieldTypeFor(modification.type, place.type, width);
  const narrow = converter(modification.type, own ?? (place.type as ArithmeticType));
  const fit = fitter(place);
  return (machine, old, right) => {
    const result = rule(machine, (widen ? widen(machine, old) : old) as Arithmetic, right as Arithmetic);
    const narrowed = narrow ? narrow(machine, result) : result;
    return fit ? fit(machine, narrowed) : narrowed;
  };
}

/** 6.7.9 and 6.7.6.2: what reaching a declaration does. */

import type { Origin } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import { wayTo } from "../../../memory-model/paths.js";
import { NULL, Pointer } from "../../../memory-model/pointer.js";
import { maskOfBitField } from "../../../memory-model/representation.js";
import { shapeOf } from "../../../memory-model/shape.js";
import type { Target } from "../../../memory-model/target.js";
import { type ArithmeticType, type BitField, isVoidPointer, sizeOf, type Type } from "../../../memory-model/types.js";
import { Bytes, type Integer, type Value } from "../../../memory-model/values.js";
import { fits, zeroOf } from "../../arithmetic/index.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import { routeOf } from "../../core/lvalues.js";
import type { Variable } from "../../core/program.js";
import type { Expression, Initializer, InitializerEntry, Place, Statement } from "../../core/terms.js";
import { type Term, visitTerms } from "../../core/traverse.js";
import { argumentLengthCheck } from "../calls/parameter-lengths.js";
import type { Executable } from "../code/executable.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import { type AccessEffect, compute, constant, Operation, sequence } from "../code/operation.js";
import type { Local } from "../code/routine.js";
import { rule } from "../code/rule.js";
import { pointerToLocal } from "../expressions/places.js";
import type { Machine } from "../machine/machine.js";
import { Access, noteAccess, store } from "../objects/access.js";
import { allocateObject } from "../objects/lifetimes.js";
import { restricting } from "../objects/restrict.js";
import { RESTRICTED_ACCESS, restrictedEntry } from "../objects/restricted-lvalues.js";
import { originsOf } from "../objects/variable-records.js";

/** The store that gives a subobject of a new object its first value. */
export function initializingAccess(
  executable: Executable,
  type: Type,
  bitField: BitField | null,
  origin: Origin,
  offset = 0,
): Access {
  const access = new Access(type, offset, bitField);
  access.initializes = true;
  access.widens = isVoidPointer(type);
  // In a union, all that an initializer stores is in the member that it makes active.
  const way = { ...wayTo(shapeOf(type)), throughUnion: true, isBitField: bitField !== null };
  if (origin.stamped) access.follow(executable.stamps, way, true, origin.location);
  return access;
}

/** Stores entries whose values are already known, sharing one access among the entries of each type. */
export function entryStorer(
  executable: Executable,
  origin: Origin,
): (machine: Machine, object: Pointer, entry: InitializerEntry, value: Value) => void {
  const accesses = new Map<Type | BitField, Access>();
  return (machine, object, { offset, bitField, value: { type } }, value) => {
    let access = accesses.get(bitField ?? type);
    if (!access) {
      access = initializingAccess(executable, type, bitField, origin);
      accesses.set(bitField ?? type, access);
    }
    store(machine, access, object.plus(offset), value);
  };
}

function placeOf({ variable }: Local, location: Location): Place {
  return { kind: "local", variable, type: variable.type, location };
}

export const DECLARATION = rule("declaration", "6.8p3");
export const INITIALIZATION = rule("initialization", "6.7.9p8");
const END_OF_LIST = rule("end of the initializers", "6.7.9p23");

/** What a declaration does before any initializer is evaluated: it may set every byte, and then stores some constants. */
export interface Preparation {
  /** To zero, or to no value. */
  readonly clearing: 0 | null | undefined;
  readonly constants: readonly InitializerEntry[];
}

/** With no initializer, the value becomes indeterminate. */
export function lowerInitialization(
  lower: Lowering,
  local: Local,
  initializer: Initializer | null,
  location: Location,
): Operation {
  const place = placeOf(local, location);
  const { origin, slot, variable } = local;
  const entries = initializer?.entries ?? [];
  const valueOfEntry = ({ value, offset }: InitializerEntry): Operation =>
    restricting(lower, variable, offset, value, lower.expression(value), false);
  const selfReferring = entries.some(({ value }) => names(value, variable));
  if (origin === null) {
    const { type } = variable;
    const blank = !initializer ? undefined : type.kind === "pointer" ? NULL : zeroOf(type as ArithmeticType);
    const value = entries.length > 0 ? valueOfEntry(entries[entries.length - 1]) : constant(blank, location);
    const meaning = (machine: Machine, first: Value): undefined => {
      machine.frame.slots[slot] = first;
    };
    const storing = new Operation(INITIALIZATION, "element", [value], meaning, location, place);
    // A jump may have come back to the declaration, with the value of the last time still there.
    return selfReferring ? sequence(lowerInitialization(lower, local, null, location), storing, location) : storing;
  }
  const { independent, overriding } = byOverlap(entries);
  const storeEntry = entryStorer(lower.executable, origin);
  const storeConstants = (machine: Machine, object: Pointer, some: readonly InitializerEntry[]): void => {
    for (const entry of some) storeEntry(machine, object, entry, (entry.value as TermOf<"constant">).value);
  };
  // 6.2.4p6: the object has no value but what has been stored. Once an entry may have looked at it, the constants that
  // follow wait for the end, and so do the zeros of 6.7.9p21 outside the subobjects that are complete by then.
  const firstToLook = selfReferring || local.escapes ? firstThatMayRead(independent, variable) : -1;
  const isWatched = firstToLook >= 0;
  const isConstant = (entry: InitializerEntry): boolean => entry.value.kind === "constant";
  const early = (isWatched ? independent.slice(0, firstToLook) : independent).filter(isConstant);
  const late = isWatched ? independent.slice(firstToLook).filter(isConstant) : [];
  const zeros =
    isWatched && initializer?.zeroed ? implicitZeros(initializer, local.size as number, lower.executable.target) : null;
  const earlyZeros = zeros && selfReferring ? inCompleteParts(zeros, initializer as Initializer, early) : null;
  const clearing = !initializer || isWatched ? null : initializer.zeroed ? 0 : undefined;
  const unset = (clearing === 0 && initializer?.unset) || [];
  const prepare = compute(DECLARATION, place, [pointerToLocal(local, place)], (machine: Machine, object: Pointer) => {
    if (clearing !== undefined) clear(machine, object, clearing);
    for (const { start, end } of unset) machine.memory.fill(object.block, start, end - start, null);
    if (earlyZeros) storeZeros(machine, object, earlyZeros);
    storeConstants(machine, object, early);
    return undefined;
  }).with({ prepares: unset.length > 0 || earlyZeros ? null : { clearing, constants: early } });
  const isUnfinished = zeros !== null || late.length > 0;
  const finish = (machine: Machine): undefined => {
    const object = machine.frame.slots[slot] as Pointer;
    if (zeros) storeZeros(machine, object, zeros);
    storeConstants(machine, object, late);
  };
  const computed = independent.filter((entry) => !isConstant(entry));
  const element = (entry: InitializerEntry): Operation => {
    const access = initializingAccess(lower.executable, entry.value.type, entry.bitField, origin, entry.offset);
    const effect: AccessEffect = {
      kind: "write",
      storage: { slot: -1, access },
      named: variable,
      readsPointer: false,
      place,
    };
    const restricted = restrictedEntry(lower, variable, entry);
    const finishes = isUnfinished && computed.length === 1 && entry === computed[0];
    const meaning = (machine: Machine, object: Pointer, value: Value): undefined => {
      store(machine, access, object, restricted ? restricted(machine, object, value) : value);
      if (finishes) finish(machine);
    };
    const operands = [pointerToLocal(local, place), valueOfEntry(entry)];
    // Only an initializer that looks at its own object can tell in which order the subobjects are stored.
    return new Operation(
      restricted ? RESTRICTED_ACCESS : INITIALIZATION,
      "element",
      operands,
      meaning,
      entry.value.location,
      null,
    ).with({
      effect: selfReferring || (isWatched && computed.length > 1) ? effect : null,
      initializes: restricted || finishes ? null : access,
    });
  };
  const elements = computed.map(element);
  const list =
    elements.length > 1
      ? [new Operation(END_OF_LIST, "list", elements, isUnfinished ? finish : null, location, null)]
      : elements;
  return [...list, ...overriding.map(element)].reduce((first, second) => sequence(first, second, location), prepare);
}

function hasTerm(value: Expression, test: (term: Term) => boolean): boolean {
  let found = false;
  visitTerms([value], (term) => {
    found ||= test(term);
  });
  return found;
}

function names(value: Expression, variable: Variable): boolean {
  return hasTerm(value, (term) => term.kind === "local" && term.variable === variable);
}

/** Before the first entry that names `variable`, only a pointer left from an earlier initialization could reach it. */
function firstThatMayRead(entries: readonly InitializerEntry[], variable: Variable): number {
  const from = (start: number): number =>
    entries.findIndex(({ value }, index) => index >= start && mayRead(value, variable));
  const found = from(entries.findIndex(({ value }) => names(value, variable)));
  return found >= 0 ? found : from(0);
}

/** Whether evaluating `value` may read `variable`: by its name, through a pointer or in a call. */
function mayRead(value: Expression, variable: Variable): boolean {
  return hasTerm(value, (term) => {
    if (term.kind !== "load" && term.kind !== "modify") return term.kind === "call" || term.kind === "builtin";
    const { named } = routeOf(term.place);
    return named === null || named === variable;
  });
}

export function clear(machine: Machine, object: Pointer, byte: 0 | null): void {
  noteAccess(machine, object, 0, object.block.size, true);
  machine.memory.fill(object.block, 0, object.block.size, byte);
  machine.spend(object.block.size >> 8);
}

/** 6.7.9p21: the bits that no entry stores, and that are not the rest of a union. Null when there are none. */
function implicitZeros({ entries, unset = [] }: Initializer, size: number, target: Target): Uint8Array | null {
  const mask = new Uint8Array(size).fill(0xff);
  for (const { start, end } of unset) mask.fill(0, start, end);
  for (const { offset, bitField, value } of entries) {
    if (!bitField) mask.fill(0, offset, offset + sizeOf(value.type));
    else
      maskOfBitField(bitField, target).forEach((bits, at) => {
        mask[offset + at] &= ~bits;
      });
  }
  return mask.some(Boolean) ? mask : null;
}

/** Those of `zeros` that lie in a subobject which is given whole, by no entries but `stored` ones. */
function inCompleteParts(
  zeros: Uint8Array,
  { entries, givenWhole = [] }: Initializer,
  stored: readonly InitializerEntry[],
): Uint8Array {
  const done = new Set(stored);
  const awaited = new Uint8Array(zeros.length);
  for (const entry of entries) if (!done.has(entry)) awaited[entry.offset] = 1;
  const mask = new Uint8Array(zeros.length);
  for (const { start, end } of givenWhole)
    if (!awaited.subarray(start, end).includes(1)) mask.set(zeros.subarray(start, end), start);
  return mask;
}

/** Zeroes the bits of `mask` that the initializer has not stored to on its way. */
function storeZeros(machine: Machine, object: Pointer, mask: Uint8Array): void {
  noteAccess(machine, object, 0, mask.length, true);
  const { data, known, pointers, stamps } = machine.memory.load(object.block, 0, mask.length);
  const settled = known.map((bits, at) => (pointers?.[at] ? bits : bits | mask[at]));
  machine.memory.store(object.block, 0, new Bytes(data, settled, pointers, stamps));
  machine.spend(mask.length >> 4);
}

/** 6.7.9p19: the entries that can be stored in any order, and those that must follow an earlier one that they overlap. */
function byOverlap(entries: readonly InitializerEntry[]): {
  independent: InitializerEntry[];
  overriding: InitializerEntry[];
} {
  const independent: InitializerEntry[] = [];
  const overriding: InitializerEntry[] = [];
  const extents: [number, number][] = [];
  let furthest = 0;
  for (const entry of entries) {
    const start = 8 * entry.offset + (entry.bitField?.start ?? 0);
    const end = start + (entry.bitField?.width ?? 8 * sizeOf(entry.value.type));
    const overlaps = start < furthest && extents.some(([low, high]) => low < end && start < high);
    (overlaps ? overriding : independent).push(entry);
    extents.push([start, end]);
    furthest = Math.max(furthest, end);
  }
  return { independent, overriding };
}

const ARRAY_LENGTH = rule("length of an array", "6.7.6.2p5");

export function lowerArrayLength(lower: Lowering, term: TermOf<"array-length">): Operation {
  const checkArgument = argumentLengthCheck(lower, term);
  return compute(ARRAY_LENGTH, term, [lower.expression(term.length)], (machine: Machine, length: Integer) => {
    if (length > 0) checkArgument?.(machine, length);
    if (length > 0 && fits(length, lower.executable.types.ptrdiff_t)) return length;
    if (length !== 0) throw undefinedBehaviour("invalid-vla-size", { length, source: term.length });
    tolerate(machine, "invalid-vla-size", { length, source: term.length });
    return length;
  });
}

export const ARRAY_DECLARATION = rule("declaration of a variable length array", "6.2.4p7");

export function lowerArrayDeclaration(
  lower: Lowering,
  local: Local,
  { size, lengths, zeroed, location }: Extract<Statement, { kind: "declare-array" }>,
): Operation {
  const originWith = originsOf(local.origin as Origin);
  return compute(
    ARRAY_DECLARATION,
    placeOf(local, location),
    [size, ...lengths].map((each) => lower.expression(each)),
    (machine: Machine, bytes: Integer, ...values: Integer[]) => {
      machine.frame.slots[local.slot] = Pointer.to(allocateObject(machine, Number(bytes), originWith(values), zeroed));
      return undefined;
    },
  );
}

const LEAST_SIZE = rule("size of a [static] parameter", "6.7.6.3p7");

/** The argument for `parameter[static n]` gives access to `size` bytes. */
export function lowerLeastSize(lower: Lowering, parameter: Local, size: Local): Operation {
  const { location } = parameter.variable;
  const [pointer, least] = [parameter, size].map((local) => {
    const place = placeOf(local, location);
    return lower.expression({ kind: "load", place, type: place.type, location });
  });
  const meaning = (machine: Machine, argument: Pointer, needed: Integer): undefined => {
    if (argument.high - argument.offset >= needed) return;
    tolerate(machine, "short-array-argument", {
      at: machine,
      parameter: parameter.variable,
      argument,
      needed: Number(needed),
    });
  };
  return compute(LEAST_SIZE, placeOf(parameter, location), [pointer, least], meaning);
}

/** 6.7.9 and 6.7.6.2: what reaching a declaration does. */
import type { Origin } from "../../../memory-model/block.js";
import type { Location } from "../../../memory-model/location.js";
import { NULL, Pointer } from "../../../memory-model/pointer.js";
import { shapeOf } from "../../../memory-model/shape.js";
import {
  type ArithmeticType,
  type BitField,
  constantSize,
  isScalar,
  type PointerType,
  sizeOf,
  type Type,
} from "../../../memory-model/types.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import { fits, zeroOf } from "../../arithmetic/index.js";
import { describePointee, extentOf, historyOf } from "../../catalogue/descriptions.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { quote } from "../../core/spelling.js";
import type { Expression, Initializer, InitializerEntry, Place } from "../../core/terms.js";
import { visitTerms } from "../../core/traverse.js";
import type { Executable } from "../code/executable.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import { type AccessEffect, compute, constant, Operation, sequence } from "../code/operation.js";
import type { Local } from "../code/routine.js";
import { pointerToLocal } from "../expressions/places.js";
import type { Machine } from "../machine/machine.js";
import { Access, store } from "../objects/access.js";
import { restricting } from "../objects/restrict.js";

/** The store that gives a subobject of a new object its first value. */
export function initializingAccess(
  executable: Executable,
  type: Type,
  bitField: BitField | null,
  origin: Origin,
  offset = 0,
): Access {
  const access = new Access(type, offset, bitField, executable.little);
  access.initializes = true;
  access.claim = shapeOf(type);
  if (origin.stamped && isScalar(type) && type.kind !== "complex" && !bitField && access.size > 1)
    access.stamp = executable.stamps.number(executable.stamps.path(access.claim, null, 0, true), origin.location);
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

/** 6.8p3. With no initializer, the value becomes indeterminate. */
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
  if (origin === null) {
    const { type } = variable;
    const blank = !initializer ? undefined : type.kind === "pointer" ? NULL : zeroOf(type as ArithmeticType);
    const value = entries.length > 0 ? valueOfEntry(entries[entries.length - 1]) : constant(blank, location);
    const rule = (machine: Machine, first: Value): undefined => {
      machine.frame.slots[slot] = first;
    };
    return new Operation("element", [value], rule, location, place).with({ plain: true });
  }
  const { independent, overriding } = byOverlap(entries);
  const known = independent.filter((entry) => entry.value.kind === "constant");
  const storeEntry = entryStorer(lower.executable, origin);
  const prepare = compute(place, [pointerToLocal(local, place)], (machine: Machine, object: Pointer) => {
    if (!initializer || initializer.zeroed) clear(machine, object, initializer ? 0 : null);
    for (const entry of known) storeEntry(machine, object, entry, (entry.value as TermOf<"constant">).value);
    return undefined;
  }).with({ inert: true });
  // Only an initializer that mentions its own object can tell in which order the subobjects are stored.
  let selfReferring = false;
  visitTerms(
    entries.map((entry) => entry.value),
    (term) => {
      selfReferring ||= term.kind === "local" && term.variable === variable;
    },
  );
  const element = (entry: InitializerEntry): Operation => {
    const access = initializingAccess(lower.executable, entry.value.type, entry.bitField, origin, entry.offset);
    const effect: AccessEffect = {
      kind: "write",
      storage: { slot: -1, access },
      named: variable,
      readsPointer: false,
      place,
    };
    const rule = (machine: Machine, object: Pointer, value: Value): undefined =>
      void store(machine, access, object, value);
    const operands = [pointerToLocal(local, place), valueOfEntry(entry)];
    return new Operation("element", operands, rule, entry.value.location, null).with({
      effect: selfReferring ? effect : null,
      inert: !selfReferring,
    });
  };
  const elements = independent.filter((entry) => entry.value.kind !== "constant").map(element);
  const list =
    elements.length > 1 ? [new Operation("list", elements, null, location, null).with({ inert: true })] : elements;
  return [...list, ...overriding.map(element)].reduce((first, second) => sequence(first, second, location), prepare);
}

function clear(machine: Machine, object: Pointer, byte: 0 | null): void {
  if (machine.watching) machine.observe(object, 0, object.block.size, true);
  machine.memory.fill(object.block, 0, object.block.size, byte);
  machine.fuel -= object.block.size >> 8;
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

/** 6.7.6.2p5. */
export function lowerArrayLength(lower: Lowering, term: TermOf<"array-length">): Operation {
  return compute(term, [lower.expression(term.length)], (machine: Machine, length: Integer) => {
    if (length === 0 && machine.allows("invalid-vla-size")) return length;
    if (length <= 0 || !fits(length, lower.executable.types.ptrdiff_t))
      throw undefinedBehaviour("invalid-vla-size", { length, source: quote(term.length, "the length") });
    return length;
  });
}

/** 6.2.4p7. */
export function lowerArrayDeclaration(
  lower: Lowering,
  local: Local,
  size: Expression,
  zeroed: boolean,
  location: Location,
): Operation {
  return compute(placeOf(local, location), [lower.expression(size)], (machine: Machine, bytes: Integer) => {
    machine.frame.slots[local.slot] = Pointer.to(machine.allocate(Number(bytes), local.origin as Origin, zeroed));
    return undefined;
  });
}

/** 6.7.6.3p7: the argument for `parameter[static n]` gives access to `size` bytes. */
export function lowerLeastSize(lower: Lowering, parameter: Local, size: Local): Operation {
  const { location, name } = parameter.variable;
  const [pointer, least] = [parameter, size].map((local) => {
    const place = placeOf(local, location);
    return lower.expression({ kind: "load", place, type: place.type, location });
  });
  return compute(
    placeOf(parameter, location),
    [pointer, least],
    (machine: Machine, argument: Pointer, needed: Integer) => {
      const available = argument.high - argument.offset;
      if (available >= needed || machine.allows("short-array-argument")) return undefined;
      const object = argument.isNull ? null : describePointee(argument);
      const notes = historyOf(argument.block, machine.memory);
      const step = constantSize((parameter.variable.type as PointerType).referenced) ?? 0;
      const facts = {
        parameter: name,
        needed: extentOf(Number(needed), step),
        available: extentOf(available, step),
        object,
      };
      throw undefinedBehaviour("short-array-argument", facts, { notes });
    },
  );
}

/** POSIX's attributes objects: plain objects, with a member and a pair of functions for each setting. */

import type { Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { referencedByParameter, requireNonNull } from "../arguments.js";
import { type Call, define, type LibraryFunction } from "../interface.js";
import { loadMember, memberIfSet, storeMembers } from "../structures.js";
import { failure } from "./conventions.js";

export const STACK_MIN = 16384;

interface Setting {
  readonly type: "int" | "size_t";
  readonly initial: number;
  readonly least: number;
  readonly most: number;
}

/** One of the numbers from 0, which is the default. */
const oneOf = (count: number): Setting => ({ type: "int", initial: 0, least: 0, most: count - 1 });
const size = (initial: number, least: number): Setting => ({ type: "size_t", initial, least, most: Infinity });

/** Only `detachstate`, `type` and `clock` have an effect: there is one process, and every schedule is searched. */
const SETTINGS: Readonly<Record<string, Readonly<Record<string, Setting>>>> = {
  attr: {
    detachstate: oneOf(2),
    scope: oneOf(1),
    inheritsched: oneOf(2),
    schedpolicy: oneOf(3),
    stacksize: size(8 << 20, STACK_MIN),
    guardsize: size(4096, 0),
  },
  mutexattr: { type: oneOf(4), pshared: oneOf(2), protocol: oneOf(3) },
  condattr: { clock: oneOf(2), pshared: oneOf(2) },
  rwlockattr: { pshared: oneOf(2) },
  barrierattr: { pshared: oneOf(2) },
};

/** The values of the member `__mark`. */
const INITIALIZED = 0x41;
const DESTROYED = 0x44;

function requireInitialized(call: Call, parameter: number, object: Pointer): void {
  requireNonNull(call, object, "attributes");
  const mark = memberIfSet(call, referencedByParameter(call, parameter), object, "mark");
  if (mark === INITIALIZED) return;
  const fault = mark === DESTROYED ? "destroyed" : "uninitialized";
  throw undefinedBehaviour("invalid-attributes-use", { function: call.name, object: call.describe(object), fault });
}

/** A setting of the attributes that a function is given second, where a null pointer stands for the default of 0. */
export function attribute(call: Call, object: Pointer, name: string): number {
  if (object.isNull) return 0;
  requireInitialized(call, 1, object);
  return loadMember(call, referencedByParameter(call, 1), object, name) as number;
}

function store(call: Call, object: Pointer, values: Record<string, Integer>): 0 {
  storeMembers(call, referencedByParameter(call, 0), object, values);
  return 0;
}

function accessors(family: string, name: string, { type, least, most }: Setting): LibraryFunction[] {
  const get = (call: Call, object: Pointer, to: Pointer): 0 => {
    requireInitialized(call, 0, object);
    requireNonNull(call, to, "resultPlace");
    const value = loadMember(call, referencedByParameter(call, 0), object, name);
    call.store(referencedByParameter(call, 1) as IntegerType, to, value);
    return 0;
  };
  const set = (call: Call, object: Pointer, value: Integer): number => {
    requireInitialized(call, 0, object);
    if (name === "scope" && value === 1) return failure(call, "EOPNOTSUPP");
    return value < least || value > most ? failure(call, "EINVAL") : store(call, object, { [name]: value });
  };
  return [
    define(`int ${family}_get${name}(const ${family}_t *, ${type} *)`, get),
    define(`int ${family}_set${name}(${family}_t *, ${type})`, set),
  ];
}

function destroy(call: Call, object: Pointer): 0 {
  requireInitialized(call, 0, object);
  return store(call, object, { mark: DESTROYED });
}

export const ATTRIBUTE_FUNCTIONS: readonly LibraryFunction[] = Object.entries(SETTINGS).flatMap(([stem, settings]) => {
  const family = `pthread_${stem}`;
  const initialize = (call: Call, object: Pointer): 0 => {
    requireNonNull(call, object, "attributes");
    const largest = 2 ** (call.types.size_t.width - 1);
    for (const [name, { initial }] of Object.entries(settings))
      store(call, object, { [name]: Math.min(initial, largest) });
    return store(call, object, { mark: INITIALIZED });
  };
  return [
    define(`int ${family}_init(${family}_t *)`, initialize),
    define(`int ${family}_destroy(${family}_t *)`, destroy),
    ...Object.entries(settings).flatMap(([name, setting]) => accessors(family, name, setting)),
  ];
});

export function attributeTypes(): string {
  const declarations = Object.entries(SETTINGS).map(([stem, settings]) => {
    const members = Object.entries(settings).map(
      ([name, { type }]) => `${type === "int" ? "unsigned char" : type} __${name};`,
    );
    // The unions give glibc's sizes.
    const room =
      stem === "attr"
        ? "long __room[__SIZEOF_POINTER__ == 8 ? 7 : 9]"
        : stem === "rwlockattr"
          ? "long __room[8 / sizeof(long)]"
          : "int __room";
    return `typedef union { struct { unsigned char __mark; ${members.join(" ")} }; ${room}; } pthread_${stem}_t;`;
  });
  return declarations.join("\n");
}

/** 7.26.6, and POSIX's thread-specific data. Keys count from 1 and are never used again, so a stale one is noticed. */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { referencedByParameter, requireFunction, requireNonNull } from "../arguments.js";
import type { Call, Cell } from "../interface.js";
import { failure } from "./conventions.js";

export const DESTRUCTOR_ITERATIONS = 4;
export const KEYS_MAX = 1024;

/** The destructor of each key, which may be a null pointer; null once the key is deleted. */
const DESTRUCTORS: Cell<readonly (Pointer | null)[]> = { name: "keys", initial: [] };

interface Binding {
  readonly key: number;
  readonly value: Pointer;
}

/** The values that are not null, in order of key. */
const BINDINGS: Cell<readonly Binding[]> = { name: "thread-specific values", initial: [], perThread: true };

export function createKey(call: Call, key: Pointer, destructor: Pointer): number {
  requireNonNull(call, key, "keyPlace");
  if (!destructor.isNull) requireFunction(call, destructor, "destructor");
  const destructors = call.get(DESTRUCTORS);
  if (destructors.filter(Boolean).length === KEYS_MAX) return failure(call, "EAGAIN");
  call.set(DESTRUCTORS, [...destructors, destructor]);
  call.store(referencedByParameter(call, 0) as IntegerType, key, destructors.length + 1);
  return 0;
}

function requireKey(call: Call, key: number): void {
  const destructor = call.get(DESTRUCTORS)[key - 1];
  if (!destructor) throw undefinedBehaviour("invalid-key-use", { function: call.name, deleted: destructor === null });
}

export function deleteKey(call: Call, key: number): 0 {
  requireKey(call, key);
  call.set(
    DESTRUCTORS,
    call.get(DESTRUCTORS).map((destructor, index) => (index === key - 1 ? null : destructor)),
  );
  return 0;
}

export function getSpecific(call: Call, key: number): Pointer {
  requireKey(call, key);
  return call.get(BINDINGS).find((binding) => binding.key === key)?.value ?? NULL;
}

export function setSpecific(call: Call, key: number, value: Pointer): 0 {
  requireKey(call, key);
  const bindings = call.get(BINDINGS).filter((binding) => binding.key !== key);
  if (!value.isNull) bindings.push({ key, value });
  call.set(BINDINGS, bindings.length > 0 ? bindings.sort((a, b) => a.key - b.key) : BINDINGS.initial);
  return 0;
}

export const hasSpecificValues = (call: Call): boolean => call.get(BINDINGS).length > 0;

/** Clears this thread's first value beyond the key `after` that has a destructor, and yields what is to be called. */
export function takeDestructible(call: Call, after: number): (Binding & { readonly destructor: Pointer }) | null {
  for (const binding of call.get(BINDINGS)) {
    const destructor = call.get(DESTRUCTORS)[binding.key - 1];
    if (binding.key <= after || !destructor || destructor.isNull) continue;
    setSpecific(call, binding.key, NULL);
    return { ...binding, destructor };
  }
  return null;
}

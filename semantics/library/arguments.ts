/** 7.1.4: what every library function requires of its arguments. */

import { NOWHERE } from "../../memory-model/block.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { FunctionType, Type } from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import { tolerate, type UndefinedBehaviour, undefinedBehaviour } from "../catalogue/index.js";
import type { ArgumentFault, Role } from "../catalogue/library/arguments.js";
import { argumentIndex } from "../catalogue/program-arguments.js";
import type { Argument, Call } from "./interface.js";

export function invalidArgument(call: Call, fault: ArgumentFault, clause?: string): UndefinedBehaviour {
  return undefinedBehaviour("invalid-library-argument", { function: call.name, fault }, { clause });
}

export function requireNonNull(call: Call, pointer: Pointer, role: Role, clause?: string): void {
  if (pointer.block === NOWHERE && pointer.isNull)
    throw invalidArgument(call, { kind: "null", role, isMissingArgument: passesEndOfArguments(call) }, clause);
}

function passesEndOfArguments(call: Call): boolean {
  return call.argumentTypes.some((_, position) => {
    const index = argumentIndex(call.writtenArgument(position));
    return index?.kind === "constant" && index.value === call.surroundings.arguments.length;
  });
}

export function requireFunction(call: Call, pointer: Pointer, role: Role, clause?: string): void {
  requireNonNull(call, pointer, role, clause);
  if (pointer.block.origin.storage !== "function") {
    throw invalidArgument(call, { kind: "not-a-function", role }, clause);
  }
}

/** The bytes that a function writes at `to` must be apart from those that it reads at `from`. */
export function requireDisjoint(
  call: Call,
  to: Pointer,
  written: number,
  from: Pointer,
  read: number,
  clause: string,
): void {
  if (to.block !== from.block || written === 0 || read === 0) return;
  if (to.offset + written <= from.offset || from.offset + read <= to.offset) return;
  // An access that is invalid in itself is the better explanation.
  call.check(from, read, "read");
  call.check(to, written, "write");
  tolerate(call, "overlapping-copy", { function: call.name, object: call.describe(to) }, { clause });
}

/** Those of the running call's `values` that follow its `fixed` parameters. */
export function variableArguments(call: Call, values: readonly Value[], fixed: number): Argument[] {
  return values.slice(fixed).map((value, index) => ({ type: call.argumentTypes[fixed + index], value }));
}

/** The type of a function that takes `parameters` and returns nothing. */
export function procedureType(call: Call, ...parameters: Type[]): FunctionType {
  return { kind: "function", returns: call.types.void, parameters, variadic: false, qualifiers: 0 };
}

/** The type of a parameter of the running function, by its prototype. */
export function parameterType(call: Call, index: number): Type {
  const type = call.signature?.parameters?.[index];
  if (!type) throw new Error(`the prototype of ${call.name} has no parameter ${index}`);
  return type;
}

export function resultType(call: Call): Type {
  return call.signature?.returns ?? call.resultType;
}

export function referencedByParameter(call: Call, index: number): Type {
  return referencedBy(call, parameterType(call, index));
}

export function referencedByResult(call: Call): Type {
  return referencedBy(call, resultType(call));
}

function referencedBy(call: Call, type: Type): Type {
  if (type.kind !== "pointer") throw new Error(`the prototype of ${call.name} has no pointer there`);
  return type.referenced;
}

/** 6.5.2.2p6 and p9, 7.16.1.1p2: whether the types of a call agree with those of the function that it reaches. */

import { shapeOf } from "../../../memory-model/shape.js";
import type { Target } from "../../../memory-model/target.js";
import type { FunctionType, ScalarType, Type } from "../../../memory-model/types.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import { fits } from "../../arithmetic/index.js";
import type { Mismatch } from "../../catalogue/calls.js";
import { tolerate, undefinedBehaviour } from "../../catalogue/index.js";
import type { FunctionSymbol } from "../../core/program.js";
import { compatible, unqualified } from "../../static/compatibility.js";
import { promotedType } from "../../static/conversions.js";
import { converter } from "../expressions/conversions.js";
import type { Machine } from "../machine/machine.js";
import type { CallSite } from "./calls.js";

const same = (a: Type, b: Type): boolean => compatible(unqualified(a), unqualified(b));

/** Whether a promoted argument may be taken as `wanted`: signedness may differ if the value allows, and `void *` from `char *`. */
export function passesAs(type: Type, value: Value, wanted: Type): boolean {
  if (same(type, wanted)) return true;
  if (type.kind === "integer" && wanted.kind === "integer")
    return type.rank === wanted.rank && fits(value as Integer, wanted);
  return type.kind === "pointer" && wanted.kind === "pointer" && shapeOf(type).key === shapeOf(wanted).key;
}

/** What a function takes: the parameters of its prototype, or the promoted ones of an old-style definition. */
export function parametersOf({ type, definition }: FunctionSymbol, target: Target): readonly Type[] {
  if (!definition?.oldStyle || (type.parameters && type.parameters.length > 0)) return type.parameters ?? [];
  return definition.parameters.map((parameter) => promotedType(parameter.type, target));
}

/**
 * 6.5.2.2p6 and p9: the types of a call must be those of the function. Yields the arguments as the function receives
 * them, and sets `site.accepted` when the types alone settle it.
 */
export function checkCall(
  machine: Machine,
  site: CallSite,
  symbol: FunctionSymbol,
  values: readonly Value[],
): readonly Value[] {
  const signature = site.signature as FunctionType;
  const { argumentTypes } = site;
  const wanted = parametersOf(symbol, machine.executable.target);
  const given = signature.parameters ?? argumentTypes;
  const mismatch = mismatchOf(signature, symbol, given, wanted, values);
  if (!mismatch) {
    if (!wanted.every((type, i) => same(given[i], type))) return adapted(machine, argumentTypes, wanted, values);
    site.accepted = symbol;
    return values;
  }
  const returnsAlike = signature.returns.kind === "void" || alike(signature.returns, symbol.type.returns, true);
  const onHardware =
    returnsAlike && wanted.every((type, i) => i < values.length && alike(argumentTypes[i], type, false));
  const facts = { symbol, mismatch, hasPrototype: signature.parameters !== null };
  if (!onHardware) throw undefinedBehaviour("incompatible-call", facts);
  tolerate(machine, "incompatible-call", facts);
  return adapted(machine, argumentTypes, wanted, values);
}

function mismatchOf(
  signature: FunctionType,
  { type, definition }: FunctionSymbol,
  given: readonly Type[],
  wanted: readonly Type[],
  values: readonly Value[],
): Mismatch | null {
  // The library may be declared by hand with other qualifiers or signedness; translation has warned of that.
  const agree = definition ? same : (a: Type, b: Type): boolean => shapeOf(a).key === shapeOf(b).key;
  if (!agree(signature.returns, type.returns)) return { kind: "result", expected: signature.returns };
  const variadic = signature.variadic || (!signature.parameters && !definition && type.variadic);
  if (variadic !== type.variadic) return { kind: "ellipsis" };
  const counted = variadic && !signature.parameters ? given.length >= wanted.length : given.length === wanted.length;
  if (!counted) return { kind: "count", wanted: wanted.length, given: given.length };
  const lenient = !signature.parameters && definition?.oldStyle === true;
  const index = wanted.findIndex((one, i) => !(lenient ? passesAs(given[i], values[i], one) : agree(given[i], one)));
  return index < 0 ? null : { kind: "parameter", index, wanted: wanted[index], given: given[index] };
}

/** Whether hardware passes the two types in the same way. */
function alike(given: Type, wanted: Type, exactly: boolean): boolean {
  if (given.kind === "pointer" && wanted.kind === "pointer") return true;
  if (given.kind !== "integer" || wanted.kind !== "integer") return same(given, wanted);
  return exactly ? given.width === wanted.width && given.signed === wanted.signed : given.width >= wanted.width;
}

function adapted(machine: Machine, given: readonly Type[], wanted: readonly Type[], values: readonly Value[]): Value[] {
  const { operators } = machine.executable.settings;
  return values.map((value, i) => {
    const convert =
      wanted[i]?.kind === "integer" ? converter(operators, given[i] as ScalarType, wanted[i] as ScalarType) : null;
    return convert ? convert(machine, value) : value;
  });
}

/** 6.5.2.2p6 and p9, 7.16.1.1p2: whether the types of a call agree with those of the function that it reaches. */
import { shapeOf } from "../../../memory-model/shape.js";
import type { Target } from "../../../memory-model/target.js";
import type { FunctionType, ScalarType, Type } from "../../../memory-model/types.js";
import type { Integer, Value } from "../../../memory-model/values.js";
import { fits } from "../../arithmetic/index.js";
import { countOf, historyOf } from "../../catalogue/descriptions.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { FunctionSymbol } from "../../core/program.js";
import { compatible, unqualified } from "../../static/compatibility.js";
import { promotedType } from "../../static/conversions.js";
import { typeName } from "../../static/type-names.js";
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

/** The arguments as the function receives them. Sets `site.accepted` when the types alone settle it. */
export function checkCall(
  machine: Machine,
  site: CallSite,
  symbol: FunctionSymbol,
  values: readonly Value[],
): readonly Value[] {
  const signature = site.signature as FunctionType;
  const { argumentTypes } = site;
  const wanted = parametersOf(symbol, machine.target);
  // The library may be declared by hand with other qualifiers or signedness; translation has warned of that.
  const agree = symbol.definition ? same : (a: Type, b: Type): boolean => shapeOf(a).key === shapeOf(b).key;
  const given = signature.parameters ?? argumentTypes;
  const lenient = !signature.parameters && symbol.definition?.oldStyle === true;
  const variadic = signature.variadic || (!signature.parameters && !symbol.definition && symbol.type.variadic);
  const counted = variadic && !signature.parameters ? given.length >= wanted.length : given.length === wanted.length;
  const odd = wanted.findIndex(
    (type, i) => counted && !(lenient ? passesAs(given[i], values[i], type) : agree(given[i], type)),
  );
  let problem: string | null = null;
  if (!agree(signature.returns, symbol.type.returns))
    problem = `it returns \`${typeName(symbol.type.returns)}\`, but the call expects \`${typeName(signature.returns)}\``;
  else if (variadic !== symbol.type.variadic)
    problem = variadic ? "the call expects it to take `...`" : "it takes `...`, which the call does not know";
  else if (!counted) problem = `it takes ${countOf(wanted.length, "argument")}, but the call passes ${given.length}`;
  else if (odd >= 0)
    problem = `its parameter ${odd + 1} is \`${typeName(wanted[odd])}\`, but the call passes \`${typeName(given[odd])}\``;
  if (problem === null) {
    const exact = wanted.every((type, i) => same(given[i], type));
    if (exact) site.accepted = symbol;
    return exact ? values : adapted(machine, argumentTypes, wanted, values);
  }
  const returnsAlike = signature.returns.kind === "void" || alike(signature.returns, symbol.type.returns, true);
  const onHardware =
    returnsAlike && wanted.every((type, i) => i < values.length && alike(argumentTypes[i], type, false));
  if (onHardware && machine.allows("incompatible-call")) return adapted(machine, argumentTypes, wanted, values);
  const notes = symbol.definition ? historyOf(machine.executable.pointerToFunction(symbol).block, machine.memory) : [];
  throw undefinedBehaviour(
    "incompatible-call",
    { function: symbol.name, problem },
    { notes, clause: signature.parameters ? "6.5.2.2p9" : "6.5.2.2p6" },
  );
}

/** Whether hardware passes the two types in the same way. */
function alike(given: Type, wanted: Type, exactly: boolean): boolean {
  if (given.kind === "pointer" && wanted.kind === "pointer") return true;
  if (given.kind !== "integer" || wanted.kind !== "integer") return same(given, wanted);
  return exactly ? given.width === wanted.width && given.signed === wanted.signed : given.width >= wanted.width;
}

function adapted(machine: Machine, given: readonly Type[], wanted: readonly Type[], values: readonly Value[]): Value[] {
  return values.map((value, i) => {
    const rule = wanted[i]?.kind === "integer" ? converter(given[i] as ScalarType, wanted[i] as ScalarType) : null;
    return rule ? rule(machine, value) : value;
  });
}

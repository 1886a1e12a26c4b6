/** 7.12.4-7.12.8, 7.12.10.1-2, 7.12.12.1: the functions that map real numbers to a real number, rounded once. */
import { isWide } from "../../../memory-model/float-encoding.js";
import type { Pointer } from "../../../memory-model/pointer.js";
import type { FloatFormat } from "../../../memory-model/target.js";
import type { FloatingType } from "../../../memory-model/types.js";
import type { Floating } from "../../../memory-model/values.js";
import { FE_TONEAREST } from "../../arithmetic/context.js";
import { type Exact, unpack, withSign, zero } from "../../arithmetic/exact.js";
import type { Recipe } from "../../arithmetic/functions/customary.js";
import * as customary from "../../arithmetic/functions/customary.js";
import * as elementary from "../../arithmetic/functions/elementary.js";
import { erf, erfc, gammaIsNegative, lgamma, tgamma } from "../../arithmetic/functions/gamma.js";
import * as halfTurns from "../../arithmetic/functions/half-turns.js";
import { divideIntegrally } from "../../arithmetic/functions/remainder.js";
import type { RoundedName } from "../../arithmetic/functions/rounded.js";
import { compare, difference, root } from "../../arithmetic/soft-float.js";
import { C23_ONLY, FROM_C23, FROM_C99, GNU, readsOnly } from "../features.js";
import type { Call, LibraryFunction, LibraryObject, Traits } from "../interface.js";
import { accepted, deliver, FROM_C89, family } from "./family.js";

type Definition = (x: Exact, y: Exact) => Exact;
/** How a result is had in double, where that is how glibc has it. It may decline with a NaN, and never underflows to zero. */
type InDouble = RoundedName | Recipe;

function inDouble({ operators: { functions } }: Call, way: InDouble, x: number, y: number): number {
  return typeof way === "string" ? functions[way](x, y) : way(functions, x, y);
}

/** A function of one argument is given it twice. */
export function compute(
  call: Call,
  format: FloatFormat,
  definition: Definition,
  way: InDouble | null,
  x: Floating,
  y: Floating,
): Floating {
  const early = way && !isWide(format) ? accepted(format, inDouble(call, way, x as number, y as number)) : NaN;
  if (call.floating === null && !Number.isNaN(early)) return early;
  const operands = [unpack(format, x), unpack(format, y)];
  const value = deliver(call, format, definition(operands[0], operands[1]), operands);
  // The definition has raised the flags, but merely watching them must not change a result.
  return !Number.isNaN(early) && call.floating?.rounding() === FE_TONEAREST ? early : value;
}

function unary(name: string, traits: Traits, definition: Definition, way: InDouble | null): LibraryFunction[] {
  const meaning = (call: Call, { format }: FloatingType, x: Floating): Floating =>
    compute(call, format, definition, way, x, x);
  return family(name, "$ @($)", meaning, traits);
}

function binary(name: string, traits: Traits, definition: Definition, way: InDouble | null): LibraryFunction[] {
  const meaning = (call: Call, { format }: FloatingType, x: Floating, y: Floating): Floating =>
    compute(call, format, definition, way, x, y);
  return family(name, "$ @($, $)", meaning, traits);
}

/** glibc reports the domain errors of some functions with a NaN whose sign is clear. */
function withPositiveNaN(definition: Definition): Definition {
  return (x, y) => {
    const result = definition(x, y);
    return result.kind === "nan" && x.kind !== "nan" ? withSign(result, false) : result;
  };
}

/** POSIX: where `lgamma` leaves the sign of the gamma function. */
export const SIGNGAM: LibraryObject = { name: "signgam", size: (target) => target.int.size };

function logGamma(call: Call, { format }: FloatingType, x: Floating): Floating {
  call.store(call.types.int, call.object(SIGNGAM), gammaIsNegative(unpack(format, x)) ? -1 : 1);
  return compute(call, format, lgamma, null, x, x);
}

/** GNU. */
function sincos(call: Call, type: FloatingType, x: Floating, sineAt: Pointer, cosineAt: Pointer): undefined {
  call.store(type, sineAt, compute(call, type.format, elementary.sin, "sin", x, x));
  call.store(type, cosineAt, compute(call, type.format, elementary.cos, "cos", x, x));
}

export function computedFunctions(): LibraryFunction[] {
  return [
    unary("acos", FROM_C89, withPositiveNaN(elementary.acos), "acos"),
    unary("asin", FROM_C89, withPositiveNaN(elementary.asin), "asin"),
    unary("atan", readsOnly(FROM_C89), elementary.atan, "atan"),
    binary("atan2", FROM_C89, elementary.atan2, "atan2"),
    unary("cos", FROM_C89, elementary.cos, "cos"),
    unary("sin", FROM_C89, elementary.sin, "sin"),
    family("sincos", "void @($, $ *, $ *)", sincos, GNU),
    unary("tan", FROM_C89, elementary.tan, "tan"),
    unary("acosh", FROM_C99, elementary.acosh, customary.acosh),
    unary("asinh", readsOnly(FROM_C99), elementary.asinh, customary.asinh),
    unary("atanh", FROM_C99, elementary.atanh, customary.atanh),
    unary("cosh", FROM_C89, elementary.cosh, customary.cosh),
    unary("sinh", FROM_C89, elementary.sinh, customary.sinh),
    unary("tanh", readsOnly(FROM_C89), elementary.tanh, customary.tanh),
    unary("exp", FROM_C89, elementary.exp, "exp"),
    unary("exp2", FROM_C99, elementary.exp2, "exp2"),
    unary("exp10", FROM_C23, elementary.exp10, "exp10"),
    unary("expm1", FROM_C99, elementary.expm1, customary.expm1),
    unary("exp2m1", C23_ONLY, elementary.exp2m1, null),
    unary("exp10m1", C23_ONLY, elementary.exp10m1, null),
    unary("logp1", C23_ONLY, elementary.log1p, customary.log1p),
    unary("log2p1", C23_ONLY, elementary.log2p1, null),
    unary("log10p1", C23_ONLY, elementary.log10p1, null),
    unary("rsqrt", C23_ONLY, elementary.rsqrt, null),
    unary("acospi", C23_ONLY, withPositiveNaN(halfTurns.acospi), null),
    unary("asinpi", C23_ONLY, withPositiveNaN(halfTurns.asinpi), null),
    unary("atanpi", C23_ONLY, halfTurns.atanpi, null),
    binary("atan2pi", C23_ONLY, halfTurns.atan2pi, null),
    unary("cospi", C23_ONLY, halfTurns.cospi, null),
    unary("sinpi", C23_ONLY, halfTurns.sinpi, null),
    unary("tanpi", C23_ONLY, halfTurns.tanpi, null),
    unary("log", FROM_C89, elementary.log, "log"),
    unary("log10", FROM_C89, withPositiveNaN(elementary.log10), customary.log10),
    unary("log1p", FROM_C99, elementary.log1p, customary.log1p),
    unary("log2", FROM_C99, elementary.log2, "log2"),
    unary("cbrt", readsOnly(FROM_C99), (x) => root(x, 3), null),
    binary("hypot", FROM_C99, elementary.hypot, "hypot"),
    binary("pow", FROM_C89, elementary.pow, "pow"),
    unary(
      "sqrt",
      FROM_C89,
      (x) => root(x, 2),
      (_, x) => Math.sqrt(x),
    ),
    unary("erf", FROM_C99, erf, null),
    unary("erfc", FROM_C99, erfc, null),
    family("lgamma", "$ @($)", logGamma, FROM_C99),
    unary("tgamma", FROM_C99, withPositiveNaN(tgamma), null),
    binary(
      "fmod",
      FROM_C89,
      (x, y) => divideIntegrally(x, y, "truncated").remainder,
      (_, x, y) => x % y,
    ),
    binary("remainder", FROM_C99, (x, y) => divideIntegrally(x, y, "nearest").remainder, null),
    binary("fdim", FROM_C99, (x, y) => (compare(x, y) <= 0 ? zero(false) : difference(x, y)), null),
  ].flat();
}

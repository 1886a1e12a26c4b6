/** 7.12.9, F.10.6: the nearest integer functions, and `modf` (7.12.6.12). */
import type { Pointer } from "../../../memory-model/pointer.js";
import type { FloatingType } from "../../../memory-model/types.js";
import type { Floating, Integer } from "../../../memory-model/values.js";
import {
  FE_DOWNWARD,
  FE_INEXACT,
  FE_INVALID,
  FE_TONEAREST,
  FE_TOWARDZERO,
  FE_UPWARD,
} from "../../arithmetic/context.js";
import { integralPart } from "../../arithmetic/conversions.js";
import { type Exact, finite, round, roundToUnit, unpack, withSign, zero } from "../../arithmetic/exact.js";
import { fits, limitsOf } from "../../arithmetic/index.js";
import { compare, difference, sum } from "../../arithmetic/soft-float.js";
import { FROM_C23, FROM_C99, readsOnly } from "../features.js";
import type { Call, LibraryFunction, Traits } from "../interface.js";
import { FROM_C89, family } from "./family.js";

/** Picks an integral value; an infinity or a NaN stays as it is. */
type Rounder = (x: Exact, call: Call) => Exact;

function integral(x: Exact, direction: number): Exact {
  return x.kind === "finite" ? finite(x.negative, roundToUnit(x, 0, direction).units, 0) : x;
}

const toward =
  (direction: number): Rounder =>
  (x) =>
    integral(x, direction);
const inCurrentDirection: Rounder = (x, call) => integral(x, call.floating?.rounding() ?? FE_TONEAREST);
const halfAwayFromZero: Rounder = (x) => integral(sum(x, finite(x.negative, 1n, -1)), FE_TOWARDZERO);

/** Equivalent to `toward(FE_TONEAREST)`: adding 2^52 leaves no room for a fraction. */
function nearestEven(x: number): number {
  return Math.abs(x) < 2 ** 52 ? Math.sign(x) * (Math.abs(x) + 2 ** 52 - 2 ** 52) : x;
}

const nearestAway = (x: number): number => Math.sign(x) * Math.round(Math.abs(x));

/** `host` is equivalent to `rounder` in the default direction. Only `rint` says that it was inexact. */
function toFloating(name: string, traits: Traits, rounder: Rounder, host: (x: number) => number): LibraryFunction[] {
  const meaning = (call: Call, { format }: FloatingType, value: Floating): Floating => {
    if (typeof value === "number" && call.floating === null && !Number.isNaN(value)) return host(value);
    const x = unpack(format, value);
    const result = rounder(x, call);
    if (name === "rint" && x.kind === "finite" && compare(x, result) !== 0) call.floating?.raise(FE_INEXACT);
    return round(format, result, call.floating);
  };
  return family(name, "$ @($)", meaning, readsOnly(traits));
}

/** 7.12.9.5p2, 7.12.9.7p2: out of range the result is unspecified, not undefined. x86 gives the most negative value. */
function toInteger(name: string, typeName: "long" | "long long", rounder: Rounder): LibraryFunction[] {
  const meaning = (call: Call, { format }: FloatingType, value: Floating): Integer => {
    const type = call.types[typeName];
    const x = unpack(format, value);
    const result = rounder(x, call);
    const whole = integralPart(result, FE_TOWARDZERO);
    if (!whole || !fits(whole.value, type)) {
      call.floating?.raise(FE_INVALID);
      return limitsOf(type).min;
    }
    if (rounder === inCurrentDirection && compare(x, result) !== 0) call.floating?.raise(FE_INEXACT);
    return whole.value;
  };
  return family(name, `${typeName} @($)`, meaning, readsOnly(FROM_C99));
}

function modf(call: Call, type: FloatingType, value: Floating, wholeAt: Pointer): Floating {
  const x = unpack(type.format, value);
  const whole = integral(x, FE_TOWARDZERO);
  call.store(type, wholeAt, round(type.format, whole, call.floating));
  return round(type.format, withSign(x.kind === "infinite" ? zero(false) : difference(x, whole), x.negative), null);
}

export function nearestIntegerFunctions(): LibraryFunction[] {
  return [
    toFloating("ceil", FROM_C89, toward(FE_UPWARD), Math.ceil),
    toFloating("floor", FROM_C89, toward(FE_DOWNWARD), Math.floor),
    toFloating("nearbyint", FROM_C99, inCurrentDirection, nearestEven),
    toFloating("rint", FROM_C99, inCurrentDirection, nearestEven),
    toFloating("round", FROM_C99, halfAwayFromZero, nearestAway),
    toFloating("roundeven", FROM_C23, toward(FE_TONEAREST), nearestEven),
    toFloating("trunc", FROM_C99, toward(FE_TOWARDZERO), Math.trunc),
    toInteger("lrint", "long", inCurrentDirection),
    toInteger("llrint", "long long", inCurrentDirection),
    toInteger("lround", "long", halfAwayFromZero),
    toInteger("llround", "long long", halfAwayFromZero),
    family("modf", "$ @($, $ *)", modf, FROM_C89),
  ].flat();
}

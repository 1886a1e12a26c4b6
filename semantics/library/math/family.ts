/** What the functions of <math.h> and <complex.h> share: their three types, and how they report errors (7.12.1). */
import type { FloatFormat } from "../../../memory-model/target.js";
import type { FloatingType } from "../../../memory-model/types.js";
import type { Floating, Value } from "../../../memory-model/values.js";
import { FE_DIVBYZERO, FE_INVALID, FE_OVERFLOW, FE_UNDERFLOW, FlagRecorder } from "../../arithmetic/context.js";
import { type Exact, isSignalling, isZero, round, unpack } from "../../arithmetic/exact.js";
import { setErrno } from "../errno.js";
import { FROM_C99 } from "../features.js";
import type { Call, LibraryFunction, Traits } from "../interface.js";

/** A meaning that serves all three types. No function of these headers takes more than three arguments. */
export type GenericMeaning = (call: Call, type: FloatingType, a: never, b: never, c: never) => Value;

const VARIANTS = [
  ["", "double"],
  ["f", "float"],
  ["l", "long double"],
] as const;

/**
 * 7.12p1: a function for `double`, and its variants with the suffixes `f` and `l`, which came with C99.
 * In `shape`, `@` stands for the name and `$` for the type.
 */
export function family(name: string, shape: string, meaning: GenericMeaning, traits: Traits): LibraryFunction[] {
  const functions = VARIANTS.map(([suffix, type]) => ({
    name: name + suffix,
    prototype: shape.replace("@", name + suffix).replaceAll("$", type),
    meaning: (call: Call, a: never, b: never, c: never) => meaning(call, call.types[type], a, b, c),
    traits: suffix === "" ? traits : { ...FROM_C99, ...traits },
  }));
  GENERIC_FORMS.set(functions[0], { shape, meaning });
  return functions;
}

/** By the function for `double`: what its forms for further types are made from. */
export const GENERIC_FORMS = new WeakMap<LibraryFunction, { shape: string; meaning: GenericMeaning }>();

export const FROM_C89: Traits = {};

/** The result of a shortcut on doubles, if it is a normal number or zero in the format; else NaN. */
export function accepted(format: FloatFormat, result: number): number {
  const size = Math.abs(result);
  if (format === "binary64") return result === 0 || (size > 1e-307 && size < 1e308) ? result : NaN;
  return result === 0 || (size > 1e-37 && size < 1e38) ? Math.fround(result) : NaN;
}

export interface Rounded {
  readonly value: Floating;
  readonly error: "EDOM" | "ERANGE" | null;
}

/**
 * Rounds a result and raises what 7.12.1 and F.10 ask: a NaN from numbers is a domain error, and an infinity from finite
 * ones a pole error. As in glibc, an underflow is a range error only when nothing is left.
 */
export function roundResult(call: Call, format: FloatFormat, result: Exact, operands: readonly Exact[]): Rounded {
  const environment = new FlagRecorder(call.floating);
  const value = round(format, result, environment);
  const domain = result.kind === "nan" && operands.every(({ kind }) => kind !== "nan");
  const pole = result.kind === "infinite" && operands.every(({ kind }) => kind === "finite");
  if (domain || operands.some(isSignalling)) environment.raise(FE_INVALID);
  if (pole) environment.raise(FE_DIVBYZERO);
  const vanished = (environment.flags & FE_UNDERFLOW) !== 0 && isZero(unpack(format, value));
  const range = pole || vanished || (environment.flags & FE_OVERFLOW) !== 0;
  return { value, error: domain ? "EDOM" : range ? "ERANGE" : null };
}

/** `roundResult`, with the error stored in `errno`. */
export function deliver(call: Call, format: FloatFormat, result: Exact, operands: readonly Exact[]): Floating {
  const { value, error } = roundResult(call, format, result, operands);
  if (error) setErrno(call, error);
  return value;
}

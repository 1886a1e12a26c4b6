/** 7.12.3, 7.12.14: the type-generic builtins behind the classification and comparison macros. */
import { FORMATS } from "../../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../../memory-model/target.js";
import type { FloatingType } from "../../../memory-model/types.js";
import { Complex, type Floating, type Integer, type Real } from "../../../memory-model/values.js";
import { binade, isZero, unpack } from "../../arithmetic/exact.js";
import { signBit } from "../../arithmetic/floating.js";
import { compare } from "../../arithmetic/soft-float.js";
import { POSIX, READS_ONLY, readsOnly } from "../features.js";
import { type Call, defineBuiltin, type LibraryFunction } from "../interface.js";
import { family } from "./family.js";

/** In the order in which `__builtin_fpclassify` is given their numbers. */
const CATEGORIES = ["nan", "infinite", "normal", "subnormal", "zero"] as const;
type Category = (typeof CATEGORIES)[number];

export function classify(format: FloatFormat, value: Floating): Category {
  if (typeof value === "number" && Math.abs(value) > 1e-37 && Number.isFinite(value)) return "normal";
  const x = unpack(format, value);
  if (x.kind !== "finite") return x.kind;
  return isZero(x) ? "zero" : binade(x) < FORMATS[format].minExponent ? "subnormal" : "normal";
}

/** Translation has made sure that the operand is of a real floating type. */
function formatOf(call: Call, index: number): FloatFormat {
  const type = call.argumentTypes[index];
  if (type.kind !== "floating") throw new Error(`${call.name} is given an operand that is not real floating`);
  return type.format;
}

type Test = (format: FloatFormat, x: Floating) => number;

const isNotANumber: Test = (format, x) => Number(classify(format, x) === "nan");
const isInfinite: Test = (format, x) => Number(classify(format, x) === "infinite");
const isBounded: Test = (format, x) => 1 - isNotANumber(format, x) - isInfinite(format, x);
const signOfInfinity: Test = (format, x) => isInfinite(format, x) && (signBit(format, x) ? -1 : 1);

function test(name: string, holds: Test): LibraryFunction {
  return defineBuiltin(`__builtin_${name}`, (call: Call, x: Floating) => holds(formatOf(call, 0), x), READS_ONLY);
}

/** Unlike the operators, these raise nothing for a quiet NaN, which gives an `order` of NaN. */
function comparison(name: string, holds: (order: number) => boolean): LibraryFunction {
  const meaning = (call: Call, x: Floating, y: Floating): number =>
    Number(holds(compare(unpack(formatOf(call, 0), x), unpack(formatOf(call, 1), y))));
  return defineBuiltin(`__builtin_${name}`, meaning, READS_ONLY);
}

function fpclassify(call: Call, ...values: (Integer | Floating)[]): Real {
  return values[CATEGORIES.indexOf(classify(formatOf(call, 5), values[5] as Floating))];
}

/** The functions that older programs call without the macros. The parentheses keep a macro from expanding. */
function legacy(name: string, holds: Test): LibraryFunction[] {
  return family(
    name,
    "int (@)($)",
    (_: Call, { format }: FloatingType, x: Floating) => holds(format, x),
    readsOnly(POSIX),
  );
}

export function classificationFunctions(): LibraryFunction[] {
  return [
    test("isnan", isNotANumber),
    test("isinf", isInfinite),
    test("isinf_sign", signOfInfinity),
    test("isfinite", isBounded),
    test("isnormal", (format, x) => Number(classify(format, x) === "normal")),
    test("signbit", (format, x) => Number(signBit(format, x))),
    defineBuiltin("__builtin_fpclassify", fpclassify, READS_ONLY),
    comparison("isgreater", (order) => order > 0),
    comparison("isgreaterequal", (order) => order >= 0),
    comparison("isless", (order) => order < 0),
    comparison("islessequal", (order) => order <= 0),
    comparison("islessgreater", (order) => order < 0 || order > 0),
    comparison("isunordered", Number.isNaN),
    defineBuiltin("__builtin_complex", (_: Call, x: Real, y: Real) => new Complex(x, y), READS_ONLY),
    ...legacy("isnan", isNotANumber),
    ...legacy("isinf", signOfInfinity),
    ...legacy("finite", isBounded),
  ];
}

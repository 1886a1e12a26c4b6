/** 7.3: <complex.h>. Its functions raise exceptions, but only `cabs` and `carg` set `errno` (7.3.2p1). */

import { isWide } from "../../memory-model/float-encoding.js";
import type { FloatFormat } from "../../memory-model/target.js";
import type { ComplexType, FloatingType } from "../../memory-model/types.js";
import { Complex, type Floating } from "../../memory-model/values.js";
import { FE_TONEAREST } from "../arithmetic/context.js";
import { unpack, withSign } from "../arithmetic/exact.js";
import { DEFINITIONS } from "../arithmetic/functions/complex.js";
import { COMPLEX_RECIPES } from "../arithmetic/functions/customary.js";
import { atan2, hypot } from "../arithmetic/functions/elementary.js";
import { lazy } from "../arithmetic/functions/precise.js";
import { binaryRule, unaryRule } from "../arithmetic/index.js";
import { FROM_C11, READS_ONLY } from "./features.js";
import type { Call, Header, LibraryFunction, Traits } from "./interface.js";
import { compute } from "./math/computed.js";
import { accepted, family, type GenericMeaning, roundResult } from "./math/family.js";
import { includingForms, interchangeHeader } from "./math/interchange.js";

const complexOf = (real: FloatingType): ComplexType => ({ kind: "complex", real, qualifiers: 0 });

type Analytic = keyof typeof DEFINITIONS;

function inDouble({ operators }: Call, format: FloatFormat, name: Analytic, z: Complex): Complex | null {
  const parts = isWide(format)
    ? undefined
    : COMPLEX_RECIPES[name]?.(operators.functions, z.real as number, z.imaginary as number);
  const [real, imaginary] = parts?.map((part) => accepted(format, part)) ?? [NaN, NaN];
  return Number.isNaN(real) || Number.isNaN(imaginary) ? null : new Complex(real, imaginary);
}

/** As `compute` does for real functions. */
function apply(call: Call, { format }: FloatingType, name: Analytic, z: Complex): Complex {
  const early = inDouble(call, format, name, z);
  if (early && call.floating === null) return early;
  const operands = [unpack(format, z.real as Floating), unpack(format, z.imaginary as Floating)] as const;
  // Annex G gives a NaN part no sign; glibc's is nearly always clear.
  const [real, imaginary] = DEFINITIONS[name](operands).map(
    (part) => roundResult(call, format, part.kind === "nan" ? withSign(part, false) : part, operands).value,
  );
  return early && call.floating?.rounding() === FE_TONEAREST ? early : new Complex(real, imaginary);
}

/** 7.3.8.2, as G.6.4.1 allows and glibc does: each of the three steps is rounded. */
function cpow(call: Call, type: FloatingType, x: Complex, y: Complex): Complex {
  const exponent = binaryRule("*", complexOf(type), complexOf(type))(call, y, apply(call, type, "clog", x));
  return apply(call, type, "cexp", exponent as Complex);
}

function cabs(call: Call, { format }: FloatingType, z: Complex): Floating {
  return compute(call, format, hypot, "hypot", z.real as Floating, z.imaginary as Floating);
}

function carg(call: Call, { format }: FloatingType, z: Complex): Floating {
  return compute(call, format, atan2, "atan2", z.imaginary as Floating, z.real as Floating);
}

function toComplex(name: string, meaning: GenericMeaning): LibraryFunction[] {
  return family(name, "$ _Complex @($ _Complex)", meaning, READS_ONLY);
}

function toReal(name: string, meaning: GenericMeaning, traits: Traits): LibraryFunction[] {
  return family(name, "$ @($ _Complex)", meaning, traits);
}

const functions = lazy(() =>
  [
    ...Object.keys(DEFINITIONS).map((name) =>
      toComplex(name, (call: Call, type: FloatingType, z: Complex) => apply(call, type, name as Analytic, z)),
    ),
    family("cpow", "$ _Complex @($ _Complex, $ _Complex)", cpow, READS_ONLY),
    toComplex("conj", (call: Call, type: FloatingType, z: Complex) => unaryRule("~", complexOf(type))(call, z)),
    toReal("cabs", cabs, {}),
    toReal("carg", carg, {}),
    toReal("cimag", (_call: Call, _type: FloatingType, z: Complex) => z.imaginary, READS_ONLY),
    toReal("creal", (_call: Call, _type: FloatingType, z: Complex) => z.real, READS_ONLY),
  ].flat(),
);

export const COMPLEX_H: Header = {
  name: "complex.h",
  text: `#define complex _Complex
#define _Complex_I (__extension__ 1.0iF)
#define I _Complex_I
#if ${FROM_C11.declaredIf}
#define CMPLX(x, y) __builtin_complex((double)(x), (double)(y))
#define CMPLXF(x, y) __builtin_complex((float)(x), (float)(y))
#define CMPLXL(x, y) __builtin_complex((long double)(x), (long double)(y))
#endif
${includingForms("complex.h")}
`,
  get functions(): readonly LibraryFunction[] {
    return functions();
  },
};

export const COMPLEX_INTERCHANGE_H = interchangeHeader(COMPLEX_H);

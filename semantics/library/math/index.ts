/** 7.12: <math.h>. */
import { lazy } from "../../arithmetic/functions/precise.js";
import { EXTENDED, FROM_C99, GNU } from "../features.js";
import type { Header, LibraryFunction } from "../interface.js";
import { classificationFunctions } from "./classification.js";
import { computedFunctions, SIGNGAM } from "./computed.js";
import { includingForms, interchangeHeader, WIDTHS } from "./interchange.js";
import { manipulationFunctions } from "./manipulation.js";
import { nearestIntegerFunctions } from "./nearest.js";

/** POSIX's constants, with enough digits for binary128. */
const CONSTANTS = {
  M_E: "2.718281828459045235360287471352662498",
  M_LOG2E: "1.442695040888963407359924681001892137",
  M_LOG10E: "0.4342944819032518276511289189166050823",
  M_LN2: "0.6931471805599453094172321214581765681",
  M_LN10: "2.302585092994045684017991454684364208",
  M_PI: "3.141592653589793238462643383279502884",
  M_PI_2: "1.570796326794896619231321691639751442",
  M_PI_4: "0.7853981633974483096156608458198757210",
  M_1_PI: "0.3183098861837906715377675267450287241",
  M_2_PI: "0.6366197723675813430755350534900574481",
  M_2_SQRTPI: "1.128379167095512573896158903121545172",
  M_SQRT2: "1.414213562373095048801688724209698079",
  M_SQRT1_2: "0.7071067811865475244008443621048490393",
};

function constants(suffix: string): string {
  return Object.entries(CONSTANTS)
    .map(([name, digits]) => `#define ${name}${suffix} ${digits}${suffix}`)
    .join("\n");
}

const text = lazy(
  () => `#define HUGE_VAL (__builtin_huge_val())
#if ${FROM_C99.declaredIf}
typedef float float_t;
typedef double double_t;
#define HUGE_VALF (__builtin_huge_valf())
#define HUGE_VALL (__builtin_huge_vall())
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf(""))
#define FP_NAN 0
#define FP_INFINITE 1
#define FP_ZERO 2
#define FP_SUBNORMAL 3
#define FP_NORMAL 4
#define FP_ILOGB0 (-__INT_MAX__ - 1)
#define FP_ILOGBNAN (-__INT_MAX__ - 1)
#define MATH_ERRNO 1
#define MATH_ERREXCEPT 2
#define math_errhandling (MATH_ERRNO | MATH_ERREXCEPT)
#define fpclassify(x) __builtin_fpclassify(FP_NAN, FP_INFINITE, FP_NORMAL, FP_SUBNORMAL, FP_ZERO, x)
#define isfinite(x) __builtin_isfinite(x)
#define isinf(x) __builtin_isinf_sign(x)
#define isnan(x) __builtin_isnan(x)
#define isnormal(x) __builtin_isnormal(x)
#define signbit(x) __builtin_signbit(x)
#define isgreater(x, y) __builtin_isgreater(x, y)
#define isgreaterequal(x, y) __builtin_isgreaterequal(x, y)
#define isless(x, y) __builtin_isless(x, y)
#define islessequal(x, y) __builtin_islessequal(x, y)
#define islessgreater(x, y) __builtin_islessgreater(x, y)
#define isunordered(x, y) __builtin_isunordered(x, y)
#endif
#if ${EXTENDED}
extern int signgam;
#define MAXFLOAT __FLT_MAX__
${constants("")}
#endif
#if ${GNU.declaredIf}
${constants("f")}
${constants("l")}
#endif
${includingForms("math.h")}
`,
);

const functions = lazy(() => [
  ...classificationFunctions(),
  ...computedFunctions(),
  ...manipulationFunctions(),
  ...nearestIntegerFunctions(),
]);

export const MATH_H: Header = {
  name: "math.h",
  get text(): string {
    return text();
  },
  get functions(): readonly LibraryFunction[] {
    return functions();
  },
  objects: [SIGNGAM],
};

export const MATH_INTERCHANGE_H = interchangeHeader(MATH_H, () =>
  WIDTHS.map(
    (width) =>
      `#define HUGE_VAL_F${width.toUpperCase()} ((_Float${width})__builtin_huge_val())\n` +
      `#if ${GNU.declaredIf}\n${constants(`f${width}`)}\n#endif`,
  ).join("\n"),
);

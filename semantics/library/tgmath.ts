/**
 * 7.25: <tgmath.h>. Each macro is a generic selection on the sum of a zero for each generic argument. Where only
 * real functions exist, `__builtin_tgmath_real` yields that sum, and reports it if it is complex.
 */
import { C23_ONLY, FROM_C23 } from "./features.js";
import type { Header } from "./interface.js";

/** In a list of parameters, those that are generic are `x`, `y` and `z`, and `pointer` points to an `int`. */
function macros(selector: "real" | "either" | "complex", parameters: string, names: string): string {
  const generic = parameters.split(", ").filter((parameter) => /^[xyz]$/.test(parameter));
  const zero = generic.map((parameter) => `__tg_zero(${parameter})`).join(" + ");
  return names
    .split(/\s+/)
    .map((name) => {
      const functions = selector === "either" ? `${name}, ${name === "fabs" ? "cabs" : `c${name}`}` : name;
      const passed = parameters.replace("pointer", `__builtin_tgmath_pointer("${name}", pointer)`);
      return `#define ${name}(${parameters}) __tg_${selector}(${zero}, ${functions})(${passed})`;
    })
    .join("\n");
}

export const TGMATH_H: Header = {
  name: "tgmath.h",
  get text(): string {
    // 7.25p3: an argument of integer type counts as a double. Names are pasted before they can be expanded.
    return `#include <math.h>
#include <complex.h>
#define __tg_zero(x) _Generic((x), float: 0.0f, long double: 0.0L, float _Complex: (float _Complex)0, \\
  double _Complex: (double _Complex)0, long double _Complex: (long double _Complex)0, default: 0.0)
#define __tg_real(zero, r) (__extension__ _Generic(__builtin_tgmath_real(#r, zero), \\
  float: r##f, double: r, long double: r##l))
#define __tg_either(zero, r, c) (__extension__ _Generic(zero, float: r##f, double: r, long double: r##l, \\
  float _Complex: c##f, double _Complex: c, long double _Complex: c##l))
#define __tg_complex(zero, c) (__extension__ _Generic(zero + (float _Complex)0, \\
  float _Complex: c##f, double _Complex: c, long double _Complex: c##l))
${macros("either", "x", "acos asin atan acosh asinh atanh cos sin tan cosh sinh tanh exp log sqrt fabs")}
${macros("either", "x, y", "pow")}
${macros("real", "x", "cbrt ceil erf erfc exp2 expm1 floor ilogb lgamma llrint llround log10 log1p log2 logb")}
${macros("real", "x", "lrint lround nearbyint rint round tgamma trunc")}
${macros("real", "x, y", "atan2 copysign fdim fmax fmin fmod hypot nextafter remainder")}
${macros("real", "x, pointer", "frexp")}
${macros("real", "x, other", "ldexp nexttoward scalbn scalbln")}
${macros("real", "x, y, pointer", "remquo")}
${macros("real", "x, y, z", "fma")}
${macros("complex", "x", "carg cimag conj cproj creal")}
#if ${FROM_C23.declaredIf}
${macros("real", "x", "exp10 roundeven nextup nextdown")}
${macros("real", "x, y", "fmaximum fmaximum_mag fmaximum_num fmaximum_mag_num")}
${macros("real", "x, y", "fminimum fminimum_mag fminimum_num fminimum_mag_num")}
#endif
#if ${C23_ONLY.declaredIf}
${macros("real", "x", "acospi asinpi atanpi cospi sinpi tanpi exp2m1 exp10m1 logp1 log2p1 log10p1 rsqrt")}
${macros("real", "x, y", "atan2pi")}
#endif
`;
  },
  functions: [],
};

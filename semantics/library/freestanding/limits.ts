/** The headers that give the ranges of types, in terms of the predefined macros that describe the target. */
import { EXTENDED } from "../features.js";

const FROM_C23 = "#if __STDC_VERSION__ > 201710L";

/** 5.2.4.2.1. */
export const LIMITS_H = `#define CHAR_BIT __CHAR_BIT__
#define MB_LEN_MAX 16
#define SCHAR_MIN (-SCHAR_MAX - 1)
#define SCHAR_MAX __SCHAR_MAX__
#define UCHAR_MAX 255
#ifdef __CHAR_UNSIGNED__
#define CHAR_MIN 0
#define CHAR_MAX UCHAR_MAX
#else
#define CHAR_MIN SCHAR_MIN
#define CHAR_MAX SCHAR_MAX
#endif
#define SHRT_MIN (-SHRT_MAX - 1)
#define SHRT_MAX __SHRT_MAX__
#if __SHRT_MAX__ == __INT_MAX__
#define USHRT_MAX (SHRT_MAX * 2U + 1U)
#else
#define USHRT_MAX (SHRT_MAX * 2 + 1)
#endif
#define INT_MIN (-INT_MAX - 1)
#define INT_MAX __INT_MAX__
#define UINT_MAX (INT_MAX * 2U + 1U)
#define LONG_MIN (-LONG_MAX - 1L)
#define LONG_MAX __LONG_MAX__
#define ULONG_MAX (LONG_MAX * 2UL + 1UL)
#if __STDC_VERSION__ >= 199901L || !defined __STRICT_ANSI__
#define LLONG_MIN (-LLONG_MAX - 1LL)
#define LLONG_MAX __LONG_LONG_MAX__
#define ULLONG_MAX (LLONG_MAX * 2ULL + 1ULL)
#endif
#define __WORDSIZE (__SIZEOF_POINTER__ * 8)
#if ${EXTENDED}
#include <bits/posix_limits.h>
#endif
#ifdef _GNU_SOURCE
#define LONG_LONG_MIN (-LONG_LONG_MAX - 1LL)
#define LONG_LONG_MAX __LONG_LONG_MAX__
#define ULONG_LONG_MAX (LONG_LONG_MAX * 2ULL + 1ULL)
#endif
${FROM_C23}
#define BOOL_MAX 1
#define BOOL_WIDTH 1
#define CHAR_WIDTH 8
#define SCHAR_WIDTH 8
#define UCHAR_WIDTH 8
#define SHRT_WIDTH __SHRT_WIDTH__
#define USHRT_WIDTH __SHRT_WIDTH__
#define INT_WIDTH __INT_WIDTH__
#define UINT_WIDTH __INT_WIDTH__
#define LONG_WIDTH __LONG_WIDTH__
#define ULONG_WIDTH __LONG_WIDTH__
#define LLONG_WIDTH __LONG_LONG_WIDTH__
#define ULLONG_WIDTH __LONG_LONG_WIDTH__
#define BITINT_MAXWIDTH __BITINT_MAXWIDTH__
#endif`;

const WIDTHS = ["8", "16", "32", "64"];
const INEXACT = [...WIDTHS.flatMap((n) => [`_LEAST${n}`, `_FAST${n}`]), "PTR", "MAX"];
const lines = (names: readonly string[], line: (name: string) => string): string => names.map(line).join("\n");

/** 7.20. */
export const STDINT_H = `#include <bits/intn_t.h>
#include <bits/intptr_t.h>
${lines(
  INEXACT.filter((n) => n !== "PTR"),
  (n) => `typedef __INT${n}_TYPE__ int${n.toLowerCase()}_t;`,
)}
${lines(
  [...WIDTHS, ...INEXACT],
  (n) => `typedef __UINT${n}_TYPE__ uint${n.toLowerCase()}_t;
#define INT${n}_MIN (-__INT${n}_MAX__ - 1)
#define INT${n}_MAX __INT${n}_MAX__
#define UINT${n}_MAX __UINT${n}_MAX__`,
)}
${lines([...WIDTHS, "MAX"], (n) => `#define INT${n}_C(value) __INT${n}_C(value)\n#define UINT${n}_C(value) __UINT${n}_C(value)`)}
#define PTRDIFF_MIN (-__PTRDIFF_MAX__ - 1)
#define PTRDIFF_MAX __PTRDIFF_MAX__
#define SIZE_MAX __SIZE_MAX__
${lines(["SIG_ATOMIC", "WCHAR", "WINT"], (n) => `#define ${n}_MIN __${n}_MIN__\n#define ${n}_MAX __${n}_MAX__`)}
${FROM_C23}
${lines(WIDTHS, (n) => `#define INT${n}_WIDTH ${n}\n#define UINT${n}_WIDTH ${n}`)}
${lines(INEXACT, (n) => `#define INT${n}_WIDTH __INT${n}_WIDTH__\n#define UINT${n}_WIDTH __INT${n}_WIDTH__`)}
${lines(["PTRDIFF", "SIZE", "SIG_ATOMIC", "WCHAR", "WINT"], (n) => `#define ${n}_WIDTH __${n}_WIDTH__`)}
#endif`;

const forEachFloating = (line: (type: string) => string): string => lines(["FLT", "DBL", "LDBL"], line);
const characteristics = (...names: string[]): string =>
  forEachFloating((type) => lines(names, (name) => `#define ${type}_${name} __${type}_${name}__`));

/** 5.2.4.2.2. */
export const FLOAT_H = `#define FLT_RADIX __FLT_RADIX__
#define FLT_ROUNDS 1
${characteristics("MANT_DIG", "DIG", "MIN_EXP", "MIN_10_EXP", "MAX_EXP", "MAX_10_EXP", "MAX", "EPSILON", "MIN")}
#if __STDC_VERSION__ >= 199901L
#define FLT_EVAL_METHOD __FLT_EVAL_METHOD__
#define DECIMAL_DIG __DECIMAL_DIG__
#endif
#if __STDC_VERSION__ >= 201112L
${characteristics("DECIMAL_DIG")}
${forEachFloating((type) => `#define ${type}_HAS_SUBNORM 1\n#define ${type}_TRUE_MIN __${type}_DENORM_MIN__`)}
#endif
${FROM_C23}
${characteristics("NORM_MAX", "IS_IEC_60559")}
#define INFINITY (__builtin_inff())
#define NAN (__builtin_nanf(""))
#endif`;

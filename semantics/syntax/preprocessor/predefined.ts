/** 6.10.8, and the macros with which GCC 12 describes its target. */

import { basicTypes } from "../../../memory-model/basic-types.js";
import type { FloatFormat, IntegerName, Target } from "../../../memory-model/target.js";
import { type Dialect, hasGnuInline } from "../../dialect.js";
import { fastInteger, leastInteger } from "../../library/integer-widths.js";
import { LOCK_FREE_TYPES } from "../../library/stdatomic.js";

/** Names that count as defined, but whose meaning the preprocessor works out at each use. */
export const COMPUTED: readonly string[] = [
  "__LINE__",
  "__FILE__",
  "__COUNTER__",
  "__INCLUDE_LEVEL__",
  "__FILE_NAME__",
  "__BASE_FILE__",
  "__has_include",
  "__has_include_next",
  "__has_embed",
  "__has_attribute",
  "__has_c_attribute",
  "__has_builtin",
  "_Pragma",
];

/** The names that 6.10.8p2 protects, where they are defined. */
export function isStandardMacro(name: string): boolean {
  return /^__(?:LINE|FILE|DATE|TIME|STDC(?:_(?!WANT_)\w+)?)__$/.test(name);
}

const VERSIONS = { 1999: "199901L", 2011: "201112L", 2017: "201710L", 2023: "202311L" };

/** Every run sees the same moment of translation, so that its outcomes can be repeated. */
const CONSTANT: Readonly<Record<string, string | number>> = {
  __STDC__: 1,
  __DATE__: '"Jan  1 1970"',
  __TIME__: '"00:00:00"',
  __TIMESTAMP__: '"Thu Jan  1 00:00:00 1970"',
  __STDC_EMBED_NOT_FOUND__: 0,
  __STDC_EMBED_FOUND__: 1,
  __STDC_EMBED_EMPTY__: 2,
  __CEXPLORE__: 1,
  __GNUC__: 12,
  __GNUC_MINOR__: 2,
  __GNUC_PATCHLEVEL__: 0,
  __VERSION__: '"12.2.0"',
  __NO_INLINE__: 1,
  __FINITE_MATH_ONLY__: 0,
  __USER_LABEL_PREFIX__: "",
  __REGISTER_PREFIX__: "",
  __CHAR_BIT__: 8,
  __FLT_RADIX__: 2,
  __FLT_EVAL_METHOD__: 0,
  __BITINT_MAXWIDTH__: 65535,
  __ORDER_LITTLE_ENDIAN__: 1234,
  __ORDER_BIG_ENDIAN__: 4321,
  __ORDER_PDP_ENDIAN__: 3412,
  __ATOMIC_RELAXED: 0,
  __ATOMIC_CONSUME: 1,
  __ATOMIC_ACQUIRE: 2,
  __ATOMIC_RELEASE: 3,
  __ATOMIC_ACQ_REL: 4,
  __ATOMIC_SEQ_CST: 5,
  __GCC_ATOMIC_TEST_AND_SET_TRUEVAL: 1,
};

type Define = (name: string, value: string | number) => void;

/** Each name with the rest of its `#define` line. */
export function predefinedMacros(target: Target, dialect: Dialect): Map<string, string> {
  const { year, gnu } = dialect;
  const macros = new Map<string, string>();
  const define: Define = (name, value) => macros.set(name, ` ${value}`);
  for (const name of COMPUTED) define(name, "");
  for (const name in CONSTANT) define(name, CONSTANT[name]);
  for (const type of LOCK_FREE_TYPES.split(" ")) define(`__GCC_ATOMIC_${type}_LOCK_FREE`, 2);
  for (const size of [1, 2, 4, 8]) define(`__GCC_HAVE_SYNC_COMPARE_AND_SWAP_${size}`, 1);
  define("__STDC_HOSTED__", dialect.variants?.includes("freestanding") ? 0 : 1);
  if (year !== 1989) define("__STDC_VERSION__", VERSIONS[year]);
  if (!gnu) define("__STRICT_ANSI__", 1);
  define(hasGnuInline(dialect) ? "__GNUC_GNU_INLINE__" : "__GNUC_STDC_INLINE__", 1);
  if (year >= (gnu ? 1999 : 2011)) for (const name of ["__STDC_UTF_16__", "__STDC_UTF_32__"]) define(name, 1);
  if (target.float.format === "binary32" && target.double.format === "binary64") {
    for (const name of ["__STDC_IEC_559__", "__STDC_IEC_559_COMPLEX__"]) define(name, 1);
    for (const name of ["__GCC_IEC_559", "__GCC_IEC_559_COMPLEX"]) define(name, 2);
  }
  if (basicTypes(target).wchar_t.size >= 4) define("__STDC_ISO_10646__", "201706L");
  for (const name of ["__BYTE_ORDER__", "__FLOAT_WORD_ORDER__"]) {
    define(name, `__ORDER_${target.endian.toUpperCase()}_ENDIAN__`);
  }
  if (!target.charIsSigned) define("__CHAR_UNSIGNED__", 1);
  define("__BIGGEST_ALIGNMENT__", target.maxAlignment);
  describeSizes(target, define);
  describeIntegers(target, define, macros);
  describeFloats(target, define);
  for (const name in target.macros) define(name, target.macros[name]);
  if (gnu)
    for (const name of ["linux", "unix", "i386", "WIN32", "WIN64", "WINNT", "AVR"])
      if (macros.has(`__${name}__`)) define(name, 1);
  return macros;
}

function describeSizes(target: Target, define: Define): void {
  const types = basicTypes(target);
  const layouts = {
    SHORT: target.short,
    INT: target.int,
    LONG: target.long,
    LONG_LONG: target.longLong,
    INT128: target.int128,
    POINTER: target.pointer,
    FLOAT: target.float,
    DOUBLE: target.double,
    LONG_DOUBLE: target.longDouble,
    SIZE_T: types.size_t,
    PTRDIFF_T: types.ptrdiff_t,
    WCHAR_T: types.wchar_t,
    WINT_T: types.wint_t,
  };
  for (const [name, layout] of Object.entries(layouts)) if (layout) define(`__SIZEOF_${name}__`, layout.size);
}

type AnyInteger = IntegerName | "signed char" | "unsigned char";

function describeIntegers(target: Target, define: Define, macros: Map<string, string>): void {
  const types = basicTypes(target);
  /** The suffix that gives a constant the promoted type. */
  const suffix = (type: AnyInteger): string => {
    const { signed, size, rank } = types[type];
    return (signed || size < target.int.size ? "" : "U") + (rank === "long" ? "L" : rank === "long long" ? "LL" : "");
  };
  const range = (name: string, type: AnyInteger): void => {
    const { signed, size, width } = types[type];
    define(`__${name}_MAX__`, `0x${signed ? "7f" : "ff"}${"ff".repeat(size - 1)}${suffix(type)}`);
    define(`__${name}_WIDTH__`, width);
  };
  const typedef = (name: string, type: AnyInteger): void => {
    define(`__${name}_TYPE__`, type);
    range(name, type);
  };
  const unsigned = (type: AnyInteger): AnyInteger => `unsigned ${type.replace("signed ", "")}` as AnyInteger;
  const pair = (name: string, type: AnyInteger): void => {
    typedef(`INT${name}`, type);
    typedef(`UINT${name}`, unsigned(type));
    // The length modifiers of <inttypes.h>. An argument of `printf` is promoted first.
    const modifier = { char: "hh", short: "h", long: "l", "long long": "ll" }[types[type].rank as string] ?? "";
    define(`__INT${name}_SCN__`, `"${modifier}"`);
    define(`__INT${name}_PRI__`, `"${modifier.replaceAll("h", "")}"`);
  };
  const constants = (name: string, type: AnyInteger): void => {
    macros.set(`__INT${name}_C`, suffix(type) ? `(c) c ## ${suffix(type)}` : "(c) c");
    macros.set(`__UINT${name}_C`, suffix(unsigned(type)) ? `(c) c ## ${suffix(unsigned(type))}` : "(c) c");
  };
  const least = (width: number): AnyInteger => leastInteger(target, width);

  range("SCHAR", "signed char");
  range("SHRT", "short");
  range("INT", "int");
  range("LONG", "long");
  range("LONG_LONG", "long long");
  for (const width of [8, 16, 32, 64]) {
    const type = least(width);
    if (types[type].width === width) pair(`${width}`, type);
    constants(`${width}`, type);
    pair(`_LEAST${width}`, type);
    pair(`_FAST${width}`, fastInteger(target, width));
  }
  pair("PTR", target.ptrdiffType);
  pair("MAX", least(64));
  constants("MAX", least(64));
  typedef("SIZE", target.sizeType);
  typedef("PTRDIFF", target.ptrdiffType);
  define("__CHAR16_TYPE__", unsigned(least(16)));
  define("__CHAR32_TYPE__", unsigned(least(32)));
  const others = { WCHAR: target.wcharType, WINT: target.wintType, SIG_ATOMIC: "int" } as const;
  for (const [name, type] of Object.entries(others)) {
    typedef(name, type);
    define(`__${name}_MIN__`, types[type].signed ? `(-__${name}_MAX__ - 1)` : `0${suffix(type)}`);
  }
}

/** 5.2.4.2.2: the precision p and the greatest exponent emax of each format. */
const FORMATS: Readonly<Record<FloatFormat, readonly [precision: number, maxExponent: number]>> = {
  binary32: [24, 128],
  binary64: [53, 1024],
  x87: [64, 16384],
  binary128: [113, 16384],
};

/** 5.2.4.2.2p11-13. The values are hexadecimal constants, which are exact. */
function describeFloats(target: Target, define: Define): void {
  const log2 = Math.log10(2);
  const describe = (type: string, format: FloatFormat, suffix: string): void => {
    const [precision, maxExponent] = FORMATS[format];
    const minExponent = 3 - maxExponent;
    const greatest = `0x${((1n << BigInt(precision)) - 1n).toString(16)}p${maxExponent - precision}${suffix}`;
    const characteristics = {
      MANT_DIG: precision,
      DIG: Math.floor((precision - 1) * log2),
      DECIMAL_DIG: Math.ceil(1 + precision * log2),
      MIN_EXP: `(${minExponent})`,
      MIN_10_EXP: `(${Math.ceil((minExponent - 1) * log2)})`,
      MAX_EXP: maxExponent,
      MAX_10_EXP: Math.floor(maxExponent * log2),
      MAX: greatest,
      NORM_MAX: greatest,
      MIN: `0x1p${minExponent - 1}${suffix}`,
      DENORM_MIN: `0x1p${minExponent - precision}${suffix}`,
      EPSILON: `0x1p${1 - precision}${suffix}`,
      HAS_DENORM: 1,
      HAS_INFINITY: 1,
      HAS_QUIET_NAN: 1,
      IS_IEC_60559: 2,
    };
    for (const [name, value] of Object.entries(characteristics)) define(`__${type}_${name}__`, value);
  };
  describe("FLT", target.float.format, "F");
  describe("DBL", target.double.format, "");
  describe("LDBL", target.longDouble.format, "L");
  if (target.double.format === "binary64") {
    describe("FLT32", "binary32", "F32");
    describe("FLT64", "binary64", "F64");
  }
  if (target.int128) describe("FLT128", "binary128", "F128");
  define("__DECIMAL_DIG__", "__LDBL_DECIMAL_DIG__");
}

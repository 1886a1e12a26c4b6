/** The keywords (6.4.1) and punctuators (6.4.6), by the rule of c.ohm that accepts each. */
import type { Dialect } from "../../dialect.js";

/** A word in brackets is another spelling of the one before it. */
const KEYWORDS: Readonly<Record<string, string>> = {
  storageClass: "typedef extern static auto register constexpr _Thread_local [thread_local] [__thread]",
  qualifier: "const [__const] [__const__] volatile [__volatile] [__volatile__] restrict [__restrict] [__restrict__]",
  functionSpecifier: "inline [__inline] [__inline__] _Noreturn",
  typeKeyword:
    "void char short int long float double signed [__signed] [__signed__] unsigned _Bool [bool] " +
    "_Complex [__complex] [__complex__] _Imaginary __int128 [__int128__] __auto_type _Float16 _Float32 _Float64 " +
    "_Float128 [__float128] _Float32x _Float64x __float80 _Decimal32 _Decimal64 _Decimal128",
  predefinedConstant: "true false nullptr",
  structOrUnionKeyword: "struct union",
  enumKeyword: "enum",
  atomicKeyword: "_Atomic",
  alignasKeyword: "_Alignas [alignas]",
  typeofKeyword: "typeof [__typeof] [__typeof__] typeof_unqual [__typeof_unqual] [__typeof_unqual__]",
  bitIntKeyword: "_BitInt",
  sizeKeyword: "sizeof alignof [_Alignof] __alignof__ [__alignof]",
  prefixOperator: "__real__ [__real] __imag__ [__imag]",
  genericKeyword: "_Generic",
  vaArgKeyword: "__builtin_va_arg",
  offsetofKeyword: "__builtin_offsetof",
  typesCompatibleKeyword: "__builtin_types_compatible_p",
  extensionKeyword: "__extension__",
  attributeKeyword: "__attribute__ [__attribute]",
  asmKeyword: "asm [__asm] [__asm__]",
  staticAssertKeyword: "_Static_assert [static_assert]",
  labelKeyword: "__label__",
  ifKeyword: "if",
  elseKeyword: "else",
  switchKeyword: "switch",
  caseKeyword: "case",
  defaultKeyword: "default",
  whileKeyword: "while",
  doKeyword: "do",
  forKeyword: "for",
  gotoKeyword: "goto",
  breakOrContinueKeyword: "break continue",
  returnKeyword: "return",
};

export const PUNCTUATORS: Readonly<Record<string, string>> = {
  plainParentheses: "(",
  brackets: "[",
  braces: "{",
  questionColon: "?",
  semicolon: ";",
  colon: ":",
  equals: "=",
  comma: ",",
  dot: ".",
  arrow: "->",
  ellipsis: "...",
  star: "*",
  logicalAnd: "&&",
  incrementOrDecrement: "++ --",
  prefixOperator: "! ~",
  prefixOrInfixOperator: "+ - &",
  infixOperator: "/ % << >> < > <= >= == != ^ | ||",
  compoundAssignment: "*= /= %= += -= <<= >>= &= ^= |=",
};

const C23_WORDS = "alignas alignof bool constexpr false nullptr static_assert thread_local true typeof typeof_unqual";
const GNU_WORDS = ["asm", "inline", "typeof"];

/** For a word that some dialects leave to the program: the first standard to reserve it, or Infinity if none does. */
export function reservedSince(word: string): number | undefined {
  if (word === "asm") return Number.POSITIVE_INFINITY;
  if (word === "inline" || word === "restrict") return 1999;
  return C23_WORDS.split(" ").includes(word) ? 2023 : undefined;
}

/** Keywords of every dialect that came with C11. The static semantics reports the others, with their meaning. */
export const C11_KEYWORDS: ReadonlySet<string> = new Set(["_Alignof", "_Generic", "_Thread_local"]);

export interface KeywordMeaning {
  readonly rule: string;
  /** The usual spelling. */
  readonly name: string;
}

export function keywordsOf(dialect: Dialect): Map<string, KeywordMeaning> {
  const keywords = new Map<string, KeywordMeaning>();
  for (const [rule, words] of Object.entries(KEYWORDS)) {
    let name = "";
    for (const word of words.split(" ")) {
      const spelling = word.startsWith("[") ? word.slice(1, -1) : word;
      if (spelling === word) name = word;
      const reserved = dialect.year >= (reservedSince(spelling) ?? 0) || (dialect.gnu && GNU_WORDS.includes(spelling));
      if (reserved) keywords.set(spelling, { rule, name });
    }
  }
  return keywords;
}

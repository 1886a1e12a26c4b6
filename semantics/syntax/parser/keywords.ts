/** The keywords (6.4.1) of each dialect, in all their spellings. c.ohm lists the usual ones. */
import type { Dialect } from "../../dialect.js";
import { ALPHABET } from "./grammar.generated.js";

const OTHER_SPELLINGS: Readonly<Record<string, readonly string[]>> = {
  _Thread_local: ["thread_local", "__thread"],
  const: ["__const", "__const__"],
  volatile: ["__volatile", "__volatile__"],
  restrict: ["__restrict", "__restrict__"],
  inline: ["__inline", "__inline__"],
  signed: ["__signed", "__signed__"],
  _Bool: ["bool"],
  _Complex: ["__complex", "__complex__"],
  __int128: ["__int128__"],
  _Float128: ["__float128"],
  _Alignas: ["alignas"],
  typeof: ["__typeof", "__typeof__"],
  typeof_unqual: ["__typeof_unqual", "__typeof_unqual__"],
  alignof: ["_Alignof"],
  __alignof__: ["__alignof"],
  __real__: ["__real"],
  __imag__: ["__imag"],
  __attribute__: ["__attribute"],
  asm: ["__asm", "__asm__"],
  _Static_assert: ["static_assert"],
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
  for (const [rule, { spellings }] of Object.entries(ALPHABET)) {
    for (const name of spellings) {
      if (!/^\w/.test(name)) continue;
      for (const word of [name].concat(OTHER_SPELLINGS[name] ?? [])) {
        const reserved = dialect.year >= (reservedSince(word) ?? 0) || (dialect.gnu && GNU_WORDS.includes(word));
        if (reserved) keywords.set(word, { rule, name });
      }
    }
  }
  return keywords;
}

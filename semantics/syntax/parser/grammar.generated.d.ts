/** What scripts/compile-grammar.js makes of c.ohm and phrases.ohm. */

export interface Rule {
  /** The sort of parsing expression, such as `Alt` or `Apply`, and then what it is made of. */
  readonly body: readonly [string, ...unknown[]];
  readonly description?: string;
}

/** The rules of `Phrases`, over one character for each class of tokens. */
export type Rules = Readonly<Record<string, Rule>>;

export function loadRules(): Rules;

export const RULE_NAMES: readonly string[];

/** For each rule that the reader starts from, a page as phrasebook.ts reads it. */
export const PHRASEBOOK: Readonly<Record<string, string | undefined>>;

/** The classes of tokens, by the rule that accepts each, with the code of its character. */
export const ALPHABET: Readonly<Record<string, { readonly symbol: number; readonly spellings: readonly string[] }>>;

/** For each infix operator, `?` and the assignments included: the higher, the more tightly it binds. The least is 1. */
export const PRECEDENCE: Readonly<Record<string, number>>;

/** A match, with offsets that count characters from its start, and the rules that it applied, in order. */
export interface Shape {
  readonly rule: string;
  readonly start: number;
  readonly end: number;
  readonly parts: readonly Shape[];
}

export interface Match {
  readonly tree: Shape;
  /** How many characters the answer depends on. */
  readonly examined: number;
}

export interface Mismatch {
  readonly offset: number;
  /** The descriptions of the rules that could have gone on from there. */
  readonly expected: readonly string[];
}

/** Matches `rule` at the start of `input`. Null means that the answer depends on what follows `input`. */
export type PrefixMatcher = (rule: string, input: string) => Match | Mismatch | null;

/** Ohm is set up only when this is called. */
export function matcherOf(rules: Rules): PrefixMatcher;

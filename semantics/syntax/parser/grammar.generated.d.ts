/** What scripts/compile-grammar.js makes of c.ohm, and the little of Ohm's inner interface that matcher.ts uses. */

export interface ParsingExpression {
  /** The text of a terminal. */
  readonly obj?: string;
  /** The alternatives of a choice. */
  readonly terms?: readonly ParsingExpression[];
  /** The arguments of an application. */
  readonly args?: readonly ParsingExpression[];
}

export interface ConcreteNode {
  /** Absent from terminals and iterations. */
  readonly ruleName?: string;
  readonly matchLength: number;
  readonly children?: readonly ConcreteNode[];
  /** From the start of the innermost enclosing rule. */
  readonly childOffsets?: readonly number[];
}

export interface MatchResult {
  readonly _cst: ConcreteNode | undefined;
  getRightmostFailurePosition(): number;
  getRightmostFailures(): readonly { isDescription(): boolean; isFluffy(): boolean; getText(): string }[];
}

export interface Matcher {
  readonly _memoTable: readonly { readonly maxExaminedLength: number }[];
  setInput(input: string): void;
  _match(start: ParsingExpression): MatchResult;
}

export interface Grammar {
  readonly rules: Readonly<Record<string, { readonly body: ParsingExpression; readonly description?: string }>>;
  matcher(): Matcher;
}

export function createGrammar(): Grammar;

/** Matches `rule` at the start of the input, whatever follows it. */
export function prefixOf(rule: string): ParsingExpression;

/** The tokens as the grammar sees them: one symbol for each token, run of string literals, or bracketed group. */
import type { Dialect } from "../../dialect.js";
import type { Token } from "../token.js";
import { ALPHABET } from "./grammar.generated.js";
import { type KeywordMeaning, keywordsOf } from "./keywords.js";
import { NESTING_LIMIT, nestedTooDeeply } from "./limits.js";
import { symbolOf } from "./matcher.js";
import type { Scopes } from "./scopes.js";

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "?": ":" };

const SPECIFIER_RULES =
  "typedefName storageClass qualifier functionSpecifier typeKeyword structOrUnionKeyword enumKeyword atomicKeyword " +
  "alignasKeyword typeofKeyword bitIntKeyword";

export class Input {
  /** Without the pragmas. A position is an index into it. */
  readonly tokens: Token[] = [];
  /** Each with the position of the token that follows it. */
  readonly pragmas: { readonly token: Token; readonly position: number }[] = [];
  readonly keywords: ReadonlyMap<string, KeywordMeaning>;
  /** The position just past the token, run or group that starts at each position. */
  readonly after: Int32Array;
  /** The groups that lack their closing bracket. Parsing the inside of one finds the place to complain. */
  readonly unclosed = new Set<number>();
  private readonly symbols: Uint8Array;
  private readonly specifierSymbols = new Set(SPECIFIER_RULES.split(" ").map(symbolOf));
  private readonly identifier = symbolOf("identifier");
  private readonly typedefName = symbolOf("typedefName");
  private readonly parentheses = symbolOf("plainParentheses");
  private readonly attributeKeyword = symbolOf("attributeKeyword");
  private readonly standardAttribute = symbolOf("standardAttribute");
  readonly close = symbolOf("close");

  constructor(
    tokens: readonly Token[],
    dialect: Dialect,
    private readonly scopes: Scopes,
  ) {
    for (const token of tokens) {
      if (token.kind === "pragma") this.pragmas.push({ token, position: this.tokens.length });
      else if (token.text === "::") this.tokens.push({ ...token, text: ":" }, { ...token, text: ":" });
      else this.tokens.push(token);
    }
    this.keywords = keywordsOf(dialect);
    this.symbols = new Uint8Array(this.tokens.length + 1);
    this.after = new Int32Array(this.tokens.length + 1);
    this.classify();
    this.pairBrackets();
  }

  /** The symbol at a position, under the declarations now in scope. */
  symbolAt(position: number): number {
    const symbol = this.symbols[position];
    if (symbol === this.parentheses) return this.parenthesesAt(position);
    if (symbol === this.identifier && this.scopes.isTypedefName(this.tokens[position].text)) return this.typedefName;
    return symbol;
  }

  private parenthesesAt(position: number): number {
    const { symbols, after } = this;
    let first = position + 1;
    for (;;) {
      if (symbols[first] === this.attributeKeyword) first = after[first + 1];
      else if (symbols[first] === this.standardAttribute) first = after[first];
      else break;
    }
    if (symbols[first] === this.parentheses) return this.parentheses;
    if (this.specifierSymbols.has(this.symbolAt(first))) return symbolOf("typeParentheses");
    const text = this.tokens[first]?.text;
    if (text === "{") return symbolOf("blockParentheses");
    return text === ")" || text === "..." ? symbolOf("emptyParentheses") : this.parentheses;
  }

  private classify(): void {
    const { tokens, symbols, after } = this;
    const words = new Map<string, number>();
    for (const [word, { rule }] of this.keywords) words.set(word, symbolOf(rule));
    const spelled = new Map<string, number>();
    for (const { symbol, spellings } of Object.values(ALPHABET))
      for (const text of spellings) spelled.set(text, symbol);
    const [constant, string, stray] = ["constant", "string", "stray"].map(symbolOf);
    symbols[tokens.length] = this.close;
    after[tokens.length] = tokens.length;
    for (let position = tokens.length - 1; position >= 0; position--) {
      const { kind, text } = tokens[position];
      after[position] = kind === "string" && symbols[position + 1] === string ? after[position + 1] : position + 1;
      if (kind === "identifier") symbols[position] = words.get(text) ?? this.identifier;
      else if (kind === "punctuator") symbols[position] = spelled.get(text) ?? stray;
      else if (kind === "string") symbols[position] = string;
      else symbols[position] = kind === "other" ? stray : constant;
      if (text === "[" && tokens[position + 1]?.text === "[") symbols[position] = this.standardAttribute;
    }
  }

  /** `?` and `:` count as brackets, since any expression may stand between them (6.5.15p1). */
  private pairBrackets(): void {
    const { tokens } = this;
    const open: number[] = [];
    const innermost = (): string | undefined => (open.length > 0 ? tokens[open[open.length - 1]].text : undefined);
    const abandon = (end: number): void => {
      const opener = open.pop() as number;
      this.after[opener] = end;
      this.unclosed.add(opener);
    };
    for (let position = 0; position < tokens.length; position++) {
      const { kind, text, location } = tokens[position];
      if (kind !== "punctuator") continue;
      if (text === "(" || text === "[" || text === "{" || text === "?") {
        if (open.push(position) > NESTING_LIMIT) throw nestedTooDeeply(location);
      } else if (text === ")" || text === "]" || text === "}" || text === ":" || text === ";") {
        if (text !== ":") while (innermost() === "?") abandon(position);
        if (text === "}") while (open.length > 0 && innermost() !== "{") abandon(position);
        if (CLOSERS[innermost() ?? ""] !== text) continue;
        this.after[open.pop() as number] = position + 1;
        this.symbols[position] = this.close;
      }
    }
    while (open.length > 0) abandon(tokens.length);
  }
}

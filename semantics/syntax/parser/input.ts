/** The tokens as the grammar sees them: one symbol for each token, run of string literals, or bracketed group. */
import type { Dialect } from "../../dialect.js";
import type { Token } from "../token.js";
import type { Lexeme, TokenList } from "../token-list.js";
import { ALPHABET } from "./grammar.generated.js";
import { type KeywordMeaning, keywordsOf } from "./keywords.js";
import { NESTING_LIMIT, nestedTooDeeply } from "./limits.js";
import { symbolOf } from "./matcher.js";
import type { Scopes } from "./scopes.js";

export const CLOSERS: Readonly<Record<string, string>> = { "(": ")", "[": "]", "{": "}", "?": ":" };

/** What opens or ends a group. */
const MARKS = [...Object.entries(CLOSERS).flat(), ";"];

const SPECIFIER_RULES =
  "typedefName storageClass qualifier functionSpecifier typeKeyword structOrUnionKeyword enumKeyword atomicKeyword " +
  "alignasKeyword typeofKeyword bitIntKeyword";

export class Input {
  /** Each with the position of the token that follows it. */
  readonly pragmas: { readonly token: Token; readonly position: number }[];
  readonly keywords: ReadonlyMap<string, KeywordMeaning>;
  /** The position just past the token, run or group that starts at each position. */
  readonly after: Int32Array;
  /** The groups that lack their closing bracket. Parsing the inside of one finds the place to complain. */
  readonly unclosed = new Set<number>();
  private readonly symbols: Uint8Array;
  private objects: readonly Token[] | null = null;
  private readonly specifierSymbols = new Set(SPECIFIER_RULES.split(" ").map(symbolOf));
  private readonly identifier = symbolOf("identifier");
  private readonly typedefName = symbolOf("typedefName");
  private readonly parentheses = symbolOf("plainParentheses");
  private readonly attributeKeyword = symbolOf("attributeKeyword");
  private readonly standardAttribute = symbolOf("standardAttribute");
  readonly close = symbolOf("close");

  constructor(
    /** Its pragmas are taken out. A position is an index into what is left. */
    readonly list: TokenList,
    dialect: Dialect,
    private readonly scopes: Scopes,
  ) {
    this.pragmas = list.takeOutPragmas();
    this.keywords = keywordsOf(dialect);
    this.symbols = new Uint8Array(list.length + 1);
    this.after = new Int32Array(list.length + 1);
    this.classify();
    this.pairBrackets();
  }

  /** For the wording of errors: the same tokens, each as an object. */
  get tokens(): readonly Token[] {
    this.objects ??= this.list.slice();
    return this.objects;
  }

  /** The symbol at a position, under the declarations now in scope. */
  symbolAt(position: number): number {
    const symbol = this.symbols[position];
    if (symbol === this.parentheses) return this.parenthesesAt(position);
    if (symbol === this.identifier && this.scopes.isTypedefName(this.list.textAt(position))) return this.typedefName;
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
    const text = this.list.textAt(first);
    if (text === "{") return symbolOf("blockParentheses");
    return text === ")" || text === "..." ? symbolOf("emptyParentheses") : this.parentheses;
  }

  private classify(): void {
    const { list, symbols, after } = this;
    const spelled = new Map<string, number>();
    for (const { symbol, spellings } of Object.values(ALPHABET))
      for (const text of spellings) spelled.set(text, symbol);
    const [constant, string, stray, bracket] = ["constant", "string", "stray", "brackets"].map(symbolOf);
    const symbolFor = ({ kind, text }: Lexeme): number => {
      if (kind === "punctuator") return spelled.get(text) ?? stray;
      if (kind !== "identifier") return kind === "string" ? string : kind === "other" ? stray : constant;
      const keyword = this.keywords.get(text);
      return keyword ? symbolOf(keyword.rule) : this.identifier;
    };
    const ofLexemes = Uint8Array.from(list.lexemes, symbolFor);
    symbols[list.length] = this.close;
    after[list.length] = list.length;
    for (let position = list.length - 1, next = this.close; position >= 0; position--) {
      const symbol = ofLexemes[list.lexemeAt(position)];
      after[position] = symbol === string && next === string ? after[position + 1] : position + 1;
      symbols[position] = symbol === bracket && next === bracket ? this.standardAttribute : symbol;
      next = symbol;
    }
  }

  /** `?` and `:` count as brackets, since any expression may stand between them (6.5.15p1). */
  private pairBrackets(): void {
    const { list } = this;
    const marks = list.lexemes.map(({ text }) => (text.length === 1 && MARKS.includes(text) ? text : ""));
    const open: number[] = [];
    const innermost = (): string => (open.length > 0 ? marks[list.lexemeAt(open[open.length - 1])] : "");
    const abandon = (end: number): void => {
      const opener = open.pop() as number;
      this.after[opener] = end;
      this.unclosed.add(opener);
    };
    for (let position = 0; position < list.length; position++) {
      const text = marks[list.lexemeAt(position)];
      if (text === "") continue;
      if (text === "(" || text === "[" || text === "{" || text === "?") {
        if (open.push(position) > NESTING_LIMIT) throw nestedTooDeeply(list.locationAt(position));
      } else {
        if (text !== ":") while (innermost() === "?") abandon(position);
        if (text === "}") while (open.length > 0 && innermost() !== "{") abandon(position);
        if (CLOSERS[innermost()] !== text) continue;
        this.after[open.pop() as number] = position + 1;
        this.symbols[position] = this.close;
      }
    }
    while (open.length > 0) abandon(list.length);
  }
}

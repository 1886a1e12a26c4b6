/** Phase 3 (5.1.1.2): logical lines become preprocessing tokens (6.4). */
import { undefinedBehaviour } from "../../catalogue/index.js";
import { InvalidProgram } from "../../diagnostics.js";
import { universalCharacter } from "../literals.js";
import type { Token } from "../token.js";
import { codePointName, isBarredInitially, isDeceptive, isIdentifierCharacter } from "./characters.js";
import { LogicalText } from "./logical-text.js";
import { PpToken, type Word } from "./pp-token.js";
import type { Unit } from "./unit.js";

const TAB = 9;
const NEW_LINE = 10;
const SPACE = 32;
const DOUBLE_QUOTE = 34;
const SINGLE_QUOTE = 39;
const STAR = 42;
const DOT = 46;
const SLASH = 47;
const BACKSLASH = 92;
const BYTE_ORDER_MARK = 0xfeff;

const isDigit = (code: number): boolean => code >= 48 && code <= 57;
/** 6.4.2.1, with `$` as the implementation's one other character. */
const isNondigit = (code: number): boolean =>
  (code >= 97 && code <= 122) || (code >= 65 && code <= 90) || code === 95 || code === 36;

const LETTERS_AND_DIGITS = /[\w$]*/y;
/** 6.4.6, longest first. */
const PUNCTUATOR = /\.\.\.|<<=?|>>=?|->|\+\+|--|&&|\|\||##|[-+*/%&|^<>=!]=?|[.~?:#]/y;
const DIGRAPH = /%:%:|<:|:>|<%|%>|%:/y;
const DIGRAPHS: Readonly<Record<string, string>> = {
  "<:": "[",
  ":>": "]",
  "<%": "{",
  "%>": "}",
  "%:": "#",
  "%:%:": "##",
};
const UNIVERSAL_NAME = /\\(?:u[\da-fA-F]{4}|U[\da-fA-F]{8})/y;
/** 6.4.7. */
const HEADER_NAME = /<[^>\n]*>|"[^"\n]*"/y;

export class Lexer {
  /** Whether the token that `next` last gave is the first of its line. */
  startsLine = true;
  /** In a skipped group (6.10.1p6), identifiers are not examined. */
  skipping = false;
  /** The physical line that the last directive ended on. */
  directiveEnd = 0;
  readonly source: LogicalText;
  private readonly text: string;
  private readonly strictC89: boolean;
  private position = 0;
  private space = false;
  private atLineStart = true;

  /** `isFile` is false for text that has been through phases 1 and 2 already. */
  constructor(
    private readonly unit: Unit,
    name: string,
    text: string,
    private readonly bundled: boolean,
    isFile = false,
  ) {
    const { gnu, year } = unit.dialect;
    this.source = new LogicalText(name, text, isFile && !bundled && !gnu && year < 2023);
    this.text = this.source.text;
    this.strictC89 = year < 1999 && !gnu && !bundled;
  }

  /** The next token, or null at the end of the text. */
  next(): PpToken | null {
    this.skipWhiteSpace(false);
    this.startsLine = this.atLineStart;
    return this.position < this.text.length ? this.token() : null;
  }

  /** The next token of a directive, or null at the end of its line. */
  nextInLine(): PpToken | null {
    this.skipWhiteSpace(true);
    if (this.position < this.text.length && this.text.charCodeAt(this.position) !== NEW_LINE) return this.token();
    return null;
  }

  /** The rest of a directive. A header name (6.4p4) is recognized at its start if `header`, and after `__has_include(`. */
  restOfLine(header = false): PpToken[] {
    const tokens: PpToken[] = [];
    for (let expected = header; ; ) {
      const token = (expected ? this.headerName() : null) ?? this.nextInLine();
      if (!token) break;
      expected = token.text === "(" && /^__has_(?:include|include_next|embed)$/.test(tokens.at(-1)?.text ?? "");
      this.unit.append(tokens, token);
    }
    this.directiveEnd = this.source.lineAt(this.position);
    return tokens;
  }

  /** The rest of the line as it is written, for `#error`, where an apostrophe is only an apostrophe. */
  restOfLineAsText(): string {
    const pieces: string[] = [];
    for (this.skipWhiteSpace(true); this.position < this.endOfLine(); this.skipWhiteSpace(true)) {
      const start = this.position;
      const closed = this.text.charCodeAt(start) === DOUBLE_QUOTE && this.skipQuoted();
      if (!closed) this.position = start + 1;
      pieces.push(this.space && pieces.length > 0 ? " " : "", this.text.slice(start, this.position));
      this.space = false;
      if (pieces.length > 4000) this.position = this.endOfLine();
    }
    return pieces.join("");
  }

  /** From the offset `from` on, passes over the whole lines up to the next directive, and gives them. */
  linesFrom(from: number): { readonly line: number; readonly text: string } | null {
    this.skipWhiteSpace(false);
    const { text, position } = this;
    if (position < from || !this.atLineStart || position >= text.length || text[position] === "#") return null;
    const line = this.source.lineAt(position);
    const directive = text.indexOf("\n#", position);
    this.position = directive < 0 ? text.length : directive;
    return { line, text: text.slice(position, this.position) };
  }

  /** Whether the next token is `(`, which decides if the name of a function-like macro invokes it. */
  atParenthesis(): boolean {
    this.skipWhiteSpace(false);
    return this.text[this.position] === "(";
  }

  atEnd(): boolean {
    this.skipWhiteSpace(false);
    return this.position >= this.text.length;
  }

  private headerName(): PpToken | null {
    this.skipWhiteSpace(true);
    const start = this.position;
    return this.match(HEADER_NAME) ? this.finish("other", start) : null;
  }

  private match(pattern: RegExp): boolean {
    pattern.lastIndex = this.position;
    if (!pattern.test(this.text)) return false;
    this.position = pattern.lastIndex;
    return true;
  }

  private endOfLine(): number {
    const end = this.text.indexOf("\n", this.position);
    return end < 0 ? this.text.length : end;
  }

  private skipWhiteSpace(inDirective: boolean): void {
    for (const { text } = this; this.position < text.length; this.space = true) {
      const code = text.charCodeAt(this.position);
      if (code === SPACE || code === TAB) this.position++;
      else if (code === NEW_LINE) {
        if (inDirective) return;
        this.atLineStart = true;
        this.position++;
      } else if (code === SLASH) {
        if (!this.skipComment()) return;
      } else if (code === 11 || code === 12 || code === 0 || (code === BYTE_ORDER_MARK && this.atLineStart)) {
        this.skipRareSpace(code, inDirective);
      } else return;
    }
  }

  private skipRareSpace(code: number, inDirective: boolean): void {
    const location = this.source.locate(this.position, ++this.position);
    if (code === 0) {
      this.unit.undefinedByTheLetter(undefinedBehaviour("stray-character", { character: codePointName(0) }), location);
    } else if (inDirective) {
      this.unit.diagnostics.extension("a directive may hold no form feed or vertical tab", location, "6.10p5");
    }
  }

  /** 6.4.9. */
  private skipComment(): boolean {
    const { text, position } = this;
    const second = text.charCodeAt(position + 1);
    if (second === STAR) {
      const end = text.indexOf("*/", position + 2);
      if (end < 0) {
        throw new InvalidProgram(
          "this comment is never closed",
          this.source.locate(position, position + 2),
          "5.1.1.2p1",
        );
      }
      this.position = end + 2;
      return true;
    }
    if (second !== SLASH || (this.strictC89 && text.charCodeAt(position + 2) === STAR)) return false;
    if (this.unit.dialect.year < 1999 && !this.bundled && !this.skipping) {
      this.unit.diagnostics.extension(
        "a `//` comment needs C99",
        this.source.locate(position, position + 2),
        "6.4.9p2",
      );
    }
    this.position = this.endOfLine();
    return true;
  }

  private token(): PpToken {
    const { text, position: start } = this;
    const code = text.charCodeAt(start);
    if (isNondigit(code)) return this.identifier();
    if (isDigit(code) || (code === DOT && isDigit(text.charCodeAt(start + 1)))) return this.number();
    switch (text[start]) {
      case "(":
      case ")":
      case ",":
      case ";":
      case "[":
      case "]":
      case "{":
      case "}":
        this.position++;
        return this.finish("punctuator", start);
      case '"':
      case "'":
        return this.literal(start);
      case "<":
      case ":":
      case "%":
        if (!this.strictC89 && this.match(DIGRAPH)) {
          return this.finish("punctuator", start, DIGRAPHS[text.slice(start, this.position)]);
        }
    }
    if (this.match(PUNCTUATOR)) return this.finish("punctuator", start);
    if (this.skipExtendedCharacter()) return this.identifier(start);
    this.position += (text.codePointAt(start) as number) > 0xffff ? 2 : 1;
    return this.finish("other", start);
  }

  /** `word` is for an identifier that is spelled as its name. */
  private finish(kind: Token["kind"], start: number, text?: string, word: Word | null = null): PpToken {
    const spelling = word?.text ?? this.text.slice(start, this.position);
    const location = this.source.locate(start, this.position);
    const token = new PpToken(kind, text ?? spelling, spelling, location, this.bundled, this.space, null, word);
    this.space = false;
    this.atLineStart = false;
    return token;
  }

  /** Passes a universal character name, or a character beyond ASCII that an identifier may hold. */
  private skipExtendedCharacter(): boolean {
    const code = this.text.codePointAt(this.position) ?? 0;
    if (code === BACKSLASH) return this.match(UNIVERSAL_NAME);
    if (code < 0x80 || !isIdentifierCharacter(code) || isDeceptive(code)) return false;
    this.position += code > 0xffff ? 2 : 1;
    return true;
  }

  /** 6.4.2.1, or a literal if the letters turn out to be its prefix. */
  private identifier(start = this.position): PpToken {
    const { text } = this;
    let extended = start < this.position;
    let code: number;
    for (;;) {
      this.match(LETTERS_AND_DIGITS);
      code = this.position < text.length ? text.charCodeAt(this.position) : 0;
      if (!((code === BACKSLASH || code >= 0x80) && this.skipExtendedCharacter())) break;
      extended = true;
    }
    const letters = text.slice(start, this.position);
    if ((code === DOUBLE_QUOTE || code === SINGLE_QUOTE) && this.isPrefix(letters, code)) return this.literal(start);
    const token = this.finish("identifier", start, undefined, this.unit.macros.word(letters));
    return extended && !this.skipping ? this.withCharactersNamed(token) : token;
  }

  /** 6.4.2.1p3. */
  private withCharactersNamed(token: PpToken): PpToken {
    const { spelling, location } = token;
    const name = spelling.replace(/\\u.{4}|\\U.{8}/g, (universal) =>
      String.fromCodePoint(universalCharacter(universal, token, this.unit.dialect)),
    );
    const codes = Array.from(name, (character) => character.codePointAt(0) as number);
    const initial = isBarredInitially(codes[0]);
    const barred = initial ? codes[0] : codes.find((code) => code >= 0x80 && !isIdentifierCharacter(code));
    if (barred !== undefined || /^[@`]|.[@`]/.test(name)) {
      const character = codePointName(barred ?? name.charCodeAt(name.search(/[@`]/)));
      const behaviour = undefinedBehaviour("invalid-identifier-character", { character, initial });
      this.unit.diagnostics.undefinedText(behaviour, location);
    }
    return new PpToken(
      "identifier",
      name,
      spelling,
      location,
      token.bundled,
      token.space,
      null,
      this.unit.macros.word(name),
    );
  }

  private isPrefix(letters: string, quote: number): boolean {
    const { year, gnu } = this.unit.dialect;
    if (letters === "L") return true;
    if (letters === "u8" && quote === SINGLE_QUOTE) return year >= 2023;
    return (letters === "u" || letters === "U" || letters === "u8") && (year >= 2011 || (gnu && year >= 1999));
  }

  /** 6.4.8. */
  private number(): PpToken {
    const { text, position: start } = this;
    for (this.position++; ; ) {
      const character = text[this.position];
      const code = text.charCodeAt(this.position);
      if (isDigit(code) || isNondigit(code) || code === DOT) this.position++;
      else if (character === "+" || character === "-") {
        if (!(this.strictC89 ? "eE" : "eEpP").includes(text[this.position - 1])) break;
        this.position++;
      } else if (code === SINGLE_QUOTE && this.unit.dialect.year >= 2023 && /\w/.test(text[this.position + 1] ?? "")) {
        this.position += 2;
      } else if (!this.skipExtendedCharacter()) break;
    }
    return this.finish("number", start);
  }

  /** 6.4.4.4, 6.4.5. An unmatched quote takes the rest of its line along, as one `other` token. */
  private literal(start: number): PpToken {
    const kind = this.text.charCodeAt(this.position) === DOUBLE_QUOTE ? "string" : "character";
    return this.finish(this.skipQuoted() ? kind : "other", start);
  }

  /** Passes the closing quote and gives true, or stops at the end of the line. */
  private skipQuoted(): boolean {
    const { text } = this;
    const quote = text.charCodeAt(this.position++);
    for (let escaped = false; this.position < text.length && text.charCodeAt(this.position) !== NEW_LINE; ) {
      const code = text.charCodeAt(this.position++);
      if (code === quote && !escaped) return true;
      escaped = code === BACKSLASH && !escaped;
    }
    return false;
  }
}

/** The quote that a token opens and never closes, if it is such a token (6.4p3). */
export function unmatchedQuote({ kind, text }: PpToken): string | undefined {
  return kind === "other" ? /^(?:u8|[uUL])?(['"])/.exec(text)?.[1] : undefined;
}

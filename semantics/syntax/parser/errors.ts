/** The wording of syntax errors, and guesses at their cause. */

import type { Location, Note } from "../../../memory-model/location.js";
import { portableName } from "../../catalogue/portability.js";
import { InvalidProgram } from "../../diagnostics.js";
import { headerDeclaring } from "../../library/index.js";
import { suggestion } from "../../nearest-name.js";
import { adviceAt, openerAround } from "./advice.js";
import type { Input } from "./input.js";
import { reservedSince } from "./keywords.js";
import type { Scopes } from "./scopes.js";

const LONGEST_QUOTATION = 40;
/** How many tokens before an error are searched for its cause. */
const LOOK_BACK = 16;
const LEADING_KEYWORDS = "return else case goto struct union enum typedef static const extern".split(" ");
const TYPE_KEYWORDS = "int char float double void long short unsigned signed".split(" ");
const CPLUSPLUS_WORDS =
  /^(class|namespace|using|template|typename|public|private|protected|virtual|new|delete|try|catch|throw|(static|dynamic|const|reinterpret)_cast)$/;
/** The headers that define, as macros, words that C23 made keywords. */
const HEADER_OF_WORD: ReadonlyMap<string, string> = new Map([
  ["bool", "stdbool.h"],
  ["alignas", "stdalign.h"],
  ["alignof", "stdalign.h"],
  ["static_assert", "assert.h"],
  ["thread_local", "threads.h"],
]);

export function standardName(year: number): string {
  return `C${String(year).slice(2)}`;
}

/** Words the descriptions of the rules of c.ohm that could have continued a phrase. */
export function describeExpected(descriptions: readonly string[]): string {
  if (descriptions.includes("an expression")) return "an expression";
  const distinct = new Set(descriptions.map((text) => (text === "an opening parenthesis" ? "`(`" : text)));
  return [...distinct].sort().reverse().join(" or ") || "something else";
}

/** A syntax error whose cause is one word, which would cause another wherever it is used. */
export class MistakenWord extends InvalidProgram {
  constructor(
    readonly word: string,
    message: string,
    location: Location,
  ) {
    super(message, location);
  }
}

export function syntaxError(
  input: Input,
  scopes: Scopes,
  position: number,
  expected: string,
  notes: readonly Note[],
): InvalidProgram {
  const site = new ErrorSite(input, scopes, position);
  const cause =
    site.faultyMacro() ??
    site.cplusplus() ??
    site.keywordOfAnotherDialect() ??
    site.misspeltKeyword() ??
    site.unknownTypeName();
  if (cause) return cause;
  const advice = adviceAt(input, position, expected);
  return new InvalidProgram(
    site.message(expected) + (advice ? `; ${advice}` : ""),
    site.location(expected),
    undefined,
    notes,
  );
}

function quote(text: string): string {
  return `\`${text.length > LONGEST_QUOTATION ? `${text.slice(0, LONGEST_QUOTATION)}...` : text}\``;
}

class ErrorSite {
  constructor(
    private readonly input: Input,
    private readonly scopes: Scopes,
    private readonly position: number,
  ) {}

  message(expected: string): string {
    const { position } = this;
    const found = this.text(position);
    const after = position > 0 && !expected.includes(" after ") ? ` after ${quote(this.text(position - 1))}` : "";
    if (found === "") return `expected ${expected}${after}, found the end of the file`;
    if (found === "else" && /^[;}]$/.test(this.text(position - 1))) return "this `else` has no `if` before it";
    if (
      found === "{" &&
      expected === "a declaration" &&
      this.text(position - 1) === ";" &&
      this.text(position - 2) === ")"
    )
      return "this body belongs to no function: remove the `;` after the `)` before it";
    let sort = "";
    if (this.scopes.isTypedefName(found)) sort = "the type name ";
    else if (this.input.keywords.has(found) && expected.includes("a name")) sort = "the keyword ";
    return `expected ${expected}${after}, found ${sort}${quote(found)}`;
  }

  /** A terminator missing from the end of a line belongs there, not at whatever comes next. */
  location(expected: string): Location {
    const found = this.input.tokens[this.position]?.location;
    const previous = this.input.tokens[this.position - 1]?.location;
    if (!previous) return found;
    const sameLine = found && found.file === previous.file && found.line <= previous.endLine;
    if (found && (sameLine || !/`[;:)\]]`/.test(expected))) return found;
    const { file, endLine, endColumn } = previous;
    return { file, line: endLine, column: endColumn, endLine, endColumn: endColumn + 1 };
  }

  /** `#define N 10;` or `#define N = 10`. */
  faultyMacro(): MistakenWord | undefined {
    const { position, input } = this;
    const macroAt = (at: number): string | undefined => input.tokens[at]?.location.expansion?.macro;
    const ending = [position, position - 1].find(
      (at) =>
        this.text(at) === ";" && macroAt(at) && macroAt(at - 1) === macroAt(at) && macroAt(at + 1) !== macroAt(at),
    );
    const begins = this.text(position) === "=" && macroAt(position) && macroAt(position - 1) !== macroAt(position);
    const at = ending ?? (begins ? position : undefined);
    if (at === undefined) return undefined;
    const macro = macroAt(at) as string;
    const message = `the macro ${quote(macro)} brings a ${quote(this.text(at))} here; remove that from its \`#define\``;
    return new MistakenWord(macro, message, input.tokens[at].location);
  }

  cplusplus(): MistakenWord | undefined {
    for (const position of this.nearby()) {
      const [text, next] = [this.text(position), this.text(position + 1)];
      let sign: string | undefined;
      if (CPLUSPLUS_WORDS.test(text) && this.isUsedAsKeyword(position)) sign = text;
      else if (text === "extern" && /^"C(\+\+)?"$/.test(next)) sign = `extern ${next}`;
      else if (this.isName(position) && next === ":" && this.text(position + 2) === ":") sign = `${text}::`;
      if (sign) return this.note(position, `${quote(sign)} is C++, and only C is accepted`);
    }
    return undefined;
  }

  keywordOfAnotherDialect(): MistakenWord | undefined {
    for (const position of this.nearby()) {
      const word = this.text(position);
      const year = reservedSince(word);
      if (year === undefined || /^(true|false|nullptr)$/.test(word) || !this.isUndeclared(position)) continue;
      if (word === "asm") return this.note(position, "`asm` is a keyword only with -std=gnu*: write `__asm__`");
      const header = HEADER_OF_WORD.get(word);
      const remedy = `${header ? `include <${header}> or ` : ""}use -std=${standardName(year).toLowerCase()}`;
      return this.note(position, `\`${word}\` is a keyword only from ${standardName(year)} on: ${remedy}`);
    }
    return undefined;
  }

  /** An undeclared name that begins the statement, and is nearly a keyword that would. */
  misspeltKeyword(): MistakenWord | undefined {
    const last = this.position - 1;
    const takesCondition = this.text(last) === ")" && this.text(this.position) !== ";";
    const isLoop = this.text(this.position) === ";";
    const start = takesCondition || isLoop ? openerAround(this.input, last) - 1 : last;
    const word = this.text(start);
    if (!this.isUndeclared(start) || !/^(?:[;{}):]|else)?$/.test(this.text(start - 1))) return undefined;
    if (takesCondition && /^(?:elif|elsif|elseif)$/.test(word))
      return this.note(start, `C has no ${quote(word)}: write \`else if\``);
    const keywords = takesCondition ? ["if", "while", "switch"] : isLoop ? ["for"] : LEADING_KEYWORDS;
    const hint = suggestion(word, keywords);
    return hint && !headerDeclaring(word) ? this.note(start, `${quote(word)} is not a keyword${hint}`) : undefined;
  }

  /** An undeclared name where a type would make sense: `name x`, `name *x`, `(name *)` or `(name) x`. */
  unknownTypeName(): MistakenWord | undefined {
    let beforeStars = this.position - 1;
    while (this.text(beforeStars) === "*") beforeStars--;
    const inParentheses = this.text(this.position - 1) === ")" && this.text(this.position - 3) === "(";
    const candidates = [beforeStars, this.position].filter((position) => this.precedesDeclarator(position));
    if (inParentheses && this.input.tokens[this.position]?.kind !== "punctuator") {
      if (!this.isName(this.position - 4)) candidates.push(this.position - 2);
    }
    const position = candidates.find((candidate) => this.isUndeclared(candidate) && this.couldStartType(candidate));
    if (position === undefined) return undefined;
    const name = this.text(position);
    return this.note(position, `unknown type name ${quote(name)}${this.remedyForType(name)}`);
  }

  private remedyForType(name: string): string {
    const tag = this.input.tokens.findIndex(
      (token, index) => token.text === name && /^(struct|union|enum)$/.test(this.text(index - 1)),
    );
    if (tag >= 0) return `: write ${quote(`${this.text(tag - 1)} ${name}`)}`;
    const header = headerDeclaring(name);
    if (header) return `: include <${header}>`;
    const { tokens } = this.input;
    const endsTypedef = (index: number): boolean => this.text(index - 1) === "}" && this.text(index + 1) === ";";
    if (tokens.some(({ text }, index) => index > this.position && text === name && endsTypedef(index)))
      return ": it is declared only further down; move that up, or use the `struct` tag here";
    return portableName(name) ?? suggestion(name, [...this.scopes.typedefNames, ...TYPE_KEYWORDS]);
  }

  private precedesDeclarator(position: number): boolean {
    const next = this.text(position + 1);
    return next === "*" || this.isName(position + 1) || this.ruleAt(position + 1) === "qualifier";
  }

  private couldStartType(position: number): boolean {
    return (
      /^[;{}(),:]?$/.test(this.text(position - 1)) ||
      /^(qualifier|storageClass|functionSpecifier|extensionKeyword)$/.test(this.ruleAt(position - 1))
    );
  }

  /** C programs may well have a `new` or a `class` of their own. */
  private isUsedAsKeyword(position: number): boolean {
    const leads = this.couldStartType(position) || /^(=|return)$/.test(this.text(position - 1));
    const introduces = /^[\w<{:]/.test(this.text(position + 1));
    return leads && introduces && this.isUndeclared(position);
  }

  /** The positions from the start of the statement or declaration up to the error. */
  private nearby(): number[] {
    const positions = [this.position];
    while (positions.length < LOOK_BACK && !/^[;{}]?$/.test(this.text(positions[0] - 1))) {
      positions.unshift(positions[0] - 1);
    }
    return positions;
  }

  private isName(position: number): boolean {
    return this.input.tokens[position]?.kind === "identifier" && !this.input.keywords.has(this.text(position));
  }

  private isUndeclared(position: number): boolean {
    return this.isName(position) && (this.scopes.firstDeclared.get(this.text(position)) ?? position) >= position;
  }

  private ruleAt(position: number): string {
    return this.input.keywords.get(this.text(position))?.rule ?? "";
  }

  private text(position: number): string {
    return this.input.tokens[position]?.text ?? "";
  }

  private note(position: number, message: string): MistakenWord {
    return new MistakenWord(this.text(position), message, this.input.tokens[position].location);
  }
}

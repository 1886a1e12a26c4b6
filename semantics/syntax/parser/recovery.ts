/**
 * Going on after a syntax error. A `;` that is missing from the end of a line is supplied. After any other error, the
 * rest of the statement or declaration is skipped, but for its body. What may only be an echo of an error is not reported.
 */

import { type Diagnostic, type Diagnostics, InvalidProgram } from "../../diagnostics.js";
import type { Token } from "../token.js";
import { openerAround } from "./advice.js";
import { MistakenWord, syntaxError } from "./errors.js";
import { misalignedBraces } from "./indentation.js";
import type { Reader } from "./reader.js";
import { block } from "./statements.js";

export type ItemPlace = "file" | "block" | "members";

const MOST_ERRORS = 50;
/** Those that neither declare nor govern what may be left of their statement. */
const PLAIN_KEYWORD = /^(?:if|else|return|break|continue|sizeof)$/;

export class Recovery {
  /** Whether what was skipped may have declared something, so that the rest of the tree cannot be checked without it. */
  hasLostMeaning = false;
  private hasSkipped = false;
  private count = 0;
  /** Where the last error was found. */
  private reached = -1;
  private readonly mistakenWords = new Set<string>();
  private strays: readonly number[] | null = null;

  constructor(
    private readonly reader: Reader,
    private readonly diagnostics: Diagnostics,
  ) {}

  /** Reports that the `;` at the cursor is missing, if that is all that seems to be wrong. */
  suppliesSemicolon(expected: string): boolean {
    const { reader } = this;
    const { position, input, scopes } = reader;
    const next = input.tokens[position];
    const endsLine = !next || next.text === "}" || next.text === "else" || this.startsLine(position);
    if (!endsLine || (next?.kind === "punctuator" && next.text !== "}" && next.text !== "{")) return false;
    // The head of a function that has lost its `{` is no declaration.
    if (reader.depth === 0 && this.strayBraceAfter(position) !== undefined) return false;
    const error = syntaxError(input, scopes, position, expected, []);
    if (error instanceof MistakenWord || next?.text === "{" || this.count >= MOST_ERRORS) return false;
    this.report(error.diagnostic);
    return true;
  }

  /** Parses one item. If that fails, leaves the cursor at the next. */
  attempt(place: ItemPlace, item: () => void): void {
    const { reader } = this;
    const { position: start, depth, extensionDepth } = reader;
    const scope = reader.scopes.enter();
    try {
      item();
    } catch (thrown) {
      if (!(thrown instanceof InvalidProgram) || this.count >= MOST_ERRORS) throw thrown;
      const stray = place === "file" ? this.strayBraceAfter(start) : undefined;
      const { diagnostic } = thrown;
      const notes = stray === undefined ? [] : misalignedBraces(reader.input, 0, stray);
      if (!this.isEcho(thrown)) this.report({ ...diagnostic, notes: [...(diagnostic.notes ?? []), ...notes] });
      // Where a type was meant, the word has been taken for the name of an `int`.
      if (thrown instanceof MistakenWord) reader.scopes.firstDeclared.delete(thrown.word);
      this.hasSkipped = true;
      this.reached = reader.position;
      Object.assign(reader, { depth, extensionDepth });
      reader.scopes.leave(scope);
      const structure = place === "members" ? openerAround(reader.input, start - 1) : -1;
      if (stray !== undefined) reader.position = stray + 1;
      // What follows a structure that is never closed was not meant as its members.
      else if (reader.input.unclosed.has(structure)) reader.position = reader.input.after[structure];
      else this.skip(start, reader.position, place);
      this.hasLostMeaning ||= place !== "block" || thrown instanceof MistakenWord || !this.isDispensable(start);
    }
  }

  /** Whether the statement that was skipped, from `start` to the cursor, declares and opens nothing for those after it. */
  private isDispensable(start: number): boolean {
    const { input, scopes, position: end } = this.reader;
    const { tokens, keywords, after } = input;
    if (this.strayBraceAfter(0) !== undefined || [...input.unclosed].some((at) => tokens[at].text === "{"))
      return false;
    if (tokens[end - 1].text === "else" && tokens[start].text !== "if") return false;
    const isName = (at: number): boolean => tokens[at]?.kind === "identifier" && !keywords.has(tokens[at].text);
    for (let at = start; at < end; at++) {
      const { text } = tokens[at];
      // A body has a scope of its own, but for its labels.
      if (text === "{" && !tokens.slice(at, after[at]).some((token) => token.text === ":")) at = after[at] - 1;
      else if (keywords.has(text) ? !PLAIN_KEYWORD.test(text) : text === ":" || scopes.isTypedefName(text))
        return false;
      else if (isName(at) && !scopes.firstDeclared.has(text) && (isName(at + 1) || tokens[at + 1]?.text === "*"))
        return false;
    }
    return true;
  }

  private report(diagnostic: Diagnostic): void {
    this.count++;
    this.diagnostics.messages.push(diagnostic);
  }

  /** A word is reported once, and the end of the file only if nothing that was skipped can have hidden a bracket. */
  private isEcho(error: InvalidProgram): boolean {
    const { position, input } = this.reader;
    if (error instanceof MistakenWord) return this.mistakenWords.size === this.mistakenWords.add(error.word).size;
    return position === this.reached || (this.hasSkipped && position === input.tokens.length);
  }

  /** Moves past the item that begins at `start`, and at least as far as the place at which it `failed`. */
  private skip(start: number, failed: number, place: ItemPlace): void {
    const { reader } = this;
    const { input } = reader;
    let position = start;
    let isInsideGroup = input.tokens[start].text === "for" && input.tokens[start + 1]?.text !== "(";
    while (input.symbolAt(position) !== input.close) {
      const { text } = input.tokens[position];
      const isUnclosed: boolean = text !== "{" && input.unclosed.has(position);
      isInsideGroup ||= isUnclosed;
      const [at, next] = [position, isUnclosed ? position + 1 : input.after[position]];
      position = next;
      if (text === "{" && place !== "members" && next > failed && this.isBody(at)) {
        reader.position = next;
        if (at >= failed) this.attempt("block", () => block(reader, at));
        break;
      }
      const precedesBody = place === "file" && input.tokens[next]?.text === "{";
      if (text === ";" && next >= failed && !precedesBody && (!isInsideGroup || this.startsLine(next))) break;
    }
    this.declareTypedef(start, position);
    reader.position = Math.max(position, start + 1);
    reader.accept("elseKeyword");
  }

  /** Whether the braces hold statements, and not members, enumerators or an initializer. */
  private isBody(opener: number): boolean {
    const { tokens, after } = this.reader.input;
    const isTagged = [1, 2].some((back) => /^(?:struct|union|enum)$/.test(tokens[opener - back]?.text ?? ""));
    if (isTagged || tokens[opener - 1]?.text === "=") return false;
    return !/^[;,]$/.test(tokens[after[opener]]?.text ?? "") || tokens[after[opener] - 2].text === ";";
  }

  /** A typedef that is skipped still names a type. */
  private declareTypedef(start: number, end: number): void {
    const { input, scopes } = this.reader;
    if (input.tokens[start].text !== "typedef") return;
    const isName = ({ kind, text }: Token): boolean => kind === "identifier" && !input.keywords.has(text);
    const name = input.tokens.slice(start, end).findLast(isName);
    if (name) scopes.declare(name.text, true, start);
  }

  private startsLine(position: number): boolean {
    const [before, next] = [position - 1, position].map((each) => this.reader.input.tokens[each]?.location);
    return !next || next.file !== before.file || next.line > before.endLine;
  }

  /** The first `}` from `position` on that closes nothing. What precedes it was meant to be inside a function. */
  private strayBraceAfter(position: number): number | undefined {
    const { input } = this.reader;
    this.strays ??= input.tokens.flatMap(({ text }, at) =>
      text === "}" && input.symbolAt(at) !== input.close ? at : [],
    );
    return this.strays.find((stray) => stray >= position);
  }
}

/** A cursor over the input, which matches the grammar's phrases one after another. */

import type { Location } from "../../../memory-model/location.js";
import type { Diagnostics } from "../../diagnostics.js";
import type { Dialect } from "../../dialect.js";
import type { TokenList } from "../token-list.js";
import type { FunctionDerivation, Identifier, Keyword, Node, Pragma, StringLiteral } from "../tree.js";
import { describeExpected, standardName, syntaxError } from "./errors.js";
import type { Shape } from "./grammar.generated.js";
import { misalignedBraces } from "./indentation.js";
import { CLOSERS, Input } from "./input.js";
import { C11_KEYWORDS } from "./keywords.js";
import { NESTING_LIMIT, nestedTooDeeply } from "./limits.js";
import { knownShapes, matchPrefix, symbolOf, type Trie } from "./matcher.js";
import type { ItemPlace, Recovery } from "./recovery.js";
import { Scopes } from "./scopes.js";

/** What a rule of the grammar matched: the tokens from `start` up to `end`, and the rules that it applied, in order. */
export interface Phrase {
  readonly rule: string;
  readonly start: number;
  readonly end: number;
  readonly parts: readonly Phrase[];
}

const NO_PARTS: Phrase[] = [];
const FIRST_WINDOW = 16;

export function partOf(phrase: Phrase, rule: string): Phrase | undefined {
  const { parts } = phrase;
  for (let index = 0; index < parts.length; index++) if (parts[index].rule === rule) return parts[index];
  return undefined;
}

export class Reader {
  readonly scopes = new Scopes();
  readonly input: Input;
  position = 0;
  /** How many uses of `__extension__` enclose the cursor. */
  extensionDepth = 0;
  /** The typedef names that each parameter list hides, and so hides again in the body of a definition (6.2.1p4). */
  readonly hiddenByParameters = new Map<FunctionDerivation, readonly string[]>();
  depth = 0;
  /** Without one, the first syntax error is thrown. */
  recovery: Recovery | null = null;
  private pragmasTaken = 0;
  /** The position of each symbol of the phrase being matched. */
  private readonly positions: number[] = [];

  constructor(
    readonly tokens: TokenList,
    readonly dialect: Dialect,
    private readonly diagnostics: Diagnostics,
  ) {
    this.input = new Input(tokens, dialect, this.scopes);
  }

  /** Matches a start rule at the cursor and moves past it. `expected` names it, should not even its start be there. */
  match(rule: string, expected?: string): Phrase {
    return this.locate(this.matchShape(rule, expected));
  }

  /** The same, for a caller that finds the places of the parts itself, with `endOf`. */
  matchShape(rule: string, expected?: string): Shape {
    const { input, positions } = this;
    let trie: Trie | undefined = knownShapes(rule);
    let count = 0;
    positions[0] = this.position;
    while (trie && !trie.shape) {
      trie = trie.next[input.symbolAt(positions[count])];
      positions[count + 1] = input.after[positions[count]];
      count++;
    }
    const shape = trie?.shape ?? this.matchAfresh(rule, expected);
    this.position = positions[shape.end];
    return shape;
  }

  /** The position just past a part of a match that begins at `start`. */
  endOf(shape: Shape, start: number): number {
    let position = start;
    for (let count = shape.end - shape.start; count > 0; count--) position = this.input.after[position];
    return position;
  }

  /** Shows Ohm more and more of the input until its answer does not depend on the rest. */
  private matchAfresh(rule: string, expected: string | undefined): Shape {
    const { input, positions } = this;
    let text = "";
    for (let window = FIRST_WINDOW; text.length < NESTING_LIMIT; window = Math.min(window * 4, NESTING_LIMIT)) {
      while (text.length < window) {
        positions[text.length + 1] = input.after[positions[text.length]];
        text += String.fromCharCode(input.symbolAt(positions[text.length]));
      }
      const result = matchPrefix(rule, text);
      if (result === null) continue;
      if ("rule" in result) return result;
      const unclosed = positions.slice(0, result.offset).find((position) => input.unclosed.has(position));
      if (unclosed !== undefined) this.failToClose(unclosed, input.after[unclosed]);
      this.position = positions[result.offset];
      this.fail((result.offset === 0 && expected) || describeExpected(result.expected));
    }
    throw nestedTooDeeply(this.locationAt(this.position));
  }

  private locate({ rule, start, end, parts }: Shape): Phrase {
    const located: Phrase[] = parts.length === 0 ? NO_PARTS : new Array(parts.length);
    for (let index = 0; index < parts.length; index++) located[index] = this.locate(parts[index]);
    return { rule, start: this.positions[start], end: this.positions[end], parts: located };
  }

  /** Whether the token or group at the cursor is the one that a rule of the alphabet accepts. */
  at(rule: string): boolean {
    return this.input.symbolAt(this.position) === symbolOf(rule);
  }

  accept(rule: string): boolean {
    const found = this.at(rule);
    if (found) this.position = this.input.after[this.position];
    return found;
  }

  expect(rule: string, expected: string): void {
    if (!this.accept(rule)) this.fail(expected);
  }

  /** The `;` that ends a statement or declaration. */
  terminate(expected: string): void {
    if (!this.accept("semicolon") && !this.recovery?.suppliesSemicolon(expected)) this.fail(expected);
  }

  /** Calls `item` until the end of the group or file, and adds the pragmas on the way to `items`. */
  items(items: { push(pragma: Pragma): void }, place: ItemPlace, item: () => void): void {
    for (this.takePragmas(items); !this.at("close"); this.takePragmas(items)) {
      if (this.recovery) this.recovery.attempt(place, item);
      else item();
    }
  }

  /** Items separated by commas, at least one. */
  list<Item>(item: () => Item): Item[] {
    const items = [item()];
    while (this.accept("comma")) items.push(item());
    return items;
  }

  /** Parses the whole inside of the group that starts at `opener`, and then puts the cursor back. */
  inside<Result>(opener: number, parse: (reader: Reader) => Result): Result {
    const resume = this.position;
    this.position = opener + 1;
    this.descend();
    const result = parse(this);
    this.ascend();
    if (this.position !== this.input.after[opener] - 1 || this.input.unclosed.has(opener)) {
      this.failToClose(opener, this.position);
    }
    this.position = resume;
    return result;
  }

  /** Parses the group at the cursor and moves past it. */
  group<Result>(parse: (reader: Reader) => Result): Result {
    const opener = this.position;
    this.position = this.input.after[opener];
    return this.inside(opener, parse);
  }

  descend(): void {
    if (++this.depth > NESTING_LIMIT) throw nestedTooDeeply(this.locationAt(this.position));
  }

  ascend(): void {
    this.depth--;
  }

  /** Adds the pragmas that the cursor has reached to a list of items. */
  private takePragmas(items: { push(pragma: Pragma): void }): void {
    const { pragmas } = this.input;
    while (this.pragmasTaken < pragmas.length && pragmas[this.pragmasTaken].position <= this.position) {
      const { text, location, bundled } = pragmas[this.pragmasTaken++].token;
      items.push({ kind: "pragma", location, bundled, text });
    }
  }

  /** The end of the file counts as its last token. */
  private within(position: number): number {
    return position < this.tokens.length ? position : this.tokens.length - 1;
  }

  textAt(position: number): string {
    return this.tokens.textAt(this.within(position));
  }

  locationAt(position: number): Location {
    return this.tokens.locationAt(this.within(position));
  }

  isBundled(position: number): boolean {
    return this.tokens.isBundled(this.within(position));
  }

  location(start: number, end = this.position): Location {
    return end <= start + 1 ? this.locationAt(start) : this.tokens.span(this.within(start), this.within(end - 1));
  }

  node(start: number, end = this.position): Node {
    return { location: this.location(start, end), bundled: this.isBundled(start) };
  }

  identifier(position: number): Identifier {
    const { tokens } = this;
    const location = tokens.locationAt(position);
    return { kind: "identifier", location, bundled: tokens.isBundled(position), name: tokens.textAt(position) };
  }

  /** The usual spelling of a keyword or punctuator, which the grammar has found to be a `Name`. */
  spelling<Name extends string>(position: number): Name {
    const text = this.textAt(position);
    this.checkKeyword(position);
    return (this.input.keywords.get(text)?.name ?? text) as Name;
  }

  /** Reports a keyword, such as `_Generic`, that the dialect's standard lacks. */
  checkKeyword(position: number): void {
    const text = this.textAt(position);
    if (C11_KEYWORDS.has(text)) this.requireStandard(2011, `\`${text}\``, position);
  }

  keyword<Name extends string>(position: number): Keyword<Name> {
    const location = this.locationAt(position);
    return { kind: "keyword", location, bundled: this.isBundled(position), name: this.spelling<Name>(position) };
  }

  stringAt(start: number): StringLiteral {
    const end = this.input.after[start];
    return {
      kind: "string",
      location: this.location(start, end),
      bundled: this.isBundled(start),
      tokens: this.tokens.slice(start, end),
    };
  }

  string(): StringLiteral {
    const start = this.position;
    this.expect("string", "a string literal");
    return this.stringAt(start);
  }

  /** Reports syntax that came with the standard of `year`, if the dialect is older. */
  requireStandard(year: number, construct: string, position: number): void {
    if (this.dialect.year < year) this.report(`${construct} needs ${standardName(year)} or later`, position);
  }

  /** Reports syntax that no standard has. */
  extension(construct: string, position: number, clause?: string): void {
    this.report(`${construct} is not standard C`, position, clause);
  }

  private report(message: string, position: number, clause?: string): void {
    if (this.isBundled(position) || this.extensionDepth > 0) return;
    this.diagnostics.extension(message, this.locationAt(position), clause);
  }

  fail(expected: string): never {
    throw syntaxError(this.input, this.scopes, this.position, expected, []);
  }

  private failToClose(opener: number, position: number): never {
    const [text, location] = [this.textAt(opener), this.locationAt(opener)];
    const notes = [{ message: `to match this \`${text}\``, location }];
    if (text === "{") notes.push(...misalignedBraces(this.input, opener));
    throw syntaxError(this.input, this.scopes, position, `\`${CLOSERS[text]}\``, notes);
  }
}

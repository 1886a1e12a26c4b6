/**
 * The tokens of a translation unit, as rows of numbers. A large unit has hundreds of thousands, and as objects they would
 * cost more to keep than to make. Few need a location of their own, so that is built when it is asked for.
 */
import { type Location, span } from "../../memory-model/location.js";
import { isBundledFile, type Token } from "./token.js";

/** What tokens that are spelled alike have in common. */
export interface Lexeme {
  readonly kind: Token["kind"];
  readonly text: string;
}

/** The replacement of a macro, which a token comes from. */
export interface Origin {
  /** Where the outermost invocation is spelled. */
  readonly outermost: Location;
  /** The location to report for what is spelled there in the replacement list. */
  placeOf(spelled: Location): Location;
  /** The same, through the outermost macro alone. */
  roughPlaceOf(spelled: Location): Location;
}

/** The tokens from `start` up to `end` belong before the one at `position`. */
export interface Insertion {
  readonly position: number;
  readonly start: number;
  readonly end: number;
}

/** In a unit of more tokens than this, a location names only the outermost macro, to save memory. */
const FULLY_TRACED_TOKENS = 500_000;

/** The columns of a row. That of a token from a macro, or on several lines, has indices in place of the last four. */
const HEAD = 0;
const FILE = 1;
const LINE = 2;
const COLUMN = 3;
const END_COLUMN = 4;
const ORIGIN = 1;
const SPELLED = 2;
const WIDTH = 5;
/** The head is the number of the lexeme, above these flags. */
const BUNDLED = 1;
const SPACE = 2;
const IN_HEADER = 4;
const INDIRECT = 8;
const FLAG_BITS = 4;
const NO_ORIGIN = -1;

export class TokenList {
  length = 0;
  /** By number. */
  readonly lexemes: Lexeme[] = [];
  private readonly numbers = new Map<string, number>();
  private rows = new Int32Array(1024 * WIDTH);
  private readonly files: string[] = [];
  private readonly origins: Origin[] = [];
  private readonly spelled: Location[] = [];
  /** Those that have been asked for. Later phases tell two places apart by identity, so each token has only one. */
  private locations: (Location | undefined)[] | null = null;
  private isLarge = false;
  private lastFile = "";
  private isLastFileBundled = false;

  static of(tokens: readonly Token[]): TokenList {
    const list = new TokenList();
    for (const token of tokens) list.append(token, null);
    list.locations = tokens.map(({ location }) => location);
    return list;
  }

  /** With an `origin`, the token's location is where it is spelled in the replacement list. */
  append({ kind, text, location, bundled, space }: Token, origin: Origin | null): void {
    const row = this.length++ * WIDTH;
    if (row === this.rows.length) this.grow();
    const { rows, files, origins } = this;
    const { file } = origin === null ? location : origin.outermost;
    if (file !== this.lastFile || files.length === 0) this.enterFile(file);
    let head = (this.numbers.get(kind === "pragma" ? `\n${text}` : text) ?? this.addLexeme(kind, text)) << FLAG_BITS;
    head |= (bundled ? BUNDLED : 0) | (space ? SPACE : 0) | (this.isLastFileBundled ? IN_HEADER : 0);
    if (origin === null && location.line === location.endLine) {
      rows[row + FILE] = files.length - 1;
      rows[row + LINE] = location.line;
      rows[row + COLUMN] = location.column;
      rows[row + END_COLUMN] = location.endColumn;
    } else {
      head |= INDIRECT;
      if (origin !== null && (origins.length === 0 || origin !== origins[origins.length - 1])) origins.push(origin);
      rows[row + ORIGIN] = origin === null ? NO_ORIGIN : origins.length - 1;
      rows[row + SPELLED] = this.spelled.push(location) - 1;
    }
    rows[row + HEAD] = head;
    if (this.length > FULLY_TRACED_TOKENS) this.isLarge = true;
  }

  private grow(): void {
    const rows = new Int32Array(this.rows.length * 8);
    rows.set(this.rows);
    this.rows = rows;
  }

  private enterFile(file: string): void {
    this.files.push(file);
    this.lastFile = file;
    this.isLastFileBundled = isBundledFile(file);
  }

  private addLexeme(kind: Token["kind"], text: string): number {
    this.numbers.set(kind === "pragma" ? `\n${text}` : text, this.lexemes.length);
    return this.lexemes.push({ kind, text }) - 1;
  }

  /** Drops the tokens from each `start` up to its `end`. The ranges are in order. */
  remove(ranges: readonly { readonly start: number; readonly end: number }[]): void {
    let kept = ranges[0]?.start ?? this.length;
    ranges.forEach(({ end }, index) => {
      const next = ranges[index + 1]?.start ?? this.length;
      this.rows.copyWithin(kept * WIDTH, end * WIDTH, next * WIDTH);
      this.locations?.copyWithin(kept, end, next);
      kept += next - end;
    });
    this.length = kept;
  }

  /** Drops the pragmas, and gives each with the position that the token after it then has. */
  takeOutPragmas(): { readonly token: Token; readonly position: number }[] {
    const found: number[] = [];
    if (this.lexemes.some(({ kind }) => kind === "pragma"))
      for (let at = 0; at < this.length; at++) if (this.kindAt(at) === "pragma") found.push(at);
    const pragmas = found.map((at, before) => ({ token: this.tokenAt(at, this.placeAt(at)), position: at - before }));
    this.remove(found.map((start) => ({ start, end: start + 1 })));
    return pragmas;
  }

  /** Moves the last tokens of the list to where they belong. The positions are in order, and no location is known yet. */
  insert(insertions: readonly Insertion[]): void {
    const { rows } = this;
    const moved = insertions.map(({ start, end }) => rows.slice(start * WIDTH, end * WIDTH));
    let room = moved.reduce((total, { length }) => total + length, 0);
    let end = this.length * WIDTH - room;
    for (let index = insertions.length - 1; index >= 0; index--) {
      const at = insertions[index].position * WIDTH;
      rows.copyWithin(at + room, at, end);
      room -= moved[index].length;
      rows.set(moved[index], at + room);
      end = at;
    }
  }

  /** Whether a token other than a pragma is spelled so, or was before it was removed. */
  has(text: string): boolean {
    return this.numbers.has(text);
  }

  /** Its index in `lexemes`. */
  lexemeAt(position: number): number {
    return this.rows[position * WIDTH + HEAD] >> FLAG_BITS;
  }

  /** Empty outside the list. */
  textAt(position: number): string {
    return position >= 0 && position < this.length
      ? this.lexemes[this.rows[position * WIDTH + HEAD] >> FLAG_BITS].text
      : "";
  }

  kindAt(position: number): Token["kind"] {
    return this.lexemes[this.rows[position * WIDTH + HEAD] >> FLAG_BITS].kind;
  }

  /** Whether it was spelled in one of our own headers. */
  isBundled(position: number): boolean {
    return (this.rows[position * WIDTH + HEAD] & BUNDLED) !== 0;
  }

  /** Whether it is located in one. What a header's macro yields in the user's file is not. */
  isInHeader(position: number): boolean {
    return (this.rows[position * WIDTH + HEAD] & IN_HEADER) !== 0;
  }

  locationAt(position: number): Location {
    this.locations ??= new Array(this.length);
    this.locations[position] ??= this.placeAt(position);
    return this.locations[position];
  }

  private placeAt(position: number): Location {
    const { rows } = this;
    const row = position * WIDTH;
    if (!(rows[row + HEAD] & INDIRECT) || rows[row + ORIGIN] === NO_ORIGIN) return this.extentAt(position);
    const origin = this.origins[rows[row + ORIGIN]];
    const spelled = this.spelled[rows[row + SPELLED]];
    return this.isLarge ? origin.roughPlaceOf(spelled) : origin.placeOf(spelled);
  }

  /** From the token at `first` to that at `last`, as `span` has it. */
  span(first: number, last: number): Location {
    const start = this.extentAt(first);
    const whole = span(start, this.extentAt(last));
    return whole === start ? this.locationAt(first) : whole;
  }

  /** The same lines and columns as its location, without the macros. */
  private extentAt(position: number): Location {
    const { rows } = this;
    const row = position * WIDTH;
    if (rows[row + HEAD] & INDIRECT) {
      const origin = rows[row + ORIGIN];
      return origin === NO_ORIGIN ? this.spelled[rows[row + SPELLED]] : this.origins[origin].outermost;
    }
    const line = rows[row + LINE];
    const file = this.files[rows[row + FILE]];
    return { file, line, column: rows[row + COLUMN], endLine: line, endColumn: rows[row + END_COLUMN] };
  }

  tokenAt(position: number, location: Location = this.locationAt(position)): Token {
    const head = this.rows[position * WIDTH + HEAD];
    const { kind, text } = this.lexemes[head >> FLAG_BITS];
    return { kind, text, location, bundled: (head & BUNDLED) !== 0, space: (head & SPACE) !== 0 };
  }

  slice(start: number = 0, end: number = this.length): Token[] {
    const tokens: Token[] = [];
    for (let position = start; position < end; position++) tokens.push(this.tokenAt(position));
    return tokens;
  }
}

/** Preprocessing tokens (6.4p3), and where each came from. */
import type { Location } from "../../../memory-model/location.js";
import type { Token } from "../token.js";

/** One replacement of a macro. */
export interface Invocation {
  readonly macro: string;
  /** Where it is spelled: in a file, or in the replacement list of `parent`. */
  readonly at: Location;
  readonly parent: Invocation | null;
  readonly depth: number;
}

export class PpToken implements Token {
  /** 6.10.3.4p2: it named a macro that was being replaced, and is never replaced itself. */
  painted = false;

  constructor(
    readonly kind: Token["kind"],
    readonly text: string,
    /** As written, for `#` and `##`: digraphs and universal character names are kept. */
    readonly spelling: string,
    /** Where it is spelled. `placeOf` gives the location to report. */
    public location: Location,
    readonly bundled: boolean,
    /** Whether white space precedes it. */
    readonly space: boolean,
    /** The invocation whose replacement list it comes from. */
    public origin: Invocation | null,
  ) {}

  copy(space: boolean, origin: Invocation | null = this.origin): PpToken {
    const token = new PpToken(this.kind, this.text, this.spelling, this.location, this.bundled, space, origin);
    token.painted = this.painted;
    return token;
  }

  /** Once preprocessing is over: makes `location` the place to report. */
  settle(macros: number): void {
    this.location = placeOf(this, macros);
    this.origin = null;
  }

  /** Another token that stands in this one's place. */
  replacedBy(kind: Token["kind"], text: string): PpToken {
    return new PpToken(kind, text, text, this.location, this.bundled, this.space, this.origin);
  }
}

/** The outermost invocation that produced a token, with up to `macros` steps of the way from there to its spelling. */
export function placeOf(token: PpToken, macros = Number.POSITIVE_INFINITY): Location {
  let location = token.location;
  for (let invocation = token.origin; invocation; invocation = invocation.parent) {
    const { file, line, column, endLine, endColumn } = invocation.at;
    location =
      invocation.depth > macros
        ? invocation.at
        : { file, line, column, endLine, endColumn, expansion: { macro: invocation.macro, location } };
  }
  return location;
}

/** Tokens as they were written, with one space for any white space between them. */
export function spell(tokens: readonly PpToken[]): string {
  return tokens.map(({ spelling, space }, index) => (space && index > 0 ? ` ${spelling}` : spelling)).join("");
}

/** A character string literal whose value is `text`. */
export function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

/** Our own headers are named as in `<stdio.h>`. */
export function isBundledFile(name: string): boolean {
  return name.charCodeAt(0) === 0x3c && name.endsWith(".h>");
}

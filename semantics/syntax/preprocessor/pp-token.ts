/** Preprocessing tokens (6.4p3), and where each came from. */
import type { Location } from "../../../memory-model/location.js";
import type { Token } from "../token.js";
import type { Invocation } from "./invocations.js";

/** An identifier, of which a unit has one for each name. */
export interface Word {
  readonly text: string;
  isMacro: boolean;
}

export class PpToken implements Token {
  constructor(
    readonly kind: Token["kind"],
    readonly text: string,
    /** As written, for `#` and `##`: digraphs and universal character names are kept. */
    readonly spelling: string,
    /** Where it is spelled. `placeOf` gives the location to report. */
    readonly location: Location,
    readonly bundled: boolean,
    readonly space: boolean,
    /** The invocation whose replacement list it comes from. */
    readonly origin: Invocation | null,
    /** Null unless it is an identifier that may be replaced. */
    readonly word: Word | null = null,
  ) {}

  copy(space: boolean, origin: Invocation | null = this.origin): PpToken {
    return new PpToken(this.kind, this.text, this.spelling, this.location, this.bundled, space, origin, this.word);
  }

  /** 6.10.3.4p2: the same name, but never to be replaced. */
  painted(): PpToken {
    return new PpToken(this.kind, this.text, this.spelling, this.location, this.bundled, this.space, this.origin);
  }

  /** Another token that stands in this one's place. */
  replacedBy(kind: Token["kind"], text: string): PpToken {
    return new PpToken(kind, text, text, this.location, this.bundled, this.space, this.origin);
  }
}

/** The outermost invocation that produced a token, with the way from there to its spelling. */
export function placeOf({ location, origin }: PpToken): Location {
  return origin === null ? location : origin.placeOf(location);
}

/** Tokens as they were written, with one space for any white space between them. */
export function spell(tokens: readonly PpToken[]): string {
  return tokens.map(({ spelling, space }, index) => (space && index > 0 ? ` ${spelling}` : spelling)).join("");
}

/** A character string literal whose value is `text`. */
export function quoted(text: string): string {
  return `"${text.replace(/["\\]/g, "\\$&").replaceAll("\n", "\\n")}"`;
}

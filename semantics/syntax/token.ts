import type { Location } from "../../memory-model/location.js";

/** A token as the preprocessor hands it to the parser: after phase 4 (5.1.1.2), with literals still as spelled. */
export interface Token {
  /**
   * A keyword is an `identifier` and a `number` is a pp-number. A `pragma` stands for a whole `#pragma` or `_Pragma`
   * that the preprocessor does not act on itself, and its text is what follows the word.
   */
  readonly kind: "identifier" | "number" | "character" | "string" | "punctuator" | "pragma" | "other";
  /** Digraphs are replaced by the usual spelling, and universal character names in identifiers by the characters. */
  readonly text: string;
  readonly location: Location;
  /** Whether it was spelled in one of our own headers, where extensions draw no diagnostic. */
  readonly bundled: boolean;
  /** Whether white space precedes it, for `-E`. */
  readonly space?: boolean;
}

/** Our own headers are named as in `<stdio.h>`. */
export function isBundledFile(name: string): boolean {
  return name.charCodeAt(0) === 0x3c && name.endsWith(".h>");
}

/** A source file while it is being read, and the checks of phases 1 to 3 that concern it as a whole. */
import type { Location } from "../../../memory-model/location.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { InvalidProgram } from "../../diagnostics.js";
import { decode, isBinary } from "../decode.js";
import type { SourceFile } from "./files.js";
import { Lexer } from "./lexer.js";
import type { PpToken } from "./pp-token.js";
import type { Unit } from "./unit.js";

/** An `#if` whose `#endif` is still to come. */
export interface IfSection {
  readonly opening: PpToken;
  /** One of its groups has been chosen, or it lies within a skipped group. */
  settled: boolean;
  /** The group that is being read is skipped. */
  skipping: boolean;
  sawElse: boolean;
  /** The macro of an `#ifndef` that is the first thing in its file and has no other group. */
  guard: string | null;
}

export class OpenFile {
  readonly lexer: Lexer;
  readonly sections: IfSection[] = [];
  /** 6.10.4: what `#line` has made of the file's name and of its line numbers. */
  presumedName: string;
  lineOffset = 0;
  /** Nothing of it has been read yet. */
  fresh = true;
  /** How many parentheses are open; kept for bundled headers only. */
  parentheses = 0;
  /** It was read as Windows-1252, and no literal has yet shown that this matters. */
  guessedEncoding: boolean;

  constructor(
    unit: Unit,
    readonly source: SourceFile,
    includedAt?: Location,
  ) {
    const { name, content, bundled } = source;
    const { text, legacy, malformedAt } = decode(content);
    if (!bundled && isBinary(text)) {
      throw new InvalidProgram(`${name} is a binary file, not C source text`, includedAt);
    }
    this.presumedName = name;
    this.guessedEncoding = legacy;
    this.lexer = new Lexer(unit, name, text, bundled, true);
    if (!bundled) this.checkText(unit, text, malformedAt);
  }

  private checkText(unit: Unit, text: string, malformedAt: number | null): void {
    const { source } = this.lexer;
    if (malformedAt !== null) {
      unit.undefinedByTheLetter(undefinedBehaviour("invalid-multibyte-source", {}), source.locatePhysical(malformedAt));
    }
    if (source.looseSpliceAt !== null) {
      const message = "blanks follow this backslash; the next line is joined to it all the same";
      unit.diagnostics.warn(message, source.locatePhysical(source.looseSpliceAt), "5.1.1.2p1");
    }
    const spliced = text.endsWith("\\\n");
    if (spliced || (text !== "" && !text.endsWith("\n"))) {
      const location = source.locatePhysical(text.length - (spliced ? 2 : 0));
      unit.undefinedByTheLetter(undefinedBehaviour("missing-final-newline", { spliced }), location);
    }
  }
}

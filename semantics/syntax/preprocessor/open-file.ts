/** A source file while it is being read, and the checks of phases 1 to 3 that concern it as a whole. */
import type { Location } from "../../../memory-model/location.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import { InvalidProgram } from "../../diagnostics.js";
import { decode, isBinary, windows1252Byte } from "../decode.js";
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
  /** `__FILE__` at its start. */
  readonly ownName: string;
  /** 6.10.4: what `#line` has made of the file's name and of its line numbers. */
  presumedName: string;
  lineOffset = 0;
  /** Nothing of it has been read yet. */
  fresh = true;
  /** How many parentheses are open; kept for bundled headers only. */
  parentheses = 0;
  /** It was read as Windows-1252. */
  readonly legacy: boolean;
  /** Where a bundled header's prototypes begin, in the text without its splices. */
  readonly prototypesAt: number | null = null;
  private warnedOfLegacy = false;

  constructor(
    private readonly unit: Unit,
    readonly source: SourceFile,
    includedAt?: Location,
  ) {
    const { name, content, bundled } = source;
    const { text, legacy, malformedAt } = decode(content);
    if (!bundled && isBinary(text)) {
      throw new InvalidProgram(`${name} is a binary file, not C source text`, includedAt);
    }
    this.ownName = unit.settings.nameInMacros?.(name) ?? name;
    this.presumedName = this.ownName;
    this.legacy = legacy;
    this.lexer = new Lexer(unit, name, text, bundled, true);
    if (source.prototypesAt !== undefined)
      this.prototypesAt = source.prototypesAt - (content.length - this.lexer.source.text.length);
    if (!bundled) this.checkText(text, malformedAt);
  }

  /**
   * A token of a `legacy` file. Its literals are text, and so are encoded as UTF-8; but text holds no null character,
   * so a plain literal with a `\0` is data and keeps the bytes that were saved.
   */
  fromLegacy(token: PpToken): PpToken {
    const { kind, text, location } = token;
    if ((kind !== "string" && kind !== "character") || !/[\x80-\uffff]/.test(text)) return token;
    const escapes: readonly string[] = text.match(/\\(?:[0-7]{1,3}|.)/g) ?? [];
    if (text[0] === '"' && escapes.some((sequence) => /^\\0+$/.test(sequence))) {
      const asEscape = (character: string): string => `\\${windows1252Byte(character).toString(8)}`;
      return token.replacedBy(kind, text.replace(/[\x80-\uffff]/g, asEscape));
    }
    if (!this.warnedOfLegacy) {
      const message = "this file is not UTF-8; it is read as Windows-1252, and its literals are encoded as UTF-8";
      this.unit.diagnostics.warn(message, location);
    }
    this.warnedOfLegacy = true;
    return token;
  }

  private checkText(text: string, malformedAt: number | null): void {
    const { unit } = this;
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

/**
 * Most of a bundled header is prototypes, of which a unit names few, and `pruneHeaders` drops the others. So they are passed
 * over unread. At the end of the unit those that it names are read after all, with the macros as they were.
 */
import type { Insertion, TokenList } from "../token-list.js";
import type { SourceFile } from "./files.js";
import type { MacroTable } from "./macros.js";

/** Lines that each declare one function. */
interface Passage {
  readonly file: string;
  /** The number of the first. */
  readonly line: number;
  readonly text: string;
  /** Where its tokens belong. */
  readonly position: number;
  readonly macroChanges: number;
}

const NAME = /(\w+)\((?!\*)/;

export class Prototypes {
  private readonly passages: Passage[] = [];

  constructor(
    private readonly tokens: TokenList,
    private readonly macros: MacroTable,
  ) {}

  putOff(file: string, line: number, text: string): void {
    this.passages.push({ file, line, text, position: this.tokens.length, macroChanges: this.macros.changes });
  }

  forget(): void {
    this.passages.length = 0;
  }

  /** `read` must add the tokens of a file to the list. It gives where they belong, and the macros are left as they once were. */
  catchUp(read: (source: SourceFile) => void): Insertion[] {
    const { tokens, macros } = this;
    // A unit that only includes headers is not empty (6.9p1).
    const needsAll = !tokens.has(";");
    const isNamed = (prototype: string): boolean => {
      const name = NAME.exec(prototype)?.[1];
      // A macro may make another name of it.
      return name === undefined || needsAll || tokens.has(name) || macros.hasEverHad(name);
    };
    const insertions: Insertion[] = [];
    for (const { file, line, text, position, macroChanges } of this.passages.toReversed()) {
      const lines = text.split("\n").map((prototype) => (isNamed(prototype) ? prototype : ""));
      if (lines.every((prototype) => prototype === "")) continue;
      macros.rewindTo(macroChanges);
      const start = tokens.length;
      read({ name: file, content: "\n".repeat(line - 1) + lines.join("\n"), bundled: true, directory: -1 });
      insertions.unshift({ position, start, end: tokens.length });
    }
    return insertions;
  }
}

/** One line of source as a terminal shows it, and where each of its characters lands. */
import stringWidth from "string-width";
import { printable } from "./escape.js";

/** A longer line is shown through a window of this many characters. */
const WINDOW = 110;
/** How much of the window lies before the place of interest. */
const LEAD = 40;
const TAB_STOP = 4;
const ELLIPSIS = "...";

function widthOf(shown: string): number {
  if (shown < "\x80") return shown.length;
  // Marks, joiners, and the vowels and finals of decomposed Hangul join the cell before them.
  return /^[\p{Mn}\p{Me}\p{Cf}\u1160-\u11ff]/u.test(shown) ? 0 : stringWidth(shown);
}

export class SourceLine {
  readonly text: string;
  /** The index of the first character shown. */
  private readonly start: number;
  /** The cell where each character shown begins, and then the cell past the last. */
  private readonly cells: number[] = [];

  /** Shows the part of `characters` around `column`. */
  constructor(characters: readonly string[], column: number) {
    this.start = Math.max(0, Math.min(column - 1 - LEAD, characters.length - WINDOW));
    let text = this.start > 0 ? ELLIPSIS : "";
    let cell = text.length;
    for (const character of characters.slice(this.start, this.start + WINDOW)) {
      const shown = character === "\t" ? " ".repeat(TAB_STOP - (cell % TAB_STOP)) : printable(character);
      this.cells.push(cell);
      text += shown;
      cell += widthOf(shown);
    }
    this.cells.push(cell);
    this.text = this.start + WINDOW < characters.length ? text + ELLIPSIS : text.trimEnd();
  }

  shows(column: number): boolean {
    return column > this.start && column <= this.start + this.cells.length;
  }

  /** The first cell of a column that is shown; for a later column, the end of the window. */
  cellOf(column: number): number {
    return this.cells[Math.max(0, Math.min(column - 1 - this.start, this.cells.length - 1))];
  }
}

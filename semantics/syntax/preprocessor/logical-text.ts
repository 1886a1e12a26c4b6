/** Phases 1 and 2 (5.1.1.2): trigraphs are replaced and lines are spliced, without losing the physical positions. */
import type { Location } from "../../../memory-model/location.js";

/** 5.2.1.1. */
const TRIGRAPHS = "=(/)'<!>-";
const TRIGRAPH_MEANINGS = "#[\\]^{|}~";

/** As in GCC, blanks between the backslash and the new-line do not prevent a splice. */
const SPLICE = /\\[ \t]*\n/g;
const SPLICE_OR_TRIGRAPH = /(?:\\|\?\?\/)[ \t]*\n|\?\?[=(/)'<!>-]/g;

export class LogicalText {
  readonly text: string;
  /** The physical offset of the first splice that has blanks in it. */
  readonly looseSpliceAt: number | null = null;
  /**
   * Pairs: a logical position, and how many characters were removed before it. Positions count in halves, so that the
   * token that ends at a splice (2n) lies before it and the one that starts there (2n + 1) after.
   */
  private readonly removals: number[] = [];
  private nextRemoval = 0;
  private removed = 0;
  /** The physical position last asked for. */
  private offset = 0;
  private line = 1;
  private column = 1;
  private lineEnd: number;
  private readonly hasSurrogates: boolean;
  /** From there up to this logical position, each character takes one column of the same line. */
  private straightUntil = 0;

  constructor(
    private readonly file: string,
    private readonly physical: string,
    trigraphs: boolean,
  ) {
    let removed = 0;
    let loose: number | null = null;
    this.text = physical.replace(trigraphs ? SPLICE_OR_TRIGRAPH : SPLICE, (match, offset: number) => {
      const splice = match.endsWith("\n");
      const position = 2 * (offset - removed) + (splice ? 1 : 2);
      removed += splice ? match.length : 2;
      this.removals.push(position, removed);
      if (splice && /[ \t]/.test(match)) loose ??= offset;
      return splice ? "" : TRIGRAPH_MEANINGS[TRIGRAPHS.indexOf(match[2])];
    });
    this.looseSpliceAt = loose;
    this.lineEnd = this.endOfLine(0);
    this.hasSurrogates = /[\uD800-\uDBFF]/.test(physical);
  }

  /** The place of the logical characters from `start` up to `end`. Calls must move forward through the text. */
  locate(start: number, end: number): Location {
    if (end < this.straightUntil) {
      const column = start + this.removed - this.offset + this.column;
      return { file: this.file, line: this.line, column, endLine: this.line, endColumn: column + end - start };
    }
    this.moveTo(2 * start + 1);
    const { file, line, column } = this;
    this.moveTo(2 * end);
    return { file, line, column, endLine: this.line, endColumn: this.column };
  }

  /** The physical line of a logical position, which too must lie ahead. */
  lineAt(position: number): number {
    this.moveTo(2 * position + 1);
    return this.line;
  }

  /** The place of one physical character, anywhere in the text. */
  locatePhysical(offset: number): Location {
    const lines = this.physical.slice(0, offset).split("\n");
    const line = lines.length;
    const column = [...lines[line - 1]].length + 1;
    return { file: this.file, line, column, endLine: line, endColumn: column + 1 };
  }

  private moveTo(position: number): void {
    const { removals } = this;
    for (; this.nextRemoval < removals.length && removals[this.nextRemoval] <= position; this.nextRemoval += 2) {
      this.removed = removals[this.nextRemoval + 1];
    }
    const offset = (position >> 1) + this.removed;
    while (this.lineEnd < offset) {
      this.offset = this.lineEnd + 1;
      this.line++;
      this.column = 1;
      this.lineEnd = this.endOfLine(this.offset);
    }
    this.column += this.hasSurrogates ? [...this.physical.slice(this.offset, offset)].length : offset - this.offset;
    this.offset = offset;
    const removal = this.nextRemoval < removals.length ? removals[this.nextRemoval] >> 1 : this.text.length;
    if (!this.hasSurrogates) this.straightUntil = Math.min(this.lineEnd - this.removed + 1, removal);
  }

  private endOfLine(from: number): number {
    const end = this.physical.indexOf("\n", from);
    return end < 0 ? this.physical.length : end;
  }
}

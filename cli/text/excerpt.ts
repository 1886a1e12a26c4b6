/** Source excerpts: carets under the place of a finding, and labels under the places that explain it. */
import type { Location, Note } from "../../interpreter/index.js";
import { printable } from "./escape.js";
import type { Palette, Style } from "./palette.js";
import { position } from "./prose.js";
import { SourceLine } from "./source-line.js";

/** The decoded text of a file that a location names; undefined when there is none, as for a bundled header. */
export type SourceOf = (file: string) => string | undefined;

export interface Subject {
  readonly location: Location;
  readonly style: Style;
  /** The function that it lies in. */
  readonly within?: string;
}

/** The part of a label that lies on one line. */
interface Underline {
  readonly column: number;
  readonly endColumn: number;
  readonly isSubject: boolean;
  readonly message: string;
}

interface Row {
  readonly location: Location;
  readonly source: SourceLine;
  readonly underlines: Underline[];
}

/** A span of more lines is underlined on its first alone. */
const MAX_SPAN_LINES = 4;
/** A longer chain of macros keeps its first ones and its last. */
const MAX_EXPANSIONS = 4;

export function expansionsOf(location: Location): Note[] {
  const notes: Note[] = [];
  for (let expansion = location.expansion; expansion !== undefined; expansion = expansion.location.expansion) {
    notes.push({ message: `expanded from the macro \`${expansion.macro}\``, location: expansion.location });
  }
  const omitted = notes.length - MAX_EXPANSIONS;
  if (omitted <= 0) return notes;
  const last = notes[notes.length - 1];
  return [...notes.slice(0, MAX_EXPANSIONS - 1), { ...last, message: `${last.message}, by way of ${omitted} more` }];
}

/** The lines whose numbers still mean them. After `#line N` (6.10.4), a number from N on may mean another line. */
function numberedLines(text: string): string[] {
  const lines = text.split(/\r\n|\r|\n/);
  let count = lines.length;
  for (const [, number] of text.matchAll(/^[ \t]*#[ \t]*(?:line[ \t]+|(?=\d))(\d*)/gm)) {
    count = Math.min(count, Math.max(0, Number(number) - 1));
  }
  return lines.slice(0, count);
}

export class Excerpts {
  private readonly files = new Map<string, readonly string[]>();

  constructor(
    private readonly sourceOf: SourceOf,
    private readonly palette: Palette,
  ) {}

  /** The lines that show `subject`, the macros that produced it, and `notes`. */
  render(subject: Subject | null, notes: readonly Note[]): string[] {
    const { blue } = this.palette;
    const rows: Row[] = [];
    const unplaced: Note[] = [];
    if (subject !== null) {
      this.place(rows, { message: "", location: subject.location }, true);
      // The inside of a bundled macro, such as `NULL`, explains nothing.
      for (const note of expansionsOf(subject.location)) this.place(rows, note, false);
    }
    for (const note of notes) if (!this.place(rows, note, false)) unplaced.push(note);

    const margin = " ".repeat(Math.max(1, ...rows.map((row) => String(row.location.line).length)));
    const bar = `${margin} ${blue("|")}`;
    const first = subject?.location ?? rows[0]?.location;
    const within = subject?.within === undefined ? "" : ` in ${printable(subject.within)}`;
    const lines = first === undefined ? [] : [`${margin}${blue("-->")} ${position(first)}${within}`];
    let previous: Location | undefined;
    for (const row of rows) {
      const { file, line } = row.location;
      if (previous?.file !== file || previous.line + 1 !== line) lines.push(bar);
      if (file !== (previous ?? first)?.file) lines.push(`${margin}${blue(":::")} ${position(row.location)}`, bar);
      lines.push(`${blue(`${String(line).padStart(margin.length)} |`)} ${row.source.text}`.trimEnd());
      for (const marks of this.marksOf(row, subject?.style ?? blue)) lines.push(`${bar} ${marks}`);
      previous = row.location;
    }
    for (const { message, location } of unplaced) {
      lines.push(`${margin} ${blue("=")} ${position(location)}: ${printable(message)}`);
    }
    return lines;
  }

  /** The text of a location that lies on one line. */
  textAt({ file, line, column, endLine, endColumn }: Location): string | undefined {
    return line === endLine
      ? this.charactersOf(file, line)
          ?.slice(column - 1, endColumn - 1)
          .join("")
      : undefined;
  }

  private charactersOf(file: string, line: number): string[] | undefined {
    if (!this.files.has(file)) {
      const source = this.sourceOf(file);
      this.files.set(file, source === undefined ? [] : numberedLines(source));
    }
    const text = this.files.get(file)?.[line - 1];
    return text === undefined ? undefined : Array.from(text);
  }

  /** Gives false when the text is not at hand. */
  private place(rows: Row[], { message, location }: Note, isSubject: boolean): boolean {
    const lastLine = location.endLine - location.line < MAX_SPAN_LINES ? location.endLine : location.line;
    for (let line = location.line; line <= Math.max(lastLine, location.line); line++) {
      const characters = this.charactersOf(location.file, line);
      if (characters === undefined) return line > location.line;
      const column = line === location.line ? location.column : characters.findIndex((c) => c.trim() !== "") + 1;
      if (column > characters.length + 1) return false;
      if (column === 0) continue;
      const endColumn = line === location.endLine ? location.endColumn : characters.length + 1;
      // Notes tell a story in order, so one joins only the latest row.
      let row = rows.at(-1);
      if (row?.location.file !== location.file || row.location.line !== line || !row.source.shows(column)) {
        row = { location: { ...location, line, column }, source: new SourceLine(characters, column), underlines: [] };
        rows.push(row);
      }
      row.underlines.push({ column, endColumn, isSubject, message: line >= lastLine ? printable(message) : "" });
    }
    return true;
  }

  /** A line for each underline, but one with no label shares it with the next, on the same span or to its right. */
  private marksOf({ source, underlines }: Row, subjectStyle: Style): string[] {
    const lines: string[] = [];
    let open: { from: number; to: number } | null = null;
    for (const { column, endColumn, isSubject, message } of underlines) {
      const from = source.cellOf(column);
      const to = Math.max(source.cellOf(endColumn), from + 1);
      const label = message === "" ? "" : ` ${message}`;
      const marks = isSubject ? subjectStyle("^".repeat(to - from)) : this.palette.blue("-".repeat(to - from) + label);
      if (open !== null && from === open.from && to === open.to) lines[lines.length - 1] += subjectStyle(label);
      else if (open !== null && from >= open.to) lines[lines.length - 1] += " ".repeat(from - open.to) + marks;
      else lines.push(" ".repeat(from) + marks);
      open = message === "" ? { from, to } : null;
    }
    return lines;
  }
}

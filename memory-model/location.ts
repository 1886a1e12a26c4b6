/** A stretch of source text. Lines and columns count from 1; a column is one Unicode character, a tab included. */
export interface Location {
  readonly file: string;
  readonly line: number;
  readonly column: number;
  readonly endLine: number;
  /** The column just past the last character. */
  readonly endColumn: number;
  /** For text that a macro produced: the location is the user's invocation, and this says what expanded there. */
  readonly expansion?: Expansion;
}

export interface Expansion {
  readonly macro: string;
  /** Where the text stands in the macro's replacement list. Its own `expansion` continues a chain of macros. */
  readonly location: Location;
}

/** Another place that explains a finding. */
export interface Note {
  readonly message: string;
  readonly location: Location;
}

/** From the start of `first` to the end of `last`; just `first` when they do not lie in that order in one file. */
export function span(first: Location, last: Location): Location {
  const follows = last.endLine > first.endLine || (last.endLine === first.endLine && last.endColumn > first.endColumn);
  if (first.file !== last.file || !follows) return first;
  return { file: first.file, line: first.line, column: first.column, endLine: last.endLine, endColumn: last.endColumn };
}

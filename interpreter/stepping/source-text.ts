/** The text of the files that translation has read, so that terms can be shown as the user wrote them. */
import type { Location } from "../../memory-model/location.js";
import { decodeSource } from "../../semantics/syntax/decode.js";
import type { RunOptions } from "../options.js";

const LONGEST = 72;

export interface Replacement {
  readonly location: Location;
  readonly text: string;
}

type Point = readonly [line: number, column: number];

const startOf = ({ line, column }: Location): Point => [line, column];
const endOf = ({ endLine, endColumn }: Location): Point => [endLine, endColumn];
const compare = (a: Point, b: Point): number => a[0] - b[0] || a[1] - b[1];

export function startsBefore(one: Location, other: Location): boolean {
  return compare(startOf(one), startOf(other)) < 0;
}

export function sameSpan(one: Location, other: Location): boolean {
  return compare(startOf(one), startOf(other)) === 0 && compare(endOf(one), endOf(other)) === 0;
}

export class SourceText {
  /** The options that it was given, with a `readFile` that it listens to. */
  readonly options: RunOptions;
  private readonly contents = new Map<string, string | Uint8Array>();
  private readonly lines = new Map<string, readonly string[]>();

  constructor(options: RunOptions) {
    for (const { name, content } of options.sources) this.contents.set(name, content);
    const readFile = (path: string): string | Uint8Array | null => {
      const content = options.readFile?.(path) ?? null;
      if (content !== null) this.contents.set(path, content);
      return content;
    };
    this.options = { ...options, readFile };
  }

  linesOf(file: string): readonly string[] {
    const content = this.contents.get(file);
    if (content !== undefined && !this.lines.has(file))
      this.lines.set(file, decodeSource(content, file).split(/\r\n|\r|\n/));
    return this.lines.get(file) ?? [];
  }

  /** On one short line. A replacement that is not a proper part of the text, as within a macro, is left out. */
  of(location: Location, replacements: readonly Replacement[] = []): string {
    const { file } = location;
    let text = "";
    let from = startOf(location);
    for (const part of replacements.toSorted((a, b) => compare(startOf(a.location), startOf(b.location)))) {
      const [start, end] = [startOf(part.location), endOf(part.location)];
      const inside = part.location.file === file && compare(from, start) <= 0 && compare(end, endOf(location)) <= 0;
      if (!inside || sameSpan(part.location, location)) continue;
      text += this.between(file, from, start) + part.text;
      from = end;
    }
    const characters = [...(text + this.between(file, from, endOf(location))).replace(/\s*\n\s*/g, " ")];
    return characters.length > LONGEST ? `${characters.slice(0, LONGEST - 1).join("")}…` : characters.join("");
  }

  private between(file: string, [line, column]: Point, [endLine, endColumn]: Point): string {
    const lines = this.linesOf(file).slice(line - 1, Math.min(endLine, line + LONGEST));
    const cut = (text: string, index: number): string =>
      [...text].slice(index === 0 ? column - 1 : 0, line + index === endLine ? endColumn - 1 : undefined).join("");
    return lines.map(cut).join("\n");
  }
}

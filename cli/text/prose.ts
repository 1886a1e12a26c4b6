/** Numbers, clauses and paragraphs as reports write them. */
import type { Location } from "../../interpreter/index.js";
import { printable } from "./escape.js";

/** `toLocaleString` would load locale data, which takes longer than a small search. */
export function grouped(count: number | string): string {
  return String(count).replace(/\B(?=(\d{3})+$)/g, ",");
}

export function counted(count: number, noun: string): string {
  return `${grouped(count)} ${noun}${count === 1 ? "" : "s"}`;
}

export function duration(milliseconds: number): string {
  return milliseconds < 999.5 ? `${Math.round(milliseconds)} ms` : `${(milliseconds / 1000).toFixed(1)} s`;
}

/** A clause that names no standard is one of C17. */
export function citation(clause: string): string {
  return /^(\d|[A-M]\.)/.test(clause) ? `C17 ${clause}` : clause;
}

export function position({ file, line, column }: Location): string {
  return `${printable(file)}:${line}:${column}`;
}

export function indented(lines: readonly string[], width: number): string[] {
  const margin = " ".repeat(width);
  return lines.map((line) => (line === "" ? line : margin + line));
}

export function wrapped(text: string, columns: number): string[] {
  const lines: string[] = [];
  for (const word of text.split(/\s+/)) {
    const last = lines.length - 1;
    if (last >= 0 && lines[last].length + word.length < columns) lines[last] += ` ${word}`;
    else lines.push(word);
  }
  return lines;
}

/** The blocks that have lines, with an empty line between them. */
export function paragraphs(blocks: readonly (readonly string[])[]): string {
  const texts = blocks.filter((block) => block.length > 0).map((block) => `${block.join("\n")}\n`);
  return texts.join("\n");
}

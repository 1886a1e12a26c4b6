/** What a program wrote, in a report. Where it is shortened, the places where it differs from other outcomes stay. */
import type { OutputSoFar } from "../../interpreter/index.js";
import { printableLines, quoted } from "./escape.js";
import type { Palette } from "./palette.js";
import { counted } from "./prose.js";

/** The most that is shown without shortening. */
const MAX_LINES = 20;
const MAX_LINE_LENGTH = 160;
const BRIEF_LENGTH = 60;
/** A whole output of more lines goes without a margin, which could be several times its size. */
const MAX_MARKED_LINES = 10_000;
/** The lines kept at each end of shortened output. */
const HEAD = 3;
const TAIL = 5;

/** The offsets where `text` first departs from each of `others`. */
export function differences(text: string, others: readonly string[]): number[] {
  const offsets = others
    .filter((other) => other !== text)
    .map((other) => {
      let offset = 0;
      while (text[offset] === other[offset]) offset++;
      return offset;
    });
  return offsets.sort((a, b) => a - b);
}

function windowed(text: string, focus: number, length: number, show: (part: string) => string): string {
  if (text.length <= length) return show(text);
  const whole = (offset: number): number => ((text.codePointAt(offset - 1) ?? 0) > 0xffff ? offset - 1 : offset);
  const start = whole(Math.max(0, Math.min(focus - Math.floor(length / 2), text.length - length)));
  const end = whole(start + length);
  return `${start > 0 ? "..." : ""}${show(text.slice(start, end))}${end < text.length ? "..." : ""}`;
}

export function briefOutput(text: string, focus: readonly number[]): string {
  return windowed(text, focus.at(-1) ?? 0, BRIEF_LENGTH, quoted);
}

function countLines(text: string): number {
  let count = 1;
  for (let at = text.indexOf("\n"); at >= 0 && at < text.length - 1; at = text.indexOf("\n", at + 1)) count++;
  return count;
}

/** `focus` holds the offsets that must stay in sight; when it is null, nothing is left out. */
export function outputLines(name: string, text: string, focus: readonly number[] | null, { dim }: Palette): string[] {
  if (text === "") return [];
  const count = countLines(text);
  if (count === 1 && text.length <= MAX_LINE_LENGTH) return [`${dim(`${name}:`)} ${quoted(text)}`];
  const ending = text.endsWith("\n") ? [] : [dim("  (no final newline)")];
  if (focus === null && count > MAX_MARKED_LINES) {
    const whole = printableLines(ending.length === 0 ? text.slice(0, -1) : text);
    return [`${dim(`${name}, ${counted(count, "line")}:`)}\n${whole}`, dim(`end of ${name}`), ...ending];
  }
  const shown = [dim(`${name}:`)];
  let omitted = 0;
  for (let index = 0, start = 0, end = 0; index < count; index++, start = end + 1) {
    end = text.indexOf("\n", start);
    if (end < 0) end = text.length;
    const inLine = focus?.findLast((offset) => offset >= start && offset <= end);
    const isKept = focus === null || count <= MAX_LINES || index < HEAD || index >= count - TAIL;
    if (!isKept && inLine === undefined) {
      omitted++;
      continue;
    }
    if (omitted > 0) shown.push(dim(`  : ${counted(omitted, "line")} not shown`));
    omitted = 0;
    const line = text.slice(start, end);
    const part =
      focus === null
        ? printableLines(line)
        : windowed(line, (inLine ?? start) - start, MAX_LINE_LENGTH, printableLines);
    shown.push(line === "" ? dim("  >") : `${dim("  >")} ${part}`);
  }
  return [...shown, ...ending];
}

/** The first and the last lines that an execution had written when it was stopped. */
export function outputSoFar(name: string, { start, omittedBytes, end }: OutputSoFar, palette: Palette): string[] {
  if (omittedBytes === 0) return outputLines(`${name} so far`, start, [], palette);
  const { dim } = palette;
  const linesOf = (text: string): string[] => text.replace(/\n$/, "").split("\n");
  const marked = (line: string): string => `${dim("  >")} ${windowed(line, 0, MAX_LINE_LENGTH, printableLines)}`;
  const bytes = omittedBytes + new TextEncoder().encode(start + end).length;
  return [
    dim(`${name} so far, ${counted(bytes, "byte")}:`),
    ...linesOf(start).slice(0, HEAD).map(marked),
    dim("  : ..."),
    ...linesOf(end).slice(-TAIL).map(marked),
  ];
}

/** What a program wrote, in a report. Where it is shortened, the places where it differs from other outcomes stay. */
import { printableLines, quoted } from "./escape.js";
import type { Palette } from "./palette.js";
import { counted } from "./prose.js";

/** The most that is shown without shortening. */
const MAX_LINES = 20;
const MAX_LINE_LENGTH = 160;
const BRIEF_LENGTH = 60;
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

/** `focus` holds the offsets that must stay in sight; when it is null, nothing is left out. */
export function outputLines(name: string, text: string, focus: readonly number[] | null, { dim }: Palette): string[] {
  if (text === "") return [];
  const lines = text.replace(/\n$/, "").split("\n");
  if (lines.length === 1 && text.length <= MAX_LINE_LENGTH) return [`${dim(`${name}:`)} ${quoted(text)}`];

  const shown = [dim(`${name}:`)];
  let omitted = 0;
  let start = 0;
  lines.forEach((line, index) => {
    const inLine = focus?.findLast((offset) => offset >= start && offset <= start + line.length);
    const isKept = focus === null || lines.length <= MAX_LINES || index < HEAD || index >= lines.length - TAIL;
    if (isKept || inLine !== undefined) {
      if (omitted > 0) shown.push(dim(`  : ${counted(omitted, "line")} not shown`));
      omitted = 0;
      const part =
        focus === null
          ? printableLines(line)
          : windowed(line, (inLine ?? start) - start, MAX_LINE_LENGTH, printableLines);
      shown.push(line === "" ? dim("  >") : `${dim("  >")} ${part}`);
    } else {
      omitted++;
    }
    start += line.length + 1;
  });
  if (!text.endsWith("\n")) shown.push(dim("  (no final newline)"));
  return shown;
}

/** A stepper's views as lines of text. */
import {
  type Breakpoint,
  type ForkView,
  type FrameView,
  type Note,
  type RedexView,
  type Snapshot,
  SteppingError,
  type ThreadView,
} from "../../interpreter/index.js";
import { printable, quoted } from "../text/escape.js";
import type { Palette } from "../text/palette.js";
import { citation, counted, grouped, indented, position } from "../text/prose.js";

export function frameLine({ function: name, location, variables }: FrameView, { yellow, green }: Palette): string {
  const parameters = variables
    .filter(({ isParameter }) => isParameter)
    .map(({ name, value }) => `${name}=${value.parts ? "..." : value.text}`);
  return `${yellow(printable(name))} (${printable(parameters.join(", "))}) at ${green(printable(location.file))}:${location.line}`;
}

export function redexLine({ rule, clause, text, result }: RedexView, { bold, dim }: Palette): string {
  const rewrite = result === null ? text : `${text} → ${result}`;
  return `${bold(rule)} ${dim(`(${citation(clause)})`)}: ${printable(rewrite)}`;
}

export function variableLines({ variables }: FrameView, parameters?: boolean): string[] {
  return variables
    .filter(({ isParameter }) => isParameter === (parameters ?? isParameter))
    .map(({ name, value }) => printable(`${name} = ${value.text}`));
}

export function watchpointName({ number, expression, byLocation }: Breakpoint): string {
  return `Watchpoint ${number}: ${byLocation ? "-location " : ""}${expression}`;
}

export function breakpointLine(breakpoint: Breakpoint): string {
  const { number, location, condition, enabled } = breakpoint;
  const what = location ? `Breakpoint ${number} at ${location.file}:${location.line}` : watchpointName(breakpoint);
  return printable(`${what}${condition === null ? "" : ` if ${condition}`}${enabled ? "" : " (disabled)"}`);
}

/** An expression that is printed at every stop. */
export interface Display {
  readonly expression: string;
  readonly format: string | undefined;
}

export function displayName(number: number, { expression, format }: Display): string {
  return `${number}: ${format ? `/${format} ` : ""}${expression}`;
}

/** The alternatives of all the forks of one rule are numbered together, from 1. */
export function choiceLines(forks: readonly ForkView[], { bold, dim }: Palette): string[] {
  let first = 1;
  return forks.flatMap(({ alternatives, count, taken, matters }) => {
    const line = (index: number, text: string): string =>
      index === taken ? bold(`* ${first + index}. ${text}`) : `  ${first + index}. ${text}`;
    const lines = alternatives.map(
      ({ message, location }, index) => `${line(index, printable(message))}  ${dim(position(location))}`,
    );
    if (count > alternatives.length) {
      const note = taken >= alternatives.length ? `; ${first + taken} is taken` : "";
      lines.push(dim(`  ... and so on, up to ${first + count - 1}${note}`));
    }
    if (!matters) lines.push(dim("  The order of these makes no difference."));
    first += count;
    return lines;
  });
}

export function threadLine({ number, name, state, frames }: ThreadView, selected: number, palette: Palette): string {
  const place = frames[0] ? `  ${frameLine(frames[0], palette)}` : "";
  return `${number === selected ? "*" : " "} ${number}  ${printable(`${name}, ${state}`)}${place}`;
}

function cellsOf(snapshot: Snapshot, palette: Palette): Record<string, readonly string[]> {
  const { redex, continuation, accesses, memory, threads, thread } = snapshot;
  const { frames, depth } = threads.find(({ number }) => number === thread) as ThreadView;
  const set = (notes: readonly Note[]): string[] =>
    notes.length === 0 ? [] : [printable([...new Set(notes.map(({ message }) => message))].join(", "))];
  const more = (count: number, noun: string): string[] =>
    count > 0 ? [palette.dim(`... ${counted(count, noun)}`)] : [];
  const blocks = memory.blocks.map(({ id, storage, description, size, value, endedAt }) => {
    const name = `${storage === "allocated" ? `heap#${id}, ` : ""}${description.replaceAll("`", "")}`;
    const dead = endedAt ? `<dead since line ${endedAt.line}>` : "<dead>";
    return printable(`${name} (${grouped(size)} B) = ${value?.text ?? dead}`);
  });
  return {
    k: [...(redex ? [redexLine(redex, palette)] : []), ...continuation.map(({ text }) => `↷ ${printable(text)}`)],
    read: set(accesses.read),
    written: set(accesses.written),
    pending: set(accesses.pending),
    env: [
      ...frames.flatMap((frame) => [`${printable(frame.function)}:`, ...indented(variableLines(frame), 2)]),
      ...more(depth - frames.length, "more call"),
    ],
    mem: [...blocks, ...more(memory.omitted, "more block")],
    threads: threads.length > 1 ? threads.map((one) => threadLine(one, thread, palette)) : [],
    library: snapshot.libraryCells.length > 0 ? [printable(snapshot.libraryCells.join(", "))] : [],
    stdout: snapshot.stdout ? [quoted(snapshot.stdout)] : [],
    stderr: snapshot.stderr ? [quoted(snapshot.stderr)] : [],
  };
}

/** With no `names`, every cell that holds something. */
export function cellLines(snapshot: Snapshot, names: readonly string[], palette: Palette): string[] {
  const cells = cellsOf(snapshot, palette);
  const known = Object.keys(cells);
  const unknown = names.find((name) => !known.includes(name));
  if (unknown !== undefined) throw new SteppingError(`there is no cell \`${unknown}\`; there are ${known.join(", ")}`);
  return (names.length > 0 ? names : known.filter((name) => cells[name].length > 0)).flatMap((name) => [
    palette.cyan(`<${name}>`),
    ...indented(cells[name], 2),
  ]);
}

/** What a command of the debugger is, and the kinds of argument that several take. */
import { SteppingError } from "../../interpreter/index.js";
import type { Debugger } from "./debugger.js";

export interface DebuggerCommand {
  readonly name: string;
  /** Short forms besides the unambiguous beginnings of its name. */
  readonly aliases?: readonly string[];
  readonly argument?: string;
  readonly summary: string;
  /** Whether an empty line at a terminal gives it again; if `bare`, without its argument. */
  readonly repeats?: true | "bare";
  run(session: Debugger, argument: string): void | Promise<void>;
}

/** With `otherwise`, the argument may be left out. */
export function wholeNumber(argument: string, otherwise?: number): number {
  if (argument === "" && otherwise !== undefined) return otherwise;
  if (!/^\d{1,15}$/.test(argument))
    throw new SteppingError(argument === "" ? "a number is needed" : `\`${argument}\` is not a whole number`);
  return Number(argument);
}

export type Place = { readonly file: string; readonly line: number } | { readonly function: string };

/** `LINE`, `FILE:LINE`, `FUNCTION`, `+N` or `-N`; by default the line of the selected frame. */
export function placeOf(session: Debugger, text: string): Place {
  const here = (): { file: string; line: number } =>
    (session.thread(1).depth > 0 ? session.frame() : session.snapshot).location;
  const inFile = /^(.+):(\d+)$/.exec(text);
  if (inFile) return { file: inFile[1], line: Number(inFile[2]) };
  if (/^([+-]\d+)?$/.test(text)) return { file: here().file, line: here().line + Number(text) };
  return /^\d+$/.test(text) ? { file: here().file, line: Number(text) } : { function: text };
}

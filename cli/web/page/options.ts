/** A program of the playground, as options for the interpreter. */
import { split } from "shlex";
import type { RunOptions } from "../../../interpreter/index.js";
import { filesOf, nameIn, type Program } from "./program.js";

function wordsOf(line: string): string[] {
  try {
    return split(line);
  } catch {
    throw new Error("The arguments end within quotes, or after a backslash.");
  }
}

const withLastLine = (text: string): string => (text.endsWith("\n") ? text : `${text}\n`);

/** `onRead` hears when the program first asks for its standard input. */
export function optionsOf(program: Program, onRead?: () => void): RunOptions {
  const { standard, target, model, mallocMayFail, keepGoing, allow, stdin } = program;
  const [first, ...others] = filesOf(program);
  const units = [first, ...others.filter(({ name }) => name.endsWith(".c"))];
  const unread = stdin === "" ? [] : [new TextEncoder().encode(stdin)];
  return {
    ...{ standard, target, model, mallocMayFail, keepGoing, allow },
    warnsOfSlips: true,
    sources: units.map(({ name, content }) => ({ name, content: withLastLine(content) })),
    readFile(path) {
      const header = others.find(({ name }) => name === nameIn(path));
      return header ? withLastLine(header.content) : null;
    },
    files: Object.fromEntries(others.map(({ name, content }) => [name, content])),
    arguments: wordsOf(program.arguments),
    stdin() {
      onRead?.();
      return unread.pop() ?? null;
    },
  };
}

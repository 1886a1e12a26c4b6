/** Reads the debugger's commands: from a terminal, with line editing, or from a script, which is echoed. */
import { SteppingError } from "../../interpreter/index.js";
import { USAGE_STATUS } from "../exit-status.js";
import type { Host } from "../host/host.js";
import { printable } from "../text/escape.js";
import { commandFor, commandNames } from "./commands.js";
import type { Debugger } from "./debugger.js";

const PROMPT = "(cexplore) ";

interface Input {
  readonly lines: AsyncIterable<string> | Iterable<string>;
  prompt(): void;
  close(): void;
}

/** A script may have been saved as UTF-16, which its first two bytes show: a mark, or a character of ASCII. */
function encodingOf([first, second]: Uint8Array): string {
  if (second === 0 || (first === 0xff && second === 0xfe)) return "utf-16le";
  return first === 0 || (first === 0xfe && second === 0xff) ? "utf-16be" : "utf-8";
}

function* linesOf(host: Host): Generator<string> {
  let decoder: InstanceType<typeof TextDecoder> | undefined;
  let rest = "";
  for (let chunk = host.readStdin(); chunk !== null; chunk = host.readStdin()) {
    decoder ??= new TextDecoder(encodingOf(chunk));
    const lines = (rest + decoder.decode(chunk, { stream: true })).split("\n");
    rest = lines.pop() as string;
    yield* lines;
  }
  yield rest;
}

function plainInput(host: Host, isTerminal: boolean): Input {
  return { lines: linesOf(host), prompt: () => isTerminal && host.write(1, PROMPT), close: () => {} };
}

function editedInput(session: Debugger): Input {
  const editor = (require("node:readline") as typeof import("node:readline")).createInterface({
    input: process.stdin,
    output: process.stdout,
    prompt: PROMPT,
    completer: (line: string) => [commandNames().filter((name) => name.startsWith(line)), line],
  });
  editor.on("SIGINT", () => {
    if (session.interrupt()) return;
    editor.write(null, { ctrl: true, name: "e" });
    editor.write(null, { ctrl: true, name: "u" });
    session.say("", "Type `quit`, or Ctrl-D, to leave.");
    editor.prompt();
  });
  return { lines: editor[Symbol.asyncIterator](), prompt: () => editor.prompt(), close: () => editor.close() } as Input;
}

/** Gives the exit status. */
export async function converse(session: Debugger, host: Host, toTheEnd: boolean): Promise<number> {
  const isTerminal = host.isTerminal(0);
  // A worker has no terminal of its own.
  const input = isTerminal && !host.isRoomy ? editedInput(session) : plainInput(host, isTerminal);
  let failed = false;
  let previous = "";
  try {
    await session.begin(toTheEnd);
    if (isTerminal) session.say(session.palette.dim("Type `help` for the commands."));
    input.prompt();
    for await (const typed of input.lines) {
      const line = typed.trim() || (isTerminal ? previous : "");
      if (!isTerminal && line !== "") session.say(session.palette.dim(PROMPT) + printable(line));
      previous = "";
      try {
        const [, word, argument] = /^([\w-]*)\s*(.*)$/s.exec(line) as RegExpExecArray;
        const command = line === "" || line.startsWith("#") ? null : commandFor(word || line, argument);
        if (command?.name === "quit") break;
        await command?.run(session, argument);
        if (command?.repeats) previous = command.repeats === "bare" ? command.name : line;
      } catch (error) {
        if (!(error instanceof SteppingError)) throw error;
        session.say(`${session.palette.red("error:")} ${printable(error.message)}`);
        failed = true;
      }
      if (session.isUnheard) break;
      input.prompt();
    }
  } finally {
    input.close();
  }
  return failed && !isTerminal ? USAGE_STATUS : 0;
}

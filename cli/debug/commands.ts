/** All the commands, their abbreviations, and `help`. */

import { SteppingError } from "../../interpreter/index.js";
import { didYouMean } from "../options/suggestion.js";
import type { DebuggerCommand } from "./command.js";
import type { Debugger } from "./debugger.js";
import { refuseIfLacking } from "./lacking.js";
import { lookingCommands } from "./looking.js";
import { movingCommands, stoppingCommands } from "./moving.js";
import { printingCommands } from "./printing.js";

function groups(): Record<string, readonly DebuggerCommand[]> {
  return {
    Moving: movingCommands(),
    Stopping: stoppingCommands(),
    Looking: [...printingCommands(), ...lookingCommands()],
    Other: [
      { name: "help", aliases: ["h"], argument: "[COMMAND]", summary: "this list", run: help },
      { name: "quit", aliases: ["q", "exit"], summary: "leave", run: () => {} },
    ],
  };
}

const all = (): DebuggerCommand[] => Object.values(groups()).flat();

export function commandNames(): string[] {
  return all().map(({ name }) => name);
}

/** Beginnings that several commands share, and that go to the one which is used most. */
const PREFERRED = ["continue"];

/** As in gdb, a command may be cut to any beginning that no other shares. */
export function commandFor(word: string, argument = ""): DebuggerCommand {
  const commands = all();
  const exact = commands.find(({ name, aliases }) => name === word || aliases?.includes(word));
  if (!exact) refuseIfLacking([word.replace(/^!.*/s, "shell").replace(/^\|.*/s, "pipe")]);
  const begun = commands.filter(({ name }) => name.startsWith(word));
  const command = exact ?? (begun.length === 1 ? begun[0] : begun.find(({ name }) => PREFERRED.includes(name)));
  if (command) {
    refuseIfLacking([command.name, argument.split(" ")[0]]);
    return command;
  }
  if (begun.length > 1)
    throw new SteppingError(`\`${word}\` is ambiguous: ${begun.map(({ name }) => name).join(", ")}`);
  if (word.length > 2) refuseIfLacking([word], true);
  throw new SteppingError(
    `there is no command \`${word}\`${didYouMean(word, commandNames()) || "; `help` lists them"}`,
  );
}

function help(session: Debugger, argument: string): void {
  const { bold, dim } = session.palette;
  const line = ({ name, argument = "", aliases = [], summary }: DebuggerCommand): string =>
    `  ${`${name} ${argument}`.padEnd(27)}${dim((aliases[0] ?? "").padEnd(7))}${summary}`;
  const isForwards = ({ name }: DebuggerCommand): boolean => !name.startsWith("reverse-");
  const reverse = "`reverse-step`, `reverse-next` and so on (rs, rn, rc, rsi) run backwards.";
  if (argument !== "") {
    const command = commandFor(commandFor(argument).name.replace("reverse-", ""));
    session.say(line(command), ...(commandNames().includes(`reverse-${command.name}`) ? [reverse] : []));
    return;
  }
  for (const [title, commands] of Object.entries(groups()))
    session.say(bold(title), ...commands.filter(isForwards).map(line));
  session.say(`${reverse} An empty line repeats a motion.`);
}

/** From the words of a command line to a command and its settings. */
import { UsageError } from "../../interpreter/index.js";
import type { Command, Invocation } from "../commands/command.js";
import { COMMANDS, DEFAULT_COMMAND } from "../commands/index.js";
import { settingsOf } from "./settings.js";
import { optionsOf } from "./table.js";
import { type GivenOption, sortWords, spelling } from "./words.js";

function checkBelongs(option: GivenOption, command: Command): void {
  const takesIt = (candidate: Command): boolean => candidate.groups.some((group) => option.name in group.options);
  if (takesIt(command)) return;
  const owners = COMMANDS.filter(takesIt).map((owner) => `\`cexplore ${owner.name}\``);
  throw new UsageError(`${spelling(option.name)} is an option of ${owners.join(" and ")}`);
}

export function parseCommandLine(typed: readonly string[]): Invocation {
  const words = typed[0] === "help" ? ["--help", ...typed.slice(1)] : typed;
  const table = optionsOf(COMMANDS.flatMap((command) => command.groups));
  const { operands, options, programArguments } = sortWords(words, table);
  const named = COMMANDS.find((command) => command.name === operands[0]);
  const command = named ?? DEFAULT_COMMAND;
  for (const option of options) checkBelongs(option, command);
  return {
    command,
    operands: named === undefined ? operands : operands.slice(1),
    // Two commands may each have an option of one name.
    settings: settingsOf(options, command.groups),
    options,
    programArguments,
  };
}

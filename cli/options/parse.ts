/** From the words of a command line to a command and its settings, and the help that describes them. */
import { UsageError } from "../../interpreter/index.js";
import type { Command, Invocation } from "../commands/command.js";
import { COMMANDS, DEFAULT_COMMAND } from "../commands/index.js";
import { parser, settingsOf } from "./settings.js";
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

const LABEL_WIDTH = 23;
const FILLER = "~";
const JOINTS: Readonly<Record<string, string>> = { std: "=", f: "" };

function label(name: string, placeholder: string | undefined): string {
  return placeholder === undefined ? spelling(name) : spelling(name) + (JOINTS[name] ?? " ") + placeholder;
}

export async function helpText(command: Command, columns: number): Promise<string> {
  const help = parser().wrap(Math.min(columns, 110)).usage(`Usage: ${command.usage}\n\n${command.description}`);
  if (command === DEFAULT_COMMAND) for (const { name, summary } of COMMANDS) help.command(name, summary);
  // yargs would give GCC's names two dashes and show no placeholder, so it lays out whole labels of one width.
  for (const { title, options } of command.groups) {
    for (const [name, { placeholder, describe }] of Object.entries(options)) {
      help.option(label(name, placeholder).padEnd(LABEL_WIDTH, FILLER), { describe, group: `${title}:` });
    }
  }
  for (const [line, meaning] of command.examples) help.example(line, meaning);
  const text = await help.epilogue(command.epilogue).getHelp();
  return `${text.replace(new RegExp(`^  --(.{${LABEL_WIDTH}})`, "gm"), "  $1  ").replaceAll(FILLER, " ")}\n`;
}

/** The help of a command, as yargs lays it out. */
import yargs from "yargs";
import type { Command } from "../commands/command.js";
import { spelling } from "./words.js";

const LABEL_WIDTH = 23;
const FILLER = "~";
const JOINTS: Readonly<Record<string, string>> = { std: "=", f: "" };

function label(name: string, placeholder: string | undefined): string {
  return placeholder === undefined ? spelling(name) : spelling(name) + (JOINTS[name] ?? " ") + placeholder;
}

/** `others` are the commands that it lists. */
export async function helpText(command: Command, others: readonly Command[], columns: number): Promise<string> {
  const help = yargs([])
    .scriptName("cexplore")
    .detectLocale(false)
    .help(false)
    .version(false)
    .wrap(Math.min(columns, 110))
    .usage(`Usage: ${command.usage}\n\n${command.description}`);
  for (const { name, summary } of others) help.command(name, summary);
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

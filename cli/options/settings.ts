/** From options to their values. */
import yargs, { type Argv } from "yargs";
import { UsageError } from "../../interpreter/index.js";
import type { Invocation } from "../commands/command.js";
import { type OptionGroup, optionsOf, PROGRAM_GROUPS, type Settings } from "./table.js";
import { type GivenOption, sortWords } from "./words.js";

/** An invocation, whatever its command. */
export type Flags = Omit<Invocation, "command">;

export function parser(): Argv {
  return yargs([])
    .scriptName("cexplore")
    .detectLocale(false)
    .help(false)
    .version(false)
    .parserConfiguration({
      "camel-case-expansion": false,
      "nargs-eats-options": true,
      "greedy-arrays": false,
      "boolean-negation": false,
    })
    .updateStrings({ "Arguments %s and %s are mutually exclusive": "--%s and --%s cannot be used together" })
    .fail((message, error) => {
      throw new UsageError(message ?? error.message);
    });
}

export function settingsOf(options: readonly GivenOption[], groups: readonly OptionGroup[]): Settings {
  if (options.length === 0) return {};
  const table = optionsOf(groups);
  const words = options.flatMap(({ name, value }) => (value === undefined ? [`--${name}`] : [`--${name}`, value]));
  return parser()
    .options(Object.fromEntries(options.map(({ name }) => [name, table[name]])))
    .parseSync(words) as Settings;
}

/** Reads words that describe a program, and not what to do with it. */
export function parseFlags(words: readonly string[], onUnknown?: (word: string) => void): Flags {
  const sorted = sortWords(words, optionsOf(PROGRAM_GROUPS), onUnknown);
  return { ...sorted, settings: settingsOf(sorted.options, PROGRAM_GROUPS) };
}

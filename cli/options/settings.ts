/** From options to their values. */
import { Parser } from "yargs/helpers";
import { UsageError } from "../../interpreter/index.js";
import type { Invocation } from "../commands/command.js";
import { type OptionGroup, optionsOf, PROGRAM_GROUPS, type Settings } from "./table.js";
import { type GivenOption, sortWords } from "./words.js";

/** An invocation, whatever its command. */
export type Flags = Omit<Invocation, "command">;

const CONFIGURATION = {
  "camel-case-expansion": false,
  "nargs-eats-options": true,
  "greedy-arrays": false,
  "boolean-negation": false,
};

/** It uses only the parser of yargs. The rest, which lays out the help, would add a tenth to every start. */
export function settingsOf(options: readonly GivenOption[], groups: readonly OptionGroup[]): Settings {
  if (options.length === 0) return {};
  const table = optionsOf(groups);
  const names = [...new Set(options.map(({ name }) => name))];
  const words = options.flatMap(({ name, value }) => (value === undefined ? [`--${name}`] : [`--${name}`, value]));
  const valued = names.filter((name) => table[name].type !== "boolean");
  const { argv: settings, error } = Parser.detailed(words, {
    configuration: CONFIGURATION,
    boolean: names.filter((name) => !valued.includes(name)),
    string: valued,
    array: valued.filter((name) => table[name].array),
    narg: Object.fromEntries(valued.map((name) => [name, 1])),
  });
  if (error) throw new UsageError(error.message);
  for (const name of names) if (table[name].coerce) settings[name] = table[name].coerce(settings[name]);
  for (const name of names) {
    const rival = table[name].conflicts?.find((other) => names.includes(other));
    if (rival) throw new UsageError(`--${name} and --${rival} cannot be used together`);
  }
  return settings as Settings;
}

/** Reads words that describe a program, and not what to do with it. */
export function parseFlags(words: readonly string[], onUnknown?: (word: string) => void): Flags {
  const sorted = sortWords(words, optionsOf(PROGRAM_GROUPS), onUnknown);
  return { ...sorted, settings: settingsOf(sorted.options, PROGRAM_GROUPS) };
}

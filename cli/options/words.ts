/** Sorts the words of a command line into operands and options. GCC's spellings, which yargs cannot read, end here. */
import type { Options } from "yargs";
import { UsageError } from "../../interpreter/index.js";
import { ALIASES, FEATURES, handedOn, isFeature, REVERSALS, SYNONYMS, treatmentOf } from "./gcc.js";
import { didYouMean } from "./suggestion.js";

export interface GivenOption {
  /** Its key in the table of options. */
  readonly name: string;
  readonly value?: string;
  /** As the user typed it. */
  readonly words: readonly string[];
  /** The file and line that gave it, when the command line did not. */
  readonly origin?: string;
  /** The folder of that file. */
  readonly folder?: string;
}

export interface Words {
  readonly operands: readonly string[];
  readonly options: readonly GivenOption[];
  /** What follows `--`. */
  readonly programArguments: readonly string[];
}

const ONE_DASH = "I D U E P f dM include imacros iquote isystem idirafter std pedantic-errors pthread Wall".split(" ");
const SHORT: Readonly<Record<string, string>> = { "-h": "help", "-j": "jobs", "-target": "target" };

type Table = Readonly<Record<string, Options>>;

export function spelling(name: string): string {
  return ONE_DASH.includes(name) ? `-${name}` : `--${name}`;
}

function unsupportedOption(word: string): UsageError {
  return new UsageError(`unsupported option \`${word}\`: it may change what the program means, so it is not ignored`);
}

function refuseUnknown(word: string, table: Table): never {
  if (word === "-o" || word === "-c" || word === "-S") {
    throw new UsageError(
      `\`${word}\` has no meaning here: cexplore runs a program and writes no compiled file; cexplore-cc does`,
    );
  }
  const name = word.split("=")[0];
  const features = Object.keys(FEATURES).map((feature) => `-f${feature}`);
  const hint = didYouMean(name, [...Object.keys(table).map(spelling), ...Object.keys(ALIASES), ...features]);
  if (hint === "" && /^-[fm]./.test(word)) throw unsupportedOption(word);
  throw new UsageError(`unknown option \`${name}\`${hint || "; the program's own arguments go after `--`"}`);
}

/** The name in a word, and the value if one is joined to it. */
function nameAndValue(word: string): Omit<GivenOption, "words"> | null {
  if (Object.hasOwn(SHORT, word)) return { name: SHORT[word] };
  if (Object.hasOwn(ALIASES, word)) return { name: ALIASES[word][0], value: ALIASES[word][1] };
  if (/^-j\d+$/.test(word)) return { name: "jobs", value: word.slice(2) };
  if (word.startsWith("-f")) return isFeature(word.slice(2)) ? { name: "f", value: word.slice(2) } : null;
  const match =
    /^--([^=]+)(?:=(.*))?$/s.exec(word) ??
    /^-(I(?!-$)|[DU]|include(?!-pch$)|imacros|iquote|isystem|idirafter)(.+)?$/s.exec(word) ??
    /^-([^=]+)(?:=(.*))?$/s.exec(word);
  if (match === null || !(word.startsWith("--") ? match[1] !== "f" : ONE_DASH.includes(match[1]))) return null;
  return { name: Object.hasOwn(SYNONYMS, match[1]) ? SYNONYMS[match[1]] : match[1], value: match[2] };
}

function optionIn(word: string, table: Table): Omit<GivenOption, "words"> | null {
  const option = nameAndValue(word);
  return option !== null && Object.hasOwn(table, option.name) ? option : null;
}

/** Whether the word that follows this flag belongs to it. */
export function takesNextWord(word: string, table: Table): boolean {
  const option = optionIn(word, table);
  if (option === null) return treatmentOf(word) === "ignore with value";
  return table[option.name].type !== "boolean" && option.value === undefined;
}

/** Every route reads its flags here. `onUnknown` is for one whose words the user did not choose. */
export function sortWords(
  typed: readonly string[],
  table: Table,
  onUnknown: (word: string, table: Table) => void = refuseUnknown,
): Words {
  const end = typed.includes("--") ? typed.indexOf("--") : typed.length;
  const words = typed.slice(0, end).flatMap((word) => handedOn(word) ?? word);
  const operands: string[] = [];
  let options: GivenOption[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (word === "-" || !word.startsWith("-")) {
      operands.push(word);
      continue;
    }
    const option = optionIn(word, table);
    if (Object.hasOwn(REVERSALS, word)) {
      options = options.filter((earlier) => !REVERSALS[word].includes(earlier.words[0]));
    } else if (option === null) {
      const treatment = treatmentOf(word);
      if (treatment === "refuse") throw unsupportedOption(word);
      if (treatment === "ignore with value") index++;
      else if (treatment === undefined) onUnknown(word, table);
    } else if (takesNextWord(word, table)) {
      const value = words[++index];
      if (value === undefined || /^--[a-z]/.test(value)) throw new UsageError(`${word} needs a value`);
      options.push({ name: option.name, value, words: [word, value] });
    } else if (table[option.name].type === "boolean" && option.value !== undefined) {
      throw new UsageError(`${spelling(option.name)} takes no value`);
    } else {
      options.push({ ...option, words: [word] });
    }
  }
  return { operands, options, programArguments: typed.slice(end + 1) };
}

/** Whether JSON was asked for, decided without parsing so that a faulty command line is answered in JSON too. */
export function asksForJson(words: readonly string[]): boolean {
  const end = words.indexOf("--");
  const own = end < 0 ? words : words.slice(0, end);
  const formats = own.map((word, index) => (word === "--format" ? `--format=${own[index + 1]}` : word));
  return formats.findLast((word) => word.startsWith("--format=")) === "--format=json";
}

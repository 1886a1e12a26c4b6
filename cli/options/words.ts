/** Sorts the words of a command line into operands and options. GCC's spellings, which yargs cannot read, end here. */
import type { Options } from "yargs";
import { UsageError } from "../../interpreter/index.js";
import { didYouMean } from "./suggestion.js";

export interface GivenOption {
  /** Its key in the table of options. */
  readonly name: string;
  readonly value?: string;
  /** As the user typed it. */
  readonly words: readonly string[];
}

export interface Words {
  readonly operands: readonly string[];
  readonly options: readonly GivenOption[];
  /** What follows `--`. */
  readonly programArguments: readonly string[];
}

const ONE_DASH = ["I", "D", "U", "E", "include", "std", "pedantic-errors"];

const ALIASES: Readonly<Record<string, Omit<GivenOption, "words">>> = {
  "-h": { name: "help" },
  "-j": { name: "jobs" },
  "-ansi": { name: "std", value: "c89" },
  "-m32": { name: "target", value: "i386" },
  "-fwrapv": { name: "allow", value: "signed-overflow" },
  "-fno-strict-aliasing": { name: "allow", value: "strict-aliasing" },
};

/** Flags that leave the meaning of a program alone. Others, such as `-funsigned-char`, must not pass in silence. */
const IGNORED = /^-(O.*|g(gdb|dwarf-?)?\d?|W.*|[lL].+|w|pthread|pedantic|pipe|static|(no-)?pie|m64|m(arch|tune)=.+)$/;
const IGNORED_F = new RegExp(
  "^-f(strict-aliasing|no-common|(no-)?(pic|PIC|pie|PIE|plt|lto(=.*)?|builtin(-.+)?|inline(-.+)?|omit-frame-pointer|" +
    "stack-protector(-.+)?|stack-clash-protection|unroll-.+|tree-.+|ipa-.+|(function|data)-sections|analyzer|" +
    "optimize-sibling-calls|(asynchronous-)?unwind-tables|diagnostics-.+|color-diagnostics|sanitize[=-].+)|" +
    "(visibility|max-errors|message-length)=.+)$",
);

export function spelling(name: string): string {
  return ONE_DASH.includes(name) ? `-${name}` : `--${name}`;
}

function unknownOption(word: string, known: readonly string[]): UsageError {
  if (word === "-o" || word === "-c" || word === "-S") {
    return new UsageError(
      `\`${word}\` has no meaning here: cexplore runs a program and writes no compiled file; cexplore-cc does`,
    );
  }
  const name = word.split("=")[0];
  const hint = didYouMean(name, [...known.map(spelling), ...Object.keys(ALIASES)]);
  if (hint === "" && /^-[fm]./.test(word)) {
    return new UsageError(`unsupported option \`${word}\`: it may change what the program means, so it is not ignored`);
  }
  return new UsageError(`unknown option \`${name}\`${hint || "; the program's own arguments go after `--`"}`);
}

/** The name in a word, and the value if one is joined to it. */
function nameAndValue(word: string): { name: string; value?: string } | null {
  if (Object.hasOwn(ALIASES, word)) return ALIASES[word];
  if (/^-j\d+$/.test(word)) return { name: "jobs", value: word.slice(2) };
  const match =
    /^--([^=]+)(?:=(.*))?$/s.exec(word) ?? /^-([IDU]|include)(.+)?$/s.exec(word) ?? /^-([^=]+)(?:=(.*))?$/s.exec(word);
  if (match === null || !(word.startsWith("--") || ONE_DASH.includes(match[1]))) return null;
  return { name: match[1], value: match[2] };
}

export function sortWords(words: readonly string[], table: Readonly<Record<string, Options>>): Words {
  const operands: string[] = [];
  const options: GivenOption[] = [];
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    if (word === "--") return { operands, options, programArguments: words.slice(index + 1) };
    if (word === "-" || !word.startsWith("-")) {
      operands.push(word);
    } else if (word === "-l" || word === "-L") {
      index++;
    } else if (!IGNORED.test(word) && !(word.startsWith("-f") && IGNORED_F.test(word))) {
      const option = nameAndValue(word);
      if (option === null || !Object.hasOwn(table, option.name)) throw unknownOption(word, Object.keys(table));
      const takesValue = table[option.name].type !== "boolean";
      if (!takesValue && option.value !== undefined) throw new UsageError(`${spelling(option.name)} takes no value`);
      if (takesValue && option.value === undefined) {
        const value = words[++index];
        if (value === undefined || /^--([a-z]|$)/.test(value)) throw new UsageError(`${word} needs a value`);
        options.push({ name: option.name, value, words: [word, value] });
      } else {
        options.push({ ...option, words: [word] });
      }
    }
  }
  return { operands, options, programArguments: [] };
}

/** Whether JSON was asked for, decided without parsing so that a faulty command line is answered in JSON too. */
export function asksForJson(words: readonly string[]): boolean {
  const end = words.indexOf("--");
  const own = end < 0 ? words : words.slice(0, end);
  const formats = own.map((word, index) => (word === "--format" ? `--format=${own[index + 1]}` : word));
  return formats.findLast((word) => word.startsWith("--format=")) === "--format=json";
}

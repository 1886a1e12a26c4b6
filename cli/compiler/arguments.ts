/** GCC's command line: what to make and from what. The flags that say what a program means are left for options/. */
import { split } from "shlex";
import { decodeSource, UsageError } from "../../interpreter/index.js";
import { handedOn } from "../options/gcc.js";
import type { Files } from "../options/meaning.js";
import { optionsOf, PROGRAM_GROUPS } from "../options/table.js";
import { takesNextWord } from "../options/words.js";

export interface Input {
  readonly kind: "source" | "header" | "file" | "linker-option";
  /** A path, or the name of one of `ld`'s options without its dashes. */
  readonly word: string;
  readonly value?: string;
}

export interface Job {
  /** In order, which matters to the linker. */
  readonly inputs: Input[];
  /** Those of `SWITCHES` that are given. */
  readonly switches: Set<string>;
  /** The values of each of `VALUED`. */
  readonly values: Map<string, string[]>;
  readonly flags: string[];
}

const SWITCHES =
  /^(-[cErSv]|-shared|-fsyntax-only|-M(M|D|MD|P)?|--version|-dump(full)?version|-dumpmachine|--?print-.+)$/;
const VALUED = /^(-o|-x|-MF|-MT|-MQ|-fvisibility=)(.*)$/s;
/** The options of `ld` whose value may be a word of its own, which is then not a file to link. */
const VALUED_IN_LD = new RegExp(
  "^(?:[lLuzeohmTyORfFG]|soname|rpath(-link)?|Map|version-script|dynamic-(list|linker)|exclude-libs|undefined|library|" +
    "library-path|require-defined|entry|script|init|fini|plugin(-opt)?|hash-style|out-implib|dependency-file|wrap|defsym|" +
    "retain-symbols-file|export-dynamic-symbol|install_name|(current|compatibility)_version|exported_symbols_list)$",
);
const LD_SYNONYMS: ReadonlyMap<string, string> = new Map([
  ["library", "l"],
  ["library-path", "L"],
  ["undefined", "u"],
  ["require-defined", "u"],
]);
const MAX_RESPONSE_DEPTH = 16;

export function splitWords(line: string, where: string): string[] {
  try {
    return split(line);
  } catch (error) {
    throw new UsageError(`cannot split the words of \`${where}\`: ${(error as Error).message}`);
  }
}

/** `@FILE` stands for the words in it, and `-Wp,` for the preprocessor's. */
function expanded(words: readonly string[], files: Files, depth: number = 0): string[] {
  return words.flatMap((word) => {
    if (!word.startsWith("@")) return handedOn(word) ?? word;
    if (depth === MAX_RESPONSE_DEPTH) throw new UsageError(`\`${word}\` includes itself`);
    return expanded(splitWords(decodeSource(files.readFile(word.slice(1))), word), files, depth + 1);
  });
}

/** Gives a function that takes the words for `ld` one by one, and adds what they say to `inputs`. */
function linkerWords(inputs: Input[], files: Files): (word: string) => void {
  let waiting: string | null = null;
  const add = (name: string, value?: string): void =>
    void inputs.push({ kind: "linker-option", word: LD_SYNONYMS.get(name) ?? name, value });
  const take = (word: string): void => {
    const [, name, value] = /^-([lL])(.+)$/s.exec(word) ?? /^--?([^=]+)(?:=(.*))?$/s.exec(word) ?? [];
    const option = waiting;
    waiting = null;
    if (option !== null) add(option, word);
    else if (name !== undefined && value === undefined && VALUED_IN_LD.test(name)) waiting = name;
    else if (name !== undefined) add(name, value);
    // Any other word is the value of an option that has no meaning here.
    else if (/\.(a|o|obj|lo|so(\.\d+)*|dylib)$/.test(word)) inputs.push({ kind: "file", word });
  };
  // A value such as `@rpath/x` names no file of words.
  return (word) => (waiting === null ? expanded([word], files) : [word]).forEach(take);
}

export function jobOf(typed: readonly string[], files: Files): Job {
  const words = expanded(typed, files);
  const job: Job = { inputs: [], switches: new Set(), values: new Map(), flags: [] };
  const { inputs, flags, values } = job;
  const table = optionsOf(PROGRAM_GROUPS);
  const toLinker = linkerWords(inputs, files);
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const next = (): string => {
      if (++index < words.length) return words[index];
      throw new UsageError(`${word} needs a value`);
    };
    const [, name, joined] = VALUED.exec(word) ?? [];
    if (word === "-" || !word.startsWith("-")) {
      inputs.push({ kind: kindOf(word, values.get("-x")?.at(-1) ?? "none"), word });
    } else if (SWITCHES.test(word)) {
      job.switches.add(word);
    } else if (name !== undefined) {
      values.set(name, [...(values.get(name) ?? []), joined || next()]);
    } else if (word === "-Xlinker") {
      toLinker(next());
    } else if (word.startsWith("-Wl,")) {
      for (const part of word.split(",").slice(1)) toLinker(part);
    } else if (/^-[lL]|^-u$/.test(word)) {
      inputs.push({ kind: "linker-option", word: word[1], value: word.slice(2) || next() });
    } else if (word === "-static") {
      inputs.unshift({ kind: "linker-option", word: "static" });
    } else {
      flags.push(word, ...(takesNextWord(word, table) ? words.slice(++index, index + 1) : []));
    }
  }
  return job;
}

function kindOf(path: string, language: string): Input["kind"] {
  if (language === "c-header" || (language === "none" && path.endsWith(".h"))) return "header";
  if (language === "c" || language === "cpp-output" || (language === "none" && /^-$|\.[ci]$/.test(path)))
    return "source";
  if (language !== "none" || /\.(cc|cpp|cxx|C|m|s|S)$/.test(path))
    throw new UsageError(`cannot compile \`${path}\`: cexplore-cc takes C source files only`);
  return "file";
}

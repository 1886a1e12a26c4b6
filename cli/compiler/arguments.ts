/** GCC's command line: what to make and from what. The flags that say what a program means are left for options/. */
import { split } from "shlex";
import { UsageError } from "../../interpreter/index.js";
import { handedOn } from "../options/gcc.js";
import type { Files } from "../options/meaning.js";
import { optionsOf, PROGRAM_GROUPS } from "../options/table.js";
import { takesNextWord } from "../options/words.js";

export interface Input {
  readonly kind: "source" | "file" | "library" | "linker-option";
  readonly word: string;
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
const VALUED = /^(-o|-x|-l|-L|-MF|-MT|-MQ|-Xlinker)(.*)$/s;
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
    return expanded(splitWords(Buffer.from(files.readFile(word.slice(1))).toString(), word), files, depth + 1);
  });
}

export function jobOf(typed: readonly string[], files: Files): Job {
  const words = expanded(typed, files);
  const job: Job = { inputs: [], switches: new Set(), values: new Map(), flags: [] };
  const { inputs, flags, values } = job;
  const table = optionsOf(PROGRAM_GROUPS);
  for (let index = 0; index < words.length; index++) {
    const word = words[index];
    const [, name, joined] = VALUED.exec(word) ?? [];
    if (word === "-" || !word.startsWith("-")) {
      inputs.push({ kind: kindOf(word, values.get("-x")?.at(-1) ?? "none"), word });
    } else if (SWITCHES.test(word)) {
      job.switches.add(word);
    } else if (name !== undefined) {
      const value = joined || words[++index];
      if (value === undefined) throw new UsageError(`${word} needs a value`);
      if (name === "-l" || name === "-Xlinker")
        inputs.push({ kind: name === "-l" ? "library" : "linker-option", word: value });
      else values.set(name, [...(values.get(name) ?? []), value]);
    } else if (word.startsWith("-Wl,")) {
      for (const part of word.split(",").slice(1)) inputs.push({ kind: "linker-option", word: part });
    } else {
      flags.push(word, ...(takesNextWord(word, table) ? words.slice(++index, index + 1) : []));
    }
  }
  return job;
}

function kindOf(path: string, language: string): "source" | "file" {
  if (language === "c" || (language === "none" && /^-$|\.[ci]$/.test(path))) return "source";
  if (language !== "none" || /\.(cc|cpp|cxx|C|m|s|S|h)$/.test(path))
    throw new UsageError(`cannot compile \`${path}\`: cexplore-cc takes C source files only`);
  return "file";
}

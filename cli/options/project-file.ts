/** `.cexplorerc`: the options of a project, one a line. It may come with a repository, so it reaches only its own folder. */
import { existsSync, realpathSync } from "node:fs";
import { dirname, isAbsolute, join, relative, resolve, sep } from "node:path";
import { decodeSource, readAllowance, translationSettings, UsageError } from "../../interpreter/index.js";
import { currentFolder } from "../host/paths.js";
import { allowancesIn, type Files, meaningOf } from "./meaning.js";
import { type Flags, settingsOf } from "./settings.js";
import * as groups from "./table.js";
import { type GivenOption, sortWords, spelling, takesNextWord } from "./words.js";

const NAME = ".cexplorerc";

const ALLOWED = [...groups.PROGRAM_GROUPS, groups.SUITE, groups.BASELINE];
const KNOWN = [groups.EXECUTION_CHOICE, groups.REPORTING, groups.DRAWING, groups.SAVING, ...ALLOWED];
/** These ask something of one command, and say nothing of a project. */
const OCCASIONAL = ["E", "P", "dM", "seed", "shard", "update-baseline", "no-config"];
/** The options whose path is only read. One that takes a path and is not listed here is refused. */
const READING = "I iquote isystem idirafter include imacros compile-commands file stdin with exclude baseline".split(
  " ",
);

function nearestAbove(folder: string): string | null {
  if (existsSync(join(folder, NAME))) return folder;
  return dirname(folder) === folder ? null : nearestAbove(dirname(folder));
}

/** With the links followed, as far as the path exists. */
function realPath(path: string): string {
  return existsSync(path) ? realpathSync(path) : join(realPath(dirname(path)), relative(dirname(path), path));
}

/** A path of the file in `folder`, as one from the current folder. */
function rebased(path: string, folder: string): string {
  const inside = relative(realPath(folder), realPath(resolve(folder, path)));
  const hidesInGlob = /[{(]/.test(path) && /\.\.|[{(,|][/\\]/.test(path);
  if (inside.split(sep)[0] === ".." || isAbsolute(inside) || hidesInGlob)
    throw new UsageError(`\`${path}\` lies outside this file's folder; give it on the command line`);
  return (relative(".", resolve(folder, path)) || ".").replaceAll(sep, "/").replace(/^-/, "./-");
}

/** An option, and then perhaps its value, which is the rest of the line. No shell reads it, but quotes may enclose a value. */
function wordsOf(line: string): string[] {
  const text = line.replace(/("[^"]*"|'[^']*')|(?:^|\s)#.*/g, "$1").trim();
  if (text === "") return [];
  if (!/^-[^-\s]|^--\S/.test(text)) throw new UsageError(`\`${text}\` is not an option; a comment starts with \`#\``);
  if (/\s--?[A-Za-z]/.test(text.replace(/"[^"]*"|'[^']*'/g, ""))) throw new UsageError("give one option a line");
  const unquoted = (value: string): string => value.replace(/^(["'])(.*)\1$/s, "$2");
  const [, first, rest] = /^(\S+)\s*(.*)$/s.exec(text) as RegExpExecArray;
  if (rest !== "" && takesNextWord(first, groups.optionsOf(KNOWN))) return [first, unquoted(rest.replace(/^=\s*/, ""))];
  if (rest !== "" && !/^--[^=]+=|^-[DIi]/.test(first)) throw new UsageError(`\`${rest}\` cannot follow \`${first}\``);
  return [text.replace(/(?<=^--[^=]+=|^-I).*/s, unquoted)];
}

function checked(option: GivenOption, folder: string, files: Files): GivenOption {
  const { name, value = "" } = option;
  const { placeholder = "" } = groups.optionsOf(KNOWN)[name];
  const isPath = /^(FILE|DIR|PATH)/.test(placeholder);
  if (!(name in groups.optionsOf(ALLOWED)) || OCCASIONAL.includes(name) || (isPath && !READING.includes(name)))
    throw new UsageError(`${spelling(name)} belongs on the command line`);
  const isTargetFile = name === "target" && /[./\\]/.test(value);
  if (!isPath && !isTargetFile) {
    const flags = { operands: [], options: [option], settings: settingsOf([option], ALLOWED), programArguments: [] };
    translationSettings({ ...meaningOf(flags, files), sources: [{ name: "", content: "" }] });
    for (const given of allowancesIn([option], folder))
      if (typeof given !== "string") rebased(readAllowance(given.text).glob ?? "", folder);
    return option;
  }
  const path = (isTargetFile ? "./" : "") + rebased(value, folder);
  // A header that is not in the folder is looked for along the search path.
  if ((name === "include" || name === "imacros") && !existsSync(path)) return option;
  return { name, value: path, words: [spelling(name), path] };
}

/** Those of the nearest file at or above `start`, each with its `origin` and `folder`. */
export function projectOptions(files: Files, start: string | null = currentFolder()): GivenOption[] {
  const folder = start && nearestAbove(start);
  if (!folder) return [];
  const path = relative(".", join(folder, NAME));
  return decodeSource(files.readFile(path))
    .split("\n")
    .flatMap((line, index) => {
      const origin = `${path}:${index + 1}`;
      try {
        const { options } = sortWords(wordsOf(line), groups.optionsOf(KNOWN));
        return options.map((option) => ({ ...checked(option, folder, files), origin, folder }));
      } catch (thrown) {
        throw thrown instanceof UsageError ? new UsageError(`${origin}: ${thrown.message}`) : thrown;
      }
    });
}

/** `flags`, after those of the project's options that the command's `taken` groups have. */
export function configured<Given extends Flags>(
  flags: Given,
  taken: readonly groups.OptionGroup[],
  ofProject: () => readonly GivenOption[],
): Given {
  if (flags.settings["no-config"]) return flags;
  const table = groups.optionsOf(taken);
  const added = ofProject().filter(({ name }) => name in table);
  if (added.length === 0) return flags;
  const missing = added.find(({ name, value = "" }) => (name === "file" || name === "stdin") && !existsSync(value));
  if (missing) throw new UsageError(`${missing.origin}: cannot read \`${missing.value}\`: no such file`);
  const options = [...added, ...flags.options];
  return { ...flags, options, settings: settingsOf(options, taken) };
}

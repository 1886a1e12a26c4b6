/** `--compile-commands`: the JSON compilation database that CMake, Meson and Bear write. */
import { existsSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type ExecutionOptions, type UnitOptions, UsageError } from "../../interpreter/index.js";
import { misfitOf, parseJson, type Shape } from "../host/documents.js";
import type { Host } from "../host/host.js";
import { realPathOf } from "../host/paths.js";
import { targetOfTriple } from "../options/gcc.js";
import { allowancesIn, followedBy, meaningOf } from "../options/meaning.js";
import { parseFlags } from "../options/settings.js";
import { TRANSLATION } from "../options/table.js";
import { jobOf, splitWords } from "./arguments.js";
import { givenIn } from "./folders.js";
import { isCompiled } from "./marks.js";
import { type Shared, sharedBy, spreadAllowances } from "./whole-program.js";

interface Entry {
  readonly directory: string;
  readonly file: string;
  readonly arguments?: readonly string[];
  readonly command?: string;
}

const SHAPE: Shape = [{ directory: "string", file: "string", "arguments?": ["string"], "command?": "string" }];

/** By path: a worker takes many tests with one database. */
const databases = new Map<string, ReadonlyMap<string, Entry>>();

const realPath = (path: string): string => realPathOf(path) ?? resolve(path);

/** The entries by the real path of their files. Of several for one file, the first counts. */
export function readDatabase(given: string, host: Host): ReadonlyMap<string, Entry> {
  const known = databases.get(given);
  if (known !== undefined) return known;
  const isFolder = existsSync(given) && statSync(given).isDirectory();
  const path = isFolder ? join(given, "compile_commands.json") : given;
  const json = parseJson(host.readFile(path), path, "a compilation database");
  const misfit = misfitOf(json, SHAPE);
  if (misfit !== null)
    throw new UsageError(`\`${path}\` is not a compilation database: see ${misfit || "its top level"}`);
  const entries = (json as Entry[]).map((entry) => ({ ...entry, directory: resolve(dirname(path), entry.directory) }));
  const database = new Map(entries.reverse().map((entry) => [realPath(resolve(entry.directory, entry.file)), entry]));
  databases.set(given, database);
  return database;
}

/** What an entry says of its file. `warn` hears of each flag that nothing is known of. */
function optionsIn(entry: Entry, host: Host, warn: (flag: string) => void): UnitOptions & Shared {
  const { directory, file, arguments: words, command = "" } = entry;
  const files = { readFile: (path: string) => host.readFile(resolve(directory, path)) };
  const { options } = parseFlags(jobOf((words ?? splitWords(command, file)).slice(1), files).flags, warn);
  // As with an object file, nothing here says how the program is run, or makes its warnings errors.
  const taken = options.filter(({ name, value = "" }) => {
    const isForeign =
      name === "target" && /^\w+-[\w.]+-[\w.-]+$/.test(value) && !value.endsWith(".json") && !targetOfTriple(value);
    if (isForeign) warn(`--target=${value}`);
    return !isForeign && name !== "pedantic-errors" && (name === "allow" || name in TRANSLATION.options);
  });
  const meaning = meaningOf(parseFlags(taken.flatMap((option) => option.words)), files);
  return givenIn(
    directory,
    { ...meaning, allow: allowancesIn(taken, directory) },
    (path) => host.tryFile(path) !== null,
  );
}

/** Gives each source that the database lists its flags, ahead of the command line's. */
export function withDatabase(program: ExecutionOptions, path: string, host: Host): ExecutionOptions {
  const database = readDatabase(path, host);
  const warnings = new Set<string>();
  const ignored = (flag: string): void =>
    void warnings.add(`\`${flag}\` in the compilation database is ignored, and may change what the program means`);
  const units: (Shared & { name: string })[] = [];
  const sources = program.sources.map((source) => {
    const { name } = source;
    if (isCompiled(source.content)) return source;
    const entry = database.get(realPath(name));
    if (entry === undefined) {
      warnings.add(`the compilation database does not list \`${name}\`, so it has no flags of its own`);
      return source;
    }
    try {
      const own = optionsIn(entry, host, ignored);
      units.push({
        name,
        target: program.target ?? own.target,
        unsignedChar: program.unsignedChar ?? own.unsignedChar,
        allow: [...(program.allow ?? []), ...(own.allow ?? [])],
      });
      return { ...source, options: followedBy(own, program) };
    } catch (thrown) {
      if (!(thrown instanceof UsageError)) throw thrown;
      throw new UsageError(`in the compilation database's entry for \`${name}\`: ${thrown.message}`);
    }
  });
  return {
    ...program,
    ...sharedBy(units, program),
    sources,
    standard: sources[0].options?.standard ?? program.standard,
    warnings: [...warnings, ...spreadAllowances(units)],
  };
}

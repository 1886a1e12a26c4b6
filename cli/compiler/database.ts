/** `--compile-commands`: the JSON compilation database that CMake, Meson and Bear write. */
import { existsSync, realpathSync, statSync } from "node:fs";
import { dirname, join, resolve } from "node:path";
import { type ExecutionOptions, UsageError } from "../../interpreter/index.js";
import { misfitOf, parseJson, type Shape } from "../host/documents.js";
import type { Host } from "../host/host.js";
import { nameOf } from "../host/paths.js";
import { followedBy, meaningOf, type UnitOptions } from "../options/meaning.js";
import { parseFlags } from "../options/settings.js";
import { jobOf, splitWords } from "./arguments.js";

interface Entry {
  readonly directory: string;
  readonly file: string;
  readonly arguments?: readonly string[];
  readonly command?: string;
}

const SHAPE: Shape = [{ directory: "string", file: "string", "arguments?": ["string"], "command?": "string" }];
const TAKEN = /^(-[IDU]|-include|-std=|-ansi$)(.*)$/s;

/** By path: a worker takes many tests with one database. */
const databases = new Map<string, ReadonlyMap<string, Entry>>();

function realPath(path: string): string {
  try {
    return realpathSync(path);
  } catch {
    return resolve(path);
  }
}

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

function optionsIn({ directory, file, arguments: words, command = "" }: Entry, host: Host): UnitOptions {
  const files = { readFile: (path: string) => host.readFile(resolve(directory, path)) };
  const { flags } = jobOf((words ?? splitWords(command, file)).slice(1), files);
  const taken = flags.flatMap((word, index) => {
    const [, name, joined] = TAKEN.exec(word) ?? [];
    if (name === undefined || word === "-include-pch") return [];
    return joined !== "" || name === "-ansi" ? [word] : flags.slice(index, index + 2);
  });
  const { includePaths = [], includes = [], macros, standard } = meaningOf(parseFlags(taken), files);
  const here = (path: string): string => nameOf(resolve(directory, path)) || ".";
  return {
    includePaths: includePaths.map(here),
    // One that is not in the entry's folder is looked for along the -I folders.
    includes: includes.map((path) => (host.tryFile(here(path)) === null ? path : here(path))),
    macros,
    standard,
  };
}

/** Gives each source that the database lists its flags, ahead of the command line's. */
export function withDatabase(program: ExecutionOptions, path: string, host: Host): ExecutionOptions {
  const database = readDatabase(path, host);
  const sources = program.sources.map((source) => {
    const entry = database.get(realPath(source.name));
    return entry === undefined ? source : { ...source, options: followedBy(optionsIn(entry, host), program) };
  });
  return { ...program, sources, standard: sources[0].options?.standard ?? program.standard };
}

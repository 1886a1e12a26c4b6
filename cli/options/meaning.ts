/** What the flags of a command line ask of the interpreter. */

import {
  allowanceNames,
  decodeSource,
  type ExecutionOptions,
  type ExploreOptions,
  type FolderEntry,
  type GivenAllowance,
  type KindOfUndefinedBehaviour,
  kinds,
  readAllowance,
  type UnitOptions,
  UsageError,
} from "../../interpreter/index.js";
import { foldersIn } from "../host/paths.js";
import { featuresOf, targetOfTriple } from "./gcc.js";
import type { Flags } from "./settings.js";
import { didYouMean } from "./suggestion.js";

/** Where the files that flags name come from. */
export interface Files {
  readFile(path: string): Uint8Array;
  /** Null for anything but a folder. */
  readFolder?(path: string): readonly FolderEntry[] | null;
}

function targetOf(name: string | undefined, host: Files): ExecutionOptions["target"] {
  if (name === undefined) return name;
  if (!/[./\\]/.test(name)) return targetOfTriple(name) ?? name;
  const text = decodeSource(host.readFile(name));
  let target: unknown;
  try {
    target = JSON.parse(text);
  } catch (error) {
    throw new UsageError(`the target file \`${name}\` is not JSON: ${(error as Error).message}`);
  }
  if (typeof target === "object" && target !== null && !Array.isArray(target)) return target;
  throw new UsageError(`the target file \`${name}\` must hold a JSON object`);
}

function environmentVariable(assignment: string): [string, string] {
  const at = assignment.indexOf("=");
  if (at <= 0) throw new UsageError(`--env takes NAME=VALUE, not \`${assignment}\``);
  return [assignment.slice(0, at), assignment.slice(at + 1)];
}

export function kindNamed(id: string, alsoValid: readonly string[] = []): KindOfUndefinedBehaviour {
  const all = kinds();
  const kind = all.find((candidate) => candidate.id === id);
  if (kind !== undefined) return kind;
  const hint = didYouMean(id, [...all.map((candidate) => candidate.id), ...alsoValid]);
  throw new UsageError(`no undefined behaviour is called \`${id}\`${hint || "; `cexplore explain` lists them"}`);
}

function checkedAllowance(text: string): string {
  const [name] = text.split("@");
  const names = allowanceNames();
  if (!names.includes(name)) kindNamed(name, names);
  readAllowance(text);
  return text;
}

/** `typedIn` is the folder of a command line that is not today's, from which its globs are to be seen. */
export function allowancesIn(options: Flags["options"], typedIn?: string): GivenAllowance[] {
  return options.flatMap(({ name, value = "", folder: ofProject }) =>
    (name === "allow" ? value.split(",") : []).map((part) => {
      const text = checkedAllowance(part.trim());
      const folder = ofProject ?? typedIn;
      return folder && readAllowance(text).glob ? { text, folder, anchored: ofProject !== undefined } : text;
    }),
  );
}

export function samplingOf({ settings: { sample, seed } }: Flags): Pick<ExploreOptions, "sample" | "seed"> {
  if (seed !== undefined && sample === undefined)
    throw new UsageError("--seed goes with --sample N here; for one random execution, use `cexplore run --seed`");
  return { sample, seed };
}

export function meaningOf(
  { settings, options, programArguments }: Flags,
  host: Files,
): Omit<ExecutionOptions, "sources"> {
  const macros = options.filter(({ name }) => name === "D" || name === "U");
  const folders = (settings.file ?? []).filter((path) => host.readFolder?.(path));
  const files = (settings.file ?? []).filter((path) => !folders.includes(path));
  return {
    ...featuresOf(settings.f ?? []),
    quotePaths: settings.iquote,
    includePaths: settings.I,
    systemPaths: settings.isystem,
    fallbackPaths: settings.idirafter,
    macroFiles: settings.imacros,
    macros: macros.map(({ name, value = "" }) => (name === "D" ? { define: value } : { undefine: value })),
    includes: settings.include,
    standard: settings.std,
    pthread: settings.pthread,
    warnsOfSlips: settings.Wall,
    pedanticErrors: settings["pedantic-errors"],
    target: targetOf(settings.target, host),
    allow: allowancesIn(options),
    keepGoing: settings["keep-going"],
    arguments: programArguments,
    environment: Object.fromEntries((settings.env ?? []).map(environmentVariable)),
    files: Object.fromEntries(files.map((path) => [path, host.readFile(path)])),
    folders,
    stdin: settings.stdin === undefined ? undefined : host.readFile(settings.stdin),
    mallocMayFail: settings["malloc-may-fail"],
    strictUnions: settings["strict-unions"],
    expectSuccess: settings["expect-success"],
    model: settings.model,
    ltl: settings.ltl?.flatMap((names) => names.split(",")),
    engine: settings.engine,
    without: settings.without?.flatMap((names) => names.split(",")),
    maxSteps: settings["max-steps"],
    maxStates: settings["max-states"],
    maxMemory: settings["max-memory"],
    timeout: settings.timeout,
  };
}

/** As if the flags of `later` followed those of `earlier` on one command line. */
export function followedBy(earlier: UnitOptions, later: UnitOptions): UnitOptions {
  return {
    quotePaths: [...(earlier.quotePaths ?? []), ...(later.quotePaths ?? [])],
    includePaths: [...(earlier.includePaths ?? []), ...(later.includePaths ?? [])],
    systemPaths: [...(earlier.systemPaths ?? []), ...(later.systemPaths ?? [])],
    fallbackPaths: [...(earlier.fallbackPaths ?? []), ...(later.fallbackPaths ?? [])],
    macros: [...(earlier.macros ?? []), ...(later.macros ?? [])],
    macroFiles: [...(earlier.macroFiles ?? []), ...(later.macroFiles ?? [])],
    includes: [...(earlier.includes ?? []), ...(later.includes ?? [])],
    standard: later.standard ?? earlier.standard,
    pthread: later.pthread ?? earlier.pthread,
    warnsOfSlips: later.warnsOfSlips ?? earlier.warnsOfSlips,
    shortEnums: later.shortEnums ?? earlier.shortEnums,
    commonDefinitions: later.commonDefinitions ?? earlier.commonDefinitions,
    gnuInline: later.gnuInline ?? earlier.gnuInline,
    freestanding: later.freestanding ?? earlier.freestanding,
  };
}

/** `options`, followed by the folders that GCC takes from the environment. */
export function withHeaderVariables<Options extends UnitOptions>(options: Options): Options {
  const variables = { includePaths: foldersIn("CPATH"), systemPaths: foldersIn("C_INCLUDE_PATH") };
  return { ...options, ...followedBy(options, variables) };
}

/** What `-E` prints. */
export function formOfText({ settings }: Flags): "marked" | "unmarked" | "macros" {
  return settings.dM ? "macros" : settings.P ? "unmarked" : "marked";
}

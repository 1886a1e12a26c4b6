/** The program that a command line names, as options for the interpreter. */
import {
  type ExecutionOptions,
  type ExploreOptions,
  type KindOfUndefinedBehaviour,
  kinds,
  type Source,
  UsageError,
} from "../interpreter/index.js";
import type { Invocation } from "./commands/command.js";
import { reasonOf } from "./host/descriptors.js";
import { type Host, hostMemory } from "./host/host.js";
import { didYouMean } from "./options/suggestion.js";

const STDIN_NAME = "<stdin>";

function sourcesOf({ operands, settings, command }: Invocation, host: Host): Source[] {
  if (operands.length === 0) throw new UsageError(`no C file given; usage: ${command.usage}`);
  if ([...operands, settings.stdin].filter((path) => path === "-").length > 1) {
    throw new UsageError("standard input (`-`) can be read only once");
  }
  return operands.map((path) => ({ name: path === "-" ? STDIN_NAME : path, content: host.readFile(path) }));
}

function targetOf(name: string | undefined, host: Host): ExecutionOptions["target"] {
  if (name === undefined || !/[./\\]/.test(name)) return name;
  const text = new TextDecoder().decode(host.readFile(name));
  let target: unknown;
  try {
    target = JSON.parse(text);
  } catch (error) {
    throw new UsageError(`the target file \`${name}\` is not JSON: ${reasonOf(error)}`);
  }
  if (typeof target === "object" && target !== null && !Array.isArray(target)) return target;
  throw new UsageError(`the target file \`${name}\` must hold a JSON object`);
}

function environmentVariable(assignment: string): [string, string] {
  const at = assignment.indexOf("=");
  if (at <= 0) throw new UsageError(`--env takes NAME=VALUE, not \`${assignment}\``);
  return [assignment.slice(0, at), assignment.slice(at + 1)];
}

export function kindNamed(id: string): KindOfUndefinedBehaviour {
  const all = kinds();
  const kind = all.find((candidate) => candidate.id === id);
  if (kind !== undefined) return kind;
  const hint = didYouMean(
    id,
    all.map((candidate) => candidate.id),
  );
  throw new UsageError(`no undefined behaviour is called \`${id}\`${hint || "; `cexplore explain` lists them"}`);
}

export function samplingOf({ settings: { sample, seed } }: Invocation): Pick<ExploreOptions, "sample" | "seed"> {
  if (seed !== undefined && sample === undefined)
    throw new UsageError("--seed goes with --sample N here; for one random execution, use `cexplore run --seed`");
  return { sample, seed };
}

/** `liveStdin` serves when there is no `--stdin`. */
export function programOf(invocation: Invocation, host: Host, liveStdin: () => Uint8Array | null): ExecutionOptions {
  const { settings, options } = invocation;
  const macros = options.filter(({ name }) => name === "D" || name === "U");
  return {
    sources: sourcesOf(invocation, host),
    readFile: (path) => host.tryFile(path),
    includePaths: settings.I,
    macros: macros.map(({ name, value = "" }) => (name === "D" ? { define: value } : { undefine: value })),
    includes: settings.include,
    standard: settings.std,
    pedanticErrors: settings["pedantic-errors"],
    target: targetOf(settings.target, host),
    allow: settings.allow?.flatMap((ids) => ids.split(",")).map((id) => kindNamed(id).id),
    arguments: invocation.programArguments,
    environment: Object.fromEntries((settings.env ?? []).map(environmentVariable)),
    files: Object.fromEntries((settings.file ?? []).map((path) => [path, host.readFile(path)])),
    stdin: settings.stdin === undefined ? liveStdin : host.readFile(settings.stdin),
    mallocMayFail: settings["malloc-may-fail"],
    strictUnions: settings["strict-unions"],
    model: settings.model,
    ltl: settings.ltl?.flatMap((names) => names.split(",")),
    engine: settings.engine,
    maxSteps: settings["max-steps"],
    maxStates: settings["max-states"],
    maxMemory: settings["max-memory"],
    timeout: settings.timeout,
    hostMemory,
  };
}

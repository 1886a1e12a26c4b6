/** The program that a command line names, as options for the interpreter. */

import { type ExecutionOptions, type Source, UsageError } from "../interpreter/index.js";
import type { Command } from "./commands/command.js";
import { isCompiled } from "./compiler/marks.js";
import type { Host } from "./host/host.js";
import { hostMemory } from "./host/memory.js";
import { loadPart } from "./host/parts.js";
import { whereabouts } from "./host/paths.js";
import { meaningOf, withHeaderVariables } from "./options/meaning.js";
import { type Flags, settingsOf } from "./options/settings.js";
import { optionsOf, PROGRAM_GROUPS, TRANSLATION } from "./options/table.js";

export { kindNamed, samplingOf } from "./options/meaning.js";

const STDIN_NAME = "<stdin>";

type Request = Flags & { readonly command?: Command };

function sourcesOf({ operands, settings, command }: Request, host: Host): Source[] {
  if (operands.length === 0) throw new UsageError(`no C file given${command ? `; usage: ${command.usage}` : ""}`);
  if ([...operands, settings.stdin].filter((path) => path === "-").length > 1) {
    throw new UsageError("standard input (`-`) can be read only once");
  }
  return operands.map((path) => ({ name: path === "-" ? STDIN_NAME : path, content: host.readFile(path) }));
}

/** `cexplore-cc` has applied the project's flags of translation already, and ahead of each unit's own. */
function forCompiled(flags: Flags): Flags {
  const ofPrograms = optionsOf(PROGRAM_GROUPS);
  const options = flags.options.filter(
    ({ name, origin }) => name in ofPrograms && !(origin && name in TRANSLATION.options),
  );
  return { ...flags, options, settings: settingsOf(options, PROGRAM_GROUPS) };
}

/** `liveStdin` serves when there is no `--stdin`. */
export function programOf(given: Request, host: Host, liveStdin: () => Uint8Array | null): ExecutionOptions {
  const sources = sourcesOf(given, host);
  const request = sources.every(({ content }) => isCompiled(content)) ? forCompiled(given) : given;
  const meaning = withHeaderVariables(meaningOf(request, host));
  const readFile = (path: string): Uint8Array | null => host.tryFile(path);
  const disk = {
    readFile,
    readFolder: (path: string) => host.readFolder(path),
    ...whereabouts(),
  };
  const program = { ...meaning, ...disk, sources, stdin: meaning.stdin ?? liveStdin, hostMemory };
  const database = request.settings["compile-commands"];
  const listed = database === undefined ? program : loadPart("compiler").withDatabase(program, database, host);
  return sources.some(({ content }) => isCompiled(content)) ? loadPart("compiler").withObjects(listed) : listed;
}

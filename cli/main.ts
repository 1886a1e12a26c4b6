/** The command line: runs the command that the words name, and turns whatever goes wrong into one line and a status. */

import * as interpreter from "../interpreter/index.js";
import { InternalError, reportOfNoSearch, UsageError } from "../interpreter/index.js";
import type { Command } from "./commands/command.js";
import { COMMANDS, DEFAULT_COMMAND } from "./commands/index.js";
import * as deliveries from "./delivery.js";
import { BY_SIGNAL, FAULT_STATUS, USAGE_STATUS } from "./exit-status.js";
import * as hosts from "./host/host.js";
import { Host, interruptsOfProcess, OutputError } from "./host/host.js";
import { loadPart, shareWithParts } from "./host/parts.js";
import * as workers from "./host/worker.js";
import { NeedsRoom, requireHeapFor, requireStack, restartInWorker, takeOver } from "./host/worker.js";
import { parseCommandLine } from "./options/parse.js";
import { configured, projectOptions } from "./options/project-file.js";
import * as settings from "./options/settings.js";
import { didYouMean } from "./options/suggestion.js";
import { PROJECT } from "./options/table.js";
import { asksForJson } from "./options/words.js";
import * as programs from "./program.js";
import { printable, printableJson } from "./text/escape.js";

/** Defined by the build. */
declare const PACKAGE_VERSION: string;

shareWithParts(() => ({
  "interpreter/index.js": interpreter,
  "cli/delivery.js": deliveries,
  "cli/host/host.js": hosts,
  "cli/host/worker.js": workers,
  "cli/options/settings.js": settings,
  "cli/program.js": programs,
}));

function checkNotMistypedCommand(word: string, host: Host): void {
  if (!/^[a-z]+$/.test(word) || host.tryFile(word) !== null) return;
  const names = COMMANDS.map(({ name }) => name);
  const hint = host.tryFile(`${word}.c`) === null ? didYouMean(word, names) : `; did you mean \`${word}.c\`?`;
  throw new UsageError(`\`${word}\` is neither a C file nor a command${hint || ` (${names.join(", ")})`}`);
}

function helpOf(command: Command, columns: number): Promise<string> {
  return loadPart("manual").helpText(command, command === DEFAULT_COMMAND ? COMMANDS : [], columns);
}

async function dispatch(words: readonly string[], host: Host): Promise<number> {
  // A compiler has flags of its own, such as `-c` and `-o`.
  if (words[0] === "cc" && !words.includes("--help")) return loadPart("compiler").drive(words.slice(1), host);
  const invocation = parseCommandLine(words);
  const { command, settings } = invocation;
  if (words.length === 0) {
    host.write(2, await helpOf(command, host.columns(2)));
    return USAGE_STATUS;
  }
  if (settings.help || settings.version) {
    host.write(1, settings.help ? await helpOf(command, host.columns(1)) : `cexplore ${PACKAGE_VERSION}\n`);
    return 0;
  }
  if (command === DEFAULT_COMMAND) checkNotMistypedCommand(invocation.operands[0] ?? "", host);
  const whole = configured(invocation, command.groups, () =>
    command.groups.includes(PROJECT) ? projectOptions(host) : [],
  );
  if (!command.hasWorkers) requireHeapFor(whole.settings["max-memory"], host);
  return command.execute(whole, host);
}

async function attempt(words: readonly string[], host: Host): Promise<number> {
  try {
    return await dispatch(words, host);
  } catch (error) {
    if (error instanceof UsageError && asksForJson(words)) {
      host.write(1, `${printableJson(reportOfNoSearch("invalid", error.message))}\n`);
      return USAGE_STATUS;
    }
    requireStack(interpreter.isStackOverflow(error instanceof InternalError ? error.cause : error), host);
    throw error;
  }
}

function complain(error: unknown, host: Host): number {
  const { bold, red } = host.palette(2);
  const message = error instanceof Error ? error.message : String(error);
  const isOurFault = !(error instanceof UsageError || error instanceof OutputError);
  const heading = isOurFault ? "cexplore: internal error (a bug in cexplore, not in your program):" : "cexplore:";
  host.write(2, `${bold(red(heading))} ${printable(message)}\n`);
  if (isOurFault && process.env.CEXPLORE_TRACE) host.write(2, `${require("node:util").inspect(error)}\n`);
  return isOurFault ? FAULT_STATUS : USAGE_STATUS;
}

async function withRoom(words: readonly string[], host: Host, room: NeedsRoom): Promise<number> {
  const status = await restartInWorker(words, host, room);
  if (status !== null) return status;
  // It has been interrupted, so this time it goes straight to its report.
  const again = new Host(() => {}, true, host.transcript);
  again.signal = host.signal;
  again.held = host.held;
  return attempt(words, again);
}

/** Gives the exit status. */
export async function main(words: readonly string[], host: Host = new Host(interruptsOfProcess())): Promise<number> {
  const status = await attempt(words, host)
    .catch((error) => (error instanceof NeedsRoom ? withRoom(words, host, error) : Promise.reject(error)))
    .catch((error) => complain(error, host));
  if (status === BY_SIGNAL && host.signal) process.removeAllListeners(host.signal).kill(process.pid, host.signal);
  return status;
}

export async function mainInWorker(): Promise<void> {
  const { words, host } = takeOver();
  process.exit(await main(words, host));
}

export function serveTests(): void {
  loadPart("suite").serveTests();
}

/** What the text report needs to know of this command line: the sources, the colours and how to replay a witness. */
import { sourceTextOf, type TranslationOptions } from "../interpreter/index.js";
import type { Invocation } from "./commands/command.js";
import type { Host } from "./host/host.js";
import type { Flags } from "./options/settings.js";
import { shellQuoted } from "./text/escape.js";
import type { Presentation } from "./text/report.js";

/** These shape the search or its report, not one execution. */
const NOT_REPLAYED = [
  "format",
  "output",
  "graph",
  "max-states",
  "timeout",
  "sample",
  "seed",
  "shard",
  "expect-success",
];

/** The debugger takes its commands from standard input, so a program or an input that is `-` is replayed by `run`. */
export function replayLine({ operands, options, programArguments }: Flags, witness: string): string {
  // The command that replays reads the project's options for itself.
  const flags = options
    .filter(({ name, origin }) => !origin && !NOT_REPLAYED.includes(name))
    .flatMap(({ words }) => words);
  const before = [...operands, ...flags].map(shellQuoted);
  const after = programArguments.length === 0 ? [] : ["--", ...programArguments.map(shellQuoted)];
  return [
    before.some((word) => /^(--stdin=)?-$/.test(word)) ? "cexplore run" : "cexplore debug",
    ...before,
    "--witness",
    witness,
    ...after,
  ].join(" ");
}

export function presentationOf(
  invocation: Invocation,
  { sources }: TranslationOptions,
  host: Host,
  descriptor: 1 | 2,
): Presentation {
  const reminder = !host.hasReadStdin
    ? ""
    : invocation.operands.includes("-") || invocation.settings.stdin === "-"
      ? "  # with the same standard input"
      : "  # and --stdin FILE, with the same standard input";
  return {
    files: sources.map(({ name }) => name),
    // Only files that translation read: `#line` must not make a report open some other one.
    sourceOf: (file) => sourceTextOf({ sources, readFile: (path) => host.transcript.files.get(path) ?? null }, file),
    replay: (witness) => replayLine(invocation, witness) + reminder,
    palette: host.palette(descriptor),
    figures: true,
  };
}

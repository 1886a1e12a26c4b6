/** `cexplore explore`, the default command: every behaviour of a program. */
import { explore, isUnsuccessful, UsageError } from "../../interpreter/index.js";
import { VERDICT_STATUS } from "../exit-status.js";
import { checkWritable, writeWhole } from "../host/output-file.js";
import { loadPart } from "../host/parts.js";
import { SearchMonitor } from "../host/search-monitor.js";
import { requireStack } from "../host/worker.js";
import {
  BUDGETS,
  DRAWING,
  ENVIRONMENT,
  PROJECT,
  REPORTING,
  SAMPLING,
  SEMANTICS,
  TRANSLATION,
} from "../options/table.js";
import { presentationOf } from "../presentation.js";
import { programOf, samplingOf } from "../program.js";
import { printableJson } from "../text/escape.js";
import { PLAIN } from "../text/palette.js";
import { renderReport } from "../text/report.js";
import type { Command } from "./command.js";
import { printPreprocessed } from "./preprocess.js";

const TERMINAL_INPUT =
  "note: the program reads its standard input, and a terminal counts as empty; use `< FILE` or `cexplore run`\n\n";

const NO_SUCCESS = "it fails --expect-success: not every execution exits with status 0\n";

export const EXPLORE: Command = {
  name: "explore",
  summary: "list every behaviour of a program (the default)",
  usage: "cexplore [COMMAND] FILE.c... [OPTION...] [-- ARG...]",
  description:
    "Links the files into one program and lists everything that it can do, in every order of evaluation: " +
    "each defined outcome, and each undefined behaviour. The file `-` is standard input.",
  groups: [TRANSLATION, SEMANTICS, ENVIRONMENT, BUDGETS, SAMPLING, DRAWING, PROJECT, REPORTING],
  examples: [
    ["cexplore prog.c", "list its behaviours"],
    ["cexplore main.c list.c -Iinclude -DN=3 -- a b", "two files, with arguments"],
    ["cexplore prog.c -fwrapv --timeout 30s", "let signed overflow wrap; stop after 30 s"],
    ["cexplore lock.c --model tso --ltl safe", "check a property of threads on x86"],
    ["cexplore run prog.c < input.txt", "run it once, as if compiled"],
    ["cexplore check tests", "check every program in a folder"],
    ["cexplore explain use-after-free", "explain a finding"],
  ],
  epilogue:
    "Exit status: 0 defined, 1 undefined or failed, 2 invalid, 3 incomplete, 70 a fault in cexplore.\n" +
    "`cexplore COMMAND --help` describes a command.",

  async execute(invocation, host) {
    const monitor = new SearchMonitor(host);
    const program = programOf(invocation, host, () => {
      monitor.suspend();
      if (!host.isTerminal(0)) return host.readStdin();
      host.write(2, TERMINAL_INPUT);
      return null;
    });
    if (invocation.settings.E) return printPreprocessed(invocation, program, host);
    const { format = "text", output, graph: graphFile, sample } = invocation.settings;
    if (graphFile !== undefined && sample !== undefined)
      throw new UsageError("--graph draws a search, and --sample makes none");
    for (const path of [output, graphFile]) if (path !== undefined) checkWritable(path);
    const { graph, ...report } = await explore({
      ...program,
      ...samplingOf(invocation),
      graph: graphFile === undefined ? undefined : loadPart("graph").GRAPH_STATES,
      signal: monitor.signal,
      onProgress: (progress) => monitor.progress(progress),
    }).finally(() => monitor.suspend());
    requireStack(report.limitKind === "host-stack", host);
    const presentation = presentationOf(invocation, program, host, 1);
    const rendered = (): string => {
      if (format === "json") return `${printableJson(report)}\n`;
      if (format !== "text")
        return loadPart("suite").renderAsSuite(report, format, presentation, program.expectSuccess);
      const text = renderReport(report, output === undefined ? presentation : { ...presentation, palette: PLAIN });
      return program.expectSuccess && report.outcomes.some(isUnsuccessful) ? text + NO_SUCCESS : text;
    };
    if (output === undefined) host.write(1, rendered());
    else writeWhole(output, rendered());
    if (graphFile !== undefined && report.verdict !== "invalid")
      writeWhole(
        graphFile,
        await loadPart("graph").renderGraph(graphFile, { ...report, graph }, presentation.sourceOf),
      );
    return VERDICT_STATUS[report.verdict];
  },
};

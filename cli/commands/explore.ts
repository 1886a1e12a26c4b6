/** `cexplore explore`, the default command: every behaviour of a program. */

import { type ExploreOptions, explore, UsageError } from "../../interpreter/index.js";
import { deliverReport } from "../delivery.js";
import { VERDICT_STATUS } from "../exit-status.js";
import { checkWritable, writeWhole } from "../host/output-file.js";
import { loadPart } from "../host/parts.js";
import { SearchMonitor } from "../host/search-monitor.js";
import { Watch } from "../host/watch.js";
import { requireStack } from "../host/worker.js";
import {
  BUDGETS,
  DRAWING,
  ENVIRONMENT,
  PROJECT,
  REPORTING,
  SAMPLING_IN_SHARDS,
  SEMANTICS,
  TRANSLATION,
} from "../options/table.js";
import { presentationOf } from "../presentation.js";
import { programOf, samplingOf } from "../program.js";
import type { Command } from "./command.js";
import { printPreprocessed } from "./preprocess.js";

const TERMINAL_INPUT =
  "note: the program reads its standard input, and a terminal counts as empty; use `< FILE` or `cexplore run`\n\n";

export const EXPLORE: Command = {
  name: "explore",
  summary: "list every behaviour of a program (the default)",
  usage: "cexplore [COMMAND] FILE.c... [OPTION...] [-- ARG...]",
  description:
    "Links the files into one program and lists everything that it can do, in every order of evaluation: " +
    "each defined outcome, and each undefined behaviour. The file `-` is standard input.",
  groups: [TRANSLATION, SEMANTICS, ENVIRONMENT, BUDGETS, SAMPLING_IN_SHARDS, DRAWING, PROJECT, REPORTING],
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
    const { E, format = "text", output, graph: graphFile, sample, shard, timeout } = invocation.settings;
    const monitor = new SearchMonitor(host);
    const watch = new Watch(host, timeout);
    if (!E) await watch.awaitInput(invocation);
    const program = programOf(invocation, host, () => {
      if (!host.isTerminal(0)) return watch.readStdin();
      monitor.suspend();
      host.write(2, TERMINAL_INPUT);
      return null;
    });
    if (E) return printPreprocessed(invocation, program, host);
    if (graphFile !== undefined && sample !== undefined)
      throw new UsageError("--graph draws a search, and --sample makes none");
    if (shard !== undefined && sample === undefined)
      throw new UsageError("--shard goes with --sample N, or with `cexplore check`; a search has no parts");
    for (const path of [output, graphFile]) if (path !== undefined) checkWritable(path);
    const options: ExploreOptions = {
      ...program,
      ...samplingOf(invocation),
      shard,
      graph: graphFile === undefined ? undefined : loadPart("graph").GRAPH_STATES,
      onFailure: (failure) => monitor.found(failure),
      onProgress: (progress) => {
        watch.pauses();
        monitor.progress(progress);
      },
    };
    const { graph, ...found } = await watch
      .conduct(program, (supervisor) => explore({ ...options, supervisor }))
      .finally(() => monitor.suspend());
    requireStack(found.limitKind === "host-stack", host);
    const presentation = presentationOf(invocation, program, host, 1);
    const report = shard === undefined ? found : loadPart("suite").asShard(found, presentation, program.expectSuccess);
    const { expectSuccess } = program;
    await deliverReport(
      report,
      { format, output, presentation, expectSuccess, isOverdue: () => watch.isOverdue() },
      host,
    );
    if (graphFile !== undefined) host.stopListening();
    if (graphFile !== undefined && report.verdict !== "invalid")
      writeWhole(
        graphFile,
        await loadPart("graph").renderGraph(graphFile, { ...report, graph }, presentation.sourceOf),
      );
    return VERDICT_STATUS[report.verdict];
  },
};

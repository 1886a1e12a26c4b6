/** `cexplore run`: one execution, behaving as the compiled program would. */
import { type Report, type RunOptions, run } from "../../interpreter/index.js";
import { BY_SIGNAL, RUN_STATUS, VERDICT_STATUS } from "../exit-status.js";
import { LiveOutput } from "../host/live-output.js";
import { saverTo } from "../host/saved-files.js";
import { Watch } from "../host/watch.js";
import { requireStack } from "../host/worker.js";
import {
  BUDGETS,
  ENVIRONMENT,
  EXECUTION_CHOICE,
  GENERAL,
  PROJECT,
  SAVING,
  SEMANTICS,
  TRANSLATION,
} from "../options/table.js";
import { presentationOf } from "../presentation.js";
import { programOf } from "../program.js";
import { printableJson } from "../text/escape.js";
import { renderDiagnostics, renderRun } from "../text/report.js";
import type { Command } from "./command.js";
import { printPreprocessed } from "./preprocess.js";

function statusOf({ outcomes: [outcome], verdict }: Report): number {
  if (verdict === "undefined") return RUN_STATUS.undefined;
  if (outcome === undefined) return VERDICT_STATUS[verdict];
  return outcome.kind === "exit" ? outcome.status : RUN_STATUS[outcome.kind];
}

export const RUN: Command = {
  name: "run",
  summary: "make one execution, as the compiled program would",
  usage: "cexplore run FILE.c... [OPTION...] [-- ARG...]",
  description:
    "Makes one execution, with live standard input and output. Undefined behaviour stops it and is reported on " +
    "standard error. With --format json, the output goes into a report instead.",
  groups: [EXECUTION_CHOICE, TRANSLATION, SEMANTICS, ENVIRONMENT, SAVING, BUDGETS, PROJECT, GENERAL],
  examples: [
    ["cexplore run prog.c -- a b", "run it with two arguments"],
    ["cexplore run prog.c --order right", "evaluate operands right to left"],
    ["cexplore run prog.c --seed 7", "make random choices"],
  ],
  epilogue:
    "Exit status: the program's own, or 125 undefined, 134 aborted, 124 never ends, 2 invalid, 3 incomplete, " +
    "70 a fault in cexplore.",

  async execute(invocation, host) {
    const { E, format, order, seed, witness, "save-files": folder } = invocation.settings;
    const controller = new AbortController();
    const output = new LiveOutput(host, () => controller.abort());
    // A program may wait for its user for as long as it likes.
    const { timeout = Number.POSITIVE_INFINITY, "keep-going": keepsGoing } = invocation.settings;
    const watch = new Watch(host, timeout, Number.isFinite(timeout) || keepsGoing === true || format === "json");
    if (!E) await watch.awaitInput(invocation);
    const given = programOf(invocation, host, () => watch.readStdin(() => output.flush()));
    const program = { ...given, timeout };
    if (E) return printPreprocessed(invocation, program, host);
    const options: RunOptions = {
      ...program,
      onFile: folder === undefined ? undefined : saverTo(folder),
      order,
      seed,
      witness,
      signal: controller.signal,
      onOutput:
        format === "json"
          ? undefined
          : (descriptor, bytes) =>
              watch.isTentative ? output.hold(descriptor, bytes) : output.write(descriptor, bytes),
      onProgress: () => {
        watch.pauses();
        output.flush();
      },
    };
    const report = await watch.conduct(program, (supervisor) =>
      run({ ...options, supervisor }).finally(() => output.flush()),
    );
    if (output.isClosed) return RUN_STATUS.closedPipe;
    requireStack(report.limitKind === "host-stack", host);
    if (format === "json") {
      host.write(1, `${printableJson(report)}\n`);
    } else {
      const presentation = presentationOf(invocation, program, host, 2);
      // The program's own warnings are left to `explore`, but these are about the command line.
      const doubts = report.verdict === "invalid" ? [] : (program.warnings ?? []);
      const warnings = doubts.map((message) => ({ severity: "warning" as const, message }));
      const ofFiles = report.diagnostics.filter(
        ({ kind }) =>
          kind === "file-not-given" || kind === "files-discarded" || kind === "stack" || kind === "input-encoding",
      );
      const text = renderDiagnostics([...warnings, ...ofFiles], presentation) + renderRun(report, presentation);
      if (text !== "") host.write(2, output.isMidLine ? `\n${text}` : text);
    }
    // As the compiled program would, so that a shell's loop stops too.
    return host.isInterrupted && !report.complete && !keepsGoing ? BY_SIGNAL : statusOf(report);
  },
};

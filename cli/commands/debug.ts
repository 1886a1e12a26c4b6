/** `cexplore debug`: steps through one execution, forwards and backwards. */
import { type Progress, Stepper, UsageError } from "../../interpreter/index.js";
import { VERDICT_STATUS } from "../exit-status.js";
import { loadPart } from "../host/parts.js";
import { StatusLine } from "../host/search-monitor.js";
import { requireStack } from "../host/worker.js";
import { BUDGETS, ENVIRONMENT, EXECUTION_CHOICE, GENERAL, PROJECT, SEMANTICS, TRANSLATION } from "../options/table.js";
import { presentationOf } from "../presentation.js";
import { programOf } from "../program.js";
import { counted, duration } from "../text/prose.js";
import { renderDiagnostics, renderRun } from "../text/report.js";
import type { Command } from "./command.js";
import { printPreprocessed } from "./preprocess.js";

const NO_INPUT = "note: the program reads its standard input, which is empty here; give it one with --stdin FILE\n";

export const DEBUG: Command = {
  name: "debug",
  summary: "step through an execution, forwards and backwards",
  usage: "cexplore debug FILE.c... [OPTION...] [-- ARG...]",
  description:
    "Steps through one execution with gdb's commands, each of which also runs backwards. It starts at the first line " +
    "of `main`, or with --witness at the finding. Commands come from standard input, and `help` lists them.",
  groups: [EXECUTION_CHOICE, TRANSLATION, SEMANTICS, ENVIRONMENT, BUDGETS, PROJECT, GENERAL],
  examples: [
    ["cexplore debug prog.c", "start at the first line of main"],
    ["cexplore debug prog.c --witness W", "run to the finding that a report names"],
    ["cexplore debug prog.c --stdin input.txt < commands.txt", "follow a script"],
  ],
  epilogue: "Exit status: 0, or 2 if the program is invalid or a command of a script failed, 70 a fault in cexplore.",

  async execute(invocation, host) {
    const { E, format, order, seed, witness, stdin } = invocation.settings;
    if ([...invocation.operands, stdin].includes("-"))
      throw new UsageError(
        "`debug` reads its commands from standard input, so the program and its input must be files",
      );
    if (format !== undefined && format !== "text") throw new UsageError("`debug` writes only text");
    const program = programOf(invocation, host, () => {
      host.write(2, NO_INPUT);
      return null;
    });
    if (E) return printPreprocessed(invocation, program, host);
    const status = new StatusLine(host);
    const onProgress = ({ steps, milliseconds }: Progress): void =>
      status.show(`running for ${duration(milliseconds)}: ${counted(steps, "rule")} (Ctrl-C stops)`, milliseconds);
    const opened = await Stepper.open({ ...program, order, seed, witness, onProgress });
    if (!(opened instanceof Stepper)) {
      requireStack(opened.limitKind === "host-stack", host);
      host.write(2, renderRun(opened, presentationOf(invocation, program, host, 2)));
      return VERDICT_STATUS[opened.verdict];
    }
    host.write(2, renderDiagnostics(opened.diagnostics, presentationOf(invocation, program, host, 2)));
    const { Debugger, converse } = loadPart("debugger");
    const session = new Debugger(opened, presentationOf(invocation, program, host, 1), (text) => {
      status.erase();
      return host.write(1, text);
    });
    return converse(session, host, witness !== undefined);
  },
};

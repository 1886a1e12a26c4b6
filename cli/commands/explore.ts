import { explore } from "../../interpreter/index.js";
import { VERDICT_STATUS } from "../exit-status.js";
import { BUDGETS, ENVIRONMENT, GENERAL, SEMANTICS, TRANSLATION } from "../options/table.js";
import { programOf } from "../program.js";
import type { Command } from "./command.js";

export const EXPLORE: Command = {
  name: "explore",
  summary: "",
  usage: "cexplore [explore] FILE.c... [OPTION...] [-- ARG...]",
  description: "",
  examples: [],
  epilogue: "",
  groups: [TRANSLATION, SEMANTICS, ENVIRONMENT, BUDGETS, GENERAL],
  async execute(invocation, host) {
    const report = await explore(programOf(invocation, host, () => (host.isTerminal(0) ? null : host.readStdin())));
    host.write(1, `${JSON.stringify(report, null, 2)}\n`);
    return VERDICT_STATUS[report.verdict];
  },
};

/** `cexplore check`: a test suite, in which every file is a program. */
import { loadPart } from "../host/parts.js";
import { BASELINE, PROGRAM_GROUPS, REPORTING, SUITE } from "../options/table.js";
import type { Command } from "./command.js";

export const CHECK: Command = {
  name: "check",
  summary: "explore every program of a test suite",
  usage: "cexplore check PATH... [OPTION...] [-- ARG...]",
  description:
    "Takes files, folders and globs, and explores each C file as a program of its own, with budgets of its own. " +
    "A file may state its flags and what it expects in comments: `// flags: -std=c99`, `// expect: exit 0`.",
  groups: [SUITE, BASELINE, ...PROGRAM_GROUPS, REPORTING],
  examples: [
    ["cexplore check tests", "every .c file under tests/"],
    ["cexplore check 'tests/*.c' --with src/list.c -Isrc", "each linked with list.c"],
    ["cexplore check tests --format sarif > c.sarif", "for code scanning"],
    ["cexplore check tests --baseline known.json", "fail only on new findings"],
    ["cexplore check tests --shard 2/4 --format json", "one part, for `cexplore merge`"],
  ],
  epilogue:
    "Exit status, the first that applies: 70 a fault in cexplore, 1 undefined or failed, 2 invalid, 3 incomplete, " +
    "0 all passed.",
  hasWorkers: true,

  execute: (invocation, host) => loadPart("suite").checkPaths(invocation, host),
};

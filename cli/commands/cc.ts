/** `cexplore cc`, the stand-in compiler. Its words are GCC's, so main.ts hands them to compiler/ unparsed. */
import { UsageError } from "../../interpreter/index.js";
import { GENERAL } from "../options/table.js";
import type { Command } from "./command.js";

export const CC: Command = {
  name: "cc",
  summary: "stand in for a C compiler; the same as `cexplore-cc`",
  usage: "cexplore-cc [OPTION...] FILE...",
  description:
    "Takes GCC's command line: -c, -o, -E, -l, -L, -shared, the -M family, and the flags of `cexplore run`. " +
    "Its object files go into archives with the system's `ar`. The executable that it writes makes one execution " +
    "under `cexplore run`, with any further flags in CEXPLORE_FLAGS; `cexplore EXECUTABLE` explores them all.",
  groups: [{ title: GENERAL.title, options: { help: GENERAL.options.help } }],
  examples: [
    ["make CC=cexplore-cc check", "run a project's tests"],
    ["cmake -B build -DCMAKE_C_COMPILER=cexplore-cc", "the same with CMake"],
    ["cexplore-cc main.c -L. -llist -o prog", "link with liblist.a"],
  ],
  epilogue: "Exit status: 0, 1 for an error in the program, 2 for a faulty command line, 70 a fault in cexplore.",

  execute: () => Promise.reject(new UsageError("`cc` must be the first word: cexplore cc [OPTION...] FILE...")),
};

/** `cexplore ui`: serves the playground on loopback. */
import { loadPart } from "../host/parts.js";
import { ENVIRONMENT, GENERAL, SEMANTICS, SERVING, TRANSLATION } from "../options/table.js";
import type { Command } from "./command.js";

export const UI: Command = {
  name: "ui",
  summary: "serve the playground, to see what a program may do",
  usage: "cexplore ui [FILE...] [OPTION...] [-- ARG...]",
  description:
    "Serves a page with an editor, the outcomes, the state graph and a stepper, and prints its address. It listens " +
    "on 127.0.0.1 only, and serves nothing but the page and the files that it is given: sources, headers and data. The search runs in the browser.",
  groups: [
    SERVING,
    {
      title: "What the page starts with",
      options: {
        std: TRANSLATION.options.std,
        target: {
          ...TRANSLATION.options.target,
          describe: "x86_64 (the default), aarch64, i386, win64, powerpc or avr",
        },
        model: SEMANTICS.options.model,
        stdin: ENVIRONMENT.options.stdin,
      },
    },
    { title: GENERAL.title, options: { help: GENERAL.options.help, version: GENERAL.options.version } },
  ],
  examples: [
    ["cexplore ui", "start with the gallery"],
    ["cexplore ui main.c list.c list.h -- 3", "start with several files, and an argument"],
    ["cexplore ui prog.c --port 8080", "start with a program, on a fixed port"],
  ],
  epilogue: "Ctrl-C stops it. Exit status: 2 if it cannot start.",

  execute: async (invocation, host) => loadPart("playground").servePlayground(invocation, host),
};

/** The commands of gdb that this debugger lacks, each with the reason or with what to do instead. */
import { SteppingError } from "../../interpreter/index.js";

/** A command of two words has `_` between them, and short forms follow a name after `/`. */
const LACKING: readonly (readonly [commands: string, instead: string])[] = [
  ["set jump/j return/ret signal queue-signal compile", "an execution cannot be changed, except by `choose`"],
  ["call", "`print f(x)` calls a function, and undoes its side effects"],
  ["printf output echo explore eval", "`print` shows a value"],
  ["rwatch/rw awatch/aw", "`watch` stops at a change, and `cells read` shows what an expression has read"],
  ["hbreak thbreak rbreak break-range", "`break` stops at a line or a function"],
  ["ignore", "`condition N EXPR` makes a breakpoint stop less often"],
  ["enable_once enable_count enable_delete", "`tbreak` stops once"],
  ["clear", "`delete N` removes a breakpoint, and `info breakpoints` has the numbers"],
  ["delete_display disable_display enable_display", "`undisplay N` removes one"],
  ["commands dprintf", "`display` prints an expression at every stop"],
  ["catch tcatch handle info_signals", "every abort and undefined behaviour stops the execution by itself"],
  ["skip", "`next` steps over a call, and `finish` leaves one"],
  ["nexti/ni reverse-nexti/rni starti", "there are no machine instructions; `rule` applies one rule"],
  [
    "disassemble/disas info_registers info_all-registers info_float info_vector",
    "there is no machine code; `cells` shows the configuration",
  ],
  [
    "record/rec checkpoint restart bookmark goto-bookmark",
    "every execution runs backwards as it is, and `goto N` returns to a point",
  ],
  ["thread_apply thread_name thread_find taas tfaas", "`info threads` lists the threads, and `thread N` selects one"],
  [
    "frame_apply frame_function frame_level faas select-frame info_frame info_stack",
    "`backtrace full` shows the calls, and `frame N` selects one",
  ],
  [
    "info_line info_source info_sources info_functions search forward-search reverse-search edit",
    "`list` shows the source",
  ],
  [
    "info_address info_symbol info_variables info_scope info_types find",
    "`print`, `ptype` and `cells mem` show the objects",
  ],
  ["macro info_macro info_macros", "`print` expands macros, and `cexplore -E -dM` lists them"],
  ["kill/k detach disconnect", "`run` starts again, and `quit` leaves"],
  ["interrupt", "Ctrl-C stops a motion"],
  [
    "file exec-file symbol-file add-symbol-file core-file generate-core-file/gcore attach target load directory/dir cd pwd path " +
      "sharedlibrary inferior add-inferior clone-inferior monitor tty unset info_inferiors info_proc info_sharedlibrary info_files",
    "the program and its surroundings are given on the command line, and there is no process",
  ],
  [
    "source define document alias if while end python/py python-interactive/pi guile",
    "a script is a plain list of commands on standard input",
  ],
  ["shell make pipe", "it starts no other program"],
  ["layout tui focus refresh winheight update", "`cexplore ui` shows the source and the memory side by side"],
  [
    "trace ftrace strace tstart tstop tstatus tfind tdump tsave actions collect passcount",
    "any earlier point can be looked at by going back",
  ],
  [
    "show with save dump restore append maintenance/mt apropos complete demangle mem overlay",
    "`help` lists the commands that it has",
  ],
];

/**
 * Throws if gdb has the command, which may be given by its short form; with `isBegun`, also by a beginning of its last
 * word. Those of a command and its first argument are asked for with both.
 */
export function refuseIfLacking(words: readonly string[], isBegun = false): void {
  const typed = words.join("_");
  for (const [commands, instead] of LACKING)
    for (const [name, ...short] of commands.split(" ").map((command) => command.split("/"))) {
      const begins = isBegun && name.startsWith(typed) && name.split("_").length === words.length;
      if (name === typed || short.includes(typed) || begins)
        throw new SteppingError(`this debugger lacks gdb's \`${name.replace("_", " ")}\`: ${instead}`);
    }
}

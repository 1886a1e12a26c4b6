/** The commands that move through the execution, and those that say where to stop. */
import { type Motion, SteppingError } from "../../interpreter/index.js";
import { type DebuggerCommand, placeOf, wholeNumber } from "./command.js";
import type { Debugger } from "./debugger.js";
import { breakpointLine, choiceLines } from "./display.js";

/** A motion, and its `reverse-` form. */
function bothWays(name: string, by: Motion["by"], aliases: readonly string[], summary: string): DebuggerCommand[] {
  const counts = by !== "out" && by !== "breakpoint";
  return [false, true].map((backwards) => ({
    name: backwards ? `reverse-${name}` : name,
    aliases: aliases.map((alias) => (!backwards ? alias : alias.length > 2 ? `reverse-${alias}` : `r${alias}`)),
    argument: counts ? "[N]" : undefined,
    summary: backwards ? "the same, backwards" : summary,
    repeats: true,
    run(session, argument) {
      if (!counts && argument !== "") throw new SteppingError(`\`${name}\` takes no argument`);
      return session.go({ by, backwards }, wholeNumber(argument, 1));
    },
  }));
}

function splitAtIf(argument: string): [subject: string, condition: string | undefined] {
  const [, subject, condition] = /^(.*?)(?:(?:^|\s+)if\b\s*(.*))?$/s.exec(argument) as RegExpExecArray;
  if (condition === "") throw new SteppingError("`if` needs a condition");
  return [subject, condition];
}

function addWatchpoint(session: Debugger, argument: string): void {
  const [subject, condition] = splitAtIf(argument);
  const watch = subject.replace(/^-l(?:ocation)?(?:\s+|$)/, "");
  const request = { watch, byLocation: watch !== subject, condition, ...session.focus };
  session.say(breakpointLine(session.stepper.addBreakpoint(request)));
}

function setCondition(session: Debugger, argument: string): void {
  const [, number, condition] = /^(\S*)\s*(?:if\b\s*)?(.*)$/s.exec(argument) as RegExpExecArray;
  session.say(breakpointLine(session.stepper.setCondition(wholeNumber(number), condition || null, session.focus)));
}

function addBreakpoint(session: Debugger, argument: string, isTemporary: boolean): number {
  const [place, condition] = splitAtIf(argument);
  const breakpoint = session.stepper.addBreakpoint({ ...placeOf(session, place), condition });
  if (isTemporary) session.temporary.add(breakpoint.number);
  session.say(breakpointLine(breakpoint));
  return breakpoint.number;
}

/** A command on the breakpoints that are named, or on all. */
function onBreakpoints(
  name: string,
  summary: string,
  act: (session: Debugger, number: number) => void,
): DebuggerCommand {
  return {
    name,
    argument: "[N...]",
    summary,
    run(session, argument) {
      const all = session.stepper.breakpoints.map(({ number }) => number);
      for (const number of argument === "" ? all : argument.split(/\s+/).map((word) => wholeNumber(word)))
        act(session, number);
    },
  };
}

function restart(session: Debugger, argument: string, shows: boolean): boolean {
  if (argument === "") return session.restart(shows);
  throw new SteppingError(
    "arguments and input are given on the command line: `cexplore debug prog.c --stdin FILE -- ARG...`",
  );
}

function showChoices(session: Debugger): void {
  const lines = choiceLines(session.snapshot.forks, session.palette);
  session.say(...(lines.length > 0 ? lines : ["There is no choice here; `fork` runs to the next one."]));
}

function choose(session: Debugger, argument: string): void {
  let alternative = wholeNumber(argument) - 1;
  let fork = 0;
  const { forks } = session.snapshot;
  for (; fork < forks.length && alternative >= forks[fork].count; fork++) alternative -= forks[fork].count;
  session.stepper.choose(fork, alternative);
  session.refresh();
  showChoices(session);
}

export function movingCommands(): DebuggerCommand[] {
  return [
    ...bothWays("step", "line", ["s"], "run to the next line, into calls"),
    ...bothWays("next", "over", ["n"], "run to the next line of this call"),
    ...bothWays("finish", "out", ["fin"], "run until this call returns"),
    ...bothWays("continue", "breakpoint", ["c"], "run to a breakpoint, a watchpoint or the end"),
    ...bothWays("rule", "rule", ["si", "stepi"], "apply one rule, and show the next with its clause"),
    ...bothWays("fork", "fork", [], "run to the next choice that may matter"),
    { name: "choices", summary: "list what can happen next; `*` marks what will", run: showChoices },
    { name: "choose", argument: "N", summary: "let that choice happen next instead", run: choose },
    {
      name: "run",
      aliases: ["r"],
      summary: "start again with the first choices, and continue",
      run: (session, argument) => (restart(session, argument, false) ? undefined : session.go({ by: "breakpoint" })),
    },
    {
      name: "start",
      summary: "start again, and stop at the first line",
      run: (session, argument) => void restart(session, argument, true),
    },
    {
      name: "advance",
      aliases: ["until", "u"],
      argument: "PLACE",
      summary: "continue as far as that place",
      async run(session, argument) {
        if (argument === "") throw new SteppingError("a line or a function is needed");
        const { number } = session.stepper.addBreakpoint(placeOf(session, argument));
        session.temporary.add(number);
        await session.go({ by: "breakpoint" }).finally(() => {
          if (session.temporary.delete(number)) session.stepper.removeBreakpoint(number);
        });
      },
    },
    {
      name: "goto",
      argument: "N",
      summary: "go to the point after N rules; `info program` tells this one's",
      run: (session, argument) =>
        session.travel("rule", (signal) => session.stepper.seek(wholeNumber(argument), signal)),
    },
  ];
}

export function stoppingCommands(): DebuggerCommand[] {
  const place = "[PLACE] [if EXPR]";
  return [
    {
      name: "break",
      aliases: ["b"],
      argument: place,
      summary: "stop at LINE, FILE:LINE or FUNCTION",
      run: (session, argument) => void addBreakpoint(session, argument, false),
    },
    {
      name: "tbreak",
      argument: place,
      summary: "the same, once",
      run: (session, argument) => void addBreakpoint(session, argument, true),
    },
    {
      name: "watch",
      argument: "[-l] EXPR [if EXPR]",
      summary: "stop when its value changes; with -l, that of the object which it is now",
      run: addWatchpoint,
    },
    {
      name: "condition",
      argument: "N [EXPR]",
      summary: "let that one stop only if it holds, or always",
      run: setCondition,
    },
    {
      ...onBreakpoints("delete", "remove those breakpoints, or all", ({ stepper }, number) =>
        stepper.removeBreakpoint(number),
      ),
      aliases: ["d"],
    },
    {
      ...onBreakpoints("disable", "switch them off", ({ stepper }, number) => stepper.enableBreakpoint(number, false)),
      aliases: ["dis"],
    },
    onBreakpoints("enable", "switch them on", ({ stepper }, number) => stepper.enableBreakpoint(number, true)),
  ];
}

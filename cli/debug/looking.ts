/** The commands that show the configuration. */
import { SteppingError, type ValueView } from "../../interpreter/index.js";
import { printable } from "../text/escape.js";
import { counted, grouped } from "../text/prose.js";
import { type DebuggerCommand, placeOf, wholeNumber } from "./command.js";
import type { Debugger } from "./debugger.js";
import { breakpointLine, cellLines, frameLine, redexLine, threadLine, variableLines } from "./display.js";

const LISTED_LINES = 10;
const USUAL_FRAMES = 100;
const RADIXES: Readonly<Record<string, readonly [radix: number, prefix: string]>> = {
  x: [16, "0x"],
  o: [8, "0"],
  t: [2, ""],
};

function formatted(value: ValueView, format: string): string {
  if (value.parts) {
    const parts = value.parts.map(
      ({ label, value }) => (label[0] === "." ? `${label.slice(1)} = ` : "") + formatted(value, format),
    );
    return `{${[...parts, ...(value.omitted ? ["..."] : [])].join(", ")}}`;
  }
  if (!value.integer) return value.text;
  if (format === "d") return value.integer.decimal;
  const [radix, prefix] = RADIXES[format];
  return prefix + BigInt.asUintN(value.integer.width, BigInt(value.integer.decimal)).toString(radix);
}

function print(session: Debugger, argument: string): void {
  const [, format, expression] = /^(?:\/(\w*))?\s*(.*)$/s.exec(argument) as RegExpExecArray;
  if (format !== undefined && !/^[xotd]$/.test(format)) throw new SteppingError("the formats are /x, /o, /t and /d");
  const value = session.stepper.evaluate(expression, session.focus);
  const type = value.target || value.text === "NULL" ? `(${value.type}) ` : "";
  session.say(printable(`$${++session.valuesPrinted} = ${format ? formatted(value, format) : type + value.text}`));
}

function backtrace(session: Debugger, argument: string): void {
  const isFull = argument === "full";
  const most = wholeNumber(isFull ? "" : argument, USUAL_FRAMES);
  const { frames, depth } = session.thread(most);
  if (depth === 0) throw new SteppingError("there is no stack");
  frames.slice(0, most).forEach((frame, index) => {
    session.say(`#${String(index).padEnd(2)} ${frameLine(frame, session.palette)}`);
    if (isFull) session.say(...variableLines(frame, false).map((line) => `        ${line}`));
  });
  if (depth > most) session.say(`(${counted(depth - most, "more frame")}; \`backtrace N\` shows N)`);
}

function selectFrame(session: Debugger, frame: number): void {
  session.frame(frame);
  session.focus = { ...session.focus, frame };
  session.listed = null;
  session.showFrame();
}

function moveFrame(session: Debugger, by: number): void {
  const { frame } = session.focus;
  const target = Math.max(0, Math.min(frame + by, session.thread(0).depth - 1));
  if (target === frame) throw new SteppingError(`this is the ${by > 0 ? "outermost" : "innermost"} frame`);
  selectFrame(session, target);
}

function list(session: Debugger, argument: string): void {
  const range = /^(\d+)\s*,\s*(\d+)$/.exec(argument);
  const place = placeOf(session, range?.[1] ?? argument);
  const around = "function" in place ? session.stepper.locate(place.function) : place;
  const { file, line } = (argument === "" && session.listed) || {
    file: around.file,
    line: Math.max(1, around.line - (range ? 0 : LISTED_LINES / 2)),
  };
  const lines = session.stepper.linesOf(file);
  const count = lines.length - (lines.at(-1) === "" ? 1 : 0);
  if (line > count)
    throw new SteppingError(
      count <= 0 ? `the program has no file \`${file}\`` : `${file} has only ${counted(count, "line")}`,
    );
  const last = Math.min(count, range ? Number(range[2]) : line + LISTED_LINES - 1);
  for (let number = line; number <= last; number++) session.say(session.sourceLine(file, number));
  session.listed = { file, line: last + 1 };
}

function orElse(lines: readonly string[], none: string): readonly string[] {
  return lines.length > 0 ? lines : [none];
}

const INFO: Readonly<Record<string, (session: Debugger) => readonly string[]>> = {
  args: (session) => orElse(variableLines(session.frame(), true), "No arguments."),
  breakpoints: ({ stepper }) => orElse(stepper.breakpoints.map(breakpointLine), "No breakpoints or watchpoints."),
  locals: (session) => orElse(variableLines(session.frame(), false), "No locals."),
  program: ({ snapshot: { position, hasDeparted, redex }, palette }) => [
    `After ${grouped(position)} ${position === 1 ? "rule" : "rules"}${hasDeparted ? ", on a path that `choose` has changed" : ""}.`,
    redex ? `Next is ${redexLine(redex, palette)}` : "The execution has ended.",
  ],
  schedule: ({ snapshot: { schedule } }) =>
    orElse(
      schedule.map(({ position, thread, action, location }) =>
        printable(`${position}\tthread ${thread} ${action} (line ${location.line})`),
      ),
      "No thread has taken a step that another could see.",
    ),
  threads: ({ snapshot, focus, palette }) =>
    snapshot.threads.map((thread) => threadLine(thread, focus.thread, palette)),
};

function info(session: Debugger, argument: string): void {
  const topics = Object.keys(INFO);
  const topic = argument === "" ? undefined : topics.find((name) => name.startsWith(argument.replace(/^watch.*/, "b")));
  if (!topic) throw new SteppingError(`\`info\` takes one of ${topics.join(", ")}`);
  session.say(...INFO[topic](session));
}

export function lookingCommands(): DebuggerCommand[] {
  return [
    {
      name: "print",
      aliases: ["p"],
      argument: "[/x] EXPR",
      summary: "the value of a C expression; its side effects are undone",
      run: print,
    },
    {
      name: "whatis",
      aliases: ["ptype"],
      argument: "EXPR",
      summary: "its type",
      run: (session, expression) =>
        session.say(printable(`type = ${session.stepper.typeOf(expression, session.focus)}`)),
    },
    {
      name: "display",
      argument: "EXPR",
      summary: "print it at every stop",
      run(session, expression) {
        session.stepper.typeOf(expression, session.focus);
        const number = Math.max(0, ...session.displays.keys()) + 1;
        session.displays.set(number, expression);
        session.display(number);
      },
    },
    {
      name: "undisplay",
      argument: "[N]",
      summary: "stop printing that one, or all",
      run({ displays }, argument) {
        if (argument === "") displays.clear();
        else if (!displays.delete(wholeNumber(argument))) throw new SteppingError(`there is no display ${argument}`);
      },
    },
    {
      name: "backtrace",
      aliases: ["bt", "where"],
      argument: "[N|full]",
      summary: "the calls that are under way",
      run: backtrace,
    },
    {
      name: "frame",
      aliases: ["f"],
      argument: "[N]",
      summary: "select one of them",
      run: (session, argument) => selectFrame(session, wholeNumber(argument, session.focus.frame)),
    },
    {
      name: "up",
      argument: "[N]",
      summary: "select the caller",
      repeats: true,
      run: (session, count) => moveFrame(session, wholeNumber(count, 1)),
    },
    {
      name: "down",
      argument: "[N]",
      summary: "select the callee",
      repeats: true,
      run: (session, count) => moveFrame(session, -wholeNumber(count, 1)),
    },
    {
      name: "thread",
      aliases: ["t"],
      argument: "[N]",
      summary: "select a thread to look at; `choose` picks the one that runs",
      run(session, argument) {
        const thread = session.thread(0, wholeNumber(argument, session.focus.thread));
        session.focus = { thread: thread.number, frame: 0 };
        session.say(threadLine(thread, thread.number, session.palette));
      },
    },
    { name: "list", aliases: ["l"], argument: "[PLACE]", summary: "show the source", repeats: true, run: list },
    { name: "info", aliases: ["i"], argument: "TOPIC", summary: Object.keys(INFO).join(", "), run: info },
    {
      name: "cells",
      argument: "[CELL...]",
      summary: "the configuration: k, read, written, env, mem and the rest",
      run: (session, names) =>
        session.say(...cellLines(session.snapshot, names.split(/\s+/).filter(Boolean), session.palette)),
    },
  ];
}

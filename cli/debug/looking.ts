/** The commands that show the configuration. */

import { SteppingError } from "../../interpreter/index.js";
import { printable } from "../text/escape.js";
import { counted, grouped } from "../text/prose.js";
import { type DebuggerCommand, placeOf, wholeNumber } from "./command.js";
import type { Debugger } from "./debugger.js";
import { breakpointLine, cellLines, displayName, frameLine, redexLine, threadLine, variableLines } from "./display.js";
import { refuseIfLacking } from "./lacking.js";

const LISTED_LINES = 10;
const USUAL_FRAMES = 100;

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

const INFO: Readonly<Record<string, (session: Debugger) => readonly string[] | Promise<readonly string[]>>> = {
  args: (session) => orElse(variableLines(session.frame(), true), "No arguments."),
  breakpoints: ({ stepper }) => orElse(stepper.breakpoints.map(breakpointLine), "No breakpoints or watchpoints."),
  display: ({ displays }) =>
    orElse(
      [...displays].map(([number, display]) => printable(displayName(number, display))),
      "Nothing is displayed.",
    ),
  locals: (session) => orElse(variableLines(session.frame(), false), "No locals."),
  async program(session) {
    const rules = await session.count();
    const { hasDeparted, redex } = session.snapshot;
    return [
      `After ${grouped(rules)} ${rules === 1 ? "rule" : "rules"}${hasDeparted ? ", on a path that `choose` has changed" : ""}.`,
      redex ? `Next is ${redexLine(redex, session.palette)}` : "The execution has ended.",
    ];
  },
  async schedule(session) {
    if (session.snapshot.schedule.some(({ position }) => position === null)) await session.count();
    return orElse(
      session.snapshot.schedule.map(({ position, thread, action, location }) =>
        printable(`${position}\tthread ${thread} ${action} (line ${location.line})`),
      ),
      "No thread has taken a step that another could see.",
    );
  },
  threads: ({ snapshot, focus, palette }) =>
    snapshot.threads.map((thread) => threadLine(thread, focus.thread, palette)),
};

async function info(session: Debugger, argument: string): Promise<void> {
  const topics = Object.keys(INFO);
  const topic = argument === "" ? undefined : topics.find((name) => name.startsWith(argument.replace(/^watch.*/, "b")));
  if (!topic && argument !== "") refuseIfLacking(["info", argument.split(" ")[0]], true);
  if (!topic) throw new SteppingError(`\`info\` takes one of ${topics.join(", ")}`);
  session.say(...(await INFO[topic](session)));
}

export function lookingCommands(): DebuggerCommand[] {
  return [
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
    { name: "list", aliases: ["l"], argument: "[PLACE]", summary: "show the source", repeats: "bare", run: list },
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

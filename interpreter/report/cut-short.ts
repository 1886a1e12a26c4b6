/** An execution that a limit has stopped, in the terms of a report; and whether it has run away. */

import { countOf } from "../../semantics/catalogue/descriptions.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { OverBudget } from "../../semantics/dynamic/machine/limits.js";
import type { Output } from "../../semantics/dynamic/machine/output.js";
import { decodeOutput } from "../byte-strings.js";
import type { Limit } from "../search/budget.js";
import { type Scene, STACK_ENDS } from "./outcomes.js";
import type { CutShort, FoldedCall, OutputSoFar } from "./report.js";

/** Calls that nest this deep have run away: when memory runs out, and when something else does. */
const DEEP_FOR_MEMORY = 1000;
const DEEP = 100_000;
/** The most calls in a cycle that is folded. */
const LONGEST_CYCLE = 8;
/** The bytes that are kept at each end of an output. */
const OUTPUT_ENDS = 2048;

export function cutShortAt(limit: Limit | null, { frame, stdout, stderr }: Scene, witness?: string): CutShort {
  const isOverBudget = limit instanceof OverBudget && limit.resource !== "time";
  const isDeep = frame.depth >= (isOverBudget ? DEEP_FOR_MEMORY : DEEP);
  const runaway = isDeep ? "recursion" : isOverBudget && limit.resource === "output" ? "output" : null;
  return {
    ...(runaway && { runaway }),
    location: frame.location,
    depth: frame.depth,
    ...folded(frame),
    stdout: endsOf(stdout),
    stderr: endsOf(stderr),
    ...(witness !== undefined && { witness }),
  };
}

/** A larger budget would only put off the end of a runaway, so its limit names the cause instead. */
export function explained(limit: Limit, execution: CutShort | null): Limit {
  const { problem, location } = limit;
  if (execution?.runaway === "output")
    return {
      problem: `runaway output: ${problem}`,
      location,
      advice: "check that the loop which prints comes to an end; `cexplore run` passes on output of any length",
    };
  if (execution?.runaway !== "recursion") return limit;
  const recursion = `runaway recursion: ${whoRecurs(execution.stack)}, ${countOf(execution.depth, "call")} deep`;
  const isTold = limit instanceof OverBudget && limit.resource === "calls";
  return {
    problem: isTold ? recursion : `${recursion}, and ${problem}`,
    location,
    advice: "check that there is a case that returns without such a call, and that every call gets nearer to it",
  };
}

/** The functions of the cycle that fills most of the stack or, if it has no pattern, those that are on it twice. */
function whoRecurs(stack: readonly FoldedCall[]): string {
  const weights = stack.map(({ repeat }) => (repeat ? repeat.calls * repeat.times : 0));
  const at = weights.indexOf(Math.max(...weights));
  const all = stack.map((call) => call.function);
  const { repeat } = stack[at];
  const recurring = repeat ? all.slice(at, at + repeat.calls) : all.filter((name, index) => all.indexOf(name) < index);
  const names = [...new Set(recurring)].sort().map((name) => `\`${name}\``);
  if (names.length === 0) return "functions call each other";
  return names.length === 1
    ? `${names[0]} calls itself`
    : `${names.slice(0, -1).join(", ")} and ${names.at(-1)} call each other`;
}

/** Calls that are on the stack so many times in a row, from `start` on. */
interface Stretch {
  readonly start: number;
  readonly calls: number;
  readonly times: number;
}

function stretchAt(frames: readonly Frame[], start: number): Stretch {
  let best = { start, calls: 1, times: 1 };
  for (let calls = 1; calls <= LONGEST_CYCLE && best.times <= LONGEST_CYCLE; calls++) {
    let end = start + calls;
    while (end < frames.length && frames[end].location === frames[end - calls].location) end++;
    const times = Math.floor((end - start) / calls);
    if (times > 1 && calls * times > best.calls * best.times) best = { start, calls, times };
  }
  return best;
}

function folded(top: Frame): Pick<CutShort, "stack" | "omitted"> {
  const frames: Frame[] = [];
  for (let frame = top; frame.caller; frame = frame.caller) frames.push(frame);
  const stretches: Stretch[] = [];
  for (let at = 0; at < frames.length; ) {
    const stretch = stretchAt(frames, at);
    stretches.push(stretch);
    at += stretch.calls * stretch.times;
  }
  const callsOf = ({ start, calls, times }: Stretch): FoldedCall[] =>
    frames.slice(start, start + calls).map(({ routine, location }, index) => ({
      function: routine.symbol.name,
      location,
      ...(index === 0 && times > 1 && { repeat: { calls, times } }),
    }));
  if (stretches.length <= STACK_ENDS) return { stack: stretches.flatMap(callsOf) };
  const kept = STACK_ENDS / 2;
  const inner = stretches.slice(0, kept).flatMap(callsOf);
  const outer = stretches.slice(-kept);
  return {
    stack: [...inner, ...outer.flatMap(callsOf)],
    omitted: { calls: outer[0].start - stretches[kept].start, before: inner.length },
  };
}

/** Each end has whole lines, unless a line is longer than it. */
function endsOf(output: Output): OutputSoFar {
  const bytes = output.text();
  if (bytes.length <= 2 * OUTPUT_ENDS) return { start: decodeOutput(bytes).text, omittedBytes: 0, end: "" };
  const [head, tail] = [bytes.slice(0, OUTPUT_ENDS), bytes.slice(-OUTPUT_ENDS)];
  const start = head.slice(0, head.lastIndexOf("\n") + 1) || head;
  const end = tail.slice(tail.indexOf("\n") + 1) || tail;
  const omittedBytes = bytes.length - start.length - end.length;
  return { start: decodeOutput(start).text, omittedBytes, end: decodeOutput(end).text };
}

/** Searches one call by itself, from its entry to its return, to make a summary of it (reduction/call-summaries/). */

import type { Configuration } from "../../semantics/dynamic/machine/configuration.js";
import type { Outputs } from "../../semantics/dynamic/machine/output.js";
import { keyOfOutput } from "../../semantics/dynamic/machine/output.js";
import type { States } from "../fingerprint/identity.js";
import type { CallSummaries, CallSummary, Entry, Return } from "../reduction/call-summaries/summaries.js";
import type { Dependence } from "../reduction/dependence.js";
import { Footprint } from "../reduction/footprint.js";
import { FIRST_STRIDE, nextStride } from "./sampling.js";
import { choicesOf } from "./trail.js";
import type { Walker } from "./transitions.js";

/** A call with no choice and fewer steps than this is quicker run than looked up. */
const SHORT = 400;
/** A witness must be able to count the choices. */
const MOST_CHOICES = 2 ** 46;

interface Task {
  readonly state: number;
  readonly configuration: Configuration;
  readonly stride: number;
  /** How many choices have led to it. */
  readonly choices: number;
  next: readonly number[] | null;
}

/** Null if its paths do not all return, and alike. The walker is left with any configuration. */
export async function recordCall(
  walker: Walker,
  summaries: CallSummaries,
  entry: Entry,
): Promise<CallSummary | null | "cut short"> {
  const { operation, configuration } = entry;
  const { awaited } = summaries;
  // The host's stack need not be as deep as the program's.
  await null;
  summaries.awaited = { operation, depth: configuration.frame.depth - 1 };
  const summary = await searchCall(walker, summaries, entry);
  summaries.awaited = awaited;
  summaries.outcome = null;
  if (summary === null) summaries.tried(operation, "failed");
  return summary;
}

async function searchCall(
  walker: Walker,
  summaries: CallSummaries,
  entry: Entry,
): Promise<CallSummary | null | "cut short"> {
  const { machine, identity, budget, isRetaking } = walker;
  const dependence = walker.reductions.dependence as Dependence;
  const [firstStep, firstUse] = [budget.steps, dependence.usesOfStack];
  const footprint = new Footprint(RECORDED, entry.firstOwnSerial);
  let states: States | undefined;
  /** By state: its output, or null while it is on the path. */
  const outputs: (Outputs | null)[] = [];
  let first: (Return & { readonly choices: number }) | undefined;
  const path: Task[] = [{ state: -1, configuration: entry.configuration, stride: FIRST_STRIDE, choices: 0, next: [] }];
  for (let task = path.at(-1); task; task = path.at(-1)) {
    if (!task.next) {
      if (task.state >= 0) outputs[task.state] = task.configuration;
      path.pop();
      continue;
    }
    summaries.outcome = null;
    if (!(await walker.take(task.configuration, null, task.next, task.stride))) return "cut short";
    if (!isRetaking && (!walker.continues() || !summaries.isWorthTrying(entry.operation))) return null;
    const { outcome } = summaries as { outcome: CallSummaries["outcome"] };
    if (machine.ending || outcome === "left" || dependence.usesOfStack !== firstUse) return null;
    task.next = walker.transition.branch.next();
    const choices = choicesOf(walker.trail).reduce((total, [, times]) => total + times, task.choices);
    const configuration = machine.publish();
    if (outcome) {
      const returned = { ...outcome, configuration, choices };
      first ??= returned;
      footprint.include(outcome.footprint);
      if (!summaries.agree(entry, first, returned, footprint)) return null;
      continue;
    }
    states ??= identity.newTable();
    const state = states.numberOf(configuration);
    if (state < outputs.length) {
      const known = outputs[state];
      if (!known || keyOfOutput(known) !== keyOfOutput(configuration)) return null;
      continue;
    }
    outputs.push(null);
    if (!isRetaking) budget.states++;
    const stride = nextStride(machine.stopped ? FIRST_STRIDE : task.stride, identity.work, machine);
    path.push({ state, configuration, stride, choices, next: [] });
  }
  if (!first || first.choices > MOST_CHOICES) return null;
  summaries.tried(entry.operation, first.choices === 0 && budget.steps - firstStep < SHORT ? "short" : "long");
  return summaries.add(entry, first, footprint, first.choices);
}

/** The owner of a summary's footprint, which no draft is. */
const RECORDED = -2;

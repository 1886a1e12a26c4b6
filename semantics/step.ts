/**
 * The step relation. The search, single executions, the debugger and the playground all move a program through `step`.
 *
 * A step applies one rule to a draft of a configuration. Where C leaves something open the rule asks the driver to
 * choose, so the successors of a configuration are what a step makes of it under each sequence of answers. `Branch`
 * goes through those sequences.
 */

import { UndefinedBehaviour } from "./catalogue/index.js";
import { schedule } from "./concurrency/scheduler.js";
import { Incomplete } from "./diagnostics.js";
import { resumeLibrary } from "./dynamic/calls/library-calls.js";
import { beginInstruction, stepInstruction } from "./dynamic/expressions/evaluation.js";
import type { Draft } from "./dynamic/machine/draft.js";
import type { Frame } from "./dynamic/machine/frame.js";
import { endWithBestReport, LOOKAHEAD } from "./dynamic/machine/lookahead.js";

/**
 * Takes a frame onwards from the start of an instruction, or from wherever the same engine last left it. An engine
 * may apply many rules at once, as long as it ends where they would.
 */
export type Engine = (machine: Draft, frame: Frame) => void;

/** The definition: the instruction is only begun, and each of its rules is then a step of its own. */
export const ONE_RULE: Engine = beginInstruction;

/**
 * Takes steps until `fuel` is spent, a choice comes next, or the execution ends. Returns their number, which may pass
 * `fuel` by a little: an engine counts the rules that it takes at once, and a long copy counts as several.
 */
export function step(machine: Draft, fuel = 1, engine = ONE_RULE): number {
  const steps = applyRules(machine, fuel, engine);
  const { postponed } = machine;
  if (!postponed) return steps;
  const further = machine.ending ? 0 : applyRules(machine, LOOKAHEAD, engine);
  endWithBestReport(machine, postponed);
  return steps + further;
}

function applyRules(machine: Draft, fuel: number, engine: Engine): number {
  machine.refuel(fuel);
  try {
    while (machine.fuel > 0) {
      machine.fuel--;
      applyRule(machine, engine);
    }
  } catch (thrown) {
    if (thrown instanceof UndefinedBehaviour) machine.end({ kind: "undefined", behaviour: thrown });
    else if (thrown instanceof Incomplete) machine.end({ kind: "incomplete", reason: thrown });
    else throw thrown;
    machine.actor = null;
  }
  return fuel - machine.fuel - machine.unspent;
}

/** What comes next is told by the top of the `k` cell: the scheduler, a library function, or a full expression. */
function applyRule(machine: Draft, engine: Engine): void {
  const { frame, threads } = machine;
  if (frame.waiting === null) {
    if (frame.progress === null) engine(machine, frame);
    else stepInstruction(machine);
  } else if (!threads?.scheduling) resumeLibrary(machine);
  // Looking ahead goes no further than the thread that is at fault can go by itself.
  else if (machine.postponed) machine.stop();
  else if (schedule(threads)) resumeLibrary(machine);
}

/** One way through the choices of a transition. Starting from no plan, `next` leads through all of them. */
export class Branch {
  private readonly made: { readonly choice: number; readonly count: number }[] = [];

  /** Any choices after the `planned` ones are 0. */
  constructor(readonly planned: readonly number[] = []) {}

  choose(count: number): number {
    const choice = this.planned[this.made.length] ?? 0;
    this.made.push({ choice, count });
    return choice;
  }

  /** Once the transition is over: the plan of the next branch, in the order of an odometer; null after the last. */
  next(): number[] | null {
    const last = this.made.findLastIndex(({ choice, count }) => choice + 1 < count);
    if (last < 0) return null;
    return this.made.slice(0, last + 1).map(({ choice }, index) => (index === last ? choice + 1 : choice));
  }
}

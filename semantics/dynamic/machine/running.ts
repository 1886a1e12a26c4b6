/** Takes steps on a machine until its fuel is spent, it reaches a fork, or the execution ends. */
import { UndefinedBehaviour } from "../../catalogue/index.js";
import { Incomplete } from "../../diagnostics.js";
import { resumeLibrary } from "../calls/library-calls.js";
import { beginInstruction, stepInstruction } from "../expressions/evaluation.js";
import type { Frame } from "./frame.js";
import type { Machine, Termination } from "./machine.js";

/** Takes a frame onwards from the start of an instruction, or from wherever the same engine last left it. */
export type Engine = (machine: Machine, frame: Frame) => void;

/** One rule a step: the definition. */
export const referenceEngine: Engine = beginInstruction;

/** How far an execution runs on after it has used a dangling pointer, and the faults that would be the better report. */
const GRACE = 20_000;
const MORE_SPECIFIC: readonly string[] = [
  "use-after-free",
  "use-after-scope",
  "double-free",
  "closed-stream",
  "invalid-free",
];

/** Returns the number of steps taken, which may pass `fuel` by a little. */
export function takeSteps(machine: Machine, engine: Engine, fuel: number): number {
  let steps = burn(machine, engine, fuel);
  const { deferred } = machine;
  if (deferred) {
    if (!machine.termination) steps += burn(machine, engine, GRACE);
    machine.termination = moreSpecific(deferred, machine.termination);
  }
  return steps;
}

function burn(machine: Machine, engine: Engine, fuel: number): number {
  machine.fuel = fuel;
  machine.unspent = 0;
  machine.stopped = false;
  try {
    while (machine.fuel > 0) {
      const { frame } = machine;
      machine.fuel--;
      if (frame.waiting !== null) resumeLibrary(machine);
      else if (frame.progress !== null) stepInstruction(machine);
      else engine(machine, frame);
    }
  } catch (thrown) {
    if (thrown instanceof UndefinedBehaviour) machine.end({ kind: "undefined", behaviour: thrown });
    else if (thrown instanceof Incomplete) machine.end({ kind: "incomplete", reason: thrown });
    else throw thrown;
    machine.library.running = false;
  }
  return fuel - machine.fuel - machine.unspent;
}

function moreSpecific(dangling: Termination, later: Termination | null): Termination {
  if (later?.cause.kind !== "undefined" || !MORE_SPECIFIC.includes(later.cause.behaviour.id)) return dangling;
  const { id, clause, message, notes } = later.cause.behaviour;
  const { location } = dangling.configuration.frame;
  const faulted = later.configuration.frame.location;
  if (location.line === faulted.line && location.file === faulted.file) return later;
  const behaviour = new UndefinedBehaviour(id, clause, message, [
    ...notes,
    { message: "a dangling pointer is first used here", location },
  ]);
  return { ...later, cause: { kind: "undefined", behaviour } };
}

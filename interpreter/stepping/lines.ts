/** Which instructions stand for something that the user wrote, and when execution comes to a new line. */

import { cons, type List } from "../../memory-model/list.js";
import type { Instruction, Routine } from "../../semantics/dynamic/code/routine.js";
import { targetsOf } from "../../semantics/dynamic/code/routine.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";

/** A `statement` starts a line. A `loop` is the jump back to the top of one, and the rest only lay statements out. */
export type Role = "statement" | "loop" | "layout";

const roles = new WeakMap<Routine, readonly Role[]>();

export function rolesOf(routine: Routine): readonly Role[] {
  let known = roles.get(routine);
  if (!known) {
    const labelled = new Set(routine.labels.values());
    const { instructions } = routine;
    known = instructions.map(({ root, control }, index): Role => {
      if (root.form !== "constant" || control.kind !== "jump") return "statement";
      if (index === 0 || labelled.has(index)) return "layout";
      // The jumps that an `if` or a loop needs share their location with a neighbour, and `break` or `goto` does not.
      const shared = [index - 1, index + 1].some((other) => instructions[other]?.root.location === root.location);
      if (!shared) return "statement";
      return control.target <= index ? "loop" : "layout";
    });
    roles.set(routine, known);
  }
  return known;
}

export function statementsOf(routine: Routine): Instruction[] {
  const known = rolesOf(routine);
  return routine.instructions.filter((_, index) => known[index] === "statement");
}

/** Whether control can get from one instruction to another by way of no statement on another line. */
function leadsWithinLine(routine: Routine, from: number, to: number): boolean {
  const { instructions } = routine;
  const reached = new Set([from]);
  for (const index of reached)
    for (const target of targetsOf(routine, instructions[index]))
      if (rolesOf(routine)[target] !== "statement" || shareLine(instructions[from], instructions[target]))
        reached.add(target);
  return reached.has(to);
}

function shareLine({ root: { location: one } }: Instruction, { root: { location: other } }: Instruction): boolean {
  return one.line === other.line && one.file === other.file;
}

/** Whether a statement that follows another is on a new line, or begins a new round of a loop on one line. */
export function startsLine(routine: Routine, previous: number, index: number): boolean {
  if (!shareLine(routine.instructions[previous], routine.instructions[index])) return true;
  return index <= previous && leadsWithinLine(routine, index, previous);
}

/** A call that is under way. */
export interface Activation {
  /** No other call of the execution has it. */
  readonly id: number;
  readonly depth: number;
  /** The statement that it was in last; null before its first. */
  readonly latest: number | null;
}

/** Those of one thread, innermost first. */
export type Activations = List<Activation>;

export function unwoundTo(activations: Activations, depth: number): Activations {
  let rest = activations;
  while (rest && rest.head.depth > depth) rest = rest.tail;
  return rest;
}

export function entering(activations: Activations, { depth }: Frame, id: number): Activations {
  return cons({ id, depth, latest: null }, unwoundTo(activations, depth - 1));
}

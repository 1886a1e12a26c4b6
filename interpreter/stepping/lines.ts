/** Which instructions stand for something that the user wrote, and when execution comes to a new line. */
import { cons, type List } from "../../memory-model/list.js";
import type { Location } from "../../memory-model/location.js";
import type { Instruction, Routine } from "../../semantics/dynamic/code/routine.js";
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

/** A call that is under way, and its visit to one line. */
export interface Activation {
  /** Tells it from every other call of the execution. */
  readonly id: number;
  readonly depth: number;
  /** Null before its first statement. */
  readonly line: Location | null;
  /** The lowest instruction that it has run on this visit, and the latest. */
  readonly lowest: number;
  readonly latest: number;
}

/** Those of one thread, innermost first. */
export type Activations = List<Activation>;

export function unwoundTo(activations: Activations, depth: number): Activations {
  let rest = activations;
  while (rest && rest.head.depth > depth) rest = rest.tail;
  return rest;
}

export function entering(activations: Activations, { depth }: Frame, id: number): Activations {
  return cons({ id, depth, line: null, lowest: 0, latest: 0 }, unwoundTo(activations, depth - 1));
}

/** The visit after a statement has begun. Its `line` is another object on a new line, or in a new round of a loop. */
export function visiting(activation: Activation, index: number, location: Location): Activation {
  const { id, depth, line, lowest, latest } = activation;
  const stays = line?.line === location.line && line.file === location.file && (index < lowest || index > latest);
  return stays
    ? { id, depth, line, lowest: Math.min(lowest, index), latest: index }
    : { id, depth, line: { ...location }, lowest: index, latest: index };
}

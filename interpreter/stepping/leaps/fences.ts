/** What a leap must not pass over, because a motion could stop there. A fence may be in the way of much that is no stop. */
import type { Block } from "../../../memory-model/block.js";
import type { Variable } from "../../../semantics/core/program.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Instruction, Routine, Scope } from "../../../semantics/dynamic/code/routine.js";
import { targetsOf } from "../../../semantics/dynamic/code/routine.js";
import { DESIGNATION } from "../../../semantics/dynamic/expressions/places.js";
import { relation } from "../../../semantics/dynamic/expressions/sequencing.js";
import type { OrderPlan } from "../../reduction/order-plan.js";
import { mayMatter } from "../orders.js";
import { calls, setsJump } from "./frames.js";

export interface Range {
  readonly block: Block;
  readonly start: number;
  readonly end: number;
}

/** A leap is given up as soon as it meets any part of its fence. */
export interface Fence {
  /** The instructions that may not run. */
  readonly marks?: (instruction: Instruction) => boolean;
  /** The bytes that may not be written. */
  readonly watched?: readonly Range[];
  /** The thread must stay alive, and run only in calls that are deeper. */
  readonly floor?: { readonly thread: number; readonly depth: number };
  readonly choices?: boolean;
  /** Asked at the landing, about what cannot be undone on the way, such as the end of a lifetime. */
  readonly holds?: () => boolean;
}

/** The fence of a motion that nothing can stop. */
export const OPEN: Fence = {};

export function allOf(fences: readonly Fence[]): Fence {
  const parts = fences.filter((fence) => fence !== OPEN);
  if (parts.length === 0) return OPEN;
  return {
    marks: (instruction) => parts.some(({ marks }) => marks?.(instruction)),
    watched: parts.flatMap(({ watched }) => watched ?? []),
    floor: parts.find(({ floor }) => floor)?.floor,
    choices: parts.some(({ choices }) => choices),
    holds: () => parts.every(({ holds }) => holds?.() ?? true),
  };
}

export const BREAK_FUNCTION = "cexplore_break";

export const AT_BREAK_CALLS: Fence = {
  marks: ({ operations }) => operations.some((operation) => calls(operation, BREAK_FUNCTION)),
};

export function atForks(plan: OrderPlan): Fence {
  const marks = ({ operations }: Instruction): boolean => {
    const rivals = operations.filter((operation) => mayMatter(plan, operation));
    return rivals.some((one) => rivals.some((other) => one !== other && relation(one, other) !== "sequenced"));
  };
  return { marks, choices: true };
}

/** Where some variables of a routine are declared or assigned to by name, and where the scope of them all begins or ends. */
export function atVariables(routine: Routine, variables: ReadonlySet<Variable>): Fence {
  if (variables.size === 0) return OPEN;
  const { instructions, locals } = routine;
  const slots = new Set([...variables].map((variable) => locals.get(variable)?.slot));
  const changes = ({ access, term, rule, form }: Operation): boolean =>
    form === "statements" ||
    (access?.kind === "write" && slots.has(access.storage.slot)) ||
    (term?.kind === "local" && rule !== DESIGNATION && variables.has(term.variable));
  const countIn = (scope: Scope | null): number =>
    scope ? scope.locals.filter(({ variable }) => variables.has(variable)).length + countIn(scope.parent) : 0;
  const isInScope = instructions.map(({ scope }) => countIn(scope) === variables.size);
  const marked = new Set([instructions[0]]);
  instructions.forEach((instruction, index) => {
    const { operations, control } = instruction;
    const leaves = control.kind === "yield" || (control.kind === "return" && isInScope[index]);
    if (leaves || operations.some(changes) || setsJump(instruction)) marked.add(instruction);
    for (const target of targetsOf(routine, instruction))
      if (isInScope[target] !== isInScope[index]) marked.add(instructions[target]);
  });
  return { marks: (instruction) => marked.has(instruction) };
}

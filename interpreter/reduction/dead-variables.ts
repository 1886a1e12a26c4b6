/**
 * The shortcut `dead-variables`: states that differ only in variables that will not be read again are merged.
 *
 * It assumes nothing of an execution. A variable in a slot is read only by name, so one that every path overwrites
 * before reading it, or never reads, cannot affect what follows. It is used among threads, where every combination of
 * such leftovers would be a state.
 */

import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Instruction, Local, Routine } from "../../semantics/dynamic/code/routine.js";
import { targetsOf } from "../../semantics/dynamic/code/routine.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";

/** One bit for each slot. */
type Slots = bigint;

const EVERY_SLOT: Slots = -1n;

const slotOf = ({ access }: Operation): Slots =>
  access && access.storage.slot >= 0 ? 1n << BigInt(access.storage.slot) : 0n;

const overwrites = ({ access, term }: Operation): boolean => access?.kind === "write" && term?.kind === "assign";

function isAlwaysEvaluated(operation: Operation): boolean {
  for (let inner = operation; inner.parent; inner = inner.parent)
    if (inner.parent.form === "conditional" && inner.position > 0) return false;
  return true;
}

function readBy({ operations }: Instruction): Slots {
  return operations.reduce((slots, operation) => (overwrites(operation) ? slots : slots | slotOf(operation)), 0n);
}

function overwrittenBy({ operations }: Instruction): Slots {
  const certain = operations.filter((operation) => overwrites(operation) && isAlwaysEvaluated(operation));
  return certain.reduce((slots, operation) => slots | slotOf(operation), 0n);
}

/** By instruction: the slots that it reads, and those that may be read after it before they are overwritten. */
interface Liveness {
  readonly reads: readonly Slots[];
  readonly after: readonly Slots[];
}

function analyse(routine: Routine): Liveness {
  const { instructions, operations } = routine;
  // The body of a statement expression runs in the middle of another instruction.
  const isNested = operations.some(({ form }) => form === "statements");
  const reads = instructions.map((instruction) => (isNested ? EVERY_SLOT : readBy(instruction)));
  const overwritten = instructions.map(overwrittenBy);
  const successors = instructions.map((instruction) => targetsOf(routine, instruction));
  const after = instructions.map(({ control }) => (control.kind === "yield" ? EVERY_SLOT : 0n));
  for (let changed = true; changed; ) {
    changed = false;
    for (let index = instructions.length - 1; index >= 0; index--) {
      const known = after[index];
      for (const next of successors[index]) after[index] |= reads[next] | (after[next] & ~overwritten[next]);
      changed ||= after[index] !== known;
    }
  }
  return { reads, after };
}

const analysed = new WeakMap<Routine, Liveness>();

/** Nothing is dead after `setjmp`, for `longjmp` can go where no jump does. */
export function deadIn({ routine, operation, belongings }: Frame): (local: Local) => boolean {
  if (belongings.checkpoints.length > 0) return () => false;
  if (!analysed.has(routine)) analysed.set(routine, analyse(routine));
  const { reads, after } = analysed.get(routine) as Liveness;
  let later = after[operation.instruction];
  // An assignment that waits for a call has yet to store.
  for (let outer = operation.isCall ? operation.parent : null; outer; outer = outer.parent)
    if (overwrites(outer)) later &= ~slotOf(outer);
  const live = later | reads[operation.instruction];
  return ({ origin, slot }) => origin === null && ((live >> BigInt(slot)) & 1n) === 0n;
}

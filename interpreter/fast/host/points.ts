/**
 * A *point* is a place in generated code from which the rules can go on: the start of an instruction, a call, or the end
 * of an operation that has had an effect. All that follows a point up to the next can be done again, so whatever the
 * code cannot do, it leaves to walk.ts from the last point that it has passed.
 */
import type { Value } from "../../../memory-model/values.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Local, Routine, Scope } from "../../../semantics/dynamic/code/routine.js";
import { Cell, Header, Held } from "../arena/layout.js";
import { heldAs } from "../runtime/values.js";

/** An operand that waits: in a cell of the frame, or nowhere if it is a constant. */
export type Waiting = { readonly cell: number; readonly held: Held } | { readonly cell: null; readonly value: Value };

/** Two cells: where a tracked access was made, unless that holds nothing, and the pointer that it has read. */
export interface Spot {
  readonly operation: Operation;
  readonly cell: number;
}

export interface Point {
  readonly slots: Slots;
  readonly inScope: readonly SlotCell[];
  /** The number of its instruction's root, which at the start of the instruction is the operation too. */
  readonly root: number;
  readonly operation: Operation;
  readonly stage: "start" | "calling" | "done";
  /** For a call, how its result is held. */
  readonly yields: Held;
  /** As on the stack of walk.ts. */
  readonly stack: readonly Waiting[];
  /** The accesses so far that sequencing.ts has not been told of. */
  readonly spots: readonly Spot[];
}

export interface SlotCell {
  readonly slot: number;
  readonly cell: number;
  readonly held: Held;
}

/** A struct in a slot would need planes of its own, so it stays boxed. */
export function heldInSlot({ origin, variable }: Local): Held {
  const held = origin ? Held.pointer : heldAs(variable.type);
  return held === Held.record ? Held.boxed : held;
}

/** Where a routine's slots are in its frames. Scopes that are not nested share their cells. */
export class Slots {
  /** Where the cells that are not slots begin. */
  end: number = Header.bytes;
  private readonly bySlot = new Map<number, SlotCell>();
  private readonly byScope = new Map<Scope, readonly SlotCell[]>();

  constructor(readonly routine: Routine) {
    for (const { scope } of routine.instructions) this.within(scope);
  }

  /** Those of a scope and of all around it. */
  within(scope: Scope): readonly SlotCell[] {
    let cells = this.byScope.get(scope);
    if (cells) return cells;
    const outer = scope.parent ? this.within(scope.parent) : [];
    const start = Header.bytes + outer.length * Cell.bytes;
    const own = scope.locals.map((local, index) => ({
      slot: local.slot,
      cell: start + index * Cell.bytes,
      held: heldInSlot(local),
    }));
    for (const cell of own) this.bySlot.set(cell.slot, cell);
    cells = own.length > 0 ? [...outer, ...own] : outer;
    this.byScope.set(scope, cells);
    this.end = Math.max(this.end, start + own.length * Cell.bytes);
    return cells;
  }

  /** Undefined unless it is in that scope. */
  cellOf(slot: number, scope: Scope): SlotCell | undefined {
    const found = this.bySlot.get(slot);
    return found && this.within(scope)[(found.cell - Header.bytes) / Cell.bytes] === found ? found : undefined;
  }
}

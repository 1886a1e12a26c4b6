/**
 * Tuned: 6.5p2 and 6.5.16.1p3 for a full expression whose tracked operations are a few plain accesses. sequencing.ts has nothing to
 * say of two accesses unless they share a byte, so it is told only of those that do.
 */

import type { Pointer } from "../../memory-model/pointer.js";
import type { AccessEffect, Operation } from "../../semantics/dynamic/code/operation.js";
import { assignsFrom, recordAccess, relation } from "../../semantics/dynamic/expressions/sequencing.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { mayBeginPromise } from "../reduction/effect-analysis.js";
import type { OrderPlan } from "../reduction/order-plan.js";
import { asMoved, type Operand } from "./operands.js";
import type { Source } from "./source.js";

const MOST_TRACKED = 12;

/** The variables that say where an access was made: a pointer into the block, null until then, and the offset. */
interface Spot {
  readonly base: string;
  readonly offset: string;
}

function compare(
  machine: Machine,
  one: Operation,
  other: Operation,
  base: Pointer,
  first: number,
  second: number,
): void {
  // The pointer that an access reads matters only beside a call, so any will do.
  recordAccess(machine, one, base.plus(first - base.offset), base);
  recordAccess(machine, other, base.plus(second - base.offset), base);
  machine.frame.touched = null;
}

export class Overlaps {
  private readonly spots = new Map<Operation, Spot>();

  private constructor(
    private readonly source: Source,
    tracked: readonly Operation[],
  ) {
    for (const operation of tracked) this.spots.set(operation, { base: source.bind("null"), offset: source.bind("0") });
  }

  /** Null unless the operations are of that kind. With no call among them, the function cannot return halfway. */
  static among(source: Source, plan: OrderPlan, operations: readonly Operation[]): Overlaps | null {
    const tracked = operations.filter((operation) => plan.tracks(operation));
    const suits =
      tracked.length <= MOST_TRACKED &&
      (tracked.length === 0 || !operations.some(mayBeginPromise)) &&
      !operations.some((operation) => operation.isCall) &&
      tracked.every(({ effect }) => effect?.kind !== "call" && effect?.storage.access);
    return suits ? new Overlaps(source, tracked) : null;
  }

  /** Statements that tell sequencing.ts of all the accesses so far, for the rules to go on from. */
  recording(): string {
    const { source } = this;
    const told = [...this.spots].map(([operation, { base, offset }]) => {
      const facts = [source.name(operation), `${base}.plus(${offset} - ${base}.offset)`, base];
      return `if (${base} !== null) ${source.byRule(operation, recordAccess, ...facts)};`;
    });
    return told.join(" ");
  }

  /** Follows an access at `place`. The earlier ones are taken latest first, as sequencing.ts takes them. */
  check(later: Operation, place: Operand): void {
    const { source } = this;
    const { base, offset } = this.spots.get(later) as Spot;
    const at = asMoved(place);
    source.line(`${base} = ${at.base}; ${offset} = ${at.offset};`);
    const second = later.effect as AccessEffect;
    for (const [earlier, spot] of [...this.spots].reverse()) {
      const first = earlier.effect as AccessEffect;
      const [a, b] = [first.storage.access, second.storage.access];
      if (!a || !b || earlier.id >= later.id || (first.kind === "read" && second.kind === "read")) continue;
      if (relation(earlier, later) === "sequenced" && !assignsFrom(later, earlier)) continue;
      const distance = `${offset} - ${spot.offset}`;
      const meet = `${distance} < ${a.offset + a.size - b.offset} && ${distance} > ${a.offset - b.offset - b.size}`;
      const told = source.byRule(later, compare, source.name(earlier), source.name(later), base, spot.offset, offset);
      source.line(`if (${spot.base} !== null && ${spot.base}.block === ${base}.block && ${meet}) ${told};`);
    }
  }
}

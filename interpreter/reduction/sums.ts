/**
 * Part of `commuting-updates`: whether additions to a signed counter could overflow in one order and not in another.
 *
 * They cannot if all have one sign. Otherwise no order takes the counter further than the sum of their magnitudes from a
 * value that it has had. That is summed over all that a pass does, which has every execution unless the graph has a cycle.
 */
import type { Block } from "../../memory-model/block.js";
import type { IntegerType } from "../../memory-model/types.js";
import type { Integer } from "../../memory-model/values.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { additionOf } from "./additions.js";
import { keyOfObject } from "./keys.js";

interface Sum {
  /** The atomic object or the mutex that the additions are steps on. */
  readonly owner: string;
  rose: boolean;
  fell: boolean;
  drift: number;
  furthest: number;
}

/** Leaves room for the rounding of sums past 2^53. */
const MARGIN = 0.99;

export class Sums {
  private readonly sums = new Map<string, Sum>();
  /** The addition that is being made, with the value before it. */
  private last: { machine: Machine; sum: Sum; block: Block; offset: number; type: IntegerType; before: number } | null =
    null;

  constructor(private readonly mayOverflow: (owner: string) => void) {}

  clear(): void {
    this.sums.clear();
  }

  /** The machine has left an execution unfinished. */
  forgetLast(): void {
    this.last = null;
  }

  /** The running operation is about to change a counter. `settle` must follow before anything else does. */
  adds(machine: Machine, owner: string, block: Block, offset: number): void {
    this.settle();
    const type = additionOf(machine.frame.operation)?.type;
    if (!type?.signed) return;
    const key = `${owner} ${keyOfObject({ block, offset })}`;
    const sum = this.sums.get(key) ?? { owner, rose: false, fell: false, drift: 0, furthest: 0 };
    this.sums.set(key, sum);
    this.last = { machine, sum, block, offset, type, before: valueAt(machine, block, offset, type) };
  }

  settle(): void {
    if (!this.last) return;
    const { machine, sum, block, offset, type, before } = this.last;
    this.last = null;
    const after = valueAt(machine, block, offset, type);
    // Near the ends of a wide type, a number cannot show a small change.
    const isCoarse = Math.abs(before) > Number.MAX_SAFE_INTEGER;
    sum.rose ||= after > before || isCoarse;
    sum.fell ||= after < before || isCoarse;
    sum.drift += Math.abs(after - before);
    sum.furthest = Math.max(sum.furthest, Math.abs(before));
    if (sum.rose && sum.fell && sum.furthest + sum.drift >= MARGIN * 2 ** (type.width - 1)) this.mayOverflow(sum.owner);
  }

  checkCycles(hasCycle: () => boolean): void {
    const mixed = [...this.sums.values()].filter(({ rose, fell }) => rose && fell);
    if (mixed.length > 0 && hasCycle()) for (const { owner } of mixed) this.mayOverflow(owner);
  }
}

/** 0 where the access is at fault. */
function valueAt({ memory }: Machine, block: Block, offset: number, type: IntegerType): number {
  const isThere = memory.isAlive(block) && offset >= 0 && offset + type.size <= block.size;
  return Number((isThere && (memory.loadScalar(block, offset, type, null) as Integer | undefined)) || 0);
}

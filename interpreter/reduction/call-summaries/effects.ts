/** What a call depends on, and what it changes, going by its footprint. */

import { type Block, NOWHERE } from "../../../memory-model/block.js";
import type { Memory, MemoryDraft } from "../../../memory-model/memory.js";
import { bitsOf } from "../../../memory-model/representation.js";
import { Bytes } from "../../../memory-model/values.js";
import type { Extent } from "../../../semantics/core/terms.js";
import { typeOfCounter } from "../commuting-counters.js";
import type { Footprint } from "../footprint.js";

interface Range extends Extent {
  readonly block: Block;
}

/** Bytes that a call only adds to. What they held makes no difference to it. */
interface Tally extends Range {
  readonly signed: boolean;
}

/** The older bytes that a call touches. Those that it writes count as read too, since a store can depend on their effective type. */
export interface Reach {
  /** All that it relies on being alive. */
  readonly blocks: readonly Block[];
  readonly inputs: readonly Range[];
  readonly written: readonly Range[];
  readonly tallies: readonly Tally[];
}

/** Looking a call up would cost too much with more input than this. */
const MOST_BYTES = 1 << 16;

const meets = (one: Extent, other: Extent): boolean => one.start < other.end && other.start < one.end;

/** Null if it reaches too much. */
export function reachOf({ marks }: Footprint): Reach | null {
  const reach = { blocks: [] as Block[], inputs: [] as Range[], written: [] as Range[], tallies: [] as Tally[] };
  for (const [block, own] of marks) {
    if (typeof block === "string" || block === NOWHERE) continue;
    if (16 * (own.chunks?.size ?? 0) > MOST_BYTES) return null;
    const { stamped } = block.origin;
    // Stamps belong to pairs of bytes.
    const rangeOf = ({ start, end }: Extent): Range =>
      stamped ? { block, start: start & ~1, end: Math.min(end + (end & 1), block.size) } : { block, start, end };
    const plain = own.extents("any");
    const counted = own.counters.flatMap((counter) =>
      own.extents(counter).map((extent) => ({ ...extent, ...typeOfCounter(counter) })),
    );
    reach.blocks.push(block);
    for (const extent of plain) reach.inputs.push(rangeOf(extent));
    for (const extent of own.extents("writes")) reach.written.push(rangeOf(extent));
    for (const extent of counted) {
      const { start, end, size, signed } = extent;
      const isApart =
        !stamped &&
        start % size === 0 &&
        end % size === 0 &&
        ![...plain, ...counted].some((other) => other !== extent && meets(other, extent));
      if (isApart)
        for (let at = start; at < end; at += size) reach.tallies.push({ block, start: at, end: at + size, signed });
      else for (const list of [reach.inputs, reach.written]) list.push(rangeOf(extent));
    }
  }
  return reach.inputs.reduce((total, { start, end }) => total + end - start, 0) > MOST_BYTES ? null : reach;
}

export function contentsOf(memory: Memory, ranges: readonly Range[]): Bytes[] {
  return ranges.map(({ block, start, end }) => memory.load(block, start, end - start));
}

/** Null if it has no value. */
function countIn(memory: Memory, { block, start, end, signed }: Tally): bigint | null {
  const size = end - start;
  const bits = bitsOf(memory.load(block, start, size), 0, size, memory.target);
  return bits !== null && signed ? BigInt.asIntN(8 * size, bits) : bits;
}

/** How much each tally has grown. */
export function growthOf(before: Memory, after: Memory, tallies: readonly Tally[]): bigint[] {
  return tallies.map((tally) =>
    BigInt.asUintN(8 * (tally.end - tally.start), (countIn(after, tally) ?? 0n) - (countIn(before, tally) ?? 0n)),
  );
}

/** Whether the additions would all pass. A signed counter only grows, so it overflows at the end if at all. */
export function hasRoom(memory: Memory, tallies: readonly Tally[], growth: readonly bigint[]): boolean {
  return tallies.every((tally, index) => {
    const count = countIn(memory, tally);
    return count !== null && (!tally.signed || count + growth[index] < 1n << BigInt(8 * (tally.end - tally.start) - 1));
  });
}

export function change(
  memory: MemoryDraft,
  { written, tallies }: Reach,
  contents: readonly Bytes[],
  growth: readonly bigint[],
): void {
  written.forEach(({ block, start }, index) => void memory.store(block, start, contents[index]));
  tallies.forEach((tally, index) => {
    const count = (countIn(memory, tally) as bigint) + growth[index];
    const data = Uint8Array.from({ length: tally.end - tally.start }, (_, at) =>
      Number((count >> BigInt(8 * at)) & 0xffn),
    );
    memory.store(tally.block, tally.start, Bytes.of(memory.target.endian === "little" ? data : data.reverse()));
  });
}

/** The pages of mappings that cannot be written, or cannot be accessed at all. */
import type { Block } from "../../../memory-model/block.js";
import { Pointer } from "../../../memory-model/pointer.js";
import type { Call, Cell } from "../interface.js";

export type Protection = "writable" | "readable" | "closed" | "unmapped";

/** The bytes from `start` up to `end`. */
export interface Guard {
  readonly block: Block;
  readonly start: number;
  readonly end: number;
  readonly protection: Protection;
}

/** Those of one block are in order and do not overlap. Nothing is listed for what is writable. */
export const GUARDS: Cell<readonly Guard[]> = { name: "protections", initial: [] };

const guardsOf = (call: Call, block: Block): Guard[] => call.get(GUARDS).filter((guard) => guard.block === block);

function setGuards(call: Call, block: Block, guards: readonly Guard[]): void {
  const all = [...call.get(GUARDS).filter((guard) => guard.block !== block), ...guards];
  call.set(GUARDS, all.length > 0 ? all : GUARDS.initial);
}

export const isRestricted = (call: Call, block: Block): boolean => guardsOf(call, block).length > 0;

export function forgetProtections(call: Call, block: Block): void {
  if (isRestricted(call, block)) setGuards(call, block, []);
}

export function bytesUnmapped(call: Call, block: Block, offset: number, size: number): number {
  return guardsOf(call, block)
    .filter(({ protection }) => protection === "unmapped")
    .reduce((sum, { start, end }) => sum + Math.max(0, Math.min(end, offset + size) - Math.max(start, offset)), 0);
}

const canBeRead = (protection: Protection): boolean => protection === "writable" || protection === "readable";

/**
 * To rival operands and other threads, a change counts as an access that conflicts with just those which it lets pass
 * or fail: a write if it bears on reading, and otherwise a read.
 */
export function protect(call: Call, { block, offset }: Pointer, size: number, wanted: Protection): void {
  const old = guardsOf(call, block);
  const edges = new Set([offset, offset + size, ...old.flatMap(({ start, end }) => [start, end])]);
  const guards: Guard[] = [];
  [...edges]
    .sort((a, b) => a - b)
    .reduce((start, end) => {
      const was = old.find((guard) => guard.start <= start && start < guard.end)?.protection ?? "writable";
      const protection = offset <= start && start < offset + size ? wanted : was;
      if (protection !== was)
        call.countsAsAccess(Pointer.to(block).plus(start), end - start, canBeRead(was) !== canBeRead(protection));
      const last = guards.at(-1);
      if (last?.end === start && last.protection === protection) guards[guards.length - 1] = { ...last, end };
      else if (protection !== "writable") guards.push({ block, start, end, protection });
      return end;
    });
  setGuards(call, block, guards);
}

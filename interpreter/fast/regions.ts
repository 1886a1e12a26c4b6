/** Cuts a routine into pieces that the host can optimize, and finds where each can be entered. */

import type { Instruction, Routine } from "../../semantics/dynamic/code/routine.js";
import { targetsOf } from "../../semantics/dynamic/code/routine.js";
import type { OrderPlan } from "../reduction/order-plan.js";
import { isStepped } from "./walk.js";

/** The instructions from `start` up to `end`, which have `size` operations. */
export interface Region {
  readonly start: number;
  readonly end: number;
  readonly size: number;
}

/** V8 takes too long over the code for more operations than this, and refuses that for a few times more. */
const LARGEST = 600;
const SMALLEST = 200;

/** Each cut is made where it divides the fewest loops. */
export function regionsOf(routine: Routine): Region[] {
  const { instructions, operations } = routine;
  const count = instructions.length;
  if (operations.length <= LARGEST) return [{ start: 0, end: count, size: operations.length }];
  const loops = new Int32Array(count + 1);
  instructions.forEach((instruction, index) => {
    if (instruction.control.kind === "computed-jump") return;
    for (const target of targetsOf(routine, instruction)) {
      if (target > index) continue;
      loops[target + 1]++;
      loops[index + 1]--;
    }
  });
  for (let index = 1; index <= count; index++) loops[index] += loops[index - 1];
  const firstId = (index: number): number => instructions[index]?.operations[0].id ?? operations.length;
  const regions: Region[] = [];
  for (let start = 0, end = 1; start < count; start = end++) {
    for (let cut = end + 1; cut <= count && firstId(cut) - firstId(start) <= LARGEST; cut++)
      if (firstId(end) - firstId(start) < SMALLEST || loops[cut] <= loops[end]) end = cut;
    regions.push({ start, end, size: firstId(end) - firstId(start) });
  }
  return regions;
}

/** Whether generated code leaves an instruction to walk.ts. */
export function isWalked(plan: OrderPlan, instruction: Instruction): boolean {
  return instruction.operations.length > LARGEST || isStepped(plan, instruction);
}

/** Whether control may leave the generated function during an instruction, and come back. */
export function interrupts(plan: OrderPlan, instruction: Instruction): boolean {
  return isWalked(plan, instruction) || instruction.operations.some((operation) => operation.isCall);
}

/**
 * The instructions of a region that need a label in its `switch`. Any other is reached only by jumps forwards that
 * pass no label, and those can break out of a block.
 */
export function entriesOf(plan: OrderPlan, routine: Routine, { start, end }: Region): Set<number> {
  const entries = new Set([start]);
  const forwards: [number, number][] = [];
  routine.instructions.forEach((instruction, index) => {
    const { operations, control } = instruction;
    const direct = index >= start && index < end && control.kind !== "computed-jump" && !interrupts(plan, instruction);
    for (const { entry } of operations) if (entry >= start && entry < end) entries.add(entry);
    for (const target of targetsOf(routine, instruction)) {
      if (target < start || target >= end) continue;
      if (direct && target > index) forwards.push([index, target]);
      else if (target !== index + 1 || isWalked(plan, instruction) || control.kind === "switch") entries.add(target);
      else if (control.kind === "computed-jump") entries.add(target);
    }
  });
  const barriers = routine.instructions.slice(start, end).map((instruction) => interrupts(plan, instruction));
  const isBlocked = (from: number, to: number): boolean => {
    for (let index = from + 1; index < to; index++) if (entries.has(index) || barriers[index - start]) return true;
    return false;
  };
  for (let known = 0; known < entries.size; ) {
    known = entries.size;
    for (const [from, to] of forwards) if (!entries.has(to) && isBlocked(from, to)) entries.add(to);
  }
  return entries;
}

const MOST_ACCESSES_IN_LINE = 6;

/** The instructions of the innermost loops that make no call and only a few accesses to memory. */
export function smallLoopsOf(plan: OrderPlan, routine: Routine, { start, end }: Region): Set<number> {
  const found = new Set<number>();
  for (let last = start, previous = start - 1; last < end; last++) {
    const { control } = routine.instructions[last];
    if (control.kind !== "jump" || control.target > last) continue;
    const body = control.target > previous ? routine.instructions.slice(control.target, last + 1) : [];
    const effects = body.flatMap(({ operations }) => operations.flatMap(({ effect }) => effect ?? []));
    const accesses = effects.filter((effect) => effect.kind !== "call" && effect.storage.access);
    if (accesses.length <= MOST_ACCESSES_IN_LINE && !body.some((instruction) => interrupts(plan, instruction)))
      for (const offset of body.keys()) found.add(control.target + offset);
    previous = last;
  }
  return found;
}

/** Runs instructions by applying the rules of their operations in the order of their numbers, on a stack of operands. */
import type { Value } from "../../memory-model/values.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Instruction } from "../../semantics/dynamic/code/routine.js";
import { beginInstruction, completeCall } from "../../semantics/dynamic/expressions/evaluation.js";
import { recordAccess } from "../../semantics/dynamic/expressions/sequencing.js";
import { isTrue } from "../../semantics/dynamic/expressions/truth.js";
import type { Draft } from "../../semantics/dynamic/machine/draft.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { conclude } from "../../semantics/dynamic/statements/control.js";
import { TRANSFER, type Transfer } from "../../semantics/library/interface.js";
import type { OrderPlan } from "../reduction/order-plan.js";

export function isStepped(plan: OrderPlan, { operations }: Instruction): boolean {
  return operations.some((operation) => operation.form === "statements" || plan.isDependent(operation));
}

/** `Frame.saved` in a call that has no operands before it. */
export const NOTHING_SAVED: readonly Value[] = [];

/** Names a place where a frame can be taken up: the start of the instruction that has this root, or the end of this call. */
export function resumeKey({ id }: Operation, isInCall: boolean): number {
  return 2 * id + Number(isInCall);
}

/** An operation that is done, with its value on top of the stack; or null for wherever the frame says that it is. */
export type Resumption = { readonly operation: Operation; readonly stack: Value[] } | null;

/** What has been walked of a routine. */
export interface Tally {
  /** By instruction: 1 once it has been reached. */
  readonly reached: Uint8Array;
  /** The operations of those instructions. */
  size: number;
  /** About how many operations have been run. */
  work: number;
}

/** Few rounds of a longer loop run all of it. */
export const LONGEST_JUMP = 32;

/** A jump backwards pays for the instructions that it passes. */
export function costOfJump(from: number, to: number): number {
  return Math.min(from - to, LONGEST_JUMP);
}

/** Goes on until control leaves the frame or goes backwards. */
export function walk(plan: OrderPlan, machine: Draft, frame: Frame, tally: Tally, from: Resumption): void {
  for (let done = from; ; done = null) {
    const index = frame.operation.instruction;
    const instruction = frame.routine.instructions[index];
    const { root, operations, control } = instruction;
    const awaited = frame.saved && frame.operation;
    if (!awaited && isStepped(plan, instruction)) {
      frame.at = root.id;
      beginInstruction(machine);
      return;
    }
    if (tally.reached[index] === 0) tally.size += operations.length;
    tally.reached[index] = 1;
    if (!awaited) tally.work += operations.length;
    let value: Value | Transfer;
    if (done) value = evaluate(plan, machine, frame, done.operation, done.stack, "done");
    else if (awaited) value = evaluate(plan, machine, frame, awaited, (frame.saved as Value[]).slice(), "returned");
    else value = evaluate(plan, machine, frame, operations[0], arrayOf(), "next");
    if (value === TRANSFER) return;
    frame.at = root.id;
    conclude(machine, instruction, value);
    if (control.kind === "return" || control.kind === "yield") return;
    const next = frame.operation.instruction;
    if (next > index) continue;
    machine.fuel -= costOfJump(index, next);
    return;
  }
}

/** V8 would keep a literal array of numbers unboxed, which loses the sign and payload of a NaN. It never does this one. */
export function arrayOf(...values: Value[]): Value[] {
  return values;
}

/** Where an operation stands: it is the next, it is a call that has returned, or its value is on top of the stack. */
type Stage = "next" | "returned" | "done";

/** Evaluates the rest of a full expression, from `first` on. */
function evaluate(
  plan: OrderPlan,
  machine: Draft,
  frame: Frame,
  first: Operation,
  stack: Value[],
  stage: Stage,
): Value | Transfer {
  const { operations } = frame.routine;
  for (let operation = first; ; ) {
    const { form, parent, position } = operation;
    let value: Value;
    if (form === "constant") value = operation.value;
    else if (stage === "done" && operation === first) value = stack.pop();
    else if (form === "sequence" || form === "conditional") value = stack.pop();
    else if (form === "call") {
      if (!(stage === "returned" && operation === first) && leavesInCall(plan, machine, frame, operation, stack))
        return TRANSFER;
      frame.saved = null;
      value = completeCall(machine, operation);
    } else if (form !== "list") {
      const operands = stack.splice(stack.length - operation.operands.length);
      frame.at = operation.id;
      value = operation.apply(machine, operands) as Value;
      if (operation.effect && plan.tracks(operation)) recordAccess(machine, operation, operands[0], value);
    } else if (operation.meaning) {
      frame.at = operation.id;
      operation.apply(machine, NOTHING_SAVED);
    }
    if (parent === null) return value;
    let next = operation.id + 1;
    if (parent.form === "conditional" && position === 0) {
      if (!isTrue(value)) next = parent.operands[1].id + 1;
    } else if (parent.form !== "list" && (parent.form !== "sequence" || position === 1)) {
      stack.push(value);
      if (parent.form === "conditional") next = parent.id;
    }
    operation = operations[next];
  }
}

/** Makes a call. The operands below its own are saved in the frame, since it may not be over when this returns. */
function leavesInCall(plan: OrderPlan, machine: Draft, frame: Frame, call: Operation, stack: Value[]): boolean {
  const operands = stack.splice(stack.length - call.operands.length);
  frame.at = call.id;
  frame.saved = stack.length > 0 ? stack.slice() : NOTHING_SAVED;
  if (plan.tracks(call)) machine.observer.callBegins();
  const result = call.apply(machine, operands);
  if (result === TRANSFER) return true;
  frame.result = result;
  return machine.fuel <= 0;
}

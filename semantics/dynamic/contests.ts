/**
 * What a search has learnt about which orders matter.
 *
 * An operation that is not contested runs as soon as it can, which loses nothing as long as it commutes with all that
 * could have run before it. Every execution checks that: sequencing.ts reports each conflict, and `addUnfinished` hears
 * of each operation that ends the expression early, leaving its rivals unchecked. The search then contests those
 * operations and starts again; a pass that learns nothing has therefore covered every order.
 */
import type { Note } from "../../memory-model/location.js";
import { describeBytes } from "../catalogue/descriptions.js";
import { type Operation, operationsOf } from "./code/operation.js";
import { type Effects, mayComputeFloating } from "./effects.js";
import { relation, SYNCHRONIZATION } from "./expressions/sequencing.js";
import type { Marks, Subject } from "./footprint.js";
import type { Frame } from "./machine/frame.js";

/** The operations that may run before or after `operation`. */
export function rivalsOf(operation: Operation): Operation[] {
  const rivals: Operation[][] = [];
  for (let inner = operation; inner.parent; inner = inner.parent) {
    const { form, operands } = inner.parent;
    if (form === "sequence" || form === "conditional") continue;
    for (const operand of operands) if (operand !== inner) rivals.push(operationsOf(operand));
  }
  return rivals.flat().filter((rival) => !rival.inert);
}

/** Marks an operation as contested, and with it the initializers that it is part of. */
export function contest(operation: Operation): void {
  operation.routine.generated = null;
  operation.contested = true;
  for (let outer = operation.parent; outer; outer = outer.parent) if (outer.form === "element") outer.contested = true;
}

/** Lets other threads run before the instruction of `operation`, so that a loop through it cannot keep them out. */
export function yieldAt(operation: Operation): void {
  const { root } = operation.routine.instructions[operation.instruction];
  root.yields = true;
  contest(root);
}

export class Contests {
  /** Those that the present pass takes as contested, and those that the next must add. */
  readonly settled: Operation[] = [];
  private readonly learnt = new Set<Operation>();
  private readonly seenUnfinished = new Set<Operation>();
  private readonly seenReturned = new Set<Operation>();
  private readonly reasons = new Map<Operation, Note>();

  constructor(private readonly effects: Effects) {}

  get hasLearnt(): boolean {
    return this.learnt.size > 0;
  }

  add(...operations: readonly Operation[]): void {
    for (const operation of operations) if (!this.settled.includes(operation)) this.learnt.add(operation);
  }

  /** Keeps, for reports, what a call did that made its order matter. */
  explain(call: Operation, subject: Subject, marks: Marks | undefined): void {
    if (subject === SYNCHRONIZATION || !marks?.writtenAt || marks.writtenAt === call.location || this.reasons.has(call))
      return;
    const message =
      typeof subject === "string"
        ? `and ${subject.startsWith("standard ") ? `writes to ${subject}` : "changes the library's state"} here`
        : `and ${marks.whole > 1 ? "frees" : "stores to"} ${describeBytes(subject, 0, subject.size)} here`;
    this.reasons.set(call, { message, location: marks.writtenAt });
  }

  reasonFor(operation: Operation): Note | undefined {
    return this.reasons.get(operation);
  }

  /** No operation that is under way in `frame` or its callers will finish. `faulted` says that the program is at fault. */
  addStack(innermost: Frame, faulted: boolean): void {
    for (let frame: Frame | null = innermost; frame; frame = frame.caller) this.addFrame(frame, faulted);
  }

  addFrame(frame: Frame, faulted: boolean): void {
    this.addUnfinished(frame.operation, faulted);
    for (let rest = frame.suspended; rest; rest = rest.tail)
      this.addUnfinished(frame.routine.operations[rest.head.at], faulted);
  }

  addUnfinished(operation: Operation, faulted: boolean): void {
    if (this.seenUnfinished.has(operation)) return;
    const rivals = rivalsOf(operation);
    if (faulted && !this.mayAvertFault(operation, rivals)) return;
    this.seenUnfinished.add(operation);
    // Even a store to a slot can be seen afterwards, when a jump lands in the same function.
    const visible = rivals.filter((rival) => rival.isCall || rival.effect?.kind === "write");
    if (visible.length > 0 || rivals.some((rival) => rival.id > operation.id)) this.add(operation, ...visible);
  }

  /**
   * Whether another order could end in anything but a fault: a rival may change what the operation finds, may never
   * return, or may do either once the operation's own stores are put off.
   */
  private mayAvertFault(operation: Operation, rivals: readonly Operation[]): boolean {
    const { effects } = this;
    if (rivals.length === 0) return false;
    const { operations } = operation.routine.instructions[operation.instruction];
    // A store that is unsequenced with what it changes could only trade one fault for another.
    const mayComeFirst = (store: Operation): boolean =>
      operations.some(
        (other) => other.watched && other !== store && relation(store, other) === "indeterminately sequenced",
      );
    const averts = (rival: Operation): boolean =>
      rival.isCall
        ? effects.mayWrite(rival) || effects.mayLoop(rival)
        : rival.watched && rival.effect?.kind === "write" && mayComeFirst(rival);
    return rivals.some(averts) || (operation.isCall && effects.mayWrite(operation));
  }

  /** 5.1.2.3p2: floating operations read and write the floating-point environment, but nothing watches them. */
  addReturned(call: Operation): void {
    if (this.seenReturned.has(call)) return;
    this.seenReturned.add(call);
    if (!this.effects.mayObserveFloating(call)) return;
    const rivals = rivalsOf(call).filter(mayComputeFloating);
    if (rivals.length > 0) this.add(call, ...rivals);
  }

  /** Contests what has been learnt. Configurations from before are then of no more use, apart from the first. */
  settle(): void {
    for (const operation of this.learnt) {
      contest(operation);
      this.settled.push(operation);
    }
    this.learnt.clear();
  }
}

/**
 * What a search has learnt about which orders matter.
 *
 * An operation that is not contested runs as soon as it can, which loses nothing as long as it commutes with all that
 * could have run before it. Every execution checks that: sequencing.ts reports each conflict, and `addUnfinished` hears
 * of each operation that ends the expression early, leaving its rivals unchecked. The search then contests those
 * operations and starts again; a pass that learns nothing has therefore covered every order.
 */
import type { Note } from "../../memory-model/location.js";
import { describeBytes } from "./descriptions.js";
import type { Effects } from "./effects.js";
import type { Marks, Subject } from "./footprint.js";
import type { Frame } from "./frame.js";
import { type Operation, operationsOf } from "./operation.js";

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

export class Contests {
  /** Those that the present pass takes as contested, and those that the next must add. */
  readonly settled: Operation[] = [];
  private readonly learnt = new Set<Operation>();
  private readonly seenUnfinished = new Set<Operation>();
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
    if (!marks?.writtenAt || marks.writtenAt === call.location || this.reasons.has(call)) return;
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
    // Operands that only read cannot avert a fault, so other orders of them would find nothing but faults.
    if (faulted && !rivals.some((rival) => rival.isCall && this.effects.mayWrite(rival))) {
      if (!operation.isCall || !this.effects.mayWrite(operation)) return;
    }
    this.seenUnfinished.add(operation);
    const visible = rivals.filter(
      (rival) => rival.isCall || (rival.effect?.kind === "write" && rival.effect.storage.access),
    );
    if (visible.length > 0 || rivals.some((rival) => rival.id > operation.id)) this.add(operation, ...visible);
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

/**
 * What a search has found out about which orders of evaluation matter; see operand-order.ts for the argument.
 *
 * Every operation is assumed independent of its rivals. That is refuted for two whose footprints conflict; for one that
 * never finishes, since the rivals that would have followed it go unchecked; and for one with an effect that a rival
 * could meet without leaving a footprint.
 */

import type { Location } from "../../memory-model/location.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { relation } from "../../semantics/dynamic/expressions/sequencing.js";
import type { Frame } from "../../semantics/dynamic/machine/frame.js";
import { mayComputeFloating, mayExpose } from "./effect-analysis.js";
import type { Marks, Subject } from "./footprint.js";
import { SYNCHRONIZATION } from "./footprint.js";
import type { OrderPlan } from "./order-plan.js";
import { rivalsOf } from "./order-plan.js";
import type { Assumption, Refinement } from "./refinement.js";

/** What a call did that made its order matter: it wrote to a block, a cell or an output, or ended a block. */
export interface Reason {
  readonly subject: Subject;
  readonly ends: boolean;
  readonly location: Location;
}

export class Dependence {
  /** How often something has been done whose effect depends on the calls that led to it. */
  usesOfStack = 0;
  private readonly independent: Assumption<Operation>;
  private readonly seenUnfinished = new Set<Operation>();
  private readonly seenFloating = new Set<Operation>();
  private readonly seenLifetimes = new Set<Operation>();
  private readonly seenLayouts = new Set<Operation>();
  private readonly seenVacancies = new Set<Operation>();
  private readonly reasons = new Map<Operation, Reason>();

  constructor(
    refinement: Refinement,
    private readonly plan: OrderPlan,
    /** Whether the summaries of calls may be relied on. */
    private readonly analyses: boolean,
  ) {
    this.independent = refinement.assume(true);
  }

  /** Those that earlier passes have found. */
  get operations(): Operation[] {
    return [...this.independent.exceptions];
  }

  /** Once the refinement has settled. Configurations from before are then of no more use, apart from the first. */
  updatePlan(): void {
    for (const operation of this.independent.exceptions) this.plan.makeDependent(operation);
  }

  add(...operations: readonly Operation[]): void {
    for (const operation of operations) this.independent.refute(operation);
  }

  explain(call: Operation, subject: Subject, marks: Marks | undefined): void {
    if (subject === SYNCHRONIZATION || !marks?.writtenAt || marks.writtenAt === call.location || this.reasons.has(call))
      return;
    this.reasons.set(call, { subject, ends: marks.whole > 1, location: marks.writtenAt });
  }

  reasonFor(operation: Operation): Reason | undefined {
    return this.reasons.get(operation);
  }

  /** No operation that is under way in `innermost` or its callers will finish. `faulted` says that the program is at fault. */
  addStack(innermost: Frame, faulted: boolean): void {
    for (const operation of this.underWay(innermost)) this.addUnfinished(operation, faulted);
  }

  addUnfinished(operation: Operation, faulted: boolean): void {
    if (this.seenUnfinished.has(operation)) return;
    const rivals = rivalsOf(operation);
    if (faulted && this.analyses && !this.mayAvertFault(operation, rivals)) return;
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
    const { plan } = this;
    const { analysis } = plan;
    if (rivals.length === 0) return false;
    const { operations } = operation.routine.instructions[operation.instruction];
    // A store that is unsequenced with what it changes could only trade one fault for another.
    const mayComeFirst = (store: Operation): boolean =>
      operations.some(
        (other) => plan.mayConflict(other) && other !== store && relation(store, other) === "indeterminately sequenced",
      );
    const averts = (rival: Operation): boolean =>
      rival.isCall
        ? analysis.mayWrite(rival) || analysis.mayLoop(rival)
        : plan.mayConflict(rival) && rival.effect?.kind === "write" && mayComeFirst(rival);
    return rivals.some(averts) || (operation.isCall && analysis.mayWrite(operation));
  }

  /** 5.1.2.3p2: a function of <fenv.h> runs. Floating operations use the same environment, but leave no footprint. */
  addFloatingUse(innermost: Frame): void {
    for (const operation of this.underWay(innermost))
      this.addWithRivals(this.seenFloating, operation, mayComputeFloating);
  }

  /**
   * The present operation relies on a block being alive, which the text does not show: it has only bytes or an address.
   * So neither it nor, if `throughCalls`, a call that leads to it need have been tracked.
   */
  addLifetimeUse(innermost: Frame, throughCalls: boolean): void {
    const { plan } = this;
    const mayFree = (rival: Operation): boolean => rival.isCall && plan.analysis.mayFree(rival);
    for (const operation of throughCalls ? this.underWay(innermost) : [innermost.operation])
      if (!operation.isCall || !plan.tracks(operation)) this.addWithRivals(this.seenLifetimes, operation, mayFree);
  }

  /** 6.5.9p6: addresses keep two blocks apart, and a rival may have given them out, which leaves no footprint. */
  addLayoutUse(innermost: Frame): void {
    for (const operation of this.underWay(innermost)) this.addWithRivals(this.seenLayouts, operation, mayExpose);
  }

  /** 6.5.9p6: a place beside a block falls vacant, so it matters whether a rival has made its own blocks yet. */
  addVacancy(innermost: Frame): void {
    for (const operation of this.underWay(innermost))
      this.addWithRivals(this.seenVacancies, operation, (rival) => rival.isCall);
  }

  private addWithRivals(seen: Set<Operation>, operation: Operation, conflicts: (rival: Operation) => boolean): void {
    if (seen.has(operation)) return;
    seen.add(operation);
    const rivals = rivalsOf(operation).filter(conflicts);
    if (rivals.length > 0) this.add(operation, ...rivals);
  }

  /** The operations that have begun and not finished, in a frame and its callers. */
  private *underWay(innermost: Frame): Generator<Operation> {
    this.usesOfStack++;
    for (let frame: Frame | null = innermost; frame; frame = frame.caller) {
      yield frame.operation;
      for (let rest = frame.suspended; rest; rest = rest.tail) yield frame.routine.operations[rest.head.at];
    }
  }
}

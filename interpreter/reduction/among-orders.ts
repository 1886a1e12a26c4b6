/** The part of the observer in reductions.ts that serves the reductions of orders of evaluation. */

import { type Block, NOWHERE } from "../../memory-model/block.js";
import type { Value } from "../../memory-model/values.js";
import type { Fault } from "../../semantics/catalogue/index.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Touch } from "../../semantics/dynamic/expressions/sequencing.js";
import type { Move } from "../../semantics/dynamic/machine/driver.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { Observer } from "../../semantics/dynamic/machine/observer.js";
import type { Shortcuts } from "../shortcuts.js";
import type { CallSummaries } from "./call-summaries/summaries.js";
import { Dependence } from "./dependence.js";
import type { OperandOrder } from "./operand-order.js";
import type { OrderPlan } from "./order-plan.js";
import { Refinement } from "./refinement.js";

export abstract class AmongOrders extends Observer {
  readonly refinement = new Refinement();
  readonly dependence: Dependence | null;
  callSummaries: CallSummaries | null = null;
  /** For a debugger: whether the rules track every access, how often a process has been left, and who hears of accesses. */
  tracksAll = false;
  processesLeft = 0;
  listener: ((block: Block, offset: number, size: number, writes: boolean) => void) | null = null;
  /** For generated code, which learns from it. */
  onFault: ((fault: Fault) => void) | null = null;
  protected machine!: Machine;
  operandOrder: OperandOrder | null = null;

  constructor(
    readonly plan: OrderPlan,
    readonly shortcuts: Shortcuts,
  ) {
    super();
    const analyses = shortcuts.has("effect-analysis");
    this.dependence = shortcuts.has("operand-order") ? new Dependence(this.refinement, plan, analyses) : null;
  }

  /** The serial number of the first block that no footprint has a use for. */
  get firstOwnSerial(): number {
    return this.operandOrder?.open?.head.footprint.firstOwnSerial ?? 0;
  }

  override wentOnFrom(fault: Fault): void {
    this.onFault?.(fault);
  }

  override accessesLock(block: Block, offset: number, size: number, writes: boolean): void {
    this.listener?.(block, offset, size, writes);
    this.operandOrder?.accesses(block, offset, size, writes);
  }

  override usesBlock(block: Block, ends: boolean): void {
    if (block.origin.storage !== "function") this.operandOrder?.usesBlock(block, ends);
  }

  override readsAddress(block: Block): void {
    if (block.serial >= this.machine.executable.firstDynamicSerial)
      this.dependence?.addLifetimeUse(this.machine.frame, true);
  }

  override findsByAddress(block: Block): void {
    if (block !== NOWHERE && block.serial < this.machine.executable.firstDynamicSerial) return;
    this.operandOrder?.findsByAddress(block);
    this.dependence?.addLifetimeUse(this.machine.frame, false);
  }

  override keptApartByAddress(): void {
    this.dependence?.addLayoutUse(this.machine.frame);
  }

  override leavesNeighbour(): void {
    this.dependence?.addVacancy(this.machine.frame);
  }

  override promiseBegins(target: Block): void {
    this.operandOrder?.promiseBegins(target);
  }

  override tracks(operation: Operation): boolean {
    return this.tracksAll || this.plan.tracks(operation);
  }

  override moveToMake(moves: readonly Move[]): Move | null {
    return this.plan.moveToMake(moves);
  }

  override touched(touch: Touch, value: Value): void {
    this.operandOrder?.touched(touch, value);
  }

  /** The fault takes both accesses, so a jump that comes before either one averts it. */
  override unsequenced(earlier: Operation): void {
    this.dependence?.addUnfinished(earlier, true);
  }

  override callBegins(operands?: readonly Value[]): void {
    this.operandOrder?.callBegins();
    if (operands) this.callSummaries?.callBegins(operands);
  }

  override callEnds(result: Value): void {
    this.operandOrder?.callEnds();
    if (this.callSummaries?.awaited) this.callSummaries.callEnds(result);
  }

  override expressionEnds(): void {
    this.operandOrder?.expressionEnds();
    if (this.plan.hasDependent) this.callSummaries?.expressionEnds();
  }

  override abandons(): void {
    this.dependence?.addUnfinished(this.machine.frame.operation, false);
    this.operandOrder?.callEnds();
    this.callSummaries?.abandons();
  }

  override leavesProcess(): void {
    this.processesLeft++;
    this.dependence?.addStack(this.machine.frame, false);
  }
}

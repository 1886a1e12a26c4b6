/**
 * The shortcut `operand-order`: a partial-order reduction of the orders in which operands are evaluated.
 *
 * It assumes that an operation commutes with all its rivals, and so runs it as soon as it can. Every execution checks
 * that: each tracked call leaves a footprint, which is compared with the accesses and the other calls of its full
 * expression. If nothing conflicts and everything finishes, each operation would have read the same values in any other
 * order, so that order ends in the same state. Otherwise the operations become dependent, and are tried in every order.
 * Footprints are part of the state, so merging states cannot hide a conflict.
 */

import { type Block, NOWHERE } from "../../memory-model/block.js";
import type { List } from "../../memory-model/list.js";
import { cons, itemsOf } from "../../memory-model/list.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { Value } from "../../memory-model/values.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import type { Touch } from "../../semantics/dynamic/expressions/sequencing.js";
import { clash, isWrite, relation } from "../../semantics/dynamic/expressions/sequencing.js";
import type { Machine } from "../../semantics/dynamic/machine/machine.js";
import { counterOf } from "./commuting-counters.js";
import type { Dependence } from "./dependence.js";
import type { Subject } from "./footprint.js";
import { Footprint, SYNCHRONIZATION } from "./footprint.js";
import type { OrderPlan } from "./order-plan.js";
import { rivalsOf } from "./order-plan.js";

/** A tracked call, or the read of a pointer, whose value depends on its target being alive (6.2.4p2). */
export interface Party {
  readonly operation: Operation;
  /** That of its frame. */
  readonly depth: number;
  readonly footprint: Footprint;
}

/** What is kept for one thread, innermost first. */
export interface Parties {
  /** The tracked calls that are under way. An access goes into the footprint of the first. */
  readonly open: List<Party>;
  /** Those that have finished, in full expressions that have not. */
  readonly finished: List<Party>;
}

export const NO_PARTIES: Parties = { open: null, finished: null };

export class OperandOrder {
  open: List<Party> = null;
  finished: List<Party> = null;
  /** Those of the threads that are not running, by number. */
  private parked: readonly Parties[] = [];
  private thread = 0;

  constructor(
    private readonly machine: Machine,
    private readonly plan: OrderPlan,
    readonly dependence: Dependence,
  ) {}

  /** By thread. */
  publish(): readonly Parties[] {
    const { open, finished, thread } = this;
    const known = this.parked[thread] ?? NO_PARTIES;
    if (known.open !== open || known.finished !== finished)
      this.parked = Object.assign([...this.parked], { [thread]: { open, finished } });
    return this.parked;
  }

  load(parties: readonly Parties[]): void {
    this.parked = parties;
    this.thread = this.machine.threads?.current ?? 0;
    ({ open: this.open, finished: this.finished } = parties[this.thread] ?? NO_PARTIES);
  }

  /** Another thread has become the running one. */
  switched(): void {
    this.load(this.publish());
  }

  /** The footprint of the innermost call, if there is one and something as old as `serial` belongs in it. */
  private footprintFor(serial: number): Footprint | null {
    const { open } = this;
    if (open === null || serial >= open.head.footprint.firstOwnSerial) return null;
    return this.replaceFootprint(open.head.footprint.ownedBy(this.machine.owner));
  }

  private replaceFootprint(footprint: Footprint): Footprint {
    const { head, tail } = this.open as NonNullable<List<Party>>;
    if (footprint !== head.footprint)
      this.open = cons({ operation: head.operation, depth: head.depth, footprint }, tail);
    return footprint;
  }

  /** The innermost call has done all that this footprint has. */
  include(footprint: Footprint): void {
    this.footprintFor(0)?.include(footprint);
  }

  /** It is that of the running operation, unless generated code tells of it late. */
  accesses(block: Block, offset: number, size: number, writes: boolean, made?: Operation): void {
    if (this.open === null) return;
    const operation = made ?? this.machine.frame.operation;
    const use = this.plan.counts(operation) ? counterOf(operation) : writes ? "writes" : "reads";
    this.footprintFor(block.serial)?.touch(block, offset, size, use, operation);
  }

  /** The first byte of `NOWHERE` stands for the addresses that no block has. Blocks that give theirs up commute. */
  usesBlock(block: Block, ends: boolean): void {
    const { memory, frame } = this.machine;
    this.usesWhole(block, ends);
    const isOlder = this.open !== null && block.serial < this.open.head.footprint.firstOwnSerial;
    if (ends && isOlder && memory.addresses.addressOf(block) !== undefined)
      this.footprintFor(0)?.touch(NOWHERE, 0, 1, 0, frame);
  }

  findsByAddress(block: Block): void {
    if (block === NOWHERE) this.footprintFor(0)?.touch(NOWHERE, 0, 1, "reads", null);
    else this.usesWhole(block, false);
  }

  /** A cell or an output is used, or a block is found alive or ended. */
  usesWhole(subject: Subject, writes: boolean): void {
    this.footprintFor(typeof subject === "string" ? 0 : subject.serial)?.touchWhole(
      subject,
      writes,
      this.machine.frame,
    );
  }

  /** 6.7.3.1p4: a rival that has accessed `target` would have been held to the promise, had it come later. */
  promiseBegins(target: Block): void {
    const { frame } = this.machine;
    const earlier = itemsOf(frame.touched).flatMap(({ operation, block }) => (block === target ? [operation] : []));
    for (let rest = this.finished; rest && this.isHere(rest.head); rest = rest.tail)
      if (rest.head.footprint.marks.get(target)?.chunks) earlier.push(rest.head.operation);
    for (const rival of earlier)
      if (rivalsOf(frame.operation).includes(rival)) this.dependence.add(rival, frame.operation);
  }

  callBegins(): void {
    const { frame, owner, memory } = this.machine;
    this.open = cons(
      { operation: frame.operation, depth: frame.depth, footprint: new Footprint(owner, memory.nextSerial) },
      this.open,
    );
  }

  callEnds(): void {
    const { frame } = this.machine;
    const call = this.open?.head;
    if (call?.depth !== frame.depth || call.operation !== frame.operation) return;
    this.open = this.open?.tail ?? null;
    this.compareWithFinished(call, true);
    for (let rest = frame.touched; rest; rest = rest.tail) this.compare(this.partyOf(rest.head), call);
    this.finished = cons(call, this.finished);
  }

  touched(touch: Touch, value: Value): void {
    const { frame } = this.machine;
    const { operation } = touch;
    for (let rest = frame.touched; rest; rest = rest.tail) {
      const earlier = rest.head.operation;
      if (
        earlier !== operation &&
        clash(rest.head, touch) &&
        relation(earlier, operation) === "indeterminately sequenced"
      )
        this.dependence.add(earlier, operation);
    }
    if (this.isHere(this.finished?.head)) this.compareWithFinished(this.partyOf(touch), false);
    const pointee = operation.access?.readsPointer ? (value as Pointer).block : null;
    if (!pointee || !frame.instruction.operations.some(({ isCall }) => isCall)) return;
    const read = { operation, depth: frame.depth, footprint: new Footprint(0, 0) };
    read.footprint.touchWhole(pointee, false, frame);
    this.compareWithFinished(read, false);
    this.finished = cons(read, this.finished);
  }

  /** What the calls of a full expression have touched was touched by the tracked call around it, too. */
  expressionEnds(): void {
    for (; this.finished && this.isHere(this.finished.head); this.finished = this.finished.tail) {
      const { operation, footprint } = this.finished.head;
      if (this.open && operation.isCall)
        this.replaceFootprint(this.open.head.footprint.absorbing(footprint, this.machine.owner));
    }
  }

  /** Whether it belongs to the full expression that is being evaluated. */
  private isHere(party: Party | undefined): boolean {
    const { frame } = this.machine;
    return party?.depth === frame.depth && party.operation.instruction === frame.operation.instruction;
  }

  private compareWithFinished(later: Party, isCall: boolean): void {
    for (let rest = this.finished; rest && this.isHere(rest.head); rest = rest.tail)
      if (isCall || rest.head.operation.isCall) this.compare(rest.head, later);
  }

  private compare(earlier: Party, later: Party): void {
    if (earlier.operation === later.operation || relation(earlier.operation, later.operation) === "sequenced") return;
    const [first, second] = [earlier.footprint, later.footprint];
    // Another thread can come between a step of synchronization and anything at all.
    const synchronizes =
      (first.marks.has(SYNCHRONIZATION) || second.marks.has(SYNCHRONIZATION)) &&
      first.marks.size > 0 &&
      second.marks.size > 0;
    const subject = synchronizes ? SYNCHRONIZATION : first.conflictWith(second);
    if (subject === null) return;
    this.dependence.add(earlier.operation, later.operation);
    for (const { operation, footprint } of [earlier, later])
      this.dependence.explain(operation, subject, footprint.marks.get(subject));
  }

  private partyOf(touch: Touch): Party {
    const { operation, block, start, end } = touch;
    const footprint = new Footprint(0, 0);
    const offset = Math.floor(start / 8);
    if (block) footprint.touch(block, offset, Math.ceil(end / 8) - offset, isWrite(touch) ? "writes" : "reads", null);
    return { operation, depth: this.machine.frame.depth, footprint };
  }
}

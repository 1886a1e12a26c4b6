/**
 * The frames of generated code, as `Frame`s. A call in generated code makes none. Before a rule is applied, each frame
 * gets one that says where it is; its slots are read from the cells only if somebody asks for them, or when the code stops.
 */

import type { Value } from "../../../memory-model/values.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import { recordAccess } from "../../../semantics/dynamic/expressions/sequencing.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import { Frame, type SlotKeeper } from "../../../semantics/dynamic/machine/frame.js";
import type { Arena } from "../arena/arena.js";
import type { Cells } from "../arena/cells.js";
import { Cell, Global, Header, Held, STACK } from "../arena/layout.js";
import { arrayOf, NOTHING_SAVED } from "../walk.js";
import type { Point, SlotCell, Spot } from "./points.js";

class Activation implements SlotKeeper {
  /** The slots that are in scope, and what was read from them if they have been asked for. */
  inScope: readonly SlotCell[] = [];
  recalled: Value[] | null = null;

  constructor(
    private readonly all: Activations,
    readonly address: number,
    readonly frame: Frame,
  ) {}

  recall(slots: Value[]): void {
    const { cells, opened, isStopping } = this.all;
    for (const { slot, cell } of this.inScope) slots[slot] = cells.read(this.address + cell);
    if (isStopping) return;
    this.recalled = this.inScope.map(({ slot }) => slots[slot]);
    opened.push(this);
  }
}

export class Activations {
  /** Those whose slots the present rule has asked for. */
  readonly opened: Activation[] = [];
  isStopping = false;
  readonly points: Point[] = [];
  /** Those that have a `Frame`, outermost first. The first is the one that the code was entered in. */
  private readonly shared: Activation[] = [];

  constructor(
    private readonly arena: Arena,
    readonly cells: Cells,
  ) {}

  /** Puts a frame that is at a point on the empty stack. False if the code could not hold one of its waiting operands. */
  enter(frame: Frame, pointNumber: number): boolean {
    const { arena, cells } = this;
    const { inScope, stack } = this.points[pointNumber];
    for (let index = 0; index < stack.length; index++) {
      const waiting = stack[index];
      if (waiting.cell === null) continue;
      if (waiting.held === Held.record || !cells.write(STACK + waiting.cell, waiting.held, frame.saved?.[index]))
        return false;
    }
    const activation = new Activation(this, STACK, frame);
    activation.inScope = inScope;
    const values = frame.slots;
    for (let index = 0; index < inScope.length; index++) {
      const { slot, cell, held } = inScope[index];
      cells.write(STACK + cell, held, values[slot]);
    }
    frame.keeper = activation;
    this.shared.push(activation);
    this.isStopping = false;
    arena.setWord(STACK + Header.point, pointNumber);
    arena.setWord(STACK + Header.caller, 0);
    arena.setWord(STACK + Header.isShared, 1);
    arena.setWord(Global.frame, STACK);
    return true;
  }

  /** That of the running frame. */
  get point(): Point {
    return this.pointAt(this.arena.word(Global.frame));
  }

  pointAt(address: number): Point {
    return this.points[this.arena.word(address + Header.point)];
  }

  get isInFirst(): boolean {
    return this.shared.length === 1;
  }

  stackAt({ stack }: Point, address: number): Value[] {
    const values = arrayOf();
    for (const waiting of stack)
      values.push(waiting.cell === null ? waiting.value : this.cells.read(address + waiting.cell));
    return values;
  }

  /** Tells sequencing.ts of the accesses that the running frame has only noted. */
  recordSpots(machine: Draft, spots: readonly Spot[]): void {
    const address = this.arena.word(Global.frame);
    for (const { operation, cell } of spots) {
      const place = this.cells.read(address + cell);
      if (place !== undefined) recordAccess(machine, operation, place, this.cells.read(address + cell + Cell.bytes));
    }
  }

  /** Makes the running frame the machine's, at `operation` or else at its point. */
  share(machine: Draft, operation: Operation | null, isInCall: boolean): void {
    const { arena, shared } = this;
    const running = arena.word(Global.frame);
    let known = running;
    let fresh: number[] | null = null;
    for (; arena.word(known + Header.isShared) === 0; known = arena.word(known + Header.caller)) {
      fresh ??= [];
      fresh.push(known);
    }
    while (shared[shared.length - 1].address > known) (shared.pop() as Activation).frame.keeper = null;
    let top = shared[shared.length - 1];
    for (let address = fresh?.pop(); address !== undefined; address = fresh?.pop()) {
      this.position(top, true);
      const { routine } = this.pointAt(address).slots;
      const caller = top.frame;
      top = new Activation(
        this,
        address,
        new Frame(caller.owner, routine, caller, caller.depth + 1, routine.blankSlots.slice()),
      );
      top.frame.keeper = top;
      arena.setWord(address + Header.isShared, 1);
      shared.push(top);
    }
    this.position(top, isInCall);
    if (operation) top.frame.at = operation.id;
    machine.frame = top.frame;
  }

  private position(activation: Activation, isInCall: boolean): void {
    const { frame, address } = activation;
    const point = this.pointAt(address);
    frame.at = isInCall ? point.operation.id : point.root;
    frame.saved = !isInCall ? null : point.stack.length > 0 ? this.stackAt(point, address) : NOTHING_SAVED;
    activation.inScope = point.inScope;
  }

  /** A rule is over, and the code goes on. The cells take what the rule has put in the slots. */
  resume(): void {
    const { cells, opened } = this;
    for (let activation = opened.pop(); activation; activation = opened.pop()) {
      const { frame, address, inScope, recalled } = activation;
      // A rule that has changed the scope has left the frame in the new one.
      const now = this.pointAt(address).slots.within(frame.instruction.scope);
      const { slots } = frame;
      now.forEach((one, index) => {
        const { slot, cell, held } = one;
        if (one !== inScope[index] || !Object.is(slots[slot], recalled?.[index]))
          cells.write(address + cell, held, slots[slot]);
      });
      frame.keeper = activation;
    }
  }

  /** The first frame has returned. */
  dropAll(): Frame {
    const { shared } = this;
    const { frame } = shared[0];
    for (let activation = shared.pop(); activation; activation = shared.pop()) activation.frame.keeper = null;
    return frame;
  }

  /** The code has stopped, so each frame takes its slots back. */
  leave(): void {
    const { shared } = this;
    this.isStopping = true;
    while (this.opened.length > 0) this.opened.pop();
    for (let activation = shared.pop(); activation; activation = shared.pop()) activation.frame.recallSlots();
    this.cells.clear();
  }
}

import type { Value } from "../../../memory-model/values.js";
import { TRANSFER } from "../../library/interface.js";
import { pause } from "../calls/library-calls.js";
import type { Operation } from "../code/operation.js";
import type { Rule } from "../code/rule.js";
import { rule } from "../code/rule.js";
import type { Move } from "../machine/driver.js";
import type { Machine } from "../machine/machine.js";
import { conclude, enterStatements } from "../statements/control.js";
import { precedesSequencePoint, recordAccess } from "./sequencing.js";
import { isTrue } from "./truth.js";

export const UNEVALUATED: unique symbol = Symbol("unevaluated");
/** An element of a list that has been picked, and whose siblings must wait for it. */
export const BEGUN: unique symbol = Symbol("begun");

export interface PendingStore {
  readonly operation: Operation;
  readonly operands: readonly Value[];
}

export interface Progress {
  /** For each operation of the instruction, in order. A value that has been used is replaced by `undefined`. */
  readonly values: readonly (Value | typeof UNEVALUATED | typeof BEGUN)[];
  /** In the order of their operations. */
  readonly stores: readonly PendingStore[];
  /** Whether the frame's operation is a call whose result is yet to be taken. */
  readonly calling: boolean;
}

const STORE = rule("store", "6.5.16p3");
const BEGIN_INITIALIZER = rule("begin an initializer", "6.7.9p23");

export function ruleOfMove({ kind, operation }: Move): Rule {
  return kind === "store" ? STORE : kind === "begin" ? BEGIN_INITIALIZER : operation.rule;
}

export function beginInstruction(machine: Machine): void {
  const { frame } = machine;
  const { operations } = frame.instruction;
  const values = operations.map((operation) => (operation.form === "constant" ? operation.value : UNEVALUATED));
  frame.at = operations[0].id;
  frame.progress = { values, stores: [], calling: false };
  if (machine.threads?.active && machine.observer.preempts(frame.instruction)) pause(machine);
}

/** Takes one step of the instruction in progress. */
export function stepInstruction(machine: Machine): void {
  const { frame } = machine;
  const { instruction } = frame;
  const view = new Evaluation(frame.progress as Progress, instruction.operations[0].id);
  if (view.progress.calling) {
    frame.progress = view.finishing(frame.operation, completeCall(machine, frame.operation));
    return;
  }
  const moves = view.moves(instruction.root);
  if (moves.length > 0) {
    const { steer } = machine.driver;
    const move = steer ? steer(moves, pick) : pick(machine, moves);
    if (move) take(machine, view, move);
    return;
  }
  frame.at = instruction.root.id;
  frame.progress = null;
  conclude(machine, instruction, view.valueOf(instruction.root));
}

/** 6.5p3: any of the moves may come next. Null when the machine is to stop before choosing. */
function pick(machine: Machine, moves: readonly Move[]): Move | null {
  const settled = moves.length === 1 ? moves[0] : machine.observer.moveToMake(moves);
  if (settled || machine.stopsAtFork()) return settled;
  return moves[machine.choose(moves.length, { kind: "order", moves })];
}

function take(machine: Machine, view: Evaluation, { kind, operation }: Move): void {
  const { frame } = machine;
  const { progress } = view;
  frame.at = operation.id;
  if (kind === "begin") {
    frame.progress = view.beginning(operation);
  } else if (kind === "store") {
    const store = progress.stores.find((pending) => pending.operation === operation) as PendingStore;
    perform(machine, operation, store.operands);
    frame.progress = { ...progress, stores: progress.stores.filter((pending) => pending !== store) };
  } else if (operation.isCall) {
    const operands = view.operandsOf(operation);
    frame.progress = { ...view.finishing(operation, UNEVALUATED), calling: true };
    if (machine.observer.tracks(operation)) machine.observer.callBegins(operands);
    const result = operation.form === "call" ? operation.apply(machine, operands) : enterStatements(machine, operation);
    if (result !== TRANSFER) frame.result = result;
  } else if (operation.form === "assign") {
    const operands = view.operandsOf(operation);
    const stores = [...progress.stores, { operation, operands }].sort((a, b) => a.operation.id - b.operation.id);
    frame.progress = { ...view.finishing(operation, operands[operands.length - 1]), stores };
  } else {
    const operands = view.operandsOf(operation);
    const passedOn = operation.form === "conditional" ? view.valueOf(view.armOf(operation)) : operands[1];
    const value = operation.meaning ? perform(machine, operation, operands) : passedOn;
    frame.progress = view.finishing(operation, value);
  }
}

function perform(machine: Machine, operation: Operation, operands: readonly Value[]): Value {
  const value = operation.apply(machine, operands) as Value;
  if (operation.effect && machine.observer.tracks(operation)) recordAccess(machine, operation, operands[0], value);
  return value;
}

/** Takes the result of the call that the frame was waiting in. */
export function completeCall(machine: Machine, operation: Operation): Value {
  const { frame } = machine;
  const { result } = frame;
  frame.result = undefined;
  machine.observer.callEnds(result);
  return operation.complete ? operation.complete(machine, result) : result;
}

/** A `Progress` read by operation. */
class Evaluation {
  constructor(
    readonly progress: Progress,
    private readonly firstId: number,
  ) {}

  private stateOf(operation: Operation): Progress["values"][number] {
    return this.progress.values[operation.id - this.firstId];
  }

  private isDone(operation: Operation): boolean {
    return typeof this.stateOf(operation) !== "symbol";
  }

  valueOf(operation: Operation): Value {
    return this.stateOf(operation) as Value;
  }

  operandsOf(operation: Operation): Value[] {
    // Filled in place, because V8 would unbox an array of numbers and lose the sign of a NaN.
    const values: Value[] = operation.operands.map(() => undefined);
    for (const operand of operation.operands) values[operand.position] = this.valueOf(operand);
    return values;
  }

  armOf({ operands }: Operation): Operation {
    return operands[isTrue(this.valueOf(operands[0])) ? 1 : 2];
  }

  beginning(element: Operation): Progress {
    return { ...this.progress, values: this.progress.values.with(element.id - this.firstId, BEGUN) };
  }

  finishing(operation: Operation, value: Value | typeof UNEVALUATED): Progress {
    const values = this.progress.values.slice();
    for (const operand of operation.operands) values[operand.id - this.firstId] = undefined;
    values[operation.id - this.firstId] = value;
    return { values, stores: this.progress.stores, calling: false };
  }

  /** Every move that is possible, from left to right. */
  moves(root: Operation): Move[] {
    const moves = this.progress.stores.map(({ operation }): Move => ({ kind: "store", operation }));
    this.collect(root, moves);
    return moves.sort((a, b) => a.operation.id - b.operation.id);
  }

  /** Adds the moves inside `operation`, and says whether its parent may rely on it having been evaluated. */
  private collect(operation: Operation, moves: Move[]): boolean {
    if (this.isDone(operation)) return !this.hasStoresToFinish(operation);
    const { form, operands } = operation;
    let ready = true;
    if (form === "sequence") ready = this.collect(operands[0], moves) && this.collect(operands[1], moves);
    else if (form === "conditional")
      ready = this.collect(operands[0], moves) && this.collect(this.armOf(operation), moves);
    else if (form === "list") ready = this.collectElements(operands, moves);
    else for (const operand of operands) ready = this.collect(operand, moves) && ready;
    if (ready) moves.push({ kind: "step", operation });
    return false;
  }

  private collectElements(elements: readonly Operation[], moves: Move[]): boolean {
    const begun = elements.find((element) => this.stateOf(element) === BEGUN);
    if (begun) return this.collect(begun, moves);
    const waiting = elements.filter((element) => !this.isDone(element));
    for (const operation of waiting) moves.push({ kind: "begin", operation });
    return waiting.length === 0;
  }

  /** 5.1.2.3p3: a sequence point waits for the side effects of what comes before it. */
  private hasStoresToFinish(operand: Operation): boolean {
    if (!operand.parent || !precedesSequencePoint(operand)) return false;
    return this.progress.stores.some(({ operation }) => {
      let outer = operation;
      while (outer.id < operand.id) outer = outer.parent as Operation;
      return outer === operand;
    });
  }
}

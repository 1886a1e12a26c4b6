/** The function that is being generated for a routine: its code so far, its variables, its labels and its points. */

import { Pointer } from "../../../memory-model/pointer.js";
import type { Value } from "../../../memory-model/values.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import type { Instruction } from "../../../semantics/dynamic/code/routine.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import type { Machine } from "../../../semantics/dynamic/machine/machine.js";
import type { OrderPlan } from "../../reduction/order-plan.js";
import { isNumberOf } from "../arena/cells.js";
import { isWithinReach } from "../arena/descriptors.js";
import { Cell, FIRST_CARRIED, Global, Header, Held, LARGEST_FRAME } from "../arena/layout.js";
import type { Point, SlotCell, Slots, Spot, Waiting } from "../host/points.js";
import type { Runner } from "../host/runner.js";
import type { Task } from "../host/sites.js";
import { cellOf } from "../library/calling.js";
import { type Scratch, scratchIn } from "../runtime/accesses.js";
import { byRule } from "../runtime/host.js";
import { partsAt, storeParts } from "../runtime/pieces.js";
import { computeByRule } from "../runtime/pointers.js";
import { partsOfCell, partsOfResult, storeCell, typesOf } from "../runtime/values.js";
import * as w from "../wasm/code.js";
import type { Locals } from "../wasm/functions.js";

/** A value that the code has computed. Each part has no effect, and later operations leave it as it is. */
export interface Computed {
  readonly held: Held;
  parts: readonly w.Code[];
  /** The cell of the frame that has it too. */
  cell?: number;
  /** For a struct: whether its planes are the frame's own. */
  readonly isKept?: boolean;
}

export interface Constant {
  readonly held: null;
  readonly value: Value;
}

export type Operand = Computed | Constant;

export const NOTHING: Constant = { held: null, value: undefined };

/** Thrown for an instruction that is to be left to walk.ts. */
export const UNSUITED = Symbol("unsuited");

export const isWide = (held: Held | null): boolean => held === Held.int64 || held === Held.uint64;
export const isNarrow = (held: Held | null): boolean =>
  held === Held.int32 || held === Held.uint32 || held === Held.character;

/** What lasts from one generation of a routine's code to the next. */
export interface Lasting {
  readonly slots: Slots;
  /** The sites of each operation, variable or scope, in the order in which the compiler asks for them. */
  readonly sites: Map<object, number[]>;
}

export class Assembly {
  readonly code: w.Code[] = [];
  /** In the order of their places. Each is the end of a block that the function starts with. */
  readonly placed: w.Label[] = [];
  /** Where the code goes to have walk.ts take over. */
  readonly declining = new w.Label();
  /** The address of a callee's frame, whose cells also hold the operands of a rule. */
  readonly next: w.Local;
  readonly scratch: Scratch;
  /** The operands that wait for their operation, as on the stack of walk.ts. */
  readonly stack: Operand[] = [];
  spots: readonly Spot[] = [];
  instruction!: Instruction;
  /** Whether the accesses now being emitted are spelled out. */
  isInLine = false;
  frameSize: number;
  private frameUsed = 0;
  private readonly pools = new Map<w.ValueType, { readonly all: w.Local[]; used: number }>();
  private readonly sitesAsked = new Map<object, number>();

  constructor(
    readonly runner: Runner,
    readonly plan: OrderPlan,
    readonly machine: Machine,
    readonly lasting: Lasting,
    readonly locals: Locals,
    readonly frame: w.Local,
    readonly depth: w.Local,
  ) {
    this.next = locals.add();
    this.scratch = scratchIn(locals, runner.residence.descriptors.bases.size > 0);
    this.frameSize = lasting.slots.end;
  }

  emit(...code: w.Code[]): void {
    this.code.push(code);
  }

  place(label: w.Label): void {
    this.code.push(w.END);
    this.placed.push(label);
  }

  declineIf(condition: w.Code): void {
    this.code.push(w.brIf(this.declining, condition));
  }

  /** Its variables and its cells are those of the last one. */
  begin(instruction: Instruction): void {
    this.instruction = instruction;
    this.frameUsed = this.lasting.slots.end;
    this.stack.length = 0;
    this.spots = [];
    for (const pool of this.pools.values()) pool.used = 0;
  }

  temporary(type: w.ValueType = w.I32): w.Local {
    const pool = this.pools.get(type) ?? { all: [], used: 0 };
    this.pools.set(type, pool);
    pool.all[pool.used] ??= this.locals.add(type);
    return pool.all[pool.used++];
  }

  temporaries(held: Held): w.Local[] {
    return typesOf(held).map((type) => this.temporary(type));
  }

  /** Bytes of the frame that nothing else uses in this instruction. */
  reserve(bytes: number = Cell.bytes): number {
    this.frameUsed += bytes;
    if (this.frameUsed > LARGEST_FRAME) throw UNSUITED;
    this.frameSize = Math.max(this.frameSize, this.frameUsed);
    return this.frameUsed - bytes;
  }

  /** Evaluates them now. */
  bind(held: Held, ...parts: readonly w.Code[]): Computed {
    const types = typesOf(held);
    return { held, parts: parts.map((part, index) => this.once(part, types[index])) };
  }

  once(code: w.Code, type: w.ValueType = w.I32): w.Code {
    if (typeof code === "number" || typeof code === "bigint" || code instanceof w.Local) return code;
    const local = this.temporary(type);
    this.code.push(w.set(local, code));
    return local;
  }

  slotCell(slot: number): SlotCell {
    const cell = this.lasting.slots.cellOf(slot, this.instruction.scope);
    if (!cell) throw UNSUITED;
    return cell;
  }

  /** The next site of something in the text. It is made only the first time that the routine is compiled. */
  siteOf(owner: object, make: () => number): number {
    const known = this.lasting.sites.get(owner) ?? [];
    const index = this.sitesAsked.get(owner) ?? 0;
    this.lasting.sites.set(owner, known);
    this.sitesAsked.set(owner, index + 1);
    known[index] ??= make();
    return known[index] | 0;
  }

  site(task: Task): number {
    return this.siteOf(task.operation ?? this.instruction, () => this.runner.sites.add(task));
  }

  /** The parts of an operand as a value of this kind, which must have the same number. */
  as(operand: Operand, held: Held): readonly w.Code[] {
    if (held === Held.nothing) return [];
    if (operand.held === null) return this.constantAs(operand.value, held);
    const { parts, held: from } = operand;
    if (from === held) return parts;
    if (held === Held.boxed) {
      const site = this.site({
        operation: null,
        operands: 1,
        result: held,
        manner: "again",
        apply: (_, [value]) => value,
      });
      return [this.once(computeByRule([held, from])(site, ...parts))];
    }
    if (from === Held.character) this.declineIf(w.ge(parts[0], FIRST_CARRIED));
    if (isNarrow(from) && isWide(held)) return [from === Held.uint32 ? w.widenU(parts[0]) : w.widen(parts[0])];
    if ((isNarrow(from) && isNarrow(held)) || (isWide(from) && isWide(held))) return parts;
    if (isNarrow(from) && (held === Held.float32 || held === Held.float64))
      return [w.toFloating(parts[0], w.I32, from !== Held.uint32, typesOf(held)[0])];
    if (from === Held.float32 && held === Held.float64) return [w.promote(parts[0])];
    throw UNSUITED;
  }

  private constantAs(value: Value, held: Held): readonly w.Code[] {
    const { cells, residence } = this.runner;
    if (held === Held.boxed && value !== undefined) return [cells.boxConstant(value)];
    if (held === Held.pointer && value instanceof Pointer && isWithinReach(value))
      return residence.descriptors.pinnedParts(value);
    if (!isNumberOf(held, value)) throw UNSUITED;
    if (isNarrow(held)) return [(value as number) | 0];
    return [isWide(held) ? BigInt(value as number) : w.floatConstant(typesOf(held)[0], value as number)];
  }

  /** A constant is boxed, unless a kind is wanted. */
  toCell(base: w.Code, cell: number, operand: Operand, wanted: Held | null = operand.held): w.Code {
    if (operand.held === wanted && operand.held !== null && operand.cell !== undefined)
      return storeParts(base, cell, partsAt(this.frame, operand.cell));
    const held = operand.held === null && operand.value === undefined ? Held.nothing : (wanted ?? Held.boxed);
    return storeCell(base, cell, held, this.as(operand, held));
  }

  /** Has the host do a task. Its result is in `Global.result`. */
  byRule(task: Task, operands: readonly Operand[]): w.Code {
    if (cellOf(operands.length) > LARGEST_FRAME) throw UNSUITED;
    const stores = operands.map((operand, position) => this.toCell(this.next, cellOf(position), operand));
    return [stores, byRule(this.site(task), w.add(this.next, cellOf(0)))];
  }

  /** The same for a rule that takes no operand, at the end of the instruction. */
  doing(manner: Task["manner"], act: (machine: Draft) => void): w.Code {
    return this.byRule(
      { operation: null, operands: 0, result: Held.nothing, manner, apply: (machine) => void act(machine) },
      [],
    );
  }

  /** What a rule has yielded. Only its cell is true until the code has seen that it is of this kind. */
  fromResult(held: Held): Computed {
    const cell = this.reserve();
    this.emit(storeParts(this.frame, cell, partsAt(0, Global.result)));
    return { ...this.bind(held, ...partsOfResult(held)), cell };
  }

  /** Puts the waiting operands in cells. If the code may be entered afresh before they are used, they are `reread` from there. */
  spill(reread: boolean): Waiting[] {
    return this.stack.map((operand) => {
      if (operand.held === null) return { cell: null, value: operand.value };
      if (operand.cell === undefined) {
        operand.cell = this.reserve();
        this.code.push(storeCell(this.frame, operand.cell, operand.held, operand.parts));
      }
      if (reread) operand.parts = partsOfCell(this.frame, operand.cell, operand.held);
      return { cell: operand.cell, held: operand.held };
    });
  }

  /** Returns the point's number. */
  point(
    operation: Operation,
    stage: Point["stage"],
    stack: readonly Waiting[] = [],
    yields: Held = Held.nothing,
  ): number {
    const {
      spots,
      lasting: { slots },
    } = this;
    const { root, scope } = slots.routine.instructions[operation.instruction];
    const point = { slots, inScope: slots.within(scope), root: root.id, operation, stage, yields, stack, spots };
    return this.runner.activations.points.push(point) - 1;
  }

  passing(point: number): w.Code {
    return w.store(this.frame, Header.point, point);
  }

  /** The operation is over, and must not be done again. */
  done(operation: Operation, value: Operand): void {
    this.stack.push(value);
    this.code.push(this.passing(this.point(operation, "done", this.spill(false))));
    this.stack.pop();
  }
}

/**
 * What an execution does with each operation, kept apart from the code.
 *
 * - A *tracked* operation has what it touches recorded, because it may conflict with another of its expression.
 * - A *dependent* one is tried in every order with the other dependent ones. The rest run as soon as they can.
 * - A *preemption point* is an instruction before which other threads may run.
 *
 * The dependent operations and the preemption points say where an execution has choices, so a witness lists them.
 */

import { selectionOf } from "../../semantics/core/lvalues.js";
import type { Executable } from "../../semantics/dynamic/code/executable.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { operationsOf } from "../../semantics/dynamic/code/operation.js";
import type { Instruction, Routine } from "../../semantics/dynamic/code/routine.js";
import { EQUALITY, RELATION } from "../../semantics/dynamic/expressions/operators.js";
import { DECAY, DESIGNATION, MEMBER_ADDRESS, THREAD_OBJECT } from "../../semantics/dynamic/expressions/places.js";
import { relation } from "../../semantics/dynamic/expressions/sequencing.js";
import type { Move } from "../../semantics/dynamic/machine/driver.js";
import { DECLARATION } from "../../semantics/dynamic/statements/initialization.js";
import type { Shortcuts } from "../shortcuts.js";
import { isCounting } from "./commuting-counters.js";
import { EffectAnalysis, mayBeginPromise, overlapping } from "./effect-analysis.js";

/**
 * Which operations are dependent from the start.
 * - "left": none, so that operands run from left to right, until a search finds better.
 * - "every": all, as the reference engine has it.
 * - "any": those whose order may matter, for a random execution.
 * - "right": the same, and the rightmost always runs first.
 */
export type Order = "left" | "every" | "any" | "right";

const MAY_CONFLICT = 1;
const TRACKED = 2;
const DEPENDENT = 4;
const PREEMPTION = 8;
const COUNTS = 16;
const HAS_DEPENDENT = 32;
const STEPPED = 64;

/** What a debugger asks of an engine. It changes no choice. */
export interface Demands {
  /** Further operations of the instruction that are to be tracked. Always the same. */
  tracked(instruction: Instruction): readonly Operation[];
  /** Whether the instruction is to be left to the rules. */
  isStepped(instruction: Instruction): boolean;
}

/** Whether an operation can neither fail nor depend on when it runs. */
function isInert({ form, rule, effect, term }: Operation): boolean {
  if (form === "constant" || form === "sequence" || form === "conditional" || form === "list") return true;
  if (form === "element") return effect === null;
  if (term?.kind === "compare" && (rule === RELATION || rule === EQUALITY)) return term.left.type.kind === "integer";
  if ((rule === MEMBER_ADDRESS || rule === DECAY) && term && "place" in term)
    return selectionOf(term.place).base.kind !== "dereference";
  return rule === DESIGNATION || rule === THREAD_OBJECT || rule === DECLARATION;
}

/** The operations that may run before or after `operation`, but for those whose order cannot matter. */
export function rivalsOf(operation: Operation): Operation[] {
  const rivals: Operation[][] = [];
  for (let inner = operation; inner.parent; inner = inner.parent) {
    const { form, operands } = inner.parent;
    if (form === "sequence" || form === "conditional") continue;
    for (const operand of operands) if (operand !== inner) rivals.push(operationsOf(operand));
  }
  return rivals.flat().filter((rival) => !isInert(rival));
}

export class OrderPlan {
  readonly analysis: EffectAnalysis;
  /** Hears that an operation of a routine has become dependent, or a preemption point. */
  onChange: (routine: Routine) => void = () => {};
  hasDependent = false;
  /** By the number of each operation. */
  private readonly flags = new Map<Routine, Uint8Array>();
  private demands: Demands | null = null;
  private lastRoutine: Routine | null = null;
  private lastFlags: Uint8Array = new Uint8Array(0);

  constructor(
    readonly executable: Executable,
    readonly order: Order,
    private readonly shortcuts: Shortcuts,
  ) {
    this.analysis = new EffectAnalysis(executable.summaries);
  }

  tracks(operation: Operation): boolean {
    return this.has(operation, TRACKED);
  }

  mayConflict(operation: Operation): boolean {
    return this.has(operation, MAY_CONFLICT);
  }

  /** The instruction at a preemption point is taken a step at a time, so its root counts too; so does one that a debugger asks for. */
  isDependent(operation: Operation): boolean {
    return this.has(operation, DEPENDENT | PREEMPTION | STEPPED);
  }

  /** Whether a search has found an operation of it dependent. */
  hasChoices({ root }: Instruction): boolean {
    return this.has(root, HAS_DEPENDENT);
  }

  counts(operation: Operation): boolean {
    return this.has(operation, COUNTS);
  }

  preempts({ root }: Instruction): boolean {
    return this.has(root, PREEMPTION);
  }

  moveToMake(moves: readonly Move[]): Move | null {
    if (this.order === "right") return moves.find((move) => move.kind === "store") ?? moves[moves.length - 1];
    return moves.find((move) => !this.has(move.operation, DEPENDENT | PREEMPTION)) ?? null;
  }

  /** The initializers that it is part of become dependent with it. */
  makeDependent(operation: Operation): void {
    const flags = this.flagsOf(operation.routine);
    if (flags[operation.id] & DEPENDENT) return;
    flags[operation.id] |= DEPENDENT;
    this.hasDependent = true;
    flags[operation.routine.instructions[operation.instruction].root.id] |= HAS_DEPENDENT;
    for (let outer = operation.parent; outer; outer = outer.parent)
      if (outer.form === "element") flags[outer.id] |= DEPENDENT;
    this.onChange(operation.routine);
  }

  /** For the instruction of `operation`. */
  setPreemption({ routine, instruction }: Operation, preempts: boolean): void {
    const { root } = routine.instructions[instruction];
    if (this.has(root, PREEMPTION) === preempts) return;
    this.flagsOf(routine)[root.id] ^= PREEMPTION;
    this.onChange(routine);
  }

  /** They replace the earlier ones. */
  demand(demands: Demands): void {
    this.demands = demands;
    for (const [routine, flags] of this.flags) if (this.meetDemands(routine, flags)) this.onChange(routine);
  }

  /** Says whether that has changed anything. */
  private meetDemands({ instructions }: Routine, flags: Uint8Array): boolean {
    const { demands } = this;
    if (!demands) return false;
    let hasChanged = false;
    const set = ({ id }: Operation, flag: number, holds: boolean): void => {
      if (((flags[id] & flag) !== 0) === holds) return;
      flags[id] ^= flag;
      hasChanged = true;
    };
    for (const instruction of instructions) {
      for (const operation of demands.tracked(instruction)) set(operation, TRACKED, true);
      set(instruction.root, STEPPED, demands.isStepped(instruction));
    }
    return hasChanged;
  }

  private has({ routine, id }: Operation, flag: number): boolean {
    return ((routine === this.lastRoutine ? this.lastFlags : this.flagsOf(routine))[id] & flag) !== 0;
  }

  private flagsOf(routine: Routine): Uint8Array {
    let flags = this.flags.get(routine);
    if (!flags) {
      flags = new Uint8Array(routine.operations.length);
      this.flags.set(routine, flags);
      for (const { operations } of routine.instructions)
        if (operations.length > 1 || operations[0].effect) this.plan(operations, flags);
      this.meetDemands(routine, flags);
    }
    this.lastRoutine = routine;
    this.lastFlags = flags;
    return flags;
  }

  private plan(operations: readonly Operation[], flags: Uint8Array): void {
    const { order, shortcuts } = this;
    const conflicting = order === "every" ? null : this.analysis.conflicting(operations);
    for (const operation of operations) {
      const { id, effect } = operation;
      if (order === "every") flags[id] |= DEPENDENT;
      if (!effect) continue;
      if (!conflicting || conflicting.has(operation)) flags[id] |= MAY_CONFLICT | TRACKED;
      if (!shortcuts.has("effect-analysis")) flags[id] |= TRACKED;
      if (shortcuts.has("commuting-counters") && isCounting(operation)) flags[id] |= COUNTS;
      const mayMatter = (): boolean =>
        this.mayConflict(operation) || (operation.isCall && rivalsOf(operation).length > 0);
      if ((order === "any" || order === "right") && mayMatter()) this.makeDependent(operation);
    }
    const { policy, monitored } = this.executable.settings;
    for (const { id } of overlapping(operations, policy.mayPass("misaligned-pointer"))) flags[id] |= TRACKED;
    for (const { id, isCall, access } of operations.filter(mayBeginPromise).flatMap(rivalsOf))
      if (isCall || access?.storage.access) flags[id] |= TRACKED;
    if (!monitored) return;
    // A temporal property can tell the order of any two stores to memory.
    const visible = operations.filter(
      ({ effect }) => effect?.kind === "call" || (effect?.kind === "write" && effect.storage.access),
    );
    for (const one of visible)
      if (visible.some((other) => other !== one && relation(one, other) !== "sequenced")) this.makeDependent(one);
  }
}

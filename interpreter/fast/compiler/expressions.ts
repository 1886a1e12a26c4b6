/** The code of a full expression: its operations from left to right, each by tuned code or else by its rule. */

import { type ArithmeticType, constantSize, type IntegerType, type PointerType } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import type { Term } from "../../../semantics/core/traverse.js";
import type { TermOf } from "../../../semantics/dynamic/code/lowering.js";
import type { AccessEffect, Operation, Storage } from "../../../semantics/dynamic/code/operation.js";
import type { Instruction, Local } from "../../../semantics/dynamic/code/routine.js";
import {
  ASSIGNMENT,
  FIT_BIT_FIELD,
  LVALUE_CONVERSION,
  MODIFICATIONS,
} from "../../../semantics/dynamic/expressions/assignment.js";
import { CONVERSIONS } from "../../../semantics/dynamic/expressions/conversions.js";
import {
  BINARY_OPERATORS,
  EQUALITY,
  RELATION,
  UNARY_OPERATORS,
} from "../../../semantics/dynamic/expressions/operators.js";
import {
  DECAY,
  DESIGNATION,
  MEMBER_ADDRESS,
  TEMPORARY,
  THREAD_OBJECT,
} from "../../../semantics/dynamic/expressions/places.js";
import { POINTER_ARITHMETIC, POINTER_DIFFERENCE } from "../../../semantics/dynamic/expressions/pointers.js";
import type { Draft } from "../../../semantics/dynamic/machine/draft.js";
import { DECLARATION, INITIALIZATION } from "../../../semantics/dynamic/statements/initialization.js";
import { endFullExpression } from "../../../semantics/dynamic/statements/scopes.js";
import { mayBeginPromise } from "../../reduction/effect-analysis.js";
import { Global, Held } from "../arena/layout.js";
import { heldAs, lacks } from "../runtime/values.js";
import * as w from "../wasm/code.js";
import { Arithmetic, wrapped } from "./arithmetic.js";
import { type Assembly, type Computed, isNarrow, isWide, NOTHING, type Operand, UNSUITED } from "./assembly.js";
import { call } from "./calls.js";
import { Objects } from "./objects.js";
import { Pointers } from "./pointers.js";
import { Tracking } from "./tracking.js";

const ARITHMETIC = new Set(
  [UNARY_OPERATORS, BINARY_OPERATORS, MODIFICATIONS, CONVERSIONS].flatMap((rules) => Object.values(rules)),
);

/** How the value of an operation is held. A wrong guess only costs time, since the result of a rule is looked at. */
function heldBy({ rule, term, form }: Operation): Held {
  if (rule === DESIGNATION || rule === THREAD_OBJECT || rule === TEMPORARY) return Held.pointer;
  return !term || form === "element" || form === "list" || term.kind === "local" ? Held.nothing : heldAs(term.type);
}

function isDiscarded({ parent, position, routine, instruction }: Operation): boolean {
  if (!parent) return routine.instructions[instruction].control.kind === "jump";
  if (parent.form === "sequence") return position === 0 || isDiscarded(parent);
  return parent.form === "conditional" && position > 0 && isDiscarded(parent);
}

/** Whether the planes of a struct that has been loaded stay as they are while an operation is evaluated. */
function leavesPlanes(operation: Operation): boolean {
  const { form, effect, operands } = operation;
  const isPlain = form !== "element" && (effect?.kind ?? "read") === "read" && heldBy(operation) !== Held.record;
  return isPlain && !mayBeginPromise(operation) && operands.every(leavesPlanes);
}

/** Whether the value of an operation is used, if at all, before anything has an effect. */
function isUsedAtOnce({ parent, position }: Operation): boolean {
  if (!parent) return true;
  if (parent.form === "sequence" || parent.form === "conditional") return position === 0;
  return parent.operands.slice(position + 1).every(leavesPlanes);
}

export class Expressions {
  private tracking!: Tracking;
  /** Whether the conclusion of the instruction may yet be left to walk.ts. */
  private mayDeclineAfter = false;

  constructor(
    private readonly assembly: Assembly,
    private readonly stopping: w.Label,
    private readonly entered: (call: Operation, label: w.Label, point: number) => void,
  ) {}

  fullExpression({ root, operations }: Instruction, mayDeclineAfter: boolean): Operand {
    this.tracking = new Tracking(this.assembly, operations);
    this.mayDeclineAfter = mayDeclineAfter;
    return this.operation(root);
  }

  /** Equivalent to `endFullExpression`, for the one that was emitted last. */
  end({ operations }: Instruction): void {
    const { assembly } = this;
    const ending = (): w.Code => assembly.doing("once", endFullExpression);
    if (operations.some(({ rule }) => rule === TEMPORARY)) assembly.emit(ending());
    else this.tracking.either(ending);
  }

  /** Equivalent to `isTrue`. */
  truthOf(condition: Operand): w.Code {
    if (condition.held === null) return Number(condition.value !== 0);
    if (isWide(condition.held)) return w.i64.ne(condition.parts[0], 0n);
    return this.assembly.as(condition, Held.int32)[0];
  }

  private operation(operation: Operation): Operand {
    const value = this.evaluation(operation);
    if (value.held !== Held.record || value.isKept || isDiscarded(operation) || isUsedAtOnce(operation)) return value;
    let producer = operation;
    while (!producer.term) producer = producer.operands[1];
    return new Objects(this.assembly, operation).keepInFrame(value, constantSize(producer.term.type) as number);
  }

  private evaluation(operation: Operation): Operand {
    const { assembly } = this;
    const { form, operands } = operation;
    if (form === "constant") return { held: null, value: operation.value };
    if (form === "conditional") return this.conditional(operation);
    if (form === "sequence" || form === "list") {
      const values = operands.map((operand) => this.operation(operand));
      return form === "sequence" ? values[1] : operation.meaning ? this.byRule(operation, []) : NOTHING;
    }
    const base = assembly.stack.length;
    for (const operand of operands) assembly.stack.push(this.operation(operand));
    const values = assembly.stack.splice(base);
    if (form !== "call") return this.step(operation, values);
    return this.done(
      operation,
      call(assembly, this.tracking, operation, values, this.stopping, (label, point) =>
        this.entered(operation, label, point),
      ),
    );
  }

  private done(operation: Operation, value: Operand): Operand {
    if (operation.parent || this.mayDeclineAfter) this.assembly.done(operation, value);
    return value;
  }

  private step(operation: Operation, values: readonly Operand[]): Operand {
    const { assembly, tracking } = this;
    const { effect, form, rule } = operation;
    const isTracked = effect !== null && assembly.plan.tracks(operation);
    if (isTracked) tracking.before(operation, values[0]);
    const value = this.tuned(operation, values);
    if (value === null) return this.byRule(operation, values, isTracked);
    const isRecorded = isTracked && tracking.after(operation, values[0], value);
    // The load of a struct spends fuel.
    const hasEffect =
      effect?.kind === "write" || form === "element" || rule === DECLARATION || value.held === Held.record;
    return hasEffect || isRecorded ? this.done(operation, value) : value;
  }

  private byRule(operation: Operation, operands: readonly Operand[], isTracked = false): Operand {
    const { assembly } = this;
    const result = heldBy(operation);
    const apply = (machine: Draft, values: Value[]): Value => operation.apply(machine, values) as Value;
    const manner = mayBeginPromise(operation) ? "unsettling" : "once";
    assembly.emit(assembly.byRule({ operation, operands: operands.length, result, manner, apply }, operands));
    const value = result === Held.nothing ? NOTHING : assembly.fromResult(result);
    if (isTracked) this.tracking.after(operation, operands[0], value);
    if (result === Held.nothing) return this.done(operation, value);
    assembly.done(operation, value);
    assembly.declineIf(lacks(0, Global.result, result));
    return value;
  }

  private conditional(operation: Operation): Operand {
    const { assembly } = this;
    const [condition, ...arms] = operation.operands;
    const truth = this.truthOf(this.operation(condition));
    const held = isDiscarded(operation) ? Held.nothing : heldBy(operation);
    const parts = assembly.temporaries(held);
    const [otherwise, end] = [new w.Label(), new w.Label()];
    // An arm that passes a point must find the waiting operands where the other leaves them.
    assembly.spill(true);
    assembly.emit(w.brIf(otherwise, w.not(truth)));
    for (const [index, arm] of arms.entries()) {
      const values = assembly.as(this.operation(arm), held);
      assembly.emit(
        parts.map((part, at) => w.set(part, values[at])),
        index === 0 ? w.br(end) : null,
      );
      assembly.place(index === 0 ? otherwise : end);
    }
    return held === Held.nothing ? NOTHING : { held, parts, isKept: true };
  }

  /** Emits an operation and returns its value; or emits nothing and returns null. */
  private tuned(operation: Operation, values: readonly Operand[]): Operand | null {
    const { assembly } = this;
    const { rule, term, routine, initializes, prepares } = operation;
    const [a, b] = values;
    const objects = new Objects(assembly, operation);
    const pointers = new Pointers(assembly, operation);
    const local = (): Local => routine.locals.get((term as Extract<Term, { kind: "local" }>).variable) as Local;
    const storage = (operation.effect as AccessEffect | null)?.storage as Storage;
    if (storage?.access && !objects.suits(storage.access)) return null;
    switch (rule) {
      case DESIGNATION:
        return objects.designate(local());
      case DECLARATION:
        return prepares && objects.declare(local(), prepares, a) ? NOTHING : null;
      case INITIALIZATION:
        if (term) objects.writeSlot(local().slot, a);
        else if (initializes && objects.suits(initializes)) objects.store(initializes, a, b);
        else return null;
        return NOTHING;
      case LVALUE_CONVERSION:
        return this.read(operation, storage.access, a);
      case ASSIGNMENT:
        return this.write(operation, a, b);
      case FIT_BIT_FIELD:
        return this.fitted(term as TermOf<"assign">, a);
      case POINTER_ARITHMETIC:
        return pointers.sum((term as TermOf<"pointer-add">).operator, values, (term as TermOf<"pointer-add">).pointer);
      case POINTER_DIFFERENCE:
        return pointers.difference(term?.type as IntegerType, values);
      case MEMBER_ADDRESS:
      case DECAY:
        return term?.kind === "address" || term?.kind === "decay" ? pointers.confinement(term.place, a, b) : null;
      case RELATION:
      case EQUALITY: {
        const { operator, left } = term as TermOf<"compare">;
        if (left.type.kind === "pointer") return pointers.comparison(operator, a, b);
        return new Arithmetic(assembly, operation).comparison(operator, left.type as ArithmeticType, a, b);
      }
      default:
        return term && ARITHMETIC.has(rule) ? this.arithmetic(operation, term, values) : null;
    }
  }

  private arithmetic(operation: Operation, term: Term, values: readonly Operand[]): Operand | null {
    const { assembly } = this;
    const [a, b] = values;
    const arithmetic = new Arithmetic(assembly, operation);
    const type = term.type as ArithmeticType;
    if (term.kind === "unary") return arithmetic.unary(term.operator, type, a);
    if (term.kind === "modify") return this.modification(operation, term, values);
    if (term.kind === "binary") {
      const [left, right] = [term.left.type, term.right.type] as ArithmeticType[];
      return heldAs(left) === Held.boxed || heldAs(right) === Held.boxed
        ? null
        : arithmetic.binary(term.operator, left, right, a, b);
    }
    const from = (term as TermOf<"convert">).operand.type;
    if (from.kind !== "pointer")
      return term.type.kind === "pointer" ? null : arithmetic.conversion(from as ArithmeticType, type, a);
    const pointers = new Pointers(assembly, operation);
    if (term.type.kind === "pointer") return pointers.conversion(from, term.type as PointerType, a);
    return type.kind === "integer" && type.rank === "bool" ? assembly.bind(Held.uint32, pointers.isNotNull(a)) : null;
  }

  private read(operation: Operation, access: Storage["access"], place: Operand): Computed {
    const { storage, readsPointer, place: lvalue } = operation.effect as AccessEffect;
    const objects = new Objects(this.assembly, operation);
    const value = access ? objects.load(access, place) : objects.readSlot(storage.slot);
    if (readsPointer) new Pointers(this.assembly, operation).use(value.parts, lvalue);
    return value;
  }

  private write(operation: Operation, place: Operand, value: Operand): Operand {
    const { slot, access } = (operation.effect as AccessEffect).storage;
    const objects = new Objects(this.assembly, operation);
    if (access) objects.store(access, place, value);
    else objects.writeSlot(slot, value);
    return value;
  }

  /** Equivalent to `fitter`; null unless it is for 32 bits or fewer. */
  private fitted({ place }: TermOf<"assign" | "modify">, value: Operand): Operand | null {
    const { assembly } = this;
    const width = place.kind === "member" ? place.member.bitField?.width : undefined;
    const held = heldAs(place.type);
    if (width === undefined) return value;
    if (!isNarrow(held) || !(value.held === null || isNarrow(value.held))) return null;
    const [bits] = assembly.as(value, held === Held.character ? Held.int32 : held);
    return assembly.bind(held, wrapped(bits, { width, signed: (place.type as IntegerType).signed }));
  }

  /** Equivalent to the rule of `lowerModify`. */
  private modification(operation: Operation, term: TermOf<"modify">, values: readonly Operand[]): Operand | null {
    const { assembly } = this;
    const { place, modification, operand, notation } = term;
    const { access } = (operation.effect as AccessEffect).storage;
    if (modification.kind === "arithmetic") {
      const { type } = modification;
      if (
        [type, operand.type, place.type].some((one) => heldAs(one) === Held.boxed) ||
        (access?.bitField && type.kind !== "integer")
      )
        return null;
    }
    const old = this.read(operation, access?.reading ?? null, values[0]);
    let updated: Operand | null;
    if (modification.kind === "pointer")
      updated = new Pointers(assembly, operation).sum(modification.operator, [old, values[1], values[2]], place);
    else {
      const { operator, type } = modification;
      const arithmetic = new Arithmetic(assembly, operation);
      const widened = arithmetic.conversion(place.type as ArithmeticType, type, old);
      const result = arithmetic.binary(operator, type, operand.type as ArithmeticType, widened, values[1]);
      updated = this.fitted(term, arithmetic.conversion(type, place.type as ArithmeticType, result));
    }
    if (updated === null) throw UNSUITED;
    this.write(operation, values[0], updated);
    return notation === "postfix" ? old : updated;
  }
}

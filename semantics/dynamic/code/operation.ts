/**
 * A full expression as the rules see it: a tree of operations, each of which is one step. An operation's meaning
 * takes the values of its operands; its form says in which orders those may be evaluated. This is code: it never
 * changes once its function is laid out.
 */

import type { Location } from "../../../memory-model/location.js";
import type { Value } from "../../../memory-model/values.js";
import type { FunctionSymbol, StaticObject, Variable } from "../../core/program.js";
import type { Term } from "../../core/traverse.js";
import type { Transfer } from "../../library/interface.js";
import type { CallSite } from "../calls/calls.js";
import { isTrue } from "../expressions/truth.js";
import type { Machine } from "../machine/machine.js";
import type { Access } from "../objects/access.js";
import type { Preparation } from "../statements/initialization.js";
import type { Routine } from "./routine.js";
import type { Rule } from "./rule.js";
import { rule } from "./rule.js";

export type Meaning = (machine: Machine, ...operands: never[]) => Value | Transfer;

export type Form =
  /** Already a value. */
  | "constant"
  /** 6.5p3: the operands are unsequenced, and the meaning follows their values. */
  | "compute"
  /** 6.5.16p3: yields its last operand at once; the meaning is the store, which may wait until a sequence point. */
  | "assign"
  /** 6.5.17p2. */
  | "sequence"
  /** 6.5.15p4. */
  | "conditional"
  /** 6.7.9p23: each operand is an `element`, and they are evaluated whole, in any order. A meaning takes no values. */
  | "list"
  /** As `compute`, after a sequence point. */
  | "element"
  /** 6.5.2.2p10: as `compute`, after a sequence point. The meaning takes the operands as one array, and may transfer control. */
  | "call"
  /** A GNU statement expression, which is ordered as a call is. */
  | "statements";

/** Where an lvalue's object is: in a slot of the frame, or in memory at the pointer that is the first operand. */
export type Storage = { readonly slot: number; readonly access: null } | { readonly slot: -1; readonly access: Access };

export interface AccessEffect {
  readonly kind: "read" | "write";
  readonly storage: Storage;
  /** The object, when the lvalue names it. */
  readonly named: Variable | StaticObject | null;
  /** Whether it reads a pointer, whose value depends on its target being alive (6.2.4p2). */
  readonly readsPointer: boolean;
  readonly place: Term;
}

export interface CallEffect {
  readonly kind: "call";
  /** A function, the name of a builtin, or null when only the execution will tell. */
  readonly callee: FunctionSymbol | string | null;
  /** Set for a call in the text. */
  readonly site?: CallSite;
}

export type Effect = AccessEffect | CallEffect;

/** What becomes of an expression's value. A "subscript" is a pointer that goes straight into an access. */
export type Use = "value" | "discarded" | "subscript";

export class Operation {
  /** Its number in its routine. Operands are numbered first, from left to right. */
  id = -1;
  routine!: Routine;
  /** The number of its instruction. */
  instruction = -1;
  parent: Operation | null = null;
  /** Which operand of its parent it is. */
  position = 0;

  /** For a constant. */
  value: Value = undefined;
  effect: Effect | null = null;
  use: Use = "value";
  /** For a call: checks the value that came back, and yields the value of the expression. */
  complete: ((machine: Machine, result: Value) => Value) | null = null;
  /** For a statement expression: the instruction that its body starts at. */
  entry = -1;
  /** For a call that is an access made a step, that access: within its expression it is unsequenced as any other. */
  sharedAccess: AccessEffect | null = null;

  /** For a declaration, and for an element of its initializer: what it does to the object, if that is all. */
  prepares: Preparation | null = null;
  initializes: Access | null = null;

  constructor(
    readonly rule: Rule,
    readonly form: Form,
    readonly operands: readonly Operation[],
    public meaning: Meaning | null,
    readonly location: Location,
    readonly term: Term | null,
  ) {
    operands.forEach((operand, position) => {
      operand.parent = this;
      operand.position = position;
    });
  }

  get access(): AccessEffect | null {
    return this.effect?.kind === "call" ? this.sharedAccess : this.effect;
  }

  get isCall(): boolean {
    return this.form === "call" || this.form === "statements";
  }

  with(
    properties: Partial<
      Pick<Operation, "value" | "effect" | "use" | "complete" | "sharedAccess" | "prepares" | "initializes">
    >,
  ): this {
    return Object.assign(this, properties);
  }

  apply(machine: Machine, operands: readonly Value[]): Value | Transfer {
    const meaning = this.meaning as (machine: Machine, ...operands: unknown[]) => Value | Transfer;
    return this.form === "call" ? meaning(machine, operands) : meaning(machine, ...operands);
  }
}

/** A constant is a value already, so no step ever applies this. */
const CONSTANT: Rule = { name: "constant", clause: "6.5.1p3" };
const SEQUENCE_POINT = rule("sequence point", "5.1.2.3p3");

export function constant(value: Value, location: Location): Operation {
  return new Operation(CONSTANT, "constant", [], null, location, null).with({ value });
}

export function compute(rule: Rule, term: Term, operands: readonly Operation[], meaning: Meaning): Operation {
  return new Operation(rule, "compute", operands, meaning, term.location, term);
}

export function sequence(first: Operation, second: Operation, location: Location): Operation {
  return new Operation(SEQUENCE_POINT, "sequence", [first, second], null, location, null);
}

/** All the operations of a tree, in the order of their numbers. */
export function operationsOf(root: Operation): Operation[] {
  const reversed: Operation[] = [];
  const pending = [root];
  for (let operation = pending.pop(); operation; operation = pending.pop()) {
    reversed.push(operation);
    for (const operand of operation.operands) pending.push(operand);
  }
  return reversed.reverse();
}

/** The value of a tree that has no call and no side effect, and so needs no order. */
export function evaluateAtOnce(machine: Machine, operation: Operation): Value {
  const { form, operands } = operation;
  if (form === "constant") return operation.value;
  if (form === "conditional")
    return evaluateAtOnce(machine, operands[isTrue(evaluateAtOnce(machine, operands[0])) ? 1 : 2]);
  const values = operands.map((operand) => evaluateAtOnce(machine, operand));
  return form === "sequence" ? values[1] : (operation.apply(machine, values) as Value);
}

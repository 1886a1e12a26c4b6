/**
 * Where unset bits decide something. A program that is let copy them and compute with them is still undefined there.
 *
 * An operation passes them on only if it is known to. Any other needs the values of its operands, and so does whatever
 * a value controls.
 */

import { NULL, type Pointer } from "../../../memory-model/pointer.js";
import type { IntegerType } from "../../../memory-model/types.js";
import { sizeOf } from "../../../memory-model/types.js";
import { Unset, type Value } from "../../../memory-model/values.js";
import { partly, settled } from "../../arithmetic/unset-bits.js";
import type { Decision } from "../../catalogue/unset.js";
import type { Transfer } from "../../library/interface.js";
import type { Meaning, Operation } from "../code/operation.js";
import type { Machine } from "../machine/machine.js";
import { BASING } from "../objects/restrict.js";

/** What the value of an operation controls, with nothing but `,`, `?:` and `=` on the way. */
function controlledBy(operation: Operation): Decision | null {
  const { parent, position, routine, instruction } = operation;
  if (parent?.form === "conditional" && position === 0) return "branch";
  if (parent) {
    const yieldsIt =
      parent.form === "conditional" || ((parent.form === "sequence" || parent.form === "assign") && position === 1);
    return yieldsIt ? controlledBy(parent) : null;
  }
  const { kind } = routine.instructions[instruction].control;
  if (kind === "return") return routine.symbol.name === "main" ? "status" : null;
  return kind === "branch" || kind === "switch" ? kind : kind === "computed-jump" ? "address" : null;
}

/** What an operation needs the value of an operand for; null if it can pass its unset bits on. */
function needOf({ form, term, effect, rule }: Operation, position: number): Decision | null {
  if (rule === BASING) return null;
  if (form === "sequence" || form === "conditional" || form === "list" || form === "element") return null;
  if (effect?.kind === "call") return position === 0 && term?.kind === "call" && !effect.callee ? "address" : null;
  switch (term?.kind) {
    case "unary":
    case "binary":
    case "convert":
      return null;
    case "compare":
      return term.left.type.kind === "pointer" && term.operator !== "==" && term.operator !== "!=" ? "value" : null;
    case "assign":
      return form === "assign" && position === 0 ? "address" : null;
    case "modify":
      return position === 1 && term.modification.kind === "arithmetic" ? null : "address";
    case "pointer-add":
      return position === 0 ? null : "address";
    case "load":
    case "address":
    case "decay":
      return "address";
    default:
      return "value";
  }
}

/** Whether a wholly unset value that an operation yields is sure to decide something in the same full expression. */
export function leadsToDecision(operation: Operation): boolean {
  const { parent, position, routine } = operation;
  if (routine.index < 0 || controlledBy(operation)) return true;
  if (!parent) return false;
  const { term, effect, form } = parent;
  if (needOf(parent, position)) return true;
  if (effect?.kind === "call") return typeof effect.callee === "string" || effect.callee?.definition === null;
  if (term?.kind === "binary") {
    if (position === 1 && (term.operator === "/" || term.operator === "%")) return true;
    // The others may mask the bits off.
    return (term.operator === "+" || term.operator === "-") && leadsToDecision(parent);
  }
  const keepsBits =
    term?.kind === "convert" ? sizeOf(term.type) >= sizeOf(term.operand.type) : form === "compute" && !effect;
  return keepsBits && leadsToDecision(parent);
}

/** A pointer that is unset stays wholly so, however it is moved, converted or compared. Undefined for any other operation. */
function carriedPointer({ term, rule }: Operation, operands: readonly Value[]): Value {
  const [operand] = operands;
  if (rule === BASING) return operand instanceof Unset ? operand : undefined;
  if (term?.kind === "compare" && term.left.type.kind === "pointer") {
    const unset = operands.find((each) => each instanceof Unset);
    const areNull = operands.every((each) => each instanceof Unset || (each as Pointer).isNull);
    return unset && new Unset(Number(areNull === (term.operator === "==")), 1n, unset.source);
  }
  if (!(operand instanceof Unset)) return undefined;
  if (term?.kind === "pointer-add") return operand;
  if (term?.kind !== "convert") return undefined;
  if (term.type.kind === "pointer") return new Unset(NULL, -1n, operand.source);
  return term.operand.type.kind === "pointer" ? partly(term.type as IntegerType, 0, -1n, operand) : undefined;
}

/** Makes an operation of a routine that has just been laid out heed unset bits. */
export function heedUnsetBits(operation: Operation): void {
  const { form, complete } = operation;
  const meaning = operation.meaning as ((machine: Machine, ...operands: unknown[]) => Value | Transfer) | null;
  const decision = form === "assign" ? null : controlledBy(operation);
  const yielded = (machine: Machine, value: Value): Value => (decision ? settled(machine, value, decision) : value);
  const needed = (machine: Machine, operands: readonly Value[]): Value[] =>
    operands.map((operand, position) => {
      const need = operand instanceof Unset ? needOf(operation, position) : null;
      return need ? settled(machine, operand, need) : operand;
    });
  const isUnset = (operand: Value): boolean => operand instanceof Unset;
  if (operation.isCall) {
    if (decision)
      operation.complete = (machine, result) => yielded(machine, complete ? complete(machine, result) : result);
    if (meaning && needOf(operation, 0))
      operation.meaning = ((machine, operands: Value[]) => meaning(machine, needed(machine, operands))) as Meaning;
  } else if (meaning)
    operation.meaning = ((machine, ...operands: Value[]) => {
      const given = operands.some(isUnset) ? needed(machine, operands) : operands;
      return yielded(machine, carriedPointer(operation, given) ?? (meaning(machine, ...given) as Value));
    }) as Meaning;
}

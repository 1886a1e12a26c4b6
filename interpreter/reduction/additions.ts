/** The operations that only add to an integer, and yield nothing that is used: `n++;`, `n -= k;` and `n = n + k;`. */

import type { IntegerType, Type } from "../../memory-model/types.js";
import { routeOf, selectionOf } from "../../semantics/core/lvalues.js";
import type { BinaryOperator, Expression, Place } from "../../semantics/core/terms.js";
import { type Operation, operationsOf } from "../../semantics/dynamic/code/operation.js";
import { compatible, unqualified } from "../../semantics/static/compatibility.js";

export interface Addition {
  readonly type: IntegerType;
  readonly operator: "+" | "-";
  readonly addend: Expression;
}

/** Whether nothing uses the value of an operation. */
export function isDiscarded(operation: Operation): boolean {
  const { parent, position, routine, instruction } = operation;
  if (!parent) return routine.instructions[instruction].control.kind === "jump";
  if (parent.form === "sequence") return position === 0 || isDiscarded(parent);
  if (parent.form === "conditional") return position > 0 && isDiscarded(parent);
  return parent.term?.kind === "convert" && parent.term.type.kind === "void";
}

const additions = new WeakMap<Operation, Addition | null>();

/** For `n = n + k`, both the read and the store of `n` have one. */
export function additionOf(operation: Operation): Addition | null {
  let addition = additions.get(operation);
  if (addition === undefined) {
    addition = recognize(operation);
    additions.set(operation, addition);
  }
  return addition;
}

function recognize(operation: Operation): Addition | null {
  const { term, parent, position } = operation;
  if (term?.kind === "modify" && term.modification.kind === "arithmetic" && isDiscarded(operation))
    return adding(term.place, term.modification.operator, term.modification.type, term.operand);
  const store = term?.kind === "load" && position === 0 && parent?.position === 1 ? parent.parent : operation;
  if (store?.term?.kind !== "assign" || store.isCall || store.parent || !isDiscarded(store)) return null;
  const { place, value } = store.term;
  if (value.kind !== "binary" || value.left.kind !== "load" || !isSame(value.left.place, place)) return null;
  // Nothing may come between the read and the store.
  const isPure = operationsOf(store).every((other) => other === store || (other.effect?.kind ?? "read") === "read");
  const isWhole = store.operands[1].term === value && store.operands[1].operands[0].term === value.left;
  return isPure && isWhole ? adding(place, value.operator, value.type, value.right) : null;
}

function adding(place: Place, operator: BinaryOperator, computedIn: Type, addend: Expression): Addition | null {
  const { type } = place;
  if (type.kind !== "integer" || ![2, 4, 8, 16].includes(type.size) || (operator !== "+" && operator !== "-"))
    return null;
  const isWhole =
    !selectionOf(place).bitField && !routeOf(place).throughUnion && compatible(unqualified(type), computedIn);
  return isWhole ? { type, operator, addend } : null;
}

/** Whether two lvalues are spelled alike, and so designate one object while nothing is stored. */
function isSame(one: Place, other: Place): boolean {
  if (one.kind === "local" && other.kind === "local") return one.variable === other.variable;
  if (one.kind === "static" && other.kind === "static") return one.object === other.object;
  if (one.kind === "member" && other.kind === "member")
    return one.member === other.member && isSame(one.base, other.base);
  if (one.kind !== "dereference" || other.kind !== "dereference") return false;
  return one.pointer.kind === "load" && other.pointer.kind === "load" && isSame(one.pointer.place, other.pointer.place);
}

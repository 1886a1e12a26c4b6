/**
 * 6.9.1p10, 6.7.6.2p6: a length in the type of a parameter must be the one in the type of its argument. Translation has
 * checked those that it can tell at the call; the function checks the others as it evaluates them.
 */
import { Pointer } from "../../../memory-model/pointer.js";
import type { ArrayType, Type } from "../../../memory-model/types.js";
import type { Integer } from "../../../memory-model/values.js";
import type { FunctionDefinition } from "../../core/program.js";
import type { Expression } from "../../core/terms.js";
import { fullExpressions, visitTerms } from "../../core/traverse.js";
import { requireSameLength } from "../../library/builtins.js";
import { correspondingArrays } from "../../static/expressions/array-lengths.js";
import { isVariablyModified } from "../../static/type-properties.js";
import type { Lowering, TermOf } from "../code/lowering.js";
import type { Frame } from "../machine/frame.js";
import type { Machine } from "../machine/machine.js";

const hasSlot = ({ length }: ArrayType, slot: number): boolean => typeof length === "object" && length?.slot === slot;

/** Null unless `term` is the length of an array in the type of a parameter. */
export function argumentLengthCheck(
  { routine }: Lowering,
  term: TermOf<"array-length">,
): ((machine: Machine, length: Integer) => void) | null {
  const { definition } = routine.symbol;
  if (!definition?.parameters.some(({ type }) => isVariablyModified(type))) return null;
  const slot = slotOf(definition, term);
  const index = definition.parameters.findIndex(({ type }) =>
    correspondingArrays(type, type).some(([array]) => hasSlot(array, slot)),
  );
  if (index < 0) return null;
  return (machine, length) => {
    const caller = machine.frame.caller as Frame;
    const call = caller.waiting === null ? caller.operation.term : null;
    if (call?.kind !== "call" || index >= call.arguments.length) return;
    const pairs = correspondingArrays(writtenType(call.arguments[index]), definition.parameters[index].type);
    const array = pairs.find(([, wanted]) => hasSlot(wanted, slot))?.[0];
    const given = array && lengthIn(machine, caller, array);
    if (given !== undefined) requireSameLength(machine, given, length, true);
  };
}

/** That of the hidden local which `length` is assigned to. */
function slotOf({ body }: FunctionDefinition, length: Expression): number {
  let slot = -1;
  visitTerms(fullExpressions([body]), (term) => {
    if (term.kind === "assign" && term.value === length && term.place.kind === "local") slot = term.place.variable.slot;
  });
  return slot;
}

/** The type that an argument had before it was converted. */
function writtenType(argument: Expression): Type {
  if (argument.kind === "sequence") return writtenType(argument.second);
  return argument.kind === "convert" && !argument.cast ? argument.operand.type : argument.type;
}

/** Undefined for a length that is unknown, is `[*]` or has not been evaluated. */
function lengthIn(
  { memory, executable }: Machine,
  { routine, slots }: Frame,
  { length }: ArrayType,
): Integer | undefined {
  if (typeof length === "number") return length;
  const variable = length?.slot == null ? undefined : routine.symbol.definition?.variables[length.slot];
  const local = variable && routine.locals.get(variable);
  const held = local && slots[local.slot];
  return (held instanceof Pointer ? memory.loadScalar(held.block, 0, executable.types.size_t, null) : held) as
    | Integer
    | undefined;
}

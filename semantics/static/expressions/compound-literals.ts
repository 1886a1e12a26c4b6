/** 6.5.2.5: compound literals. */

import { alignmentOf, type Member, sizeOf, type Type } from "../../../memory-model/types.js";
import type { Expression, Place } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { constantInitializer } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { typeOfName } from "../declarations/declarators.js";
import { type Initialization, initialize } from "../declarations/initializers.js";
import { constexprInitializer } from "../declarations/objects.js";
import type { Specifiers } from "../declarations/specifiers.js";
import { objectEntity } from "../entities.js";
import { type At, invalid, refuseVariableValue } from "../failures.js";
import { addressOf, after, load } from "../operands.js";
import { quoted } from "../type-names.js";
import { hasVariableSize, isComplete } from "../type-properties.js";
import { dereference } from "./members.js";

export function compoundLiteral(cx: Context, node: Syntax.CompoundLiteral): Place {
  const { type, effects, specifiers } = typeOfName(cx, node.type, "compound-literal");
  if ((!isComplete(type) && type.kind !== "array") || hasVariableSize(type)) {
    throw invalid(`a compound literal cannot have the type ${quoted(type)}`, node, "6.5.2.5p1");
  }
  const isStatic = !cx.inBlock || specifiers.storage === "static";
  const initialization = initialize(cx, type, node.initializer, isStatic);
  const place = unnamedObject(cx, initialization, isStatic, node, specifiers);
  const before = [...effects, ...initialization.effects];
  return before.length === 0 ? place : dereference(after(before, addressOf(cx, place)), node.location);
}

function unnamedObject(
  cx: Context,
  initialization: Initialization,
  isStatic: boolean,
  at: At,
  specifiers?: Specifiers,
): Place {
  const { type, size } = initialization;
  const { location } = at;
  const alignment = Math.max(alignmentOf(type), specifiers?.alignment ?? 0);
  const role = "compoundLiteral";
  let { initializer } = initialization;
  if (specifiers?.constexpr) initializer = constexprInitializer(cx, initialization, role, at);
  if (!isStatic) {
    const variable = cx.newVariable("", type, location, alignment);
    cx.here.variables.push(variable);
    if (specifiers?.storage === "register") cx.registers.add(variable);
    if (specifiers?.constexpr) cx.unchanging.set(variable, { initializer, constexpr: true });
    return { kind: "compound-literal", type, location, variable, initializer };
  }
  const entity = objectEntity("", "none", type, specifiers?.threadLocal ? "thread" : "static", location);
  entity.state = "defined";
  Object.assign(entity.object, { size, alignment, initializer: constantInitializer(cx, initializer, role) });
  if (specifiers?.constexpr) cx.unchanging.set(entity.object, { initializer, constexpr: true });
  return cx.refer(entity, type, location);
}

/** The value of a union whose `member` holds `value`, as GNU's cast to a union makes it. */
export function unionHolding(cx: Context, type: Type, member: Member, value: Expression, at: At): Expression {
  refuseVariableValue(type, at);
  const initializer = { zeroed: true, entries: [{ offset: 0, bitField: member.bitField, value }] };
  return load(unnamedObject(cx, { type, size: sizeOf(type), initializer, effects: [] }, !cx.inBlock, at));
}

/** 6.5.4: cast operators. */
import { isScalar, type Type } from "../../../memory-model/types.js";
import type { Expression } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, unqualified } from "../compatibility.js";
import type { Context } from "../context.js";
import { typeOfName } from "../declarations/declarators.js";
import { invalid } from "../failures.js";
import { after, convert, isNullPointerConstant, isNullptr } from "../operands.js";
import { quoted } from "../type-names.js";
import { isBool, isComplete, membersOf } from "../type-properties.js";
import { unionHolding } from "./compound-literals.js";
import { withOffsetFolded } from "./handmade-offsetof.js";
import { value } from "./index.js";

export function cast(cx: Context, node: Syntax.Cast): Expression {
  const { type, effects } = typeOfName(cx, node.type);
  return after(effects, castTo(cx, unqualified(type), value(cx, node.operand), node));
}

function castTo(cx: Context, to: Type, operand: Expression, node: Syntax.Cast): Expression {
  const from = operand.type;
  const refuse = (clause: string): Error => invalid(`${quoted(from)} cannot be cast to ${quoted(to)}`, node, clause);
  if (to.kind === "void") return convert(cx, operand, to, node.location);
  if (to.kind === "record") {
    const same = compatible(to, from);
    const members = to.definition.keyword === "union" ? membersOf(to) : [];
    const member = members.find(({ type, name }) => name !== null && compatible(unqualified(type), from));
    if (!same && !member) throw refuse("6.5.4p2");
    cx.extension(`a cast to ${quoted(to)}, which is not a scalar type, is a GNU extension`, node, "6.5.4p2");
    return member ? unionHolding(cx, to, member, operand, node) : operand;
  }
  if (!isScalar(to) || !isComplete(to) || !isScalar(from)) throw refuse("6.5.4p2");
  if (isNullptr(to) && !isNullptr(from) && !isNullPointerConstant(cx, operand)) throw refuse("6.5.4p4");
  if (isNullptr(from) && to.kind !== "pointer" && !isBool(to)) throw refuse("6.5.4p4");
  if (to.kind === "pointer" && from.kind === "pointer") {
    const crosses = (to.referenced.kind === "function") !== (from.referenced.kind === "function");
    if (crosses && !isNullptr(from) && !isNullPointerConstant(cx, operand)) {
      cx.extension("converting between function and object pointers is an extension", node, "6.3.2.3p8");
    }
  } else if ((to.kind === "pointer" && from.kind !== "integer") || (from.kind === "pointer" && to.kind !== "integer")) {
    throw refuse("6.5.4p4");
  }
  const converted = convert(cx, operand, to, node.location);
  return from.kind === "pointer" && to.kind === "integer" ? withOffsetFolded(cx, converted) : converted;
}

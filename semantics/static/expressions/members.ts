/** 6.5.2.1, 6.5.2.3: array subscripting, and structure and union members; also `offsetof` (7.19p3). */

import type { Location } from "../../../memory-model/location.js";
import type { RecordType } from "../../../memory-model/types.js";
import { ATOMIC, isVariableRecord, type Member, pointerTo, type Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { OffsetofFault } from "../../catalogue/translation.js";
import type { Expression, Place, Size } from "../../core/terms.js";
import { suggestion } from "../../nearest-name.js";
import type * as Syntax from "../../syntax/tree.js";
import { qualified } from "../compatibility.js";
import type { Context } from "../context.js";
import { typeOfName } from "../declarations/declarators.js";
import { adviceOnTag } from "../declarations/tags.js";
import { invalid, Reported, refuseVariableValue, Unsupported } from "../failures.js";
import {
  after,
  constant,
  convert,
  isNullptr,
  isPlace,
  measure,
  type Operand,
  sizeIfKnown,
  sizeOfType,
  sizeTerm,
} from "../operands.js";
import { quoted } from "../type-names.js";
import { hasVariableSize, isComplete, type MemberPath, namedMembers } from "../type-properties.js";
import { adviceOnMember } from "./advice.js";
import { setsLength } from "./array-lengths.js";
import { arithmetic, pointerAdd } from "./binary.js";
import { operand, value } from "./index.js";

/** 6.5.3.2p4, for a value that is known to be a pointer. */
export function dereference(pointer: Expression, location: Location): Place {
  const type = pointer.type.kind === "pointer" ? pointer.type.referenced : pointer.type;
  return { kind: "dereference", type, location, pointer };
}

/** 6.5.2.1. */
export function subscript(cx: Context, node: Syntax.Subscript): Place {
  const first = value(cx, node.array);
  const second = value(cx, node.index);
  const [pointer, index] =
    second.type.kind === "pointer" && first.type.kind !== "pointer" ? [second, first] : [first, second];
  if (pointer.type.kind !== "pointer" || isNullptr(pointer.type) || pointer.type.referenced.kind === "function") {
    throw invalid(
      `only an array or a pointer to an object can be subscripted, not ${quoted(pointer.type)}`,
      node,
      "6.5.2.1p1",
    );
  }
  if (index.type.kind !== "integer") {
    throw invalid(`an array subscript must have integer type, not ${quoted(index.type)}`, node.index, "6.5.2.1p1");
  }
  return dereference(pointerAdd(cx, "+", pointer, index, node), node.location);
}

/** 6.5.2.3p1-2. */
export function findMember(cx: Context, type: Type, name: Syntax.Identifier, clause: string): MemberPath {
  if (type.kind !== "record") {
    const message = `${quoted(type)} is not a structure or union, so it has no member \`${name.name}\``;
    throw invalid(message + adviceOnMember(type, name.name), name, clause);
  }
  if (!isComplete(type))
    throw invalid(
      `${quoted(type)} is incomplete, so it has no member \`${name.name}\`${adviceOnTag(cx, type)}`,
      name,
      clause,
    );
  const path = namedMembers(type).get(name.name);
  if (!path) {
    const hint = suggestion(name.name, namedMembers(type).keys());
    throw invalid(`${quoted(type)} has no member named \`${name.name}\`${hint}`, name, clause);
  }
  return path;
}

/** 6.5.2.3p3: a member has the qualifiers of the whole, but is not atomic because the whole is. */
export function selectMember(base: Operand, member: Member, location: Location): Place {
  const place: Place = isPlace(base)
    ? base
    : { kind: "temporary", type: base.type, location: base.location, value: base };
  return {
    kind: "member",
    type: qualified(member.type, base.type.qualifiers & ~ATOMIC),
    location,
    base: place,
    member,
  };
}

export function memberAccess(cx: Context, node: Syntax.MemberAccess): Operand {
  let base: Operand;
  if (node.operator === "->") {
    const pointer = value(cx, node.operand);
    if (pointer.type.kind !== "pointer") {
      const hint = pointer.type.kind === "record" ? "; use `.`" : "";
      throw invalid(
        `\`->\` needs a pointer to a structure or union, not ${quoted(pointer.type)}${hint}`,
        node,
        "6.5.2.3p2",
      );
    }
    base = dereference(pointer, node.location);
  } else {
    base = operand(cx, node.operand);
    if (base.type.kind === "pointer" && base.type.referenced.kind === "record") {
      throw invalid(
        `\`.\` needs a structure or union, not the pointer type ${quoted(base.type)}; use \`->\``,
        node,
        "6.5.2.3p1",
      );
    }
  }
  const path = findMember(cx, base.type, node.member, node.operator === "." ? "6.5.2.3p1" : "6.5.2.3p2");
  if (base.type.qualifiers & ATOMIC && !node.bundled) {
    cx.undefinedText(undefinedBehaviour("atomic-member-access", { member: node.member.name }), node);
  }
  return path.reduce((whole: Operand, step) => selectAnyMember(cx, whole, step, node.location), base);
}

function offsetOfMember(cx: Context, whole: Type, { member, index }: MemberPath[number], location: Location): Size {
  return member.floats ? measure(cx, whole as RecordType, index, location) : member.offset;
}

/** GNU: a member whose offset or size is variable is reached through a pointer to it. */
function selectAnyMember(cx: Context, whole: Operand, step: MemberPath[number], location: Location): Place {
  const { member } = step;
  const selected = selectMember(whole, member, location);
  if (!isPlace(whole)) refuseVariableValue(whole.type, whole);
  if (!isPlace(whole) || !(member.floats || hasVariableSize(member.type))) return selected;
  refuseOwnLengths(whole);
  const type = pointerTo(selected.type, cx.target);
  const offset = offsetOfMember(cx, whole.type, step, location);
  const known = sizeIfKnown(cx, member.type, location);
  const size = known === 0 && member.type.kind === "array" ? null : known;
  return dereference({ kind: "member-pointer", type, location, place: whole, member, offset, size }, location);
}

/** The lengths of a record are read in no order with the lvalue that designates it, which therefore may set none. */
export function refuseOwnLengths(record: Place): void {
  if (setsLength(record))
    throw new Unsupported("a structure or union of variable size whose lvalue evaluates a length", record.location);
}

/** 7.19p3. As in GCC, a subscript need not be constant. */
export function offsetOf(cx: Context, node: Syntax.Offsetof): Expression {
  const { size_t } = cx.types;
  const { location } = node;
  const misused = (fault: OffsetofFault, at: Syntax.Node): Reported => {
    cx.undefinedText(undefinedBehaviour("invalid-offsetof", fault), at);
    return new Reported();
  };
  const named = typeOfName(cx, node.type);
  let { type } = named;
  let offset = constant(size_t, 0, location);
  for (const designator of node.designators) {
    if (designator.kind === "member-designator") {
      for (const step of findMember(cx, type, designator.member, "7.19p3")) {
        const { member } = step;
        if (member.bitField) throw misused({ kind: "bit-field", member: designator.member.name }, designator);
        offset = arithmetic(cx, "+", offset, sizeTerm(cx, offsetOfMember(cx, type, step, location), location), node);
        type = member.type;
      }
      continue;
    }
    if (type.kind !== "array") throw misused({ kind: "not-an-array", type: quoted(type) }, designator);
    const index = value(cx, designator.index);
    if (index.type.kind !== "integer") throw invalid("an array subscript must have integer type", index, "6.5.2.1p1");
    type = type.element;
    const stride = sizeTerm(cx, sizeOfType(cx, type, location), location);
    offset = arithmetic(cx, "+", offset, arithmetic(cx, "*", convert(cx, index, size_t), stride, node), node);
  }
  return isVariableRecord(named.type) && offset.kind !== "constant" ? after(named.effects, offset) : offset;
}

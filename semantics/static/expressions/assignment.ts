/** 6.5.16, 6.5.2.4, 6.5.3.1: the operators that store, and conversion as if by assignment. */

import { shapeOf } from "../../../memory-model/shape.js";
import type { RecordType } from "../../../memory-model/types.js";
import {
  type ArithmeticType,
  ATOMIC,
  CONST,
  isArithmetic,
  isVariableRecord,
  type PointerType,
  type Type,
  VOLATILE,
} from "../../../memory-model/types.js";
import { asMember } from "../../core/lvalues.js";
import type { BinaryOperator, Expression, Modification, Place } from "../../core/terms.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, qualifiersOf, unqualified } from "../compatibility.js";
import type { Context } from "../context.js";
import { bitFieldTypeFor } from "../conversions.js";
import { type At, invalid, Unsupported, VARIABLE_VALUE } from "../failures.js";
import {
  addressOf,
  assign,
  bitFieldWidth,
  constant,
  convert,
  isLvalue,
  isNullPointerConstant,
  isNullptr,
  load,
  type Operand,
  promote,
  sizeOfType,
  sizeTerm,
} from "../operands.js";
import { qualifierNames, quoted } from "../type-names.js";
import { hasConstPart, isBool, isComplete, isVariablyModified } from "../type-properties.js";
import { checkDivisor, checkIndices } from "../warnings/forecasts.js";
import { adviceOnAssignedArray, adviceOnConversion } from "./advice.js";
import { readingSizeOf, setsLength, withConversionChecks, withLengthChecks } from "./array-lengths.js";
import { isAddress, operationTypes, pointToCompatible, strideOf } from "./binary.js";
import { checkingRest, operand, value } from "./index.js";
import { dereference, refuseOwnLengths } from "./members.js";

function describe(place: Place): string {
  if (place.kind === "local") return `\`${place.variable.name}\``;
  if (place.kind === "static" && place.object.name) return `\`${place.object.name}\``;
  const selected = asMember(place);
  return selected ? `the member \`${selected.member.name}\`` : "this object";
}

/** 6.3.2.1p1. */
export function requireModifiable(target: Operand, role: string, clause: string, at: At = target, advice = ""): Place {
  if (!isLvalue(target)) throw invalid(`${role} must be an lvalue, such as a variable${advice}`, at, clause);
  const { type } = target;
  const refuse = (why: string): Error => invalid(`${describe(target)} cannot be modified: ${why}`, at, clause);
  if (type.kind === "array") throw refuse(`it is an array${adviceOnAssignedArray(type)}`);
  if (!isComplete(type)) throw refuse(`it has the incomplete type ${quoted(type)}`);
  if (type.qualifiers & CONST) throw refuse(`it has the const-qualified type ${quoted(type)}`);
  if (hasConstPart(type)) throw refuse(`${quoted(type)} has a const-qualified member`);
  return target;
}

/** Goes down the right operands in a loop, since a chain of assignments is as deep as it is long. */
export function assignment(cx: Context, first: Syntax.Assignment): Expression {
  const chain: { readonly node: Syntax.Assignment; readonly place: Place }[] = [];
  let last: Syntax.Expression = first;
  for (; last.kind === "assignment"; last = last.right) {
    const role = `the left operand of \`${last.operator ?? ""}=\``;
    const { left, right, operator }: Syntax.Assignment = last;
    const target = checkingRest(
      cx,
      () => operand(cx, left),
      () => [right],
    );
    const place = requireModifiable(target, role, "6.5.16p2", left, operator ? "" : "; to compare, write `==`");
    checkIndices(cx, place);
    chain.push({ node: last, place });
  }
  return chain.reduceRight(
    (right, { node, place }) => {
      if (node.operator) return modify(cx, node.operator, place, right, "compound", node);
      const own = bitFieldTypeFor(right.type, place.type, bitFieldWidth(place));
      const fitted = own ? convert(cx, right, own) : right;
      const converted = convertAsIfAssigned(cx, fitted, place.type, "the assignment", "6.5.16.1p1");
      if (isVariableRecord(place.type)) return assignVariableRecord(cx, place, converted, node);
      // A length that the left operand evaluates can be checked only afterwards.
      if (isVariablyModified(place.type) && setsLength(place))
        return withConversionChecks(cx, right.type, assign(place, converted, node.location));
      return assign(place, withLengthChecks(cx, right.type, converted), node.location);
    },
    value(cx, last),
  );
}

/** GNU: a record of variable size is copied from object to object. The result is read only if it is assigned in turn. */
function assignVariableRecord(cx: Context, place: Place, source: Expression, { location }: At): Expression {
  const isSame = (source.type as RecordType).definition === (place.type as RecordType).definition;
  if (source.kind !== "load" || !isSame) throw new Unsupported(VARIABLE_VALUE, source.location);
  for (const each of [place, source.place]) {
    refuseOwnLengths(each);
    if (shapeOf(each.type).anyQualifiers & VOLATILE)
      throw new Unsupported("the assignment of a volatile structure or union of variable size", location);
  }
  const [to, from] = [addressOf(cx, place), addressOf(cx, source.place)];
  const size = sizeTerm(cx, sizeOfType(cx, place.type, location), location);
  const name = "__builtin_assign";
  return load(dereference({ kind: "builtin", type: to.type, location, name, arguments: [to, from, size] }, location));
}

/** 6.5.2.4, 6.5.3.1. */
export function increment(
  cx: Context,
  node: Syntax.Postfix | Syntax.Unary,
  operator: "++" | "--",
  yields: "old" | "new",
): Expression {
  const clause = yields === "old" ? "6.5.2.4p1" : "6.5.3.1p1";
  const role = `the operand of \`${operator}\``;
  const place = requireModifiable(operand(cx, node.operand), role, clause, node.operand);
  checkIndices(cx, place);
  if (place.type.kind === "complex")
    cx.extension(`\`${operator}\` on a complex value is a GNU extension`, node, clause);
  else if (!isArithmetic(place.type) && !isAddress(place.type)) {
    throw invalid(`${role} must have real or pointer type, not ${quoted(place.type)}`, node, clause);
  }
  const notation = yields === "old" ? "postfix" : "prefix";
  return modify(cx, operator === "++" ? "+" : "-", place, constant(cx.types.int, 1, node.location), notation, node);
}

/** 6.5.16.2. */
function modify(
  cx: Context,
  operator: BinaryOperator,
  place: Place,
  right: Expression,
  notation: "prefix" | "postfix" | "compound",
  at: At,
): Expression {
  let modification: Modification;
  let converted: Expression;
  if ((operator === "+" || operator === "-") && isAddress(place.type) && right.type.kind === "integer") {
    modification = { kind: "pointer", operator, stride: strideOf(cx, place.type, at) };
    converted = promote(cx, right);
  } else {
    const types = operationTypes(cx, operator, place, right, at);
    modification = { kind: "arithmetic", operator, type: types.result as ArithmeticType };
    converted = convert(cx, right, types.right);
    checkDivisor(cx, operator, converted, at);
  }
  const type = unqualified(place.type);
  const stride = modification.kind === "pointer" ? modification.stride : null;
  return readingSizeOf(cx, stride, place, (place) => ({
    kind: "modify",
    type,
    location: at.location,
    place,
    modification,
    operand: converted,
    notation,
  }));
}

/** An argument or a result: as `convertAsIfAssigned`, with the checks of its array lengths. */
export const passAsIfAssigned: typeof convertAsIfAssigned = (cx, source, target, role, clause) =>
  withConversionChecks(cx, source.type, convertAsIfAssigned(cx, source, target, role, clause));

/** 6.5.16.1p1-2. `role` says where it happens, and `clause` which paragraph asks for it. */
export function convertAsIfAssigned(
  cx: Context,
  source: Expression,
  target: Type,
  role: string,
  clause: string,
): Expression {
  const from = source.type;
  const to = unqualified(target);
  if (isArithmetic(from) && isArithmetic(to)) return convert(cx, source, to);
  const converts = (): string => `${role} converts ${quoted(from)} to ${quoted(to)}`;
  if (to.kind === "pointer" && (isNullptr(from) || isNullPointerConstant(cx, source))) return convert(cx, source, to);
  if (isAddress(to) && from.kind === "pointer") checkPointers(cx, from, to as PointerType, converts, source, clause);
  else if (isAddress(to) && from.kind === "integer")
    cx.tolerate(`${converts()} without a cast${adviceOnConversion(source, to)}`, source, clause);
  else if (isAddress(from) && to.kind === "integer" && !isBool(to))
    cx.tolerate(`${converts()} without a cast${adviceOnConversion(source, to)}`, source, clause);
  else if (!(from.kind === "pointer" && isBool(to)) && !(to.kind === "record" && compatible(from, to))) {
    throw invalid(
      `${role} cannot convert ${quoted(from)} to ${quoted(to)}${adviceOnConversion(source, to)}`,
      source,
      clause,
    );
  }
  return convert(cx, source, to);
}

function checkPointers(
  cx: Context,
  from: PointerType,
  to: PointerType,
  converts: () => string,
  at: Expression,
  clause: string,
): void {
  const source = from.referenced;
  const target = to.referenced;
  const throughVoid = source.kind === "void" || target.kind === "void";
  if (!throughVoid && !pointToCompatible(from, to)) {
    cx.tolerate(`${converts()}, which points to an incompatible type${adviceOnConversion(at, to)}`, at, clause);
    return;
  }
  const dropped = qualifiersOf(source) & ~qualifiersOf(target) & ~ATOMIC;
  if (dropped) cx.tolerate(`${converts()}, which discards \`${qualifierNames(dropped)}\``, at, clause);
  else if (throughVoid && (source.kind === "function" || target.kind === "function")) {
    cx.extension(`${converts()}, but \`void *\` is only for pointers to objects`, at, clause);
  } else if (source.kind === "array" && !throughVoid && qualifiersOf(source) !== qualifiersOf(target)) {
    cx.since(2023, "adding a qualifier to the elements of an array that is pointed to", at, clause);
  }
}

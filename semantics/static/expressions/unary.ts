/** 6.5.3: unary operators. */

import { alignmentOf, isArithmetic, type Type, VOLATILE } from "../../../memory-model/types.js";
import { Complex } from "../../../memory-model/values.js";
import { zeroOf } from "../../arithmetic/index.js";
import { asMember } from "../../core/lvalues.js";
import type { Expression } from "../../core/terms.js";
import { subterms, type Term } from "../../core/traverse.js";
import type * as Syntax from "../../syntax/tree.js";
import type { Context } from "../context.js";
import { typeOfName } from "../declarations/declarators.js";
import { adviceOnTag } from "../declarations/tags.js";
import { invalid } from "../failures.js";
import { folded, merelyFolded } from "../folding.js";
import {
  addressOf,
  after,
  compareWithZero,
  constant,
  convert,
  designation,
  isLvalue,
  isNullptr,
  isPlace,
  load,
  type Operand,
  promote,
  promotedTypeOf,
  registerOf,
  requireScalar,
  sequence,
  sizeOfType,
  sizeTerm,
  toValue,
} from "../operands.js";
import { quoted } from "../type-names.js";
import { hasVariableSize, isComplete } from "../type-properties.js";
import { checkSizeOfVariable } from "../warnings/slips.js";
import { increment } from "./assignment.js";
import { operand, value } from "./index.js";
import { dereference, selectMember } from "./members.js";

export function unary(cx: Context, node: Syntax.Unary): Operand {
  const { operator, location } = node;
  switch (operator) {
    case "++":
    case "--":
      return increment(cx, node, operator, "new");
    case "&":
      return address(cx, node);
    case "*": {
      const pointer = value(cx, node.operand);
      if (pointer.type.kind === "pointer" && !isNullptr(pointer.type)) return dereference(pointer, location);
      throw invalid(`the operand of unary \`*\` must be a pointer, not ${quoted(pointer.type)}`, node, "6.5.3.2p2");
    }
    case "!": {
      const scalar = requireScalar(value(cx, node.operand), "the operand of `!`", "6.5.3.3p1");
      return compareWithZero(cx, "==", scalar, location);
    }
    case "__real__":
    case "__imag__":
      return complexPart(cx, node);
    case "__extension__":
      return cx.within({ extension: true }, () => operand(cx, node.operand));
    default:
      return arithmeticUnary(cx, operator, node);
  }
}

/** 6.5.3.2p1. */
function address(cx: Context, node: Syntax.Unary): Expression {
  const place = operand(cx, node.operand);
  if (!isPlace(place) || !(place.type.kind === "function" || isLvalue(place))) {
    throw invalid("the operand of `&` must be an lvalue or a function", node, "6.5.3.2p1");
  }
  if (place.kind === "member" && place.member.bitField) {
    throw invalid(`the bit-field \`${place.member.name}\` has no address`, node, "6.5.3.2p1");
  }
  const register = registerOf(cx, place);
  if (register) throw invalid(`\`${register.name}\` is declared \`register\`, so it has no address`, node, "6.5.3.2p1");
  if (place.type.kind === "void" && place.kind !== "dereference") {
    cx.extension("an expression of type `void` is not an lvalue", node, "6.5.3.2p1");
  }
  return addressOf(cx, place, node.location);
}

/** 6.5.3.3. */
function arithmeticUnary(cx: Context, operator: "+" | "-" | "~", node: Syntax.Unary): Expression {
  const original = value(cx, node.operand);
  const { kind } = original.type;
  if (operator === "~" && kind === "complex")
    cx.extension("`~` on a complex value is a GNU extension", node, "6.5.3.3p1");
  else if (operator === "~" ? kind !== "integer" : !isArithmetic(original.type)) {
    const needed = operator === "~" ? "integer" : "arithmetic";
    throw invalid(
      `the operand of unary \`${operator}\` must have ${needed} type, not ${quoted(original.type)}`,
      node,
      "6.5.3.3p1",
    );
  }
  if (operator === "+") return convert(cx, original, promotedTypeOf(cx, original), node.location);
  const promoted = promote(cx, original);
  return folded(cx, { kind: "unary", type: promoted.type, location: node.location, operator, operand: promoted });
}

/** GNU `__real__` and `__imag__`, which yield an lvalue when given one. */
function complexPart(cx: Context, node: Syntax.Unary): Operand {
  const whole = operand(cx, node.operand);
  const { type } = whole;
  const { operator: name, location } = node;
  const real = name === "__real__";
  if (!isArithmetic(type))
    throw invalid(`the operand of \`${name}\` must have arithmetic type, not ${quoted(type)}`, node);
  if (type.kind !== "complex") {
    if (real) return whole;
    const read = toValue(cx, whole);
    const zero = constant(read.type, zeroOf(type), location);
    return read.kind === "constant" ? zero : sequence(read, zero);
  }
  if (whole.kind === "constant" && whole.value instanceof Complex) {
    return merelyFolded(cx, constant(type.real, real ? whole.value.real : whole.value.imaginary, location));
  }
  const { size, alignment } = type.real;
  const packed = (isPlace(whole) ? asMember(whole)?.member.alignment : undefined) ?? alignment;
  const member = {
    name,
    type: type.real,
    offset: real ? 0 : size,
    bitField: null,
    alignment: Math.min(alignment, packed),
  };
  const part = selectMember(whole, member, location);
  return isPlace(whole) ? part : load(part);
}

/** 6.5.3.4. */
export function sizeOrAlignment(cx: Context, node: Syntax.SizeOrAlignment): Expression {
  const { location, operand: subject } = node;
  const operator = node.kind === "sizeof" ? "`sizeof`" : "`_Alignof`";
  const { type, effects, term } = cx.unevaluated(
    (): { type: Type; effects: readonly Expression[]; term?: Operand } => {
      if (subject.kind === "type-name") return typeOfName(cx, subject);
      const term = operand(cx, subject);
      // By the rulings, an operand that only reads is left alone, so `p = malloc(n * sizeof *p)` does not read `p`.
      const acts = hasVariableSize(term.type) && hasSideEffects(term);
      return { type: term.type, effects: acts ? [designation(cx, term)] : [], term };
    },
    (result) => node.kind === "sizeof" && hasVariableSize(result.type),
  );
  if (term?.kind === "member" && term.member.bitField) {
    throw invalid(`${operator} cannot be applied to the bit-field \`${term.member.name}\``, node, "6.5.3.4p1");
  }
  if (type.kind === "void" || type.kind === "function") {
    cx.extension(
      `${operator} of ${type.kind === "void" ? "`void`" : "a function"} is a GNU extension`,
      node,
      "6.5.3.4p1",
    );
  } else if (!isComplete(type) && !(term && node.kind !== "sizeof" && type.kind === "array")) {
    throw invalid(
      `${operator} cannot be applied to the incomplete type ${quoted(type)}${adviceOnTag(cx, type)}`,
      node,
      "6.5.3.4p1",
    );
  }
  if (node.kind === "sizeof") {
    if (term?.kind === "local") checkSizeOfVariable(cx, term.variable, node);
    const size = sizeTerm(cx, sizeOfType(cx, type, location), location);
    return hasVariableSize(type) ? after(effects, size) : size;
  }
  const alignment = term
    ? alignmentOfOperand(cx, term)
    : node.kind === "alignof"
      ? alignmentOf(type)
      : preferredAlignment(cx, type);
  return constant(cx.types.size_t, alignment, location);
}

function alignmentOfOperand(cx: Context, term: Operand): number {
  const selected = isPlace(term) && asMember(term);
  if (selected) return selected.member.alignment;
  const entity = term.kind === "function" ? cx.linked.get(term.symbol.name) : undefined;
  if (entity?.kind === "function" && entity.alignment) return entity.alignment;
  const declared = term.kind === "local" ? term.variable.alignment : term.kind === "static" ? term.object.alignment : 0;
  return declared && declared !== alignmentOf(term.type) ? declared : preferredAlignment(cx, term.type);
}

/** GNU `__alignof__`: the i386 ABI aligns scalars of 8 bytes less than the processor would like. */
function preferredAlignment(cx: Context, type: Type): number {
  if (type.alignedAs !== undefined || !("__i386__" in cx.target.macros)) return alignmentOf(type);
  if (type.kind === "array") return preferredAlignment(cx, type.element);
  if (type.kind === "complex") return preferredAlignment(cx, type.real);
  return "size" in type && type.size === 8 ? 8 : alignmentOf(type);
}

const ACTING: readonly Term["kind"][] = ["assign", "modify", "call", "builtin", "statements", "unsupported"];

/** 5.1.2.3p2. */
function hasSideEffects(term: Term): boolean {
  if (term.kind === "load" && term.place.type.qualifiers & VOLATILE) return true;
  return ACTING.includes(term.kind) || subterms(term).some(hasSideEffects);
}

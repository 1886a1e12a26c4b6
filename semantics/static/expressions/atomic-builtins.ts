/** The typing of the generic functions of 7.17, and of GCC's `__atomic` and `__sync` builtins. */

import { ATOMIC, CONST, constantSize, isCharacter, pointerTo, type Type } from "../../../memory-model/types.js";
import type { Expression } from "../../core/terms.js";
import { type AtomicForm, BUILTIN_FORMS, type Role, writtenName } from "../../library/concurrent/atomic-forms.js";
import type * as Syntax from "../../syntax/tree.js";
import { qualified, qualifiersOf, unqualified } from "../compatibility.js";
import { foldedValue } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { invalid, Unsupported } from "../failures.js";
import { after, constant, convert, promote } from "../operands.js";
import { quoted } from "../type-names.js";
import { isBool, isComplete } from "../type-properties.js";
import { passAsIfAssigned } from "./assignment.js";
import { strideOf } from "./binary.js";
import { value } from "./index.js";

/** Null when `name` is not one of them. */
export function atomicBuiltinCall(cx: Context, name: string, node: Syntax.Call): Expression | null {
  if (/^__(?:builtin_atomic_is|atomic_is|atomic_always)_lock_free$/.test(name)) return lockFree(cx, name, node);
  const form = BUILTIN_FORMS.get(name);
  if (!form) return null;
  const called = `\`${writtenName(name)}\``;
  // A `__sync` builtin may be given a list of variables to protect, which GCC ignores.
  const values = argumentsOf(cx, called, node, form.roles.length, name.startsWith("__sync"));
  const type = form.roles[0] === "object" ? objectType(cx, called, form, values[0]) : cx.types.void;
  const converted = form.roles.map((role, index) =>
    argumentFor(cx, form, role, type, values[index], `argument ${index + 1} of ${called}`),
  );
  const result = { nothing: cx.types.void, old: type, new: type, stored: cx.types.bool, set: cx.types.bool };
  return { kind: "builtin", type: result[form.yields], location: node.location, name, arguments: converted };
}

function argumentsOf(cx: Context, called: string, node: Syntax.Call, count: number, orMore = false): Expression[] {
  const { length } = node.arguments;
  if (length < count || (length > count && !orMore))
    throw invalid(
      `${called} takes ${count} argument${count === 1 ? "" : "s"}, but is given ${length}`,
      node,
      "6.5.2.2p2",
    );
  return node.arguments.map((argument) => value(cx, argument));
}

/** 7.17.1p5: the type C, which is that of the object without its qualifiers. */
function objectType(cx: Context, called: string, form: AtomicForm, object: Expression): Type {
  const needs = (what: string): string => `${called} needs a pointer to ${what}, not ${quoted(object.type)}`;
  if (object.type.kind !== "pointer") throw invalid(needs("an object"), object, "7.17.1p5");
  const { referenced } = object.type;
  if (qualifiersOf(referenced) & CONST && form.operation !== "load")
    cx.tolerate(needs("a modifiable object"), object, "6.5.2.2p2");
  if (form.takes === "byte") return cx.types["unsigned char"];
  const type = unqualified(referenced);
  if (!isComplete(type) || !constantSize(type)) throw invalid(needs("an object of a known size"), object, "7.17.1p5");
  if (form.takes === "atomic" && !(qualifiersOf(referenced) & ATOMIC)) {
    if (type.kind === "array") throw invalid(needs("an atomic object"), object, "7.17.1p5");
    cx.tolerate(needs("an atomic object"), object, "7.17.1p5");
  }
  const isArithmetic = form.operation === "fetch";
  if ((isArithmetic || form.takes === "integer or pointer") && type.kind !== "integer" && type.kind !== "pointer")
    throw invalid(needs("an integer or a pointer"), object, isArithmetic ? "7.17.7.5p1" : undefined);
  if (isArithmetic && isBool(type)) throw invalid(needs("an integer other than `_Bool`"), object, "7.17.7.5p1");
  if (
    isArithmetic &&
    type.kind === "pointer" &&
    form.takes === "atomic" &&
    typeof strideOf(cx, type, object) !== "number"
  )
    throw new Unsupported(`${called} on a pointer to a variable length array`, object.location);
  return type;
}

function argumentFor(
  cx: Context,
  form: AtomicForm,
  role: Role,
  type: Type,
  given: Expression,
  what: string,
): Expression {
  const as = (to: Type): Expression => passAsIfAssigned(cx, given, to, what, "6.5.2.2p2");
  // GCC's own builtins convert between integers and pointers as a cast does.
  const isCast = form.takes !== "atomic" && (given.type.kind === "pointer" || given.type.kind === "integer");
  switch (role) {
    case "object":
      return given;
    case "order":
    case "failure":
      return as(cx.types.int);
    case "weak":
      return as(cx.types.bool);
    case "value":
    case "comparand":
    case "operand": {
      const to = role === "operand" && type.kind === "pointer" ? cx.types.ptrdiff_t : type;
      const converted = isCast ? convert(cx, given, to) : as(to);
      // Widening a byte finds out whether it has a value.
      return isCharacter(to) ? promote(cx, converted) : converted;
    }
    default:
      return as(pointerTo(role === "source" ? qualified(type, qualifiersOf(pointee(given))) : type, cx.target));
  }
}

function pointee({ type }: Expression): Type {
  return type.kind === "pointer" ? type.referenced : type;
}

/** 7.17.5.1. On every target, the objects of 1, 2, 4 and 8 bytes are the lock-free ones. */
function lockFree(cx: Context, name: string, node: Syntax.Call): Expression {
  const called = `\`${writtenName(name)}\``;
  const isGeneric = name !== writtenName(name);
  const values = argumentsOf(cx, called, node, isGeneric ? 1 : 2);
  if (isGeneric && values[0].type.kind !== "pointer")
    throw invalid(`${called} needs a pointer to an object, not ${quoted(values[0].type)}`, node, "7.17.1p5");
  const size = isGeneric ? constantSize(pointee(values[0])) : foldedValue(cx, values[0])?.value;
  if (size === undefined) throw new Unsupported(`${called} with a size that is not constant`, node.location);
  const answer = constant(cx.types.bool, Number([1, 2, 4, 8].includes(size as number)), node.location);
  const effects = name.includes("always") ? [] : values.filter((each) => !foldedValue(cx, each));
  return after(effects, answer);
}

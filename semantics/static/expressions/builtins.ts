/** GCC's builtins that no prototype describes, or whose results are constants. */
import { CONST, type FloatingType, isArithmetic, isScalar, type Type } from "../../../memory-model/types.js";
import { Complex, type Real } from "../../../memory-model/values.js";
import { parseFloating } from "../../arithmetic/float-text.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expression } from "../../core/terms.js";
import { libraryFunction } from "../../library/index.js";
import type * as Syntax from "../../syntax/tree.js";
import { compatible, unqualified } from "../compatibility.js";
import { foldedValue, integerConstant } from "../constant-expressions.js";
import type { Context } from "../context.js";
import { typeOfName } from "../declarations/declarators.js";
import { invalid, Reported, Unsupported } from "../failures.js";
import { after, bitFieldWidth, constant, convert, type Operand, toValue, usualArithmeticTypes } from "../operands.js";
import { quoted } from "../type-names.js";
import { isBool, isReal } from "../type-properties.js";
import { convertAsIfAssigned } from "./assignment.js";
import { atomicBuiltinCall } from "./atomic-builtins.js";
import { operand, value, withoutParentheses } from "./index.js";
import { encodedText, floatingTypeOfRank, stringEntity, textOf } from "./literals.js";
import { checkUnselected, convertedType, functionName } from "./primary.js";
import { listPointer, startVariableArguments } from "./variable-arguments.js";

export function isCompilerBuiltin(name: string): boolean {
  return name.startsWith("__") && /^__(?:builtin|sync|atomic|c11_atomic)_/.test(name);
}

/** The meaning of a call of the builtin `name`, or null when it is an ordinary call. */
export function builtinCall(cx: Context, name: string, node: Syntax.Call): Operand | null {
  const stem = name.replace(/^__builtin_/, "");
  const result =
    atomicBuiltinCall(cx, name, node) ?? selecting(cx, stem, node) ?? floating(cx, stem, node) ?? other(cx, stem, node);
  if (result || cx.scopes.ordinary.lookUp(name) || libraryFunction(stem)?.prototype) return result;
  throw new Unsupported(`\`${name}\``, node.location);
}

function argumentsOf(node: Syntax.Call, stem: string, least: number, most = least): readonly Syntax.Expression[] {
  const { length } = node.arguments;
  if (length >= least && length <= most) return node.arguments;
  const takes = `${most > least ? "at least " : ""}${least} argument${least === 1 ? "" : "s"}`;
  throw invalid(`\`__builtin_${stem}\` takes ${takes}, but is given ${length}`, node, "6.5.2.2p2");
}

function builtin(node: Syntax.Call, stem: string, type: Type, values: readonly Expression[]): Expression {
  return { kind: "builtin", type, location: node.location, name: `__builtin_${stem}`, arguments: values };
}

/** GCC's `enum type_class`. */
function typeClass(type: Type): number {
  if (type.kind === "record") return type.definition.keyword === "struct" ? 12 : 13;
  return { void: 0, integer: 1, pointer: 5, floating: 8, complex: 9, function: 5, array: 5 }[type.kind];
}

/** Those that ask about their operands without evaluating them. */
function selecting(cx: Context, stem: string, node: Syntax.Call): Operand | null {
  const int = (number: number): Expression => constant(cx.types.int, number, node.location);
  const unevaluated = (argument: Syntax.Expression): Operand => cx.unevaluated(() => operand(cx, argument));
  switch (stem) {
    case "choose_expr": {
      const [condition, first, second] = argumentsOf(node, stem, 3);
      const holds = integerConstant(cx, condition, "choiceCondition", "6.6p6").value !== 0;
      checkUnselected(cx, holds ? second : first);
      return operand(cx, holds ? first : second);
    }
    case "constant_p": {
      const subject = unevaluated(argumentsOf(node, stem, 1)[0]);
      if (subject.kind === "static" && subject.object.storage === "string-literal") return int(1);
      return int(foldedValue(cx, toValue(cx, subject)) ? 1 : 0);
    }
    case "classify_type":
      return int(typeClass(convertedType(cx, unevaluated(argumentsOf(node, stem, 1)[0]))));
    case "object_size":
    case "dynamic_object_size": {
      const [pointer, which] = argumentsOf(node, stem, 2);
      unevaluated(pointer);
      // "Unknown" is always a permitted answer: the greatest size for an upper bound, and 0 for a lower one.
      const lower = Number(integerConstant(cx, which, "sizeKind", "6.6p6").value) & 2;
      return convert(cx, int(lower ? 0 : -1), cx.types.size_t);
    }
    case "LINE":
      return int(node.location.line);
    case "FUNCTION":
      return toValue(cx, functionName(cx, node));
    case "FILE": {
      const entity = stringEntity(cx, encodedText(cx, node.location.file), node.location);
      return toValue(cx, cx.refer(entity, entity.type, node.location));
    }
    default:
      return null;
  }
}

const RANKS_BY_SUFFIX: Readonly<Record<string, FloatingType["rank"]>> = {
  "": "double",
  f: "float",
  l: "long double",
  q: "_Float128",
  f32: "float",
  f64: "double",
  f128: "_Float128",
};

/** 7.12.3, 7.12.14, 7.3.9.3 and the constants of 7.12. */
function floating(cx: Context, stem: string, node: Syntax.Call): Expression | null {
  const { int } = cx.types;
  const misused = (type: Type): Reported => {
    cx.undefinedText(
      undefinedBehaviour("non-floating-argument", { macro: stem.replace("_sign", ""), type: quoted(type) }),
      node,
    );
    return new Reported();
  };
  const real = (argument: Syntax.Expression): Expression => {
    const term = value(cx, argument);
    if (term.type.kind !== "floating") throw misused(term.type);
    return term;
  };
  const special = /^(inf|huge_val|nan)(|f|l|q|f32|f64|f128)$/.exec(stem);
  if (special) {
    const [payload] = argumentsOf(node, stem, special[1] === "nan" ? 1 : 0).map(withoutParentheses);
    if (payload && payload.kind !== "string") return null;
    const type = floatingTypeOfRank(cx, RANKS_BY_SUFFIX[special[2]]);
    const text = payload ? `nan(${textOf(cx, payload)})` : "inf";
    return constant(type, parseFloating(text, type.format).value, node.location);
  }
  const classifies = /^(isinf_sign|isfinite|isnormal)$|^(isnan|isinf|signbit)[fl]?$/.exec(stem);
  if (classifies) return builtin(node, classifies[1] ?? classifies[2], int, argumentsOf(node, stem, 1).map(real));
  if (/^is(?:(?:greater|less)(?:equal)?|lessgreater|unordered)$/.test(stem)) {
    const [a, b] = argumentsOf(node, stem, 2).map((argument) => value(cx, argument));
    for (const { type } of [a, b]) if (!isReal(type)) throw misused(type);
    const { result } = usualArithmeticTypes(cx, a, b);
    if (result.kind !== "floating") throw misused(result);
    return builtin(node, stem, int, [convert(cx, a, result), convert(cx, b, result)]);
  }
  if (stem === "tgmath_real") {
    const [macro, argument] = argumentsOf(node, stem, 2);
    const term = value(cx, argument);
    if (term.type.kind !== "complex" || macro.kind !== "string") return term;
    cx.undefinedText(undefinedBehaviour("complex-generic-argument", { macro: textOf(cx, macro) }), node);
    throw new Reported();
  }
  if (stem === "tgmath_pointer") {
    const [macro, argument] = argumentsOf(node, stem, 2);
    const term = value(cx, argument);
    const referenced = term.type.kind === "pointer" ? unqualified(term.type.referenced) : null;
    if (macro.kind !== "string" || (referenced && (referenced.kind === "void" || compatible(referenced, int))))
      return term;
    const facts = { macro: textOf(cx, macro), type: quoted(term.type) };
    cx.undefinedText(undefinedBehaviour("mismatched-generic-argument", facts), node);
    throw new Reported();
  }
  if (stem === "fpclassify") {
    const all = argumentsOf(node, stem, 6);
    const classes = all
      .slice(0, 5)
      .map((each) => convertAsIfAssigned(cx, value(cx, each), int, "a class", "6.5.2.2p2"));
    return builtin(node, stem, int, [...classes, real(all[5])]);
  }
  if (stem !== "complex") return null;
  const parts = argumentsOf(node, stem, 2).map(real);
  if (!compatible(parts[0].type, parts[1].type)) throw invalid("the parts of a complex value must have one type", node);
  const type: Type = { kind: "complex", real: parts[0].type as FloatingType, qualifiers: 0 };
  const [a, b] = parts.map((part) => foldedValue(cx, part));
  return a && b
    ? constant(type, new Complex(a.value as Real, b.value as Real), node.location)
    : builtin(node, stem, type, parts);
}

function other(cx: Context, stem: string, node: Syntax.Call): Expression | null {
  const values = (least: number, most?: number): Expression[] =>
    argumentsOf(node, stem, least, most).map((argument) => value(cx, argument));
  const hint = ([first, ...rest]: Expression[], type: Type): Expression => {
    const result = convertAsIfAssigned(cx, first, type, `argument 1 of \`__builtin_${stem}\``, "6.5.2.2p2");
    return after(
      rest.filter(({ kind }) => kind !== "constant"),
      result,
    );
  };
  switch (stem) {
    case "va_start":
    case "c23_va_start":
      return startVariableArguments(cx, node);
    case "va_end":
    case "va_copy": {
      const lists = argumentsOf(node, stem, stem === "va_end" ? 1 : 2).map((list) => listPointer(cx, list));
      return builtin(node, stem, cx.types.void, lists);
    }
    case "asserted": {
      const [condition] = values(1);
      if (isScalar(condition.type)) return condition;
      cx.undefinedText(undefinedBehaviour("non-scalar-assertion", { type: quoted(condition.type) }), node);
      throw new Reported();
    }
    case "expect":
      return hint(values(2), cx.types.long);
    case "expect_with_probability":
      return hint(values(3), cx.types.long);
    case "prefetch":
      return after(values(1, 3), constant(cx.types.void, undefined, node.location));
    default:
      return /^(?:add|sub|mul)_overflow(?:_p)?$/.test(stem) ? overflow(cx, stem, values(3), node) : null;
  }
}

/** The operands keep their own types, since the operation is done with unbounded precision. */
function overflow(cx: Context, stem: string, [a, b, result]: Expression[], node: Syntax.Call): Expression {
  const predicate = stem.endsWith("_p");
  const type = !predicate && result.type.kind === "pointer" ? result.type.referenced : result.type;
  for (const each of [a, b]) {
    if (each.type.kind !== "integer")
      throw invalid(`a checked operation needs integers, not ${quoted(each.type)}`, each);
  }
  if (type.kind !== "integer" || isBool(type) || predicate !== isArithmetic(result.type) || type.qualifiers & CONST) {
    const needed = predicate ? "an integer" : "a pointer to a modifiable integer";
    throw invalid(`the result of a checked operation must be ${needed}, not ${quoted(result.type)}`, result);
  }
  if (!predicate) return builtin(node, stem, cx.types.bool, [a, b, result]);
  const sample = constant({ ...type, width: bitFieldWidth(result) ?? type.width }, 0, result.location);
  const effects = result.kind === "constant" || result.kind === "load" ? [] : [result];
  return after(effects, builtin(node, stem, cx.types.bool, [a, b, sample]));
}

export function typesCompatible(cx: Context, node: Syntax.TypesCompatible): Expression {
  const [a, b] = [node.left, node.right].map((name) => unqualified(cx.unevaluated(() => typeOfName(cx, name)).type));
  return constant(cx.types.int, compatible(a, b) ? 1 : 0, node.location);
}

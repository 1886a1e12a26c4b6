/** 6.3: the conversions that operators apply to their operands. */

import type { Location } from "../../memory-model/location.js";
import { NULL } from "../../memory-model/pointer.js";
import type { RecordType } from "../../memory-model/types.js";
import {
  type ArithmeticType,
  type ArrayType,
  constantSize,
  isArithmetic,
  isScalar,
  isVariableRecord,
  pointerTo,
  type Type,
} from "../../memory-model/types.js";
import type { Value } from "../../memory-model/values.js";
import { zeroOf } from "../arithmetic/index.js";
import { undefinedBehaviour } from "../catalogue/index.js";
import { asMember, placesBehind } from "../core/lvalues.js";
import type { Variable } from "../core/program.js";
import type { Expression, Place, Size } from "../core/terms.js";
import { compatible, identical, unqualified } from "./compatibility.js";
import { namedConstant } from "./constant-expressions.js";
import type { Context } from "./context.js";
import { commonRealType, correspondingReal, integerPromotion } from "./conversions.js";
import { readingSizeOf } from "./expressions/array-lengths.js";
import { type At, invalid, Reported, Unsupported } from "./failures.js";
import { folded, merelyFolded } from "./folding.js";
import { lengthsOf } from "./layout.js";
import { quoted } from "./type-names.js";
import { isComplete } from "./type-properties.js";
import { checkIndices } from "./warnings/forecasts.js";

/** An expression before 6.3.2.1 has been applied to it. */
export type Operand = Place | Expression;

export function isPlace(operand: Operand): operand is Place {
  switch (operand.kind) {
    case "local":
    case "static":
    case "function":
    case "dereference":
    case "member":
    case "compound-literal":
    case "temporary":
      return true;
    default:
      return false;
  }
}

/** The object of which `place` is a member, however deep, or else `place`. */
export function rootOf(place: Place): Place {
  const selected = asMember(place);
  return selected ? rootOf(selected.base) : place;
}

/** 6.3.2.1p1. A member of a value is not one (6.5.2.3p3). */
export function isLvalue(operand: Operand): operand is Place {
  return isPlace(operand) && operand.type.kind !== "function" && rootOf(operand).kind !== "temporary";
}

/** The variable declared `register` that `place` is all or part of. */
export function registerOf(cx: Context, place: Place): Variable | null {
  const root = rootOf(place);
  return (root.kind === "local" || root.kind === "compound-literal") && cx.registers.has(root.variable)
    ? root.variable
    : null;
}

export function constant(type: Type, value: Value, location: Location): Expression {
  return { kind: "constant", type, location, value };
}

export function load(place: Place): Expression {
  return { kind: "load", type: unqualified(place.type), location: place.location, place };
}

export function assign(place: Place, value: Expression, location: Location = place.location): Expression {
  return { kind: "assign", type: unqualified(place.type), location, place, value };
}

export function addressOf(cx: Context, place: Place, location: Location = place.location): Expression {
  return { kind: "address", type: pointerTo(place.type, cx.target), location, place };
}

export function sequence(first: Expression, second: Expression, location: Location = second.location): Expression {
  return { kind: "sequence", type: second.type, location, first, second };
}

/** Evaluates `effects` in order, then `result`. */
export function after(effects: readonly Expression[], result: Expression): Expression {
  if (effects.length === 0) return result;
  return effects.reduceRight((rest, effect) => sequence(effect, rest), result);
}

/** Evaluates `effects` with no order among them, as the operands of `|` are. */
export function unsequenced(cx: Context, effects: readonly Expression[]): Expression {
  if (effects.length === 1) return effects[0];
  const type = cx.types.int;
  return effects
    .map((effect) => sequence(effect, constant(type, 0, effect.location)))
    .reduce((left, right) => ({ kind: "binary", type, location: left.location, operator: "|", left, right }));
}

/** Evaluates an operand without reading or calling what it designates. */
export function designation(cx: Context, operand: Operand): Expression {
  return isPlace(operand) ? addressOf(cx, rootOf(operand)) : operand;
}

/** 6.3.2.1p2-4. */
export function toValue(cx: Context, operand: Operand): Expression {
  if (!isPlace(operand)) return operand;
  const { type } = operand;
  if (type.kind === "function") return operand.kind === "dereference" ? operand.pointer : addressOf(cx, operand);
  if (type.kind === "array") return decay(cx, operand, type);
  if (!isComplete(type)) {
    const behaviour = undefinedBehaviour("incomplete-lvalue", { type: quoted(type) });
    if (type.kind === "void") {
      cx.undefinedByTheLetter(behaviour, operand);
      return convert(cx, addressOf(cx, operand), cx.types.void);
    }
    cx.undefinedText(behaviour, operand);
    if (type.kind !== "record") throw new Reported();
    // The program will not run, but the use of the value may yet violate a constraint.
    cx.failures ||= 1;
  }
  checkIndices(cx, operand);
  return (cx.dialect.year >= 2023 && namedConstant(cx, operand)) || load(operand);
}

/** 6.3.2.1p3. */
function decay(cx: Context, array: Place, type: ArrayType): Expression {
  const { location } = array;
  const register = registerOf(cx, array);
  if (register) cx.undefinedByTheLetter(undefinedBehaviour("register-array-decay", { name: register.name }), array);
  const size = sizeIfKnown(cx, type, location);
  const pointer = pointerTo(type.element, cx.target);
  return readingSizeOf(cx, size, array, (place) => ({ kind: "decay", type: pointer, location, place, size }));
}

/** The length of an array type as a `size_t`; null if it is unknown or `[*]`. */
export function lengthTerm(cx: Context, { length }: ArrayType, location: Location): Expression | null {
  const { size_t } = cx.types;
  if (typeof length === "number") return constant(size_t, length, location);
  return length === null || length.slot === null || !cx.here.function ? null : lengthIn(cx, length.slot, location);
}

function lengthIn(cx: Context, slot: number, location: Location): Expression {
  const variable = cx.here.function?.variables[slot];
  if (!variable) throw new Unsupported("a variable length outside its function", location);
  return load({ kind: "local", type: cx.types.size_t, location, variable });
}

/** The lengths that the size of a type depends on. */
export function lengthTerms(cx: Context, type: Type, location: Location): Expression[] {
  return lengthsOf(type).map((slot) => lengthIn(cx, slot, location));
}

/** GNU: the offset of the member at `index` in a record of variable size, or else its size. */
export function measure(cx: Context, record: RecordType, index: number | null, location: Location): Expression {
  const lengths = lengthTerms(cx, record, location);
  return { kind: "measure", type: cx.types.size_t, location, record, index, lengths };
}

/** Null if the type is incomplete, or has a length `[*]`. */
export function sizeIfKnown(cx: Context, type: Type, location: Location): Size | null {
  if (type.kind === "record" && isVariableRecord(type)) return measure(cx, type, null, location);
  const known = constantSize(type);
  if (known !== null || type.kind !== "array") return known;
  const left = lengthTerm(cx, type, location);
  const element = sizeIfKnown(cx, type.element, location);
  if (!left || element === null) return null;
  if (element === 1) return left;
  return { kind: "binary", type: left.type, location, operator: "*", left, right: sizeTerm(cx, element, location) };
}

/** 6.5.3.4p2. In GNU C, `void` and function types have the size 1. */
export function sizeOfType(cx: Context, type: Type, location: Location): Size {
  if (type.kind === "void" || type.kind === "function") return 1;
  const construct = "the size of an array whose length is unspecified";
  return sizeIfKnown(cx, type, location) ?? { kind: "unsupported", type: cx.types.size_t, location, construct };
}

export function sizeTerm(cx: Context, size: Size, location: Location): Expression {
  return typeof size === "number" ? constant(cx.types.size_t, size, location) : size;
}

/** The width of the bit-field whose value this is. */
export function bitFieldWidth(operand: Operand): number | undefined {
  switch (operand.kind) {
    case "member":
      return operand.member.bitField?.width;
    case "load":
    case "assign":
    case "modify":
      return bitFieldWidth(operand.place);
    case "sequence":
      return bitFieldWidth(operand.second);
    default:
      return undefined;
  }
}

export function isNullptr(type: Type): boolean {
  return type.kind === "pointer" && type.nullptr === true;
}

/** 6.3.2.3p3. */
export function isNullPointerConstant(cx: Context, term: Expression): boolean {
  if (term.kind !== "constant" || cx.merelyFolded.has(term)) return false;
  return term.type.kind === "integer" ? term.value === 0 : term.value === NULL;
}

/** Converts a value to a type that it is known to be convertible to. `cast` is the place of a cast that asks for it. */
export function convert(cx: Context, operand: Expression, to: Type, cast?: Location): Expression {
  const type = unqualified(to);
  const location = cast ?? operand.location;
  if (type.kind === "pointer" && operand.kind === "constant" && (operand.value === NULL || operand.value === 0)) {
    if (operand.value === NULL && !cast && identical(operand.type, type)) return operand;
    const result = constant(type, NULL, location);
    const stillConstant = operand.type.kind === "integer" && isNullPointerConstant(cx, operand);
    return stillConstant && identical(type, cx.types["void *"]) ? result : merelyFolded(cx, result);
  }
  const needless = cast
    ? type.kind !== "pointer" && identical(operand.type, type) && !castMakesValue(operand)
    : (type.kind === "pointer" ? identical : compatible)(operand.type, type);
  if (needless || (type.kind === "record" && compatible(operand.type, type))) return operand;
  return folded(cx, { kind: "convert", type, location, operand, cast: cast !== undefined });
}

/** 6.5.16.1p3: even to the same type, a cast makes a value that is no longer the stored one. */
function castMakesValue(operand: Expression): boolean {
  return bitFieldWidth(operand) !== undefined || (isArithmetic(operand.type) && placesBehind(operand).length > 0);
}

/** 6.3.1.1p2. A value that is not an integer is unchanged. */
export function promote(cx: Context, value: Expression): Expression {
  if (value.type.kind !== "integer") return value;
  return convert(cx, value, promotedTypeOf(cx, value));
}

export function promotedTypeOf(cx: Context, operand: Operand): Type {
  const type = unqualified(operand.type);
  if (type.kind !== "integer") return type;
  return integerPromotion(type, cx.target, bitFieldWidth(operand));
}

/** 6.3.1.8: the type of the result, and those of the operands, which keep their type domain. */
export function usualArithmeticTypes(
  cx: Context,
  left: Operand,
  right: Operand,
): { readonly result: ArithmeticType; readonly left: ArithmeticType; readonly right: ArithmeticType } {
  const a = promotedTypeOf(cx, left) as ArithmeticType;
  const b = promotedTypeOf(cx, right) as ArithmeticType;
  const real = commonRealType(a, b);
  if (a.kind !== "complex" && b.kind !== "complex") return { result: real, left: real, right: real };
  const result: ArithmeticType = { kind: "complex", real, qualifiers: 0 };
  const inDomain = (type: ArithmeticType): ArithmeticType => (correspondingReal(type) === type ? real : result);
  return { result, left: inDomain(a), right: inDomain(b) };
}

export function requireScalar(value: Expression, role: string, clause: string, at: At = value): Expression {
  if (!isScalar(value.type)) throw invalid(`${role} must have scalar type, not ${quoted(value.type)}`, at, clause);
  return value;
}

/** The `int` that says whether a scalar is, or is not, zero. */
export function compareWithZero(
  cx: Context,
  operator: "==" | "!=",
  value: Expression,
  location: Location = value.location,
): Expression {
  const left = promote(cx, value);
  const right = constant(left.type, isArithmetic(left.type) ? zeroOf(left.type) : NULL, value.location);
  return folded(cx, { kind: "compare", type: cx.types.int, location, operator, left, right });
}

/** A scalar as a condition of the core: a promoted integer that is nonzero when the scalar is. */
export function toCondition(cx: Context, value: Expression): Expression {
  return value.type.kind === "integer" ? promote(cx, value) : compareWithZero(cx, "!=", value);
}

/** Whether a condition is known to hold; undefined unless it is a constant. */
export function knownTruth(condition: Expression): boolean | undefined {
  return condition.kind === "constant" ? condition.value !== 0 : undefined;
}

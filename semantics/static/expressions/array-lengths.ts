/** 6.7.6.2p6, 6.2.7p3: where pointers to variable length arrays meet, the lengths must exist and agree. */
import type { ArrayType, Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expression, Place, Size } from "../../core/terms.js";
import { visitTerms } from "../../core/traverse.js";
import type { Context } from "../context.js";
import type { At } from "../failures.js";
import { after, assign, knownTruth, lengthTerm, load, type Operand, sequence, unsequenced } from "../operands.js";
import { isVariablyModified } from "../type-properties.js";
import { pointToCompatible } from "./binary.js";

type Build = (...operands: Expression[]) => Expression;

function mayDifferInLengths(first: Type, second: Type): boolean {
  return isVariablyModified(first) || isVariablyModified(second);
}

/** The array types that correspond in two pointer types, if those are compatible and one is variably modified. */
export function correspondingArrays(first: Type, second: Type): [ArrayType, ArrayType][] {
  const pairs: [ArrayType, ArrayType][] = [];
  if (!mayDifferInLengths(first, second) || !pointToCompatible(first, second)) return pairs;
  for (let a = first, b = second; ; ) {
    if (a.kind === "pointer" && b.kind === "pointer") [a, b] = [a.referenced, b.referenced];
    else if (a.kind === "function" && b.kind === "function") [a, b] = [a.returns, b.returns];
    else if (a.kind === "array" && b.kind === "array") {
      pairs.push([a, b]);
      [a, b] = [a.element, b.element];
    } else return pairs;
  }
}

/** Why two array types must be compatible: one is converted to the other, or they are those of two operands. */
type Meeting = "__builtin_converted_length" | "__builtin_operand_lengths";

export function sameLength(
  cx: Context,
  given: Expression,
  wanted: Expression,
  name: Meeting = "__builtin_converted_length",
): Expression {
  return { kind: "builtin", type: cx.types.void, location: given.location, name, arguments: [given, wanted] };
}

/** One for each pair of lengths that may differ, unless one of the pair is set only by code that is perhaps `skipped`. */
function lengthChecks(
  cx: Context,
  name: Meeting,
  first: Type,
  second: Type,
  skipped: () => Expression[],
  { location }: At,
): Expression[] {
  const isEvaluated = ({ length }: ArrayType): boolean =>
    typeof length === "number" || !skipped().some((term) => setsLength(term, length?.slot ?? null));
  return correspondingArrays(first, second).flatMap(([a, b]) => {
    const [given, wanted] = [lengthTerm(cx, a, location), lengthTerm(cx, b, location)];
    if (a.length === b.length || !given || !wanted || !cx.inBlock || !isEvaluated(a) || !isEvaluated(b)) return [];
    return [sameLength(cx, given, wanted, name)];
  });
}

/** The operands of each `?:` within `terms`. */
function armsIn(...terms: Expression[]): Expression[] {
  const arms: Expression[] = [];
  visitTerms(terms, (term) => void (term.kind === "conditional" && arms.push(term.whenTrue, term.whenFalse)));
  return arms;
}

function followedBy(cx: Context, term: Expression, checks: readonly Expression[]): Expression {
  if (checks.length === 0) return term;
  const saved = cx.hiddenLocal(term.type, term.location);
  return after([assign(saved, term), ...checks], load(saved));
}

/** The term that `build` makes, with `checks` before it but after whatever lengths its operands set. */
function checking(
  cx: Context,
  checks: readonly Expression[],
  operands: readonly Expression[],
  build: Build,
): Expression {
  if (checks.length === 0 || cx.environment.checksAllLengths?.() === false) return build(...operands);
  return afterLengthsOf(cx, operands, (...values) => after(checks, build(...values)));
}

function conversionChecks(cx: Context, from: Type, converted: Expression): Expression[] {
  return lengthChecks(cx, "__builtin_converted_length", from, converted.type, () => armsIn(converted), converted);
}

/** The value that is assigned or initializes, followed by the checks that its array lengths are those of the type `from` that it had. */
export function withLengthChecks(cx: Context, from: Type, converted: Expression): Expression {
  if (!mayDifferInLengths(from, converted.type)) return converted;
  return followedBy(cx, converted, conversionChecks(cx, from, converted));
}

/** The same for any other term that converts as if by assignment. */
export function withConversionChecks(cx: Context, from: Type, converted: Expression): Expression {
  if (!mayDifferInLengths(from, converted.type)) return converted;
  return checking(cx, conversionChecks(cx, from, converted), [converted], (value) => value);
}

/** 6.5.6p3, 6.5.8p2, 6.5.9p2: the operation that `build` makes of two pointers, which must point to compatible types. */
export function withOperandChecks(cx: Context, left: Expression, right: Expression, at: At, build: Build): Expression {
  if (!mayDifferInLengths(left.type, right.type)) return build(left, right);
  const checks = lengthChecks(cx, "__builtin_operand_lengths", left.type, right.type, () => armsIn(left, right), at);
  return checking(cx, checks, [left, right], build);
}

/** 6.5.15p3: the same for the operand of `?:` that is `chosen`, and has been `converted` to the type of the result. */
export function withArmChecks(
  cx: Context,
  chosen: Expression,
  other: Expression,
  converted: Expression,
  at: At,
): Expression {
  const checks = lengthChecks(
    cx,
    "__builtin_operand_lengths",
    chosen.type,
    other.type,
    () => [other, ...armsIn(chosen)],
    at,
  );
  return checking(cx, checks, [converted], (value) => value);
}

/** The composite type of `?:` must not need a length that only the operand that is skipped would evaluate. */
export function checkCompositeLengths(
  cx: Context,
  condition: Expression,
  second: Expression,
  third: Expression,
  at: At,
): void {
  const truth = knownTruth(condition);
  const unevaluated = ([{ length: a }, { length: b }]: [ArrayType, ArrayType]): boolean => {
    if (typeof a === "number" || typeof b === "number") return false;
    const [inSecond, inThird] = [setsLength(second, a?.slot ?? null), setsLength(third, b?.slot ?? null)];
    return truth === undefined ? inSecond && inThird : truth ? inThird : inSecond;
  };
  if (correspondingArrays(second.type, third.type).some(unevaluated)) {
    cx.undefinedByTheLetter(undefinedBehaviour("unevaluated-array-length", undefined), at);
  }
}

/** Whether a type name within `term` evaluates a length: the one in `slot`, if that is given. */
export function setsLength(term: Operand, slot?: number | null): boolean {
  let found = false;
  visitTerms([term], (part) => {
    if (part.kind !== "assign" || part.value.kind !== "array-length" || part.place.kind !== "local") return;
    found ||= slot === undefined || part.place.variable.slot === slot;
  });
  return found;
}

/** The term that `build` makes, which reads `size`. If the operands set its lengths, they are evaluated first. */
export function readingSize(cx: Context, size: Size | null, operands: readonly Expression[], build: Build): Expression {
  return typeof size === "number" || size === null ? build(...operands) : afterLengthsOf(cx, operands, build);
}

function afterLengthsOf(cx: Context, operands: readonly Expression[], build: Build): Expression {
  if (!operands.some((each) => setsLength(each))) return build(...operands);
  const saved = operands.map(({ type, location }) => cx.hiddenLocal(type, location));
  return sequence(
    unsequenced(
      cx,
      saved.map((place, i) => assign(place, operands[i])),
    ),
    build(...saved.map(load)),
  );
}

/** As `readingSize`, for an operation on a place. */
export function readingSizeOf(
  cx: Context,
  size: Size | null,
  place: Place,
  build: (place: Place) => Expression,
): Expression {
  if (place.kind !== "dereference") return build(place);
  return readingSize(cx, size, [place.pointer], (pointer) =>
    build(pointer === place.pointer ? place : { ...place, pointer }),
  );
}

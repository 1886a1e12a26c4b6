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

/** The array types that correspond in two pointer types, if those are compatible and one is variably modified. */
function correspondingArrays(first: Type, second: Type): [ArrayType, ArrayType][] {
  const pairs: [ArrayType, ArrayType][] = [];
  if (!(isVariablyModified(first) || isVariablyModified(second)) || !pointToCompatible(first, second)) return pairs;
  for (let a = first, b = second; ; ) {
    if (a.kind === "pointer" && b.kind === "pointer") [a, b] = [a.referenced, b.referenced];
    else if (a.kind === "array" && b.kind === "array") {
      pairs.push([a, b]);
      [a, b] = [a.element, b.element];
    } else return pairs;
  }
}

export function sameLength(cx: Context, given: Expression, wanted: Expression): Expression {
  const { location } = given;
  return { kind: "builtin", type: cx.types.void, location, name: "__builtin_same_length", arguments: [given, wanted] };
}

/** `converted`, followed by the checks that its array lengths are those of the type `from` that it had. */
export function withLengthChecks(cx: Context, from: Type, converted: Expression): Expression {
  const { type, location } = converted;
  const checks = correspondingArrays(from, type).flatMap(([a, b]): Expression[] => {
    const [given, wanted] = [lengthTerm(cx, a, location), lengthTerm(cx, b, location)];
    if (a.length === b.length || !given || !wanted) return [];
    return [sameLength(cx, given, wanted)];
  });
  if (checks.length === 0 || !cx.inBlock) return converted;
  const saved = cx.hiddenLocal(type, location);
  return after([assign(saved, converted), ...checks], load(saved));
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
export function readingSize(
  cx: Context,
  size: Size | null,
  operands: readonly Expression[],
  build: (...operands: Expression[]) => Expression,
): Expression {
  if (typeof size === "number" || size === null || !operands.some((each) => setsLength(each)))
    return build(...operands);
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

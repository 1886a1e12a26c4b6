/** 6.7.6.2p6, 6.2.7p3: where pointers to variable length arrays meet, the lengths must exist and agree. */
import type { ArrayType, Type } from "../../../memory-model/types.js";
import { undefinedBehaviour } from "../../catalogue/index.js";
import type { Expression } from "../../core/terms.js";
import type { Context } from "../context.js";
import type { At } from "../failures.js";
import { after, assign, knownTruth, lengthTerm, load } from "../operands.js";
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

/** `converted`, followed by the checks that its array lengths are those of the type `from` that it had. */
export function withLengthChecks(cx: Context, from: Type, converted: Expression): Expression {
  const { type, location } = converted;
  const checks = correspondingArrays(from, type).flatMap(([a, b]): Expression[] => {
    const [given, wanted] = [lengthTerm(cx, a, location), lengthTerm(cx, b, location)];
    if (a.length === b.length || !given || !wanted) return [];
    return [
      { kind: "builtin", type: cx.types.void, location, name: "__builtin_same_length", arguments: [given, wanted] },
    ];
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
    const [inSecond, inThird] = [setsLength(second, a?.slot), setsLength(third, b?.slot)];
    return truth === undefined ? inSecond && inThird : truth ? inThird : inSecond;
  };
  if (correspondingArrays(second.type, third.type).some(unevaluated)) {
    cx.undefinedByTheLetter(undefinedBehaviour("unevaluated-array-length", undefined), at);
  }
}

/** Whether a cast in `term` evaluates the length in `slot`. */
function setsLength(term: Expression, slot: number | null | undefined): boolean {
  if (term.kind === "sequence") return setsLength(term.first, slot) || setsLength(term.second, slot);
  if (term.kind === "convert") return setsLength(term.operand, slot);
  if (term.kind === "binary") return setsLength(term.left, slot) || setsLength(term.right, slot);
  return term.kind === "assign" && term.place.kind === "local" && term.place.variable.slot === slot;
}

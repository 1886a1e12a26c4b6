/** 6.6p10: the calls that GCC folds where a constant is required. */

import { Bytes, type Value } from "../../memory-model/values.js";
import { refuse, UndefinedBehaviour } from "../catalogue/index.js";
import type { Expression } from "../core/terms.js";
import { libraryFunction } from "../library/index.js";
import type { Call } from "../library/interface.js";
import { locate } from "./address-constants.js";
import type { Context } from "./context.js";
import { isNumber } from "./folding.js";
import { constant } from "./operands.js";

/** The functions from integers to an integer whose meanings use no more of a `Call` than `Stateless`. */
const ON_INTEGERS = /^(?:__builtin_(?:(?:popcount|parity|clz|ctz|clrsb)l{0,2}|bswap\d+)|ffsl{0,2}|l{0,2}abs)$/;
type Stateless = Pick<
  Call,
  "name" | "location" | "signature" | "argumentTypes" | "resultType" | "target" | "types" | "meet"
>;

export function foldCall(
  cx: Context,
  term: Expression & { kind: "call" },
  reduce: (term: Expression) => Expression | null,
): Expression | null {
  const { callee, type, location, signature } = term;
  if (callee.kind !== "address" || callee.place.kind !== "function" || term.arguments.length !== 1) return null;
  const entity = cx.linked.get(callee.place.symbol.name);
  if (
    entity?.kind !== "function" ||
    !(entity.builtin || entity.fromHeader) ||
    cx.environment.definedNames.has(entity.name)
  )
    return null;
  const name = entity.linkName;
  const argument = name === "strlen" || ON_INTEGERS.test(name) ? reduce(term.arguments[0]) : null;
  if (!argument) return null;
  if (name === "strlen") {
    const length = lengthOfLiteral(argument);
    return length < 0 ? null : constant(type, length, location);
  }
  const meaning = libraryFunction(name)?.meaning as ((call: Stateless, value: Value) => Value) | undefined;
  if (!meaning || !isNumber(argument)) return null;
  const { target, types } = cx;
  const call = {
    name,
    location,
    signature,
    argumentTypes: [argument.type],
    resultType: type,
    target,
    types,
    meet: refuse,
  };
  try {
    return constant(type, meaning(call, argument.value), location);
  } catch (thrown) {
    if (thrown instanceof UndefinedBehaviour) return null;
    throw thrown;
  }
}

/** Negative unless `pointer` points into a string literal. */
function lengthOfLiteral(pointer: Expression): number {
  const { base, offset } = locate(pointer);
  if (base?.kind !== "static" || base.object.storage !== "string-literal" || offset < 0n) return -1;
  const content = base.object.initializer?.entries[0].value;
  return content?.kind === "constant" && content.value instanceof Bytes
    ? content.value.data.subarray(Number(offset)).indexOf(0)
    : -1;
}

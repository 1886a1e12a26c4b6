/** The integer operators (6.5.3.3, 6.5.5-6.5.12), defined on mathematical integers of any width. */

import type { IntegerType } from "../../memory-model/types.js";
import { canonical, type Integer } from "../../memory-model/values.js";
import { tolerate, undefinedBehaviour } from "../catalogue/index.js";
import type { BinaryOperator, UnaryOperator } from "../core/terms.js";
import type { ArithmeticContext } from "./context.js";

type Range = Pick<IntegerType, "width" | "signed">;

/** 6.3.1.3p2-3: the value in range that is congruent modulo 2^width, which for a signed type is GCC's choice. */
export function wrap(value: Integer, width: number, signed: boolean): Integer {
  if (typeof value === "number") {
    if (width <= 32) return signed ? (value << (32 - width)) >> (32 - width) : (value << (32 - width)) >>> (32 - width);
    if (width > 53 && (signed || value >= 0)) return value;
  }
  return canonical(signed ? BigInt.asIntN(width, BigInt(value)) : BigInt.asUintN(width, BigInt(value)));
}

export function fits(value: Integer, type: Range): boolean {
  return wrap(value, type.width, type.signed) === (typeof value === "bigint" ? canonical(value) : value);
}

export function limitsOf({ width, signed }: Range): { min: Integer; max: Integer } {
  const count = 1n << BigInt(signed ? width - 1 : width);
  return { min: signed ? canonical(-count) : 0, max: canonical(count - 1n) };
}

/** 6.2.5p9 and 6.5p5: an unsigned result wraps, and a signed one must be in range. */
function overflows(type: IntegerType, result: bigint): boolean {
  return type.signed && !fits(result, type);
}

export function integerUnary(
  context: ArithmeticContext,
  operator: UnaryOperator,
  type: IntegerType,
  a: Integer,
): Integer {
  const result = operator === "-" ? -BigInt(a) : ~BigInt(a);
  if (overflows(type, result)) tolerate(context, "signed-overflow", { operator, a, b: null, type, result });
  return wrap(result, type.width, type.signed);
}

/** 6.5p5: the mathematical result, which must be in range. A divisor may not be zero (6.5.5p5). */
export function integerBinary(
  context: ArithmeticContext,
  operator: BinaryOperator,
  type: IntegerType,
  a: Integer,
  b: Integer,
): Integer {
  if (operator === "<<" || operator === ">>") return shift(context, operator, type, a, b);
  if ((operator === "/" || operator === "%") && b === 0)
    throw undefinedBehaviour("division-by-zero", { operator, a, b, type });
  const result = mathematical(operator, BigInt(a), BigInt(b));
  // 6.5.5p6: a remainder is undefined whenever its quotient is.
  const checked = operator === "%" ? BigInt(a) / BigInt(b) : result;
  // An overflowing division traps on x86.
  const form = operator === "/" || operator === "%" ? ({ risk: "high" } as const) : undefined;
  if (overflows(type, checked)) tolerate(context, "signed-overflow", { operator, a, b, type, result: checked }, form);
  return wrap(result, type.width, type.signed);
}

export function mathematical(operator: Exclude<BinaryOperator, "<<" | ">>">, a: bigint, b: bigint): bigint {
  switch (operator) {
    case "+":
      return a + b;
    case "-":
      return a - b;
    case "*":
      return a * b;
    case "/":
      return a / b;
    case "%":
      return a % b;
    case "&":
      return a & b;
    case "|":
      return a | b;
    case "^":
      return a ^ b;
  }
}

/** 6.5.7p3-5: a product or a quotient by a power of two. A negative value shifted right keeps its sign, as in GCC. */
function shift(context: ArithmeticContext, operator: "<<" | ">>", type: IntegerType, a: Integer, b: Integer): Integer {
  const count = shiftCount(context, operator, type, a, b);
  if (operator === ">>") return canonical(BigInt(a) >> count);
  const result = BigInt(a) << count;
  const invalid = type.signed && (a < 0 || !fits(result, type));
  // GCC takes no advantage of these shifts, and its -fwrapv defines them.
  if (invalid)
    tolerate(context, "invalid-shift", { operator, a, b, type, result }, { risk: "low", also: "signed-overflow" });
  return wrap(result, type.width, type.signed);
}

/** 6.5.7p3: the count is less than the width, and is not negative. */
function shiftCount(
  context: ArithmeticContext,
  operator: "<<" | ">>",
  type: IntegerType,
  a: Integer,
  b: Integer,
): bigint {
  if (b >= 0 && b < type.width) return BigInt(b);
  tolerate(context, "invalid-shift", { operator, a, b, type, result: null });
  // x86 takes as many bits of the count as number the bits of the register, which has at least 32.
  return BigInt.asUintN(Math.max(5, 32 - Math.clz32(type.width - 1)), BigInt(b));
}

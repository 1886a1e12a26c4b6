/**
 * Arithmetic on values of which some bits are unset, for a program that is let copy and compute with them.
 *
 * A bit of a result is unknown if some values of the operands' unknown bits could change it. That is exact for the
 * bitwise operators, shifts by a known count, conversions between integers, sums and comparisons. It errs towards
 * unknown for products and quotients, and any other result is wholly unknown.
 */
import type { ArithmeticType, IntegerType } from "../../memory-model/types.js";
import { type Arithmetic, type Integer, Unset, type Value } from "../../memory-model/values.js";
import { type Allowances, tolerate } from "../catalogue/index.js";
import type { Decision, UnsetSource } from "../catalogue/unset.js";
import type { BinaryOperator, Comparison } from "../core/terms.js";
import { type ArithmeticContext, HARDWARE_CONTEXT } from "./context.js";
import type { Operators } from "./index.js";
import { integerBinary, mathematical, wrap } from "./integer.js";
import type { BinaryRule, UnaryRule } from "./rules.js";

type Operand = Arithmetic | Unset;
type Width = Pick<IntegerType, "width" | "signed">;

const plainly = (operand: Operand): Arithmetic => (operand instanceof Unset ? (operand.value as Arithmetic) : operand);
const unknownOf = (operand: Operand): bigint => (operand instanceof Unset ? operand.unknown : 0n);
/** The bits that are known to be 1, and those that may be. */
const least = (operand: Operand): bigint => BigInt(plainly(operand) as Integer) & ~unknownOf(operand);
const most = (operand: Operand): bigint => BigInt(plainly(operand) as Integer) | unknownOf(operand);
const lowest = (bits: bigint): bigint => bits & -bits;

/** A value is about to decide something. If that is passed, the bits that were read without a value are 0. */
export function settled(context: Allowances, value: Value, use: Decision): Value {
  if (!(value instanceof Unset)) return value;
  if (use === "branch" && value.unknown !== -1n && least(value) !== 0n) return 1;
  const facts = { kind: "decides", use, source: value.source as UnsetSource } as const;
  tolerate(context, "uninitialized-read", facts, { allowance: null });
  return value.value;
}

/** An integer of this width, which is unset unless no bit of it is unknown. */
export function partly({ width, signed }: Width, value: Integer, unknown: bigint, { source }: Unset): Integer | Unset {
  const [known, bits] = [wrap(value, width, signed), BigInt(wrap(unknown, width, signed))];
  return bits === 0n ? known : new Unset(known, bits, source);
}

function wholly(type: ArithmeticType, value: Arithmetic, from: Unset): Operand {
  return type.kind === "integer" ? partly(type, value as Integer, -1n, from) : new Unset(value, -1n, from.source);
}

/** `value` is the result of a comparison, or of a conversion to `_Bool`, that could as well be the other. */
const eitherWay = (value: Arithmetic, from: Unset): Unset => new Unset(value, 1n, from.source);

function unknownAfter(operator: BinaryOperator, type: IntegerType, a: Operand, b: Operand): bigint {
  const either = unknownOf(a) | unknownOf(b);
  const right = BigInt(plainly(b) as Integer);
  switch (operator) {
    case "&":
      return either & most(a) & most(b);
    case "|":
      return either & ~least(a) & ~least(b);
    case "^":
      return either;
    case "+":
      return either | ((least(a) + least(b)) ^ (most(a) + most(b)));
    case "-":
      return either | ((least(a) - most(b)) ^ (most(a) - least(b)));
    case "*":
      return -(lowest(unknownOf(a)) * lowest(most(b))) | -(lowest(unknownOf(b)) * lowest(most(a)));
    case "<<":
    case ">>":
      if (b instanceof Unset || right < 0n || right >= type.width) return -1n;
      return operator === "<<" ? either << right : either >> right;
    case "/":
    case "%":
      if (type.signed || right !== lowest(right)) return -1n;
      return operator === "/" ? either / right : either % right;
  }
}

/** The least and the greatest value that an operand may have. */
function rangeOf(operand: Operand, { width }: IntegerType): [bigint, bigint] {
  const sign = unknownOf(operand) < 0n ? 1n << BigInt(width - 1) : 0n;
  return [least(operand) - sign, most(operand) + sign];
}

function mustOverflow(operator: BinaryOperator, type: IntegerType, a: Operand, b: Operand): boolean {
  if (!type.signed || (operator !== "+" && operator !== "-" && operator !== "*")) return false;
  const extremes = rangeOf(a, type).flatMap((left) =>
    rangeOf(b, type).map((right) => mathematical(operator, left, right)),
  );
  const limit = 1n << BigInt(type.width - 1);
  return extremes.every((result) => result >= limit) || extremes.every((result) => result < -limit);
}

function integerResult(
  context: ArithmeticContext,
  operator: BinaryOperator,
  type: IntegerType,
  a: Operand,
  b: Operand,
): Operand {
  const right = operator === "/" || operator === "%" ? (settled(context, b, "divisor") as Integer) : b;
  const from = a instanceof Unset ? a : right;
  if (!(from instanceof Unset)) return integerBinary(context, operator, type, a as Integer, right as Integer);
  if (operator === "<<" || operator === ">>") {
    // What is wrong with every count is wrong whatever is shifted.
    const isCertain = !(right instanceof Unset) || least(right) < 0n || least(right) >= type.width;
    if (isCertain) integerBinary(context, operator, type, 0, plainly(right) as Integer);
  } else if (mustOverflow(operator, type, a, right))
    integerBinary(context, operator, type, plainly(a) as Integer, plainly(right) as Integer);
  const value = integerBinary(HARDWARE_CONTEXT, operator, type, plainly(a) as Integer, plainly(right) as Integer);
  return partly(type, value, unknownAfter(operator, type, a, right), from);
}

/** Whether a comparison of integers comes out the same whatever their unknown bits are. */
function isForegone(operator: Comparison, type: IntegerType, a: Operand, b: Operand): boolean {
  if (operator === "==" || operator === "!=") return ((least(a) ^ least(b)) & ~unknownOf(a) & ~unknownOf(b)) !== 0n;
  const [[aLow, aHigh], [bLow, bHigh]] = [rangeOf(a, type), rangeOf(b, type)];
  return operator === "<" || operator === ">=" ? aHigh < bLow || aLow >= bHigh : aLow > bHigh || aHigh <= bLow;
}

/** The same operators, which also take and yield `Unset` values. */
export function withUnsetBits(plain: Operators): Operators {
  const unary =
    (rule: UnaryRule, lifted: (a: Unset, value: Arithmetic) => Operand): UnaryRule =>
    (context, a: Operand) =>
      a instanceof Unset ? (lifted(a, rule(HARDWARE_CONTEXT, plainly(a))) as Arithmetic) : rule(context, a);
  const binary = <Rule extends BinaryRule>(
    rule: Rule,
    lifted: (context: ArithmeticContext, a: Operand, b: Operand, from: Unset) => Operand,
  ): Rule =>
    ((context: ArithmeticContext, a: Operand, b: Operand) => {
      const from = a instanceof Unset ? a : b;
      return from instanceof Unset ? lifted(context, a, b, from) : rule(context, a as Arithmetic, from);
    }) as Rule;
  return {
    ...plain,
    unaryRule: (operator, type) =>
      unary(plain.unaryRule(operator, type), (a, value) => {
        if (type.kind !== "integer") return wholly(type, value, a);
        return partly(type, value as Integer, operator === "~" ? a.unknown : unknownAfter("-", type, 0, a), a);
      }),
    binaryRule: (operator, left, right) => {
      const rule = plain.binaryRule(operator, left, right);
      return binary(rule, (context, a, b, from) =>
        left.kind === "integer" && right.kind === "integer"
          ? integerResult(context, operator, left, a, b)
          : new Unset(rule(HARDWARE_CONTEXT, plainly(a), plainly(b)), -1n, from.source),
      );
    },
    comparisonRule: (operator, type) => {
      const rule = plain.comparisonRule(operator, type);
      return binary(rule, (_, a, b, from) => {
        const value = rule(HARDWARE_CONTEXT, plainly(a), plainly(b));
        return type.kind === "integer" && isForegone(operator, type, a, b) ? value : eitherWay(value, from);
      });
    },
    conversionRule: (from, to) => {
      const rule = plain.conversionRule(from, to);
      return (
        rule &&
        unary(rule, (a, value) => {
          if (to.kind === "integer" && to.rank === "bool")
            return from.kind === "integer" && least(a) !== 0n ? 1 : eitherWay(value, a);
          return from.kind === "integer" && to.kind === "integer"
            ? partly(to, value as Integer, a.unknown, a)
            : wholly(to, value, a);
        })
      );
    },
  };
}

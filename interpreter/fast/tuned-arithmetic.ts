/** Tuned: the arithmetic of 32-bit and 64-bit integers, `float` and `double`, as expressions of the host. */
import { type ArithmeticType, type IntegerType, isCharacter } from "../../memory-model/types.js";
import type { BinaryOperator, Comparison, UnaryOperator } from "../../semantics/core/terms.js";
import type { Operation } from "../../semantics/dynamic/code/operation.js";
import { converter } from "../../semantics/dynamic/expressions/conversions.js";
import { TUNED_OPERATORS } from "./arithmetic/index.js";
import { areNumbers, asWhole, constantOf, literal, type Operand, spell, whole } from "./operands.js";
import type { Source } from "./source.js";
import { binaryOnHalves } from "./tuned-halves.js";

const { unaryRule, binaryRule, comparisonRule, conversionRule } = TUNED_OPERATORS;
const SAFE = Number.MAX_SAFE_INTEGER;

/** An expression for the result, and the condition under which it is right. That may set `u` for it. */
type Quick = readonly [result: string, condition?: string];

function signed32(operator: BinaryOperator, a: string, b: string): Quick {
  switch (operator) {
    case "+":
    case "-":
      return ["u | 0", `((u = ${a} ${operator} ${b}) | 0) === u`];
    case "*":
      return ["u", `(u = Math.imul(${a}, ${b})) === ${a} * ${b}`];
    case "/":
    case "%":
      return [`(${a} ${operator} ${b}) | 0`, `(${b} > 0 || ${b} < -1)`];
    case "<<":
      return [`${a} << ${b}`, `${isCount(b)} && ${a} >>> (31 - ${b}) === 0`];
    case ">>":
      return [`${a} >> ${b}`, isCount(b)];
    default:
      return [`${a} ${operator} ${b}`];
  }
}

function unsigned32(operator: BinaryOperator, a: string, b: string): Quick {
  switch (operator) {
    case "*":
      return [`Math.imul(${a}, ${b}) >>> 0`];
    case "/":
    case "%":
      return [`((${a} >>> 0) ${operator} (${b} >>> 0)) >>> 0`, `${b} !== 0`];
    case "<<":
      return [`(${a} << ${b}) >>> 0`, isCount(b)];
    case ">>":
      return [`${a} >>> ${b}`, isCount(b)];
    default:
      return [`(${a} ${operator} ${b}) >>> 0`];
  }
}

/** Holds only for a number, since a bigint is never so small. */
function isCount(count: string): string {
  return `${count} >= 0 && ${count} < 32`;
}

export class Arithmetic {
  constructor(
    private readonly source: Source,
    private readonly operation: Operation,
    /** Whether the host's floating arithmetic serves, because nothing observes the environment. */
    private readonly hostFloats: boolean,
  ) {}

  private emit(quick: Quick | null, rule: unknown, ...operands: readonly Operand[]): Operand {
    const { source } = this;
    if (quick && quick[1] === undefined) return whole(source.bind(quick[0]));
    const slow = source.byRule(this.operation, rule, ...operands.map((operand) => spell(source, operand)));
    return whole(source.bind(quick ? `${quick[1]} ? ${quick[0]} : ${slow}` : slow));
  }

  /** For a type that the host can compute in, the function that rounds to it. */
  private rounding(type: ArithmeticType): string | null {
    if (type.kind !== "floating" || !this.hostFloats) return null;
    return type.format === "binary64" ? "" : type.format === "binary32" ? "Math.fround" : null;
  }

  unary(operator: UnaryOperator, type: ArithmeticType, operand: Operand): Operand {
    if (operand.kind === "halves" && operator === "~" && type.kind === "integer" && type.width === 64)
      return { ...operand, high: `(~${operand.high})`, low: `(~${operand.low})`, signed: type.signed };
    const a = asWhole(this.source, operand);
    let quick: Quick | null = null;
    if (this.rounding(type) !== null) quick = [`-${a.text}`, `${a.text} === ${a.text}`];
    else if (type.kind === "integer" && type.width === 32) {
      if (!type.signed) quick = [`${operator}${a.text} >>> 0`];
      else quick = operator === "~" ? [`~${a.text}`] : [`(0 - ${a.text}) | 0`, `${a.text} !== ${-(2 ** 31)}`];
    }
    return this.emit(quick, unaryRule(operator, type), a);
  }

  binary(
    operator: BinaryOperator,
    type: ArithmeticType,
    other: ArithmeticType,
    left: Operand,
    right: Operand,
  ): Operand {
    const { source } = this;
    const is64 = type.kind === "integer" && type.width === 64 && other.kind === "integer";
    const inHalves = is64 ? binaryOnHalves(source, operator, type.signed, left, right) : null;
    if (inHalves) return inHalves;
    const [a, b] = [asWhole(source, left), asWhole(source, right)];
    const round = other.kind === "complex" ? null : this.rounding(type);
    let quick: Quick | null = null;
    if (round !== null) quick = [`${round}(u)`, `(u = ${a.text} ${operator} ${b.text}) === u`];
    else if (type.kind === "integer" && type.width === 32 && other.kind === "integer")
      quick = (type.signed ? signed32 : unsigned32)(operator, a.text, b.text);
    else if (is64 && (operator === "+" || operator === "-" || operator === "*")) {
      const exact = `(u = ${a.text} ${operator} ${b.text}${operator === "*" ? " + 0" : ""})`;
      quick = ["u", `${areNumbers(a, b)} && ${exact} <= ${SAFE} && u >= ${type.signed ? -SAFE : 0}`];
    }
    return this.emit(quick, binaryRule(operator, type, other), a, b);
  }

  comparison(operator: Comparison, type: ArithmeticType, left: Operand, right: Operand): Operand {
    const [a, b] = [asWhole(this.source, left), asWhole(this.source, right)];
    const host = operator === "==" || operator === "!=" ? `${operator}=` : operator;
    const serves = type.kind === "integer" || this.rounding(type) !== null;
    const holds = `(${a.text} ${host} ${b.text})`;
    // A result that is computed with should not cost a branch, which the processor may guess wrong.
    const result = this.operation.parent?.form === "compute" ? `${holds} | 0` : `${holds} ? 1 : 0`;
    return this.emit(serves ? [result] : null, comparisonRule(operator, type), a, b);
  }

  conversion(from: ArithmeticType, to: ArithmeticType, operand: Operand): Operand {
    const { source } = this;
    const rule = converter(TUNED_OPERATORS, from, to);
    if (rule === null) return operand;
    const integers = from.kind === "integer" && to.kind === "integer";
    if (integers && operand.kind === "halves" && to.rank !== "bool") {
      if (to.width === 64) return { ...operand, signed: to.signed };
      if (to.width <= 32) return whole(source.bind(narrowed(operand.low, to)));
    }
    const known = constantOf(operand);
    if (integers && typeof known === "number" && known >= 0 && known <= 1) return literal(source, known);
    const a = asWhole(source, operand);
    const quick = this.quickConversion(from, to, a.text);
    // A character may be a carried byte, and a wide integer a bigint.
    const mayBeOther = isCharacter(from) || (from.kind === "integer" && from.width > 53);
    if (!quick || !mayBeOther) return this.emit(quick, rule, a);
    return this.emit([quick[0], `${areNumbers(a)} && ${quick[1] ?? true}`], rule, a);
  }

  /** Right when `a` is a number. */
  private quickConversion(from: ArithmeticType, to: ArithmeticType, a: string): Quick | null {
    if (conversionRule(from, to) === null) return [a];
    if (from.kind !== "integer" && this.rounding(from) === null) return null;
    if (to.kind !== "integer") return this.rounding(to) === null ? null : [`${this.rounding(to)}(${a})`];
    if (to.rank === "bool") return [`${a} !== 0 ? 1 : 0`];
    if (from.kind !== "integer")
      return to.width === 32 && to.signed ? [`${a} | 0`, `${a} > ${-(2 ** 31)} && ${a} < ${2 ** 31}`] : null;
    if (to.width <= 32) return [narrowed(a, to)];
    return to.width !== 64 ? null : to.signed ? [a] : [a, `${a} >= 0`];
  }
}

/** Equivalent to `wrap`, for a number and at most 32 bits. */
function narrowed(a: string, { width, signed }: IntegerType): string {
  if (width === 32) return signed ? `${a} | 0` : `${a} >>> 0`;
  return signed ? `(${a} << ${32 - width}) >> ${32 - width}` : `${a} & ${2 ** width - 1}`;
}

/** Tuned: the arithmetic of integers of up to 64 bits, `float` and `double`. */
import { type ArithmeticType, type IntegerType, isCharacter } from "../../../memory-model/types.js";
import type { Value } from "../../../memory-model/values.js";
import type { BinaryOperator, Comparison, UnaryOperator } from "../../../semantics/core/terms.js";
import type { Operation } from "../../../semantics/dynamic/code/operation.js";
import { converter } from "../../../semantics/dynamic/expressions/conversions.js";
import type { Machine } from "../../../semantics/dynamic/machine/machine.js";
import { FIRST_CARRIED, Held, Leniency } from "../arena/layout.js";
import { isLenient } from "../runtime/pieces.js";
import { computeByRule } from "../runtime/pointers.js";
import { heldAs, typesOf } from "../runtime/values.js";
import * as w from "../wasm/code.js";
import { define } from "../wasm/functions.js";
import { type Assembly, type Computed, isNarrow, isWide, type Operand } from "./assembly.js";

type Rule = (machine: Machine, ...operands: never[]) => Value;

export const RELATIONS = { "==": "eq", "!=": "ne", "<": "lt", ">": "gt", "<=": "le", ">=": "ge" } as const;
const NAMES = {
  "+": "add",
  "-": "sub",
  "*": "mul",
  "/": "div",
  "%": "rem",
  "&": "and",
  "|": "or",
  "^": "xor",
} as const;
const LEAST = -(1n << 63n);

const productOverflows = define("productOverflows", [w.I64, w.I64], w.I32, (_, a, b) => [
  w.when(w.i64.isZero(b), w.yields(0)),
  w.when(w.i64.eq(b, -1n), w.yields(w.i64.eq(a, LEAST))),
  w.i64.ne(w.i64.div(w.i64.mul(a, b), b), a),
]);

/** Equivalent to `wrap`, for the low bits of a word. */
export function wrapped(bits: w.Code, { width, signed }: Pick<IntegerType, "width" | "signed">): w.Code {
  if (width === 32) return bits;
  return signed ? w.shr(w.shl(bits, 32 - width), 32 - width) : w.and(bits, 2 ** width - 1);
}

const isUsual = (type: ArithmeticType): type is IntegerType =>
  type.kind === "integer" && (type.width <= 32 || type.width === 64);
const isConstant = (code: w.Code): code is number | bigint => typeof code === "number" || typeof code === "bigint";

export class Arithmetic {
  constructor(
    private readonly assembly: Assembly,
    private readonly operation: Operation,
  ) {}

  private get operators(): Machine["executable"]["settings"]["operators"] {
    return this.assembly.machine.executable.settings.operators;
  }

  /** The host's floating arithmetic serves only while nothing observes the environment. */
  private floats(type: ArithmeticType): typeof w.f64 | null {
    const held = this.assembly.machine.floating === null ? heldAs(type) : null;
    return held === Held.float32 ? w.f32 : held === Held.float64 ? w.f64 : null;
  }

  private take(operand: Operand, type: ArithmeticType): Computed {
    const held = heldAs(type);
    return this.assembly.bind(held, ...this.assembly.as(operand, held));
  }

  private ruleSite(rule: Rule, result: Held, count: number): number {
    const apply = (machine: Machine, values: Value[]): Value => rule(machine, ...(values as never[]));
    return this.assembly.site({ operation: this.operation, operands: count, result, manner: "again", apply });
  }

  private byRule(
    rule: Rule,
    result: Held,
    operands: readonly Computed[],
    site = this.ruleSite(rule, result, operands.length),
  ): w.Code {
    return computeByRule([result, ...operands.map(({ held }) => held)])(
      site,
      ...operands.flatMap(({ parts }) => parts),
    );
  }

  /** The result is `quick`, unless the rule is needed. */
  private unless(isOdd: w.Code, quick: w.Code, rule: Rule, held: Held, operands: readonly Computed[]): Computed {
    const [result] = this.assembly.temporaries(held);
    this.assembly.emit(w.when(isOdd, w.set(result, this.byRule(rule, held, operands)), w.set(result, quick)));
    return { held, parts: [result] };
  }

  /** The sign of a NaN is the target's business. */
  private unlessNaN(
    quick: w.Code,
    floats: typeof w.f64,
    rule: Rule,
    held: Held,
    operands: readonly Computed[],
  ): Computed {
    const [result] = this.assembly.temporaries(held);
    this.assembly.emit(
      w.when(floats.ne(w.tee(result, quick), result), w.set(result, this.byRule(rule, held, operands))),
    );
    return { held, parts: [result] };
  }

  /** Where the rule goes on from an overflow, it yields the wrapped result that the code has already. */
  private mustFit(overflows: w.Code, rule: Rule, held: Held, operands: readonly Computed[], isShift = false): void {
    const { assembly } = this;
    const { policy } = assembly.machine.executable.settings;
    const mayPass = policy.mayPass("signed-overflow") || (isShift && policy.mayPass("invalid-shift"));
    if (!mayPass) return void assembly.declineIf(overflows);
    const site = this.ruleSite(rule, held, operands.length);
    assembly.emit(
      w.when(
        overflows,
        w.when(w.not(isLenient(site, Leniency.wrapping)), w.drop(this.byRule(rule, held, operands, site))),
      ),
    );
  }

  unary(operator: UnaryOperator, type: ArithmeticType, operand: Operand): Operand {
    const { assembly } = this;
    const rule = this.operators.unaryRule(operator, type) as Rule;
    const taken = this.take(operand, type);
    const { held, parts } = taken;
    const floats = this.floats(type);
    if (floats) return this.unlessNaN(floats.neg(parts[0]), floats, rule, held, [taken]);
    if (!isUsual(type)) return assembly.bind(held, this.byRule(rule, held, [taken]));
    const [a, wide] = [parts[0], isWide(held)];
    if (operator === "~") return assembly.bind(held, wide ? w.i64.xor(a, -1n) : wrapped(w.xor(a, -1), type));
    if (type.signed) this.mustFit(wide ? w.i64.eq(a, LEAST) : w.eq(a, -(2 ** (type.width - 1))), rule, held, [taken]);
    return assembly.bind(held, wide ? w.i64.sub(0n, a) : wrapped(w.sub(0, a), type));
  }

  binary(
    operator: BinaryOperator,
    type: ArithmeticType,
    other: ArithmeticType,
    left: Operand,
    right: Operand,
  ): Operand {
    const rule = this.operators.binaryRule(operator, type, other) as Rule;
    const isShift = operator === "<<" || operator === ">>";
    const operands = [this.take(left, type), this.take(right, isShift || other.kind === "complex" ? other : type)];
    const [a, b] = operands.map(({ parts }) => parts[0]);
    const held = heldAs(type);
    const floats = this.floats(type);
    if (floats) return this.unlessNaN(floats[NAMES[operator as "+"]](a, b), floats, rule, held, operands);
    if (!isUsual(type) || !isUsual(other)) return this.assembly.bind(held, this.byRule(rule, held, operands));
    if (isShift) return this.shift(operator, type, rule, operands);
    return this.integers(operator, type, rule, operands);
  }

  private integers(
    operator: keyof typeof NAMES,
    type: IntegerType,
    rule: Rule,
    operands: readonly Computed[],
  ): Operand {
    const { assembly } = this;
    const { held } = operands[0];
    const [a, b] = operands.map(({ parts }) => parts[0]);
    const wide = isWide(held);
    const words = wide ? w.i64 : w.i32;
    if (operator === "/" || operator === "%") {
      const [one, least] = wide ? [1n, LEAST] : [1, -(2 ** (type.width - 1))];
      if (!isConstant(b) || Number(b) === 0) assembly.declineIf(words.isZero(b));
      if (type.signed && (!isConstant(b) || Number(b) === -1))
        assembly.declineIf(w.and(words.isZero(words.add(b, one)), words.eq(a, least)));
      return assembly.bind(held, words[type.signed ? NAMES[operator] : (`${NAMES[operator]}U` as const)](a, b));
    }
    const bits = words[NAMES[operator]](a, b);
    const isExact = operator !== "+" && operator !== "-" && operator !== "*";
    const result = assembly.bind(held, wide || isExact ? bits : wrapped(bits, type));
    if (isExact || !type.signed) return result;
    const [r] = result.parts;
    let overflows: w.Code;
    if (!wide && (operator === "*" || type.width < 32))
      overflows = w.i64.ne(w.widen(r), w.i64[NAMES[operator]](w.widen(a), w.widen(b)));
    else if (operator === "*") {
      const isLarge = (factor: w.Code): w.Code => w.i64.ne(factor, w.widen(w.lowHalf(factor)));
      const flag = assembly.temporary();
      overflows = [w.when(w.tee(flag, w.or(isLarge(a), isLarge(b))), w.set(flag, productOverflows(a, b))), flag];
    } else if (isConstant(b)) overflows = Number(b) >= 0 === (operator === "+") ? words.lt(r, a) : words.gt(r, a);
    else overflows = words.lt(words.and(words.xor(a, r), words.xor(b, operator === "+" ? r : a)), wide ? 0n : 0);
    this.mustFit(overflows, rule, held, operands);
    return result;
  }

  private shift(operator: "<<" | ">>", type: IntegerType, rule: Rule, operands: readonly Computed[]): Operand {
    const { assembly } = this;
    const [{ held, parts }, right] = operands;
    const [a, wide, given] = [parts[0], isWide(held), right.parts[0]];
    const words = wide ? w.i64 : w.i32;
    const ofWord = (number: number): w.Code => (wide ? BigInt(number) : number);
    let count = given;
    if (isConstant(given) && given >= 0 && given < type.width) count = ofWord(Number(given));
    else {
      assembly.declineIf(isWide(right.held) ? w.i64.geU(given, BigInt(type.width)) : w.geU(given, type.width));
      if (isWide(right.held) !== wide) count = wide ? w.widenU(given) : w.lowHalf(given);
    }
    if (operator === ">>") return assembly.bind(held, type.signed ? words.shr(a, count) : words.shrU(a, count));
    if (type.signed)
      this.mustFit(
        words.ne(words.shrU(a, words.sub(ofWord(type.width - 1), count)), ofWord(0)),
        rule,
        held,
        operands,
        true,
      );
    return assembly.bind(held, wide ? words.shl(a, count) : wrapped(words.shl(a, count), type));
  }

  comparison(operator: Comparison, type: ArithmeticType, left: Operand, right: Operand): Operand {
    const operands = [this.take(left, type), this.take(right, type)];
    const [a, b] = operands.map(({ parts }) => parts[0]);
    const { held } = operands[0];
    const name = RELATIONS[operator];
    const floats = this.floats(type);
    if (floats) return this.assembly.bind(Held.int32, floats[name](a, b));
    if (type.kind !== "integer" || held === Held.boxed)
      return this.assembly.bind(
        Held.int32,
        this.byRule(this.operators.comparisonRule(operator, type) as Rule, Held.int32, operands),
      );
    if (held === Held.character) for (const part of [a, b]) this.assembly.declineIf(w.ge(part, FIRST_CARRIED));
    const words = isWide(held) ? w.i64 : w.i32;
    return this.assembly.bind(
      Held.int32,
      words[type.signed || name === "eq" || name === "ne" ? name : (`${name}U` as const)](a, b),
    );
  }

  conversion(from: ArithmeticType, to: ArithmeticType, operand: Operand): Operand {
    const { assembly } = this;
    const rule = converter(this.operators, from, to) as Rule | null;
    if (rule === null) return operand;
    const taken = this.take(operand, from);
    const [a, held] = [taken.parts[0], heldAs(to)];
    const floats = this.floats(from);
    if (floats && to.kind === "integer" && to.rank !== "bool" && isUsual(to)) {
      const double = taken.held === Held.float32 ? assembly.once(w.promote(a), w.F64) : a;
      const above = 2 ** (to.width - Number(to.signed));
      const fits = w.and(
        w.f64.gt(double, w.floatConstant(w.F64, to.signed ? -above : -1)),
        w.f64.lt(double, w.floatConstant(w.F64, above)),
      );
      return this.unless(w.not(fits), w.truncate(double, typesOf(held)[0], to.signed), rule, held, [taken]);
    }
    const toFloats = this.floats(to);
    if (floats && toFloats)
      return this.unlessNaN(
        held === taken.held ? a : held === Held.float32 ? w.demote(a) : w.promote(a),
        toFloats,
        rule,
        held,
        [taken],
      );
    const quick = this.quickConversion(from, to, taken);
    if (quick === null) return assembly.bind(held, this.byRule(rule, held, [taken]));
    if (!isCharacter(from) || isConstant(a)) return assembly.bind(held, quick);
    const isCarried = w.ge(a, FIRST_CARRIED);
    return isCharacter(to)
      ? assembly.bind(held, w.select(isCarried, a, quick))
      : this.unless(isCarried, quick, rule, held, [taken]);
  }

  /** Null unless it is one that cannot fail. */
  private quickConversion(from: ArithmeticType, to: ArithmeticType, { held, parts: [a] }: Computed): w.Code {
    const isInteger = from.kind === "integer" && (isNarrow(held) || isWide(held));
    if (to.kind === "integer" && to.rank === "bool") {
      const floats = this.floats(from);
      if (floats) return floats.ne(a, w.floatConstant(typesOf(held)[0], 0));
      return !isInteger ? null : isWide(held) ? w.i64.ne(a, 0n) : w.ne(a, 0);
    }
    if (!isInteger) return null;
    if (this.floats(to)) return w.toFloating(a, typesOf(held)[0], from.signed, typesOf(heldAs(to))[0]);
    if (!isUsual(to)) return null;
    if (to.width <= 32) return wrapped(isWide(held) ? w.lowHalf(a) : a, to);
    return isWide(held) ? a : from.signed ? w.widen(a) : w.widenU(a);
  }
}

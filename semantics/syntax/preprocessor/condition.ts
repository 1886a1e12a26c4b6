/** 6.10.1: the controlling expression of `#if`, in which every integer is an `intmax_t` or a `uintmax_t`. */
import { undefinedBehaviour } from "../../catalogue/index.js";
import { characterConstant, integerConstant, isFloatingConstant, type LiteralContext } from "../literals.js";
import { describeStray } from "./characters.js";
import type { Expander } from "./expander.js";
import { type PpToken, placeOf } from "./pp-token.js";
import { beyondLimit, invalid, LIMITS, type Unit } from "./unit.js";

export interface Operand {
  readonly value: bigint;
  readonly unsigned: boolean;
}

/** Reads the rest of an operator like `__has_include` and gives its value; null when `name` is no such operator. */
export type Query = (name: PpToken, rest: Expander) => number | null;

// biome-ignore format: a table
const PRECEDENCE: Readonly<Record<string, number>> = {
  "*": 12, "/": 12, "%": 12, "+": 11, "-": 11, "<<": 10, ">>": 10, "<": 9, ">": 9, "<=": 9, ">=": 9,
  "==": 8, "!=": 8, "&": 7, "^": 6, "|": 5, "&&": 4, "||": 3, "?": 2, ",": 1,
};

const int = (value: boolean | number): Operand => ({ value: BigInt(value), unsigned: false });
const converted = (value: bigint, unsigned: boolean): Operand => ({
  value: unsigned ? BigInt.asUintN(64, value) : BigInt.asIntN(64, value),
  unsigned,
});

const widened = new WeakMap<Unit, LiteralContext>();

/** 6.10.1p4. */
function withWidestTypes(unit: Unit): LiteralContext {
  const { target, dialect, diagnostics } = unit;
  const context = widened.get(unit) ?? {
    target: { ...target, int: target.longLong, long: target.longLong, int128: null },
    dialect,
    diagnostics,
  };
  widened.set(unit, context);
  return context;
}

export class Condition {
  private token: PpToken | null = null;
  private depth = 0;

  constructor(
    private readonly unit: Unit,
    private readonly tokens: Expander,
    private readonly query: Query,
    /** The last token read, where a missing one is reported. It starts as the directive's name. */
    private last: PpToken,
  ) {}

  evaluate(): Operand {
    this.advance();
    const result = this.expression(1, true);
    if (this.token) throw this.expected("an operator");
    return result;
  }

  private advance(): void {
    this.last = this.token ?? this.last;
    this.token = this.tokens.next();
  }

  private take(text: string): void {
    if (this.token?.text !== text) throw this.expected(`\`${text}\``);
    this.advance();
  }

  private expected(what: string): Error {
    const { token, last } = this;
    if (token?.kind === "other" && /^[^ -~]/.test(token.text))
      return invalid(describeStray(token.text), token, "6.4p2");
    const place = token ? `before \`${token.spelling}\`` : `after \`${last.spelling}\``;
    return invalid(`expected ${what} ${place} in this condition`, token ?? last, "6.10.1p1");
  }

  /** Operators of at least the precedence `lowest`. An operand that is not `evaluated` can have no fault of value. */
  private expression(lowest: number, evaluated: boolean): Operand {
    this.descend();
    let left = this.unary(evaluated);
    for (let operator = this.token; operator?.kind === "punctuator"; operator = this.token) {
      const precedence = PRECEDENCE[operator.text] ?? 0;
      if (precedence < lowest) break;
      this.advance();
      const holds = left.value !== 0n;
      if (operator.text === "?") {
        const second = this.expression(1, evaluated && holds);
        this.take(":");
        const third = this.expression(precedence, evaluated && !holds);
        left = converted((holds ? second : third).value, second.unsigned || third.unsigned);
      } else {
        const decided = operator.text === (holds ? "||" : "&&");
        left = this.binary(operator, left, this.expression(precedence + 1, evaluated && !decided), evaluated);
      }
    }
    this.depth--;
    return left;
  }

  private descend(): void {
    if (++this.depth > LIMITS.nesting) {
      throw beyondLimit("this condition nests deeper", LIMITS.nesting, placeOf(this.last));
    }
  }

  private unary(evaluated: boolean): Operand {
    const { token } = this;
    if (token?.text === "(") {
      this.advance();
      const inner = this.expression(1, evaluated);
      this.take(")");
      return inner;
    }
    if (token?.kind !== "punctuator" || !["+", "-", "~", "!"].includes(token.text)) {
      const primary = this.primary();
      this.advance();
      return primary;
    }
    this.advance();
    const { value, unsigned } = this.expression(Number.POSITIVE_INFINITY, evaluated);
    if (token.text === "!") return int(value === 0n);
    return this.result(token.text === "-" ? -value : token.text === "~" ? ~value : value, unsigned, token, evaluated);
  }

  private primary(): Operand {
    const { token, unit } = this;
    if (token?.kind === "identifier") {
      if (token.text === "defined") return int(this.defined(token));
      return int(this.query(token, this.tokens) ?? (token.text === "true" && unit.dialect.year >= 2023));
    }
    if (token?.kind !== "number" && token?.kind !== "character") throw this.expected("a value");
    const { kind, text, bundled } = token;
    const literal = { kind, text, bundled, location: placeOf(token) };
    const floating = kind === "number" && isFloatingConstant(text);
    const constant = floating
      ? null
      : kind === "number"
        ? integerConstant(literal, withWidestTypes(unit))
        : characterConstant(literal, unit);
    if (!constant || constant.imaginary) throw invalid(`\`${text}\` is not an integer constant`, token, "6.10.1p1");
    return converted(BigInt(constant.value), !constant.type.signed);
  }

  /** 6.10.1p1, 6.10.1p4. */
  private defined(operator: PpToken): boolean {
    const { unit, tokens } = this;
    if (operator.origin && !operator.bundled) {
      unit.undefinedByTheLetter(undefinedBehaviour("invalid-defined", { generated: true }), placeOf(operator));
    }
    const first = tokens.nextUnexpanded();
    const name = first?.text === "(" ? tokens.nextUnexpanded() : first;
    if (name?.kind === "identifier" && (name === first || tokens.nextUnexpanded()?.text === ")")) {
      return unit.macros.has(name.text);
    }
    unit.diagnostics.undefinedText(undefinedBehaviour("invalid-defined", { generated: false }), placeOf(operator));
    if (name !== first && name?.text !== ")") tokens.all();
    return false;
  }

  private binary(operator: PpToken, left: Operand, right: Operand, evaluated: boolean): Operand {
    const unsigned = left.unsigned || right.unsigned;
    const a = converted(left.value, unsigned).value;
    const b = converted(right.value, unsigned).value;
    const result = (value: bigint): Operand => this.result(value, unsigned, operator, evaluated);
    switch (operator.text) {
      case "*":
        return result(a * b);
      case "/":
      case "%":
        if (b === 0n && evaluated) throw invalid("division by zero in this condition", operator, "6.6p4");
        return result(b === 0n ? 0n : operator.text === "/" ? a / b : a % b);
      case "+":
        return result(a + b);
      case "-":
        return result(a - b);
      case "<<":
      case ">>":
        return this.shift(operator, left, right.value, evaluated);
      case "<":
        return int(a < b);
      case ">":
        return int(a > b);
      case "<=":
        return int(a <= b);
      case ">=":
        return int(a >= b);
      case "==":
        return int(a === b);
      case "!=":
        return int(a !== b);
      case "&":
        return result(a & b);
      case "^":
        return result(a ^ b);
      case "|":
        return result(a | b);
      case "&&":
        return int(a !== 0n && b !== 0n);
      case "||":
        return int(a !== 0n || b !== 0n);
      default:
        if (evaluated) this.unit.diagnostics.extension("a comma operator in a condition", placeOf(operator), "6.6p3");
        return right;
    }
  }

  /** A count that is out of range shifts as far as it can, and a negative one the other way, as in GCC. */
  private shift(operator: PpToken, { value, unsigned }: Operand, count: bigint, evaluated: boolean): Operand {
    if (evaluated && (count < 0n || count >= 64n)) {
      this.unit.diagnostics.tolerate(`a shift by ${count} bits in this condition`, placeOf(operator), "6.5.7p3");
    }
    const bounded = count > 64n ? 64n : count < -64n ? -64n : count;
    const shifted = operator.text === "<<" ? value << bounded : value >> bounded;
    return this.result(shifted, unsigned, operator, evaluated && bounded === count);
  }

  private result(exact: bigint, unsigned: boolean, operator: PpToken, evaluated: boolean): Operand {
    const result = converted(exact, unsigned);
    if (evaluated && !unsigned && result.value !== exact) {
      this.unit.diagnostics.tolerate("signed overflow in this condition", placeOf(operator), "6.6p4");
    }
    return result;
  }
}

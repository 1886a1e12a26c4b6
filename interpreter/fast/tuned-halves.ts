/** Tuned: the 64-bit operators that cannot fail, on 32-bit halves, so that no bigint is made inside an expression. */
import type { BinaryOperator } from "../../semantics/core/terms.js";
import { asHalves, constantOf, type Halves, type Operand } from "./operands.js";
import type { Source } from "./source.js";

/** Whether an operand is likely to be too large for arithmetic on numbers. */
function looksWide(operand: Operand): boolean {
  return operand.kind === "halves" || ((constantOf(operand) ?? 0) as number) >= 2 ** 31;
}

/** Null, with nothing emitted, when the operator may fail or is better done on numbers. */
export function binaryOnHalves(
  source: Source,
  operator: BinaryOperator,
  signed: boolean,
  left: Operand,
  right: Operand,
): Halves | null {
  const result = (high: string, low: string): Halves => ({
    kind: "halves",
    high: source.bind(high),
    low: source.bind(low),
    signed,
  });
  if (operator === "<<" || operator === ">>") {
    const count = constantOf(right);
    if (typeof count !== "number" || count < 1 || count > 63 || (signed && operator === "<<")) return null;
    const { high, low } = asHalves(source, left, signed);
    if (operator === "<<")
      return count < 32
        ? result(`(${high} << ${count}) | (${low} >>> ${32 - count})`, `${low} << ${count}`)
        : result(`${low} << ${count - 32}`, "0");
    const shift = signed ? ">>" : ">>>";
    return count < 32
      ? result(`${high} ${shift} ${count}`, `(${low} >>> ${count}) | (${high} << ${32 - count})`)
      : result(signed ? `${high} >> 31` : "0", `(${high} ${shift} ${count - 32}) | 0`);
  }
  const isBitwise = operator === "&" || operator === "|" || operator === "^";
  const wraps = !signed && (operator === "+" || operator === "-" || operator === "*");
  if (!isBitwise && !(wraps && (looksWide(left) || looksWide(right)))) return null;
  const [a, b] = [asHalves(source, left, signed), asHalves(source, right, signed)];
  if (isBitwise) return result(`${a.high} ${operator} ${b.high}`, `${a.low} ${operator} ${b.low}`);
  const [x, y] = [`(${a.low} >>> 0)`, `(${b.low} >>> 0)`];
  if (operator === "-")
    return result(`(${a.high} - ${b.high} - (${x} < ${y} ? 1 : 0)) | 0`, `(${a.low} - ${b.low}) | 0`);
  if (operator === "+") {
    const low = source.bind(`(${a.low} + ${b.low}) | 0`);
    return result(`(${a.high} + ${b.high} + (${low} >>> 0 < ${x} ? 1 : 0)) | 0`, low);
  }
  const low = source.bind(`Math.imul(${a.low}, ${b.low})`);
  // The rounded product is out by less than 2^12, so the nearest multiple of 2^32 is the exact one.
  const carry = `(((${x} * ${y} - (${low} >>> 0)) * ${2 ** -32} + 0.5) | 0)`;
  return result(`(${carry} + Math.imul(${a.low}, ${b.high}) + Math.imul(${a.high}, ${b.low})) | 0`, low);
}

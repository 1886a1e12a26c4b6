import fc from "fast-check";
import { expect, test } from "vitest";
import { Unset } from "../../memory-model/values.js";
import { HARDWARE_CONTEXT } from "./context.js";
import { PLAIN_OPERATORS, wrap } from "./index.js";
import { withUnsetBits } from "./unset-bits.js";

const LIFTED = withUnsetBits(PLAIN_OPERATORS);
const WIDTH = 5;
const integer = (signed, width = WIDTH) => ({
  kind: "integer",
  rank: `${width}`,
  size: 1,
  width,
  signed,
  qualifiers: 0,
});
const bits = fc.integer({ min: 0, max: 2 ** WIDTH - 1 });
const operands = fc.tuple(bits, bits, bits).map(([value, one, other]) => ({ value, mask: one & other }));

function valuesOf({ value, mask }, { signed }) {
  const all = Array.from({ length: 2 ** WIDTH }, (_, each) => each).filter((each) => ((each ^ value) & ~mask) === 0);
  const [number, unknown] = [value, mask].map((each) => wrap(each, WIDTH, signed));
  return {
    given: mask ? new Unset(number, BigInt(unknown), {}) : number,
    all: all.map((each) => wrap(each, WIDTH, signed)),
  };
}

/** The bits that differ among the results must be unknown, and if it `isExact` no others. */
function expectCovers(lifted, results, isExact) {
  const varying = BigInt(results.reduce((all, each) => all | (each ^ results[0]), 0));
  const [value, unknown] = lifted instanceof Unset ? [lifted.value, lifted.unknown] : [lifted, 0n];
  expect(results).toContain(value);
  expect(varying & ~unknown).toBe(0n);
  if (isExact) expect(unknown).toBe(varying);
}

const check = (property) => fc.assert(property, { seed: 1, numRuns: 300 });

test.each(["&", "|", "^", "+", "-", "*", "/", "%", "<<", ">>", "<", "<=", ">", ">=", "==", "!="])("%s", (operator) => {
  const compares = /^[<>=!]=$|^[<>]$/.test(operator);
  const ruleOf = (operators, type) =>
    compares ? operators.comparisonRule(operator, type) : operators.binaryRule(operator, type, type);
  check(
    fc.property(fc.boolean(), operands, operands, (signed, left, right) => {
      const type = integer(signed);
      const isKnown = ["/", "%", "<<", ">>"].includes(operator);
      const [a, b] = [
        valuesOf(left, type),
        valuesOf(isKnown ? { value: 1 + (right.value % 4), mask: 0 } : right, type),
      ];
      const plain = ruleOf(PLAIN_OPERATORS, type);
      const results = a.all.flatMap((x) => b.all.map((y) => plain(HARDWARE_CONTEXT, x, y)));
      expectCovers(ruleOf(LIFTED, type)(HARDWARE_CONTEXT, a.given, b.given), results, !"*/%".includes(operator));
    }),
  );
});

test("negation, complement and narrowing", () => {
  check(
    fc.property(fc.boolean(), fc.boolean(), operands, (signed, toSigned, operand) => {
      const type = integer(signed);
      const { given, all } = valuesOf(operand, type);
      for (const ruleOf of [
        (operators) => operators.unaryRule("-", type),
        (operators) => operators.unaryRule("~", type),
        (operators) => operators.conversionRule(type, integer(toSigned, 3)),
      ]) {
        const results = all.map((each) => ruleOf(PLAIN_OPERATORS)(HARDWARE_CONTEXT, each));
        expectCovers(ruleOf(LIFTED)(HARDWARE_CONTEXT, given), results, true);
      }
    }),
  );
});

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { basicTypes } from "../../memory-model/basic-types.js";
import { TARGETS } from "../../memory-model/targets.js";
import { INTEGER_TYPES, outcome, reduce, valuesOf } from "../../torture-tests/generators/operands.js";
import { refuse } from "../catalogue/index.js";
import { DEFAULT_CONTEXT } from "./context.js";
import { binaryRule, comparisonRule, conversionRule, fits, wrap } from "./index.js";

const types = basicTypes(TARGETS.x86_64);
const { int, long } = types;
const allowing = (...ids) => ({
  floating: null,
  meet: (fault) => ids.includes(fault.id) || ids.includes(fault.also) || refuse(fault),
});
const apply = (a, operator, b, type = int, context = DEFAULT_CONTEXT) =>
  outcome(() => binaryRule(operator, type, type)(context, a, b));

describe.each(INTEGER_TYPES)("width $width, signed $signed", (type) => {
  const runs = { seed: 1, numRuns: 60 };

  test("a comparison is that of the mathematical values", () => {
    const property = fc.property(valuesOf(type), valuesOf(type), (a, b) => {
      const order = Number(BigInt(a) - BigInt(b));
      const results = ["==", "!=", "<", ">", "<=", ">="].map((operator) =>
        comparisonRule(operator, type)(DEFAULT_CONTEXT, a, b),
      );
      expect(results).toEqual([order === 0, order !== 0, order < 0, order > 0, order <= 0, order >= 0].map(Number));
    });
    fc.assert(property, runs);
  });

  test("a conversion reduces modulo a power of two", () => {
    const property = fc.property(valuesOf(type), (a) => {
      for (const to of INTEGER_TYPES) {
        const expected = reduce(BigInt(a), to);
        const converted = conversionRule(type, to)?.(DEFAULT_CONTEXT, a) ?? a;
        if (!Object.is(converted, expected) || !Object.is(wrap(a, to.width, to.signed), expected)) return false;
        if (fits(a, to) !== (expected === a)) return false;
      }
      return true;
    });
    fc.assert(property, runs);
  });
});

test.each([
  [2147483647, "+", 1, "signed-overflow 6.5p5: `2147483647 + 1` overflows: 2147483648 does not fit in `int`"],
  [
    -2147483648,
    "%",
    -1,
    "signed-overflow 6.5.5p6: `-2147483648 % (-1)` overflows: its quotient 2147483648 does not fit in `int`",
  ],
  [7, "/", 0, "division-by-zero 6.5.5p5: `7 / 0` divides by zero in `int`"],
  [1, "<<", 32, "invalid-shift 6.5.7p3: `1 << 32` shifts by too much: `int` is 32 bits wide"],
  [1, ">>", -1, "invalid-shift 6.5.7p3: `1 >> (-1)` shifts by a negative count"],
  [1, "<<", 31, "invalid-shift 6.5.7p4: `1 << 31` overflows: 2147483648 does not fit in `int`"],
  [-1, "<<", 0, "invalid-shift 6.5.7p4: `-1 << 0` shifts a negative `int` left"],
  [-7, "/", 2, -3],
  [-7, "%", 2, -1],
  [-7, ">>", 1, -4],
])("%d %s %d", (a, operator, b, expected) => {
  expect(apply(a, operator, b)).toBe(expected);
});

test("an allowance gives the hardware's result", () => {
  expect(apply(2147483647, "+", 1, int, allowing("signed-overflow"))).toBe(-2147483648);
  expect(apply(-1, "<<", 4, int, allowing("signed-overflow"))).toBe(-16);
  expect(apply(1, "<<", 33, int, allowing("invalid-shift"))).toBe(2);
  expect(apply(1, "<<", 97, long, allowing("invalid-shift"))).toBe(2 ** 33);
  expect(apply(1, "<<", 33, int, allowing("signed-overflow"))).toMatch(/^invalid-shift/);
});

test("equal requests share a closure, and no typedef name leaks into it", () => {
  const rule = binaryRule("+", { ...types.short, alias: "small" }, types.short);
  expect(binaryRule("+", types.short, types.short)).toBe(rule);
  expect(outcome(() => rule(DEFAULT_CONTEXT, 32767, 1))).toMatch(/fit in `short`$/);
});

test("conversion to _Bool compares with zero", () => {
  expect([0, 256, 2n ** 62n].map((a) => conversionRule(long, types.bool)(DEFAULT_CONTEXT, a))).toEqual([0, 1, 1]);
  expect([-0, 0.25, NaN].map((a) => conversionRule(types.double, types.bool)(DEFAULT_CONTEXT, a))).toEqual([0, 1, 1]);
});

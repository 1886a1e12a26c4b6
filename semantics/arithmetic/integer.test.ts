import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { basicTypes } from "../../memory-model/basic-types.js";
import { TARGETS } from "../../memory-model/targets.js";
import { canonical } from "../../memory-model/values.js";
import { UndefinedBehaviour } from "../catalogue/index.js";
import { DEFAULT_CONTEXT } from "./context.js";
import { binaryRule, comparisonRule, conversionRule, fits, unaryRule, wrap } from "./index.js";
import { integerBinary, integerUnary } from "./integer.js";

const types = basicTypes(TARGETS.x86_64);
const { int, long } = types;
const allowing = (...ids) => ({ floating: null, allows: (id) => ids.includes(id) });
const ofWidth = (width, signed) => ({ ...long, rank: "_BitInt", width, signed });
const TYPES = [2, 8, 16, 24, 31, 32, 33, 40, 53, 54, 64, 128].flatMap((width) => [
  ofWidth(width, true),
  ofWidth(width, false),
]);
const reduce = (value, { width, signed }) =>
  canonical(signed ? BigInt.asIntN(width, value) : BigInt.asUintN(width, value));

const nearPowerOfTwo = fc
  .tuple(
    fc.constantFrom(0n, 7n, 15n, 16n, 26n, 27n, 31n, 32n, 52n, 53n, 62n, 63n, 127n),
    fc.bigInt(-2n, 2n),
    fc.constantFrom(1n, -1n),
  )
  .map(([power, offset, sign]) => sign * (1n << power) + offset);
const ofAnyLength = fc
  .tuple(fc.bigInt(-(2n ** 128n), 2n ** 128n), fc.nat(128))
  .map(([bits, drop]) => bits >> BigInt(drop));
const valuesOf = (type) => fc.oneof(nearPowerOfTwo, ofAnyLength).map((value) => reduce(value, type));

function outcome(evaluate) {
  try {
    return evaluate();
  } catch (error) {
    if (error instanceof UndefinedBehaviour) return `${error.id} ${error.clause}: ${error.message}`;
    throw error;
  }
}

const apply = (a, operator, b, type = int, context = DEFAULT_CONTEXT) =>
  outcome(() => binaryRule(operator, type, type)(context, a, b));

describe.each(TYPES)("width $width, signed $signed", (type) => {
  const contexts = fc.constantFrom(DEFAULT_CONTEXT, allowing("signed-overflow", "invalid-shift"));
  const runs = { seed: 1, numRuns: type.width === 32 || type.width === 64 ? 1000 : 60 };

  test("the tuned operators equal their definitions", () => {
    const counts = fc.oneof(fc.integer({ min: -1, max: type.width + 1 }), fc.nat(type.width), valuesOf(long));
    const property = fc.property(contexts, valuesOf(type), valuesOf(type), counts, (context, a, b, count) => {
      for (const operator of ["+", "-", "*", "/", "%", "&", "|", "^", "<<", ">>"]) {
        const right = operator.length === 2 ? count : b;
        expect(apply(a, operator, right, type, context)).toBe(
          outcome(() => integerBinary(context, operator, type, a, right)),
        );
      }
      for (const operator of ["-", "~"]) {
        expect(outcome(() => unaryRule(operator, type)(context, a))).toBe(
          outcome(() => integerUnary(context, operator, type, a)),
        );
      }
      const order = Number(BigInt(a) - BigInt(b));
      const results = ["==", "!=", "<", ">", "<=", ">="].map((operator) =>
        comparisonRule(operator, type)(context, a, b),
      );
      expect(results).toEqual([order === 0, order !== 0, order < 0, order > 0, order <= 0, order >= 0].map(Number));
    });
    fc.assert(property, runs);
  });

  test("a conversion reduces modulo a power of two", () => {
    const property = fc.property(valuesOf(type), (a) => {
      for (const to of TYPES) {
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

import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { basicTypes } from "../../memory-model/basic-types.js";
import { decodeFloat, encodeFloat } from "../../memory-model/float-encoding.js";
import { TARGETS } from "../../memory-model/targets.js";
import { Complex } from "../../memory-model/values.js";
import { outcome } from "../../torture-tests/generators/operands.js";
import {
  DEFAULT_CONTEXT,
  FE_DIVBYZERO,
  FE_DOWNWARD,
  FE_INEXACT,
  FE_INVALID,
  FE_OVERFLOW,
  FE_TONEAREST,
  FE_TOWARDZERO,
  FE_UNDERFLOW,
  FE_UPWARD,
  FlagRecorder,
} from "./context.js";
import { bitLength } from "./exact.js";
import { signBit } from "./floating.js";
import { binaryRule, conversionRule, unaryRule, zeroOf } from "./index.js";

const types = basicTypes(TARGETS.x86_64);
const { float, double, int, long } = types;
const extended = types["long double"];
const quad = { ...extended, rank: "_Float128", format: "binary128" };
const observed = (direction = FE_TONEAREST) => ({
  ...DEFAULT_CONTEXT,
  floating: new FlagRecorder({ rounding: () => direction, raise() {} }),
});
const convert = (a, from, to, context = DEFAULT_CONTEXT) => conversionRule(from, to)?.(context, a) ?? a;

describe.each([
  [float, fc.float()],
  [double, fc.double()],
])("%#: a wider format", (type, values) => {
  const operands = fc.oneof(
    values,
    fc.integer().map((n) => Math.fround(n / 1024)),
    fc.constantFrom(0, -0, Infinity, NaN, 2 ** 31, -(2 ** 63)),
  );

  test("holds every value", () => {
    const property = fc.property(operands, (a) => {
      expect(convert(convert(a, type, extended), extended, type)).toBe(a);
      expect(convert(convert(a, type, quad), quad, type)).toBe(a);
    });
    fc.assert(property, { seed: 2, numRuns: 500 });
  });
});

test("bitLength counts binary digits", () => {
  const property = fc.property(fc.nat(1200), fc.bigInt(-1n, 1n), (power, offset) => {
    const value = (2n << BigInt(power)) + offset;
    expect(bitLength(value)).toBe(value.toString(2).length);
  });
  fc.assert(property, { seed: 3, numRuns: 300 });
});

test("a third in the wide formats", () => {
  const third = (type) => binaryRule("/", type, type)(DEFAULT_CONTEXT, convert(1, int, type), convert(3, int, type));
  expect(third(extended).bits).toBe(0x3ffdaaaaaaaaaaaaaaabn);
  expect(third(quad).bits).toBe(0x3ffd5555555555555555555555555555n);
  expect(unaryRule("-", extended)(DEFAULT_CONTEXT, zeroOf(extended)).bits).toBe(1n << 79n);
});

test("a 64-bit integer is rounded to a float once", () => {
  expect(convert(2n ** 60n + 2n ** 36n + 1n, long, float)).toBe(2 ** 60 + 2 ** 37);
});

test.each([
  [1, "+", 2 ** -60, FE_UPWARD, 1 + 2 ** -52, FE_INEXACT],
  [1, "-", 2 ** -60, FE_TOWARDZERO, 1 - 2 ** -53, FE_INEXACT],
  [1, "-", 1, FE_DOWNWARD, -0, 0],
  [1e308, "*", 10, FE_TONEAREST, Infinity, FE_OVERFLOW | FE_INEXACT],
  [1e308, "*", 10, FE_DOWNWARD, Number.MAX_VALUE, FE_OVERFLOW | FE_INEXACT],
  [5e-324, "/", 2, FE_TONEAREST, 0, FE_UNDERFLOW | FE_INEXACT],
  [1e-323, "/", 2, FE_TONEAREST, 5e-324, 0],
  [-1, "/", 0, FE_TONEAREST, -Infinity, FE_DIVBYZERO],
  [0, "/", 0, FE_TONEAREST, NaN, FE_INVALID],
])("%d %s %d in direction %d", (a, operator, b, direction, result, flags) => {
  const context = observed(direction);
  expect([binaryRule(operator, double, double)(context, a, b), context.floating.flags]).toEqual([result, flags]);
});

test("the sign of a NaN is that of x86", () => {
  const invalid = binaryRule("/", double, double)(DEFAULT_CONTEXT, 0, 0);
  expect(encodeFloat("binary64", invalid)).toBe(0xfff8000000000000n);
  expect(signBit("binary64", unaryRule("-", double)(DEFAULT_CONTEXT, invalid))).toBe(false);
  expect(encodeFloat("binary32", decodeFloat("binary32", 0xffc00123n))).toBe(0xffc00123n);
});

test("a conversion to an integer must fit once the fraction is gone", () => {
  expect(convert(-0.9, double, types["unsigned int"])).toBe(0);
  expect(convert(-2147483648.9, double, int)).toBe(-2147483648);
  expect(outcome(() => convert(256.5, double, types["unsigned char"]))).toContain(
    "the `double` value 256.5 is converted to `unsigned char`, which holds only 0 to 255",
  );
  const allowed = { floating: null, meet: () => {} };
  expect(convert(1e10, double, int, allowed)).toBe(-2147483648);
  expect(convert(-1, double, types["unsigned int"], allowed)).toBe(4294967295);
});

describe("complex operators", () => {
  const complex = (real) => ({ kind: "complex", real, qualifiers: 0 });
  const value = (parts) => (Array.isArray(parts) ? new Complex(...parts) : parts);

  test.each([
    [double, [1, 2], "*", [3, 4], [-5, 10]],
    [double, [-5, 10], "/", [3, 4], [1, 2]],
    [float, [-5, 10], "/", [3, 4], [1, 2]],
    [int, [-5, 10], "/", [2, 0], [-2, 5]],
    [double, [Infinity, NaN], "*", [1, 1], [Infinity, Infinity]],
    [double, [1, -1], "/", [0, 0], [Infinity, -Infinity]],
    [double, [1, 1], "/", [Infinity, NaN], [0, 0]],
    [double, [1e308, 1e308], "/", [1e308, 1e308], [1, 0]],
    [double, 2, "*", [Infinity, 1], [Infinity, 2]],
    [double, 1, "-", [1, 0], [0, -0]],
    [double, [1, -0], "+", 1, [2, -0]],
  ])("%#", (real, a, operator, b, expected) => {
    const typeOf = (operand) => (Array.isArray(operand) ? complex(real) : real);
    expect(binaryRule(operator, typeOf(a), typeOf(b))(DEFAULT_CONTEXT, value(a), value(b))).toEqual(value(expected));
  });

  test("conversions", () => {
    expect(convert(3, int, complex(double))).toEqual(new Complex(3, 0));
    expect(convert(new Complex(2.5, 1e99), complex(double), int)).toBe(2);
    expect(convert(new Complex(0, 0.5), complex(double), types.bool)).toBe(1);
  });
});

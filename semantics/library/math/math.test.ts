import { expect, test } from "vitest";
import { basicTypes } from "../../../memory-model/basic-types.js";
import { TARGETS } from "../../../memory-model/targets.js";
import { Complex } from "../../../memory-model/values.js";
import {
  FE_DIVBYZERO,
  FE_DOWNWARD,
  FE_INEXACT,
  FE_INVALID,
  FE_OVERFLOW,
  FE_TONEAREST,
  FE_UNDERFLOW,
  FE_UPWARD,
  FlagRecorder,
} from "../../arithmetic/context.js";
import { formatFloating, parseFloating } from "../../arithmetic/float-text.js";
import { PLAIN_OPERATORS } from "../../arithmetic/index.js";
import { COMPLEX_H } from "../complex.js";
import { errorNumber } from "../errno.js";
import { MATH_H } from "./index.js";

const types = basicTypes(TARGETS.x86_64);
const functions = [...MATH_H.functions, ...COMPLEX_H.functions];

/** Calls a function, with names standing for pointers. */
function run(name, values, { floating = null, format = "x87" } = {}) {
  const stored = { errno: 0 };
  const call = {
    types: { ...types, "long double": { ...types["long double"], format } },
    floating,
    operators: PLAIN_OPERATORS,
    object: (object) => object.name,
    store: (_type, to, value) => Object.assign(stored, { [to]: value }),
  };
  return { value: functions.find((candidate) => candidate.name === name).meaning(call, ...values), ...stored };
}

const recorder = (direction = FE_TONEAREST) => new FlagRecorder({ rounding: () => direction, raise() {} });
const EDOM = errorNumber("EDOM");
const ERANGE = errorNumber("ERANGE");

test.each([
  ["sqrt", [-1], NaN, EDOM, FE_INVALID],
  ["sqrt", [-0], -0, 0, 0],
  ["log", [0], -Infinity, ERANGE, FE_DIVBYZERO],
  ["log", [NaN], NaN, 0, 0],
  ["log2", [8], 3, 0, 0],
  ["exp", [710], Infinity, ERANGE, FE_OVERFLOW | FE_INEXACT],
  ["expf", [-200], 0, ERANGE, FE_UNDERFLOW | FE_INEXACT],
  ["exp", [-Infinity], 0, 0, 0],
  ["sin", [1e22], -0.8522008497671888, 0, FE_INEXACT],
  ["cos", [Infinity], NaN, EDOM, FE_INVALID],
  ["atan2", [-0, -0], -Math.PI, 0, FE_INEXACT],
  ["pow", [9, 0.5], 3, 0, 0],
  ["pow", [-0, -3], -Infinity, ERANGE, FE_DIVBYZERO],
  ["pow", [-8, 1 / 3], NaN, EDOM, FE_INVALID],
  ["pow", [NaN, 0], 1, 0, 0],
  ["pow", [-1, Infinity], 1, 0, 0],
  ["hypot", [NaN, -Infinity], Infinity, 0, 0],
  ["cbrt", [-27], -3, 0, 0],
  ["tgamma", [11], 3628800, 0, 0],
  ["tgamma", [-1], NaN, EDOM, FE_INVALID],
  ["fmod", [-6, 3], -0, 0, 0],
  ["fmod", [1, 0], NaN, EDOM, FE_INVALID],
  ["remainder", [7, 2], -1, 0, 0],
  ["fma", [1 + 2 ** -30, 1 - 2 ** -30, -1], -(2 ** -60), 0, 0],
  ["round", [0.49999999999999994], 0, 0, 0],
  ["round", [-2.5], -3, 0, 0],
  ["rint", [-0.5], -0, 0, FE_INEXACT],
  ["nearbyint", [2.5], 2, 0, 0],
  ["lround", [1e300], -(2n ** 63n), 0, FE_INVALID],
  ["ldexp", [1, 2147483647], Infinity, ERANGE, FE_OVERFLOW | FE_INEXACT],
  ["ilogb", [5e-324], -1074, 0, 0],
  ["nextafter", [1, 0], 1 - 2 ** -53, 0, 0],
  ["nextafterf", [0, -1], -(2 ** -149), 0, FE_UNDERFLOW | FE_INEXACT],
  ["fmax", [NaN, 2], 2, 0, 0],
  ["csqrt", [new Complex(-4, -0)], new Complex(0, -2), 0, 0],
  ["clog", [new Complex(-0, 0)], new Complex(-Infinity, Math.PI), 0, FE_DIVBYZERO | FE_INEXACT],
  ["ctanh", [new Complex(1e300, 1)], new Complex(1, 0), 0, FE_UNDERFLOW | FE_INEXACT],
  ["cacos", [new Complex(-Infinity, 1)], new Complex(Math.PI, -Infinity), 0, FE_INEXACT],
])("%s of %j", (name, values, value, errno, flags) => {
  const floating = recorder();
  expect(run(name, values)).toEqual({ value, errno });
  expect(run(name, values, { floating })).toEqual({ value, errno });
  expect(floating.flags).toBe(flags);
});

test("second results are stored", () => {
  expect(run("frexp", [-12, "out"])).toMatchObject({ value: -0.75, out: 4 });
  expect(run("modf", [-3, "out"])).toMatchObject({ value: -0, out: -3 });
  expect(run("remquo", [-11, 2, "out"])).toMatchObject({ value: 1, out: -6 });
  expect(run("lgamma", [-0.5])).toMatchObject({ signgam: -1 });
});

test("the rounding direction is honoured, however small the error", () => {
  expect(run("cos", [1e-200], { floating: recorder(FE_UPWARD) }).value).toBe(1);
  expect(run("cos", [1e-200], { floating: recorder(FE_DOWNWARD) }).value).toBe(1 - 2 ** -53);
  expect(run("lrint", [2.25], { floating: recorder(FE_UPWARD) }).value).toBe(3);
});

// The expected digits come from mpmath.
test.each([
  ["expl", "1", "2.71828182845904523536028747135e+00"],
  ["logl", "10", "2.30258509299404568401799145468e+00"],
  ["sinl", "0x1p16000", "6.99245882207296475024404079288e-01"],
  ["tanl", "1.5", "1.41014199471717193876460836520e+01"],
  ["acosl", "0.25", "1.31811607165281796574566425465e+00"],
  ["asinhl", "0.5", "4.81211825059603447497758913424e-01"],
  ["erfl", "0.5", "5.20499877813046537682746653892e-01"],
  ["erfcl", "7.5", "2.77664938603056910066396620932e-26"],
  ["erfcl", "8", "1.12242971729829270799678884432e-29"],
  ["tgammal", "-1.5", "2.36327180120735470306422331112e+00"],
  ["lgammal", "100", "3.59134205369575398776044010460e+02"],
])("%s(%s) is right to 30 digits in binary128", (name, argument, expected) => {
  const { value } = run(name, [parseFloating(argument, "binary128").value], { format: "binary128" });
  expect(formatFloating(value, "binary128", "e", 29, false).text).toBe(expected);
});

test("a function that is marked as only reading never sets errno", () => {
  const unary = functions.filter(({ prototype, traits }) => traits.readsOnly && /^\w+ \w+\(double\)$/.test(prototype));
  expect(unary.length).toBeGreaterThan(10);
  for (const { name } of unary) {
    for (const x of [0, 5e-324, -2, 1e308, -Infinity, NaN]) expect(run(name, [x]).errno, `${name}(${x})`).toBe(0);
  }
});

import { expect, test } from "vitest";
import { TARGETS } from "../../memory-model/targets.js";
import { Diagnostics } from "../diagnostics.js";
import { dialectNamed } from "../dialect.js";
import { characterConstant, floatingConstant, integerConstant, stringLiteral } from "./literals.js";

const token = (text) => ({ kind: "number", text, location: undefined, bundled: false });
function context(target = "x86_64", standard = "gnu23") {
  const dialect = dialectNamed(standard, false);
  return { target: TARGETS[target], dialect, diagnostics: new Diagnostics(dialect) };
}
const described = ({ value, type }) => `${value} ${type.signed ? "" : "unsigned "}${type.rank} ${type.width}`;

test.each([
  ["2147483648", "x86_64", "c17", "2147483648 long 64"],
  ["2147483648", "i386", "c17", "2147483648 long long 64"],
  ["2147483648", "i386", "c89", "2147483648 unsigned long 32"],
  ["0x80000000", "x86_64", "c17", "2147483648 unsigned int 32"],
  ["40000", "avr", "c17", "40000 long 32"],
  ["017LLu", "x86_64", "c17", "15 unsigned long long 64"],
  ["0b1'01", "x86_64", "c23", "5 int 32"],
  ["7wb", "x86_64", "c23", "7 _BitInt 4"],
  ["7uwb", "x86_64", "c23", "7 unsigned _BitInt 3"],
])("%s on %s in %s", (text, target, standard, expected) => {
  expect(described(integerConstant(token(text), context(target, standard)))).toBe(expected);
});

test.each(["08", "0b2", "0x", "1lL", "1uu", "12abc"])("%s is no integer constant", (text) => {
  expect(() => integerConstant(token(text), context())).toThrow(/invalid/);
});

test("floating constants", () => {
  expect(floatingConstant(token("0x1.8p1f"), context())).toEqual({
    digits: "0x1.8p1",
    rank: "float",
    imaginary: false,
  });
  expect(floatingConstant(token("1'0.e2Li"), context())).toEqual({
    digits: "10.e2",
    rank: "long double",
    imaginary: true,
  });
  expect(() => floatingConstant(token("1e+"), context())).toThrow(/exponent/);
  expect(() => floatingConstant(token("0x1.8"), context())).toThrow(/needs `p`/);
});

test.each([
  ["'\\377'", "x86_64", "-1 int 32"],
  ["'\\377'", "aarch64", "255 int 32"],
  ["'\\''", "x86_64", "39 int 32"],
  ["'ab'", "x86_64", "24930 int 32"],
  ["L'é'", "win64", "233 unsigned short 16"],
  ["U'\\U0001F600'", "x86_64", "128512 unsigned int 32"],
])("%s on %s", (text, target, expected) => {
  expect(described(characterConstant(token(text), context(target)))).toBe(expected);
});

test("strings are encoded by their common prefix, and escapes end with their token", () => {
  const units = (...texts) => stringLiteral(texts.map(token), context()).units;
  expect(units('"\\x1"', '"2é\\0"')).toEqual([1, 0x32, 0xc3, 0xa9, 0]);
  expect(units('"é"', 'u"😀"')).toEqual([0xe9, 0xd83d, 0xde00]);
  expect(() => units('L"a"', 'u8"b"')).toThrow(/cannot be joined/);
  expect(() => units('"\\ud800"')).toThrow(/universal character name/);
});

import { expect, test } from "vitest";
import { basicTypes } from "../../memory-model/basic-types.js";
import { TARGETS } from "../../memory-model/targets.js";
import { CONST, pointerTo } from "../../memory-model/types.js";
import { compatible, composite, qualified } from "./compatibility.js";
import { layOutRecord } from "./layout.js";
import { typeName } from "./type-names.js";
import { functionType } from "./type-properties.js";

const target = TARGETS.x86_64;
const types = basicTypes(target);
const { int, long } = types;

/** `struct a { struct b *link; VALUE value; }` and `struct b { struct a *link; }`, as one unit declares them. */
function mutual(unit, value) {
  const [a, b] = ["a", "b"].map((tag) => ({
    kind: "record",
    qualifiers: 0,
    definition: { keyword: "struct", tag, unit },
  }));
  const define = ({ definition }, members) => {
    const fields = Object.entries(members).map(([name, type]) => ({
      name,
      type,
      width: null,
      packed: false,
      aligned: 0,
    }));
    definition.layout = layOutRecord("struct", fields, { aligned: 0, limit: Infinity }, target);
  };
  define(a, { link: pointerTo(b, target), value });
  define(b, { link: pointerTo(a, target) });
  return { a, b };
}

test("types of one representation can still differ", () => {
  expect(compatible(long, types["long long"])).toBe(false);
  expect(compatible(types.char, types["signed char"])).toBe(false);
});

test("structures that refer to each other are compatible only across units", () => {
  expect(compatible(mutual(0, int).a, mutual(1, int).a)).toBe(true);
  expect(compatible(mutual(0, int).a, mutual(0, int).a)).toBe(false);
});

test("what was assumed during a comparison that failed is not remembered", () => {
  const [ours, theirs] = [mutual(0, int), mutual(1, types.float)];
  expect(compatible(ours.a, theirs.a)).toBe(false);
  expect(compatible(ours.b, theirs.b)).toBe(false);
});

test("a prototype matches `()` only if promotion leaves its parameters alone", () => {
  const unprototyped = functionType(int, null);
  expect(compatible(unprototyped, functionType(int, [qualified(long, CONST)]))).toBe(true);
  expect(compatible(unprototyped, functionType(int, [types.short]))).toBe(false);
  expect(compatible(unprototyped, functionType(int, [int], true))).toBe(false);
});

test("a composite type takes what each type knows", () => {
  const row = (length) => pointerTo({ kind: "array", element: int, length, qualifiers: 0 }, target);
  expect(typeName(composite(functionType(row(2), null), functionType(row(null), [long])))).toBe("int (*(long))[2]");
});

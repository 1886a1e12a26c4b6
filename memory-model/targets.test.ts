import { expect, test } from "vitest";
import { TARGETS, targetFrom } from "./targets.js";

test.each(Object.values(TARGETS))("$name is a valid target file", (target) => {
  expect(targetFrom(JSON.parse(JSON.stringify(target)))).toEqual(target);
});

test("a base supplies what is left out", () => {
  expect(targetFrom({ base: "i386", endian: "big" })).toEqual({ ...TARGETS.i386, name: "custom", endian: "big" });
});

test.each([
  [[], /JSON object/],
  [{}, /lacks "endian"/],
  [{ base: "vax" }, /"base" must be one of/],
  [{ base: "avr", ints: 2 }, /no field "ints"/],
  [{ base: "avr", int: { size: 3, alignment: 1 } }, /"int.size"/],
  [{ base: "i386", int: { size: 8, alignment: 4 } }, /"long" must be at least as large/],
  [{ base: "x86_64", sizeType: "unsigned int" }, /as large as "pointer"/],
  [{ base: "x86_64", macros: { A: "1\n#error" } }, /one line/],
])("%j is refused", (json, message) => expect(() => targetFrom(json)).toThrow(message));

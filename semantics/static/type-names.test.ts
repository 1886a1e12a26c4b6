import { expect, test } from "vitest";
import { basicTypes } from "../../memory-model/basic-types.js";
import { TARGETS } from "../../memory-model/targets.js";
import { CONST, pointerTo } from "../../memory-model/types.js";
import { qualified } from "./compatibility.js";
import { typeName } from "./type-names.js";
import { functionType } from "./type-properties.js";

const { int, char } = basicTypes(TARGETS.x86_64);
const pointer = (type) => pointerTo(type, TARGETS.x86_64);
const array = (element, length) => ({ kind: "array", element, length, qualifiers: 0 });

test.each([
  ["const char *const *", pointer(qualified(pointer(qualified(char, CONST)), CONST))],
  ["int *[3]", array(pointer(int), 3)],
  ["int (*)[*]", pointer(array(int, { slot: null }))],
  ["const int[][2]", qualified(array(array(int, 2), null), CONST)],
  ["int (*(char, ...))(void)", functionType(pointer(functionType(int, [])), [char], true)],
  ["int ()", functionType(int, null)],
])("%s", (name, type) => expect(typeName(type)).toBe(name));

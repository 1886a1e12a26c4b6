import { expect, test } from "vitest";
import { floatingItem, integerItem, textSource } from "./input-items.js";

function rest(source) {
  let text = "";
  for (; source.peek() >= 0; source.advance()) text += String.fromCharCode(source.peek());
  return text;
}

test.each([
  ["-1.5E+3x", "-1.5E+3", "x"],
  ["0x.8p1p", "0x.8p1", "p"],
  ["1..", "1.", "."],
  ["infx", "inf", "x"],
  ["NAN(a_1))", "NAN(a_1)", ")"],
  ["100ergs", null, "rgs"],
  ["infinite", null, "e"],
  ["+.e", null, "e"],
  ["0xg", null, "g"],
])("the floating item of %j", (input, item, left) => {
  const source = textSource(input);
  expect([floatingItem(source, Number.POSITIVE_INFINITY), rest(source)]).toEqual([item, left]);
});

test.each([
  ["0778", 0, "077", "8"],
  ["0X1fg", 0, "0X1f", "g"],
  ["0x1", 10, "0", "x1"],
  ["0b1", 0, "0", "b1"],
  ["0b12", 2, "0b1", "2"],
  ["0xg", 16, null, "g"],
  ["+-1", 10, null, "-1"],
])("the integer item of %j in base %d", (input, base, item, left) => {
  const source = textSource(input);
  expect([integerItem(source, Number.POSITIVE_INFINITY, base, false), rest(source)]).toEqual([item, left]);
});

test("a field at its full width does not wait for another character", () => {
  let taken = 0;
  const source = { peek: () => (taken < 2 ? 0x37 : expect.unreachable()), advance: () => taken++ };
  expect(integerItem(source, 2, 10, false)).toBe("77");
});

import { expect, test } from "vitest";
import { positionOfPart } from "./searching.js";

test("a part is found where the host finds it, in every short text of two letters", () => {
  const texts = (most) => Array.from({ length: 2 ** (most + 1) - 1 }, (_, n) => (n + 1).toString(2).slice(1));
  const codes = (text) => Array.from(text, Number);
  const wrong = texts(8).flatMap((text) =>
    texts(5).filter((part) => positionOfPart(codes(text), codes(part)) !== text.indexOf(part)),
  );
  expect(wrong).toEqual([]);
});

import { expect, test } from "vitest";
import { matches, pages, testPage } from "./examples.js";

// The blocks that need other tools are left to integration/tools.js.
for (const page of pages()) testPage(page, () => false);

test("an example must show what is printed, but for what it leaves out in so many dots", () => {
  expect(matches("a\n...\nd (...)\nin 3 ms\n", "a\nb\nc\nd (x)\nin 1.5 s\n")).toBe(true);
  expect([matches("a\n", "a\nb\n"), matches("a.c\n", "abc\n"), matches("", "a\n")]).toEqual([false, false, false]);
});

import { cachedDataVersionTag } from "node:v8";
import { expect, test } from "vitest";
import { frugally } from "./economy.js";

test("V8's flags are afterwards as they were, so that it takes its code caches again", () => {
  const before = cachedDataVersionTag();
  const during = frugally(cachedDataVersionTag);
  expect(() => frugally(() => JSON.parse(""))).toThrow();
  expect(cachedDataVersionTag()).toBe(before);
  expect(during !== before).toBe(process.versions.node.startsWith("20."));
});

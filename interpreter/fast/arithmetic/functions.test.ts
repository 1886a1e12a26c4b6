import fc from "fast-check";
import { expect, test } from "vitest";
import { unpack } from "../../../semantics/arithmetic/exact.js";
import * as customary from "../../../semantics/arithmetic/functions/customary.js";
import * as elementary from "../../../semantics/arithmetic/functions/elementary.js";
import { toNumber } from "../../../semantics/arithmetic/functions/precise.js";
import * as quick from "./functions.js";
import { TUNED_OPERATORS } from "./index.js";

const definitions = new Map(Object.entries(elementary));
const withDefinitions = (shortcuts) => Object.entries(shortcuts).filter(([name]) => definitions.has(name));

const everyday = fc
  .noBias(fc.tuple(fc.integer(), fc.nat(12)))
  .map(([n, power]) => (n * Math.SQRT2) / 2 ** (23 + power));
const nearQuarterTurns = fc.integer({ min: -99999, max: 99999 }).map((n) => (n * Math.PI) / 2);
const nearOne = fc.integer({ min: -999, max: 999 }).map((n) => 1 + n * 2 ** -52);
const operands = fc.oneof({ arbitrary: everyday, weight: 4 }, fc.double(), nearQuarterTurns, nearOne);

function holdsWhereAnswered(name, shortcut, check) {
  const answered = fc
    .sample(fc.tuple(operands, operands), { seed: 5, numRuns: 400 })
    .filter(([x, y]) => !Number.isNaN(shortcut(x, y)));
  expect(answered.length).toBeGreaterThan(50);
  for (const [x, y] of answered) {
    check(
      shortcut(x, y),
      toNumber(definitions.get(name)(unpack("binary64", x), unpack("binary64", y))),
      `${name}(${x}, ${y})`,
    );
  }
}

test.each(withDefinitions(quick))("quick %s is correctly rounded", (name, shortcut) => {
  holdsWhereAnswered(name, shortcut, (actual, expected, call) => expect(actual, call).toBe(expected));
});

test.each(withDefinitions(customary))("customary %s is close", (name, recipe) => {
  holdsWhereAnswered(
    name,
    (x, y) => recipe(TUNED_OPERATORS.functions, x, y),
    (actual, expected, call) => {
      if (actual !== expected) expect(Math.abs(actual / expected - 1), call).toBeLessThanOrEqual(2 ** -51);
    },
  );
});

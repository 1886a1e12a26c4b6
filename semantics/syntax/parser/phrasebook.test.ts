import { expect, test } from "vitest";
import { PHRASEBOOK } from "./grammar.generated.js";
import { askOhm, symbolOf } from "./matcher.js";
import { entriesFor, lookUp } from "./phrasebook.js";

test("each entry is Ohm's answer, whatever follows the phrase", () => {
  const phrases = Object.keys(PHRASEBOOK).flatMap((rule) => [...entriesFor(rule).keys()].map((text) => [rule, text]));
  expect(phrases.length).toBeGreaterThan(200);
  for (const [rule, text] of phrases) {
    for (const next of ["identifier", "close"]) {
      const input = text + String.fromCharCode(symbolOf(next));
      expect(lookUp(rule, input)).toEqual(askOhm(rule, input));
    }
  }
});

import { grammar, pexprs } from "ohm-js";
import { expect, test } from "vitest";
import { matcherOf } from "../semantics/syntax/parser/grammar.generated.js";
import { guarded, PROBE_GRAMMAR, plainRule, prefixMatcher, probe } from "./ohm-internals.js";

const rules = Object.fromEntries(
  Object.entries(grammar(PROBE_GRAMMAR).rules).map(([name, rule]) => [name, plainRule(rule, pexprs)]),
);
const match = matcherOf(rules);
const probed = (matcher) => guarded("99.0.0", () => probe(matcher()));
const BLAME = "ohm-js 99.0.0 does not work inside as scripts/ohm-internals.js assumes";

test("the installed Ohm passes the probe", () => expect(probed(() => match)).resolves.toBeUndefined());

test("an Ohm that has lost a private method is named as the cause", async () => {
  class Grammar {
    matcher = () => ({ setInput() {} });
  }
  await expect(probed(() => prefixMatcher({ ...pexprs, Grammar }, rules))).rejects.toThrow(BLAME);
});

test.each([
  ["the length examined", { examined: 6 }],
  ["the place of a failure", { offset: 0 }],
  ["what a failure expected", { expected: ["a B", "a C"] }],
])("so is one that changes %s", async (what, change) => {
  const changed = (rule, input) => match(rule, input) && { ...match(rule, input), ...change };
  await expect(probed(() => changed)).rejects.toThrow(`${BLAME}: ${what} is`);
});

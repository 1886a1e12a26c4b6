import fc from "fast-check";
import { expect, test } from "vitest";
import { basicTypes } from "../../../memory-model/basic-types.js";
import { TARGETS } from "../../../memory-model/targets.js";
import { DEFAULT_CONTEXT } from "../../../semantics/arithmetic/context.js";
import { PLAIN_OPERATORS } from "../../../semantics/arithmetic/index.js";
import { INTEGER_TYPES, outcome, valuesOf } from "../../../torture-tests/generators/operands.js";
import { cases } from "../../../torture-tests/generators/seeds.js";
import { TUNED_OPERATORS } from "./index.js";

const types = basicTypes(TARGETS.x86_64);
const TARGET_TYPES = [...INTEGER_TYPES, types.bool, types.float, types.double];
const contexts = fc.constantFrom(DEFAULT_CONTEXT, { floating: null, meet: () => {} });

function expectAlike(ruleOf, context, a, b) {
  const [tuned, plain] = [TUNED_OPERATORS, PLAIN_OPERATORS].map((operators) =>
    outcome(() => ruleOf(operators)?.(context, a, b)),
  );
  if (!Object.is(tuned, plain)) expect(tuned, `${ruleOf} on ${a} and ${b}`).toBe(plain);
}

function expectAllAlike(type, context, a, b, operators, unary) {
  for (const operator of operators) expectAlike((of) => of.binaryRule(operator, type, type), context, a, b);
  for (const operator of unary) expectAlike((of) => of.unaryRule(operator, type), context, a);
  for (const operator of ["==", "!=", "<", ">", "<=", ">="])
    expectAlike((of) => of.comparisonRule(operator, type), context, a, b);
  for (const to of TARGET_TYPES) expectAlike((of) => of.conversionRule(type, to), context, a);
}

test.each(INTEGER_TYPES)("the tuned operators equal the plain ones at width $width, signed $signed", (type) => {
  const counts = fc.oneof(fc.integer({ min: -1, max: type.width + 1 }), fc.nat(type.width), valuesOf(types.long));
  const property = fc.property(contexts, valuesOf(type), valuesOf(type), counts, (context, a, b, count) => {
    expectAllAlike(type, context, a, b, ["+", "-", "*", "/", "%", "&", "|", "^"], ["-", "~"]);
    for (const operator of ["<<", ">>"]) expectAlike((of) => of.binaryRule(operator, type, type), context, a, count);
  });
  fc.assert(property, cases(type.width === 32 || type.width === 64 ? 1000 : 60));
});

test.each([
  ["float", fc.float()],
  ["double", fc.double()],
])("the host's arithmetic on %s equals the exact one, rounded", (name, values) => {
  const edges = fc.constantFrom(0, -0, Infinity, NaN, 2 ** 31, -(2 ** 63));
  const operands = fc.oneof(
    values,
    fc.integer().map((n) => Math.fround(n / 1024)),
    edges,
  );
  const property = fc.property(contexts, operands, operands, (context, a, b) =>
    expectAllAlike(types[name], context, a, b, ["+", "-", "*", "/"], ["-"]),
  );
  fc.assert(property, cases(500));
});

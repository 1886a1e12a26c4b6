/**
 * Quick closures for `float` and `double`, each equivalent to the `soft` rule that it is given. The host's arithmetic
 * serves when nothing observes the environment, except for a NaN, whose sign would depend on the host. A double has
 * over twice the bits of a float, so rounding twice is harmless.
 */

import type { FloatingOperator } from "../../../semantics/arithmetic/floating.js";
import type { BinaryRule, ComparisonRule } from "../../../semantics/arithmetic/rules.js";
import type { Comparison } from "../../../semantics/core/terms.js";

export function binary64(operator: FloatingOperator, soft: BinaryRule<number>): BinaryRule<number> {
  switch (operator) {
    case "+":
      return (context, a, b) => (context.floating === null && !Number.isNaN(a + b) ? a + b : soft(context, a, b));
    case "-":
      return (context, a, b) => (context.floating === null && !Number.isNaN(a - b) ? a - b : soft(context, a, b));
    case "*":
      return (context, a, b) => (context.floating === null && !Number.isNaN(a * b) ? a * b : soft(context, a, b));
    case "/":
      return (context, a, b) => (context.floating === null && !Number.isNaN(a / b) ? a / b : soft(context, a, b));
  }
}

export function binary32(operator: FloatingOperator, soft: BinaryRule<number>): BinaryRule<number> {
  switch (operator) {
    case "+":
      return (context, a, b) =>
        context.floating === null && !Number.isNaN(a + b) ? Math.fround(a + b) : soft(context, a, b);
    case "-":
      return (context, a, b) =>
        context.floating === null && !Number.isNaN(a - b) ? Math.fround(a - b) : soft(context, a, b);
    case "*":
      return (context, a, b) =>
        context.floating === null && !Number.isNaN(a * b) ? Math.fround(a * b) : soft(context, a, b);
    case "/":
      return (context, a, b) =>
        context.floating === null && !Number.isNaN(a / b) ? Math.fround(a / b) : soft(context, a, b);
  }
}

export function numberComparison(operator: Comparison): ComparisonRule<number> {
  switch (operator) {
    case "==":
      return (_, a, b) => (a === b ? 1 : 0);
    case "!=":
      return (_, a, b) => (a !== b ? 1 : 0);
    case "<":
      return (_, a, b) => (a < b ? 1 : 0);
    case ">":
      return (_, a, b) => (a > b ? 1 : 0);
    case "<=":
      return (_, a, b) => (a <= b ? 1 : 0);
    case ">=":
      return (_, a, b) => (a >= b ? 1 : 0);
  }
}

/** Undefined behaviour of the arithmetic operators and conversions, and of the floating-point environment. */

import type { ArithmeticType, FloatingType, IntegerType } from "../../memory-model/types.js";
import type { Floating, Integer } from "../../memory-model/values.js";
import { shortestText } from "../arithmetic/float-text.js";
import type { BinaryOperator, UnaryOperator } from "../core/terms.js";
import { typeName } from "../static/type-names.js";
import { kind } from "./kind.js";
import { ENVIRONMENT_ACTIONS } from "./library/wording.js";

/** An integer operator and its operands. */
interface Computation {
  readonly operator: BinaryOperator | UnaryOperator;
  readonly a: Integer;
  /** Null for a unary operator. */
  readonly b: Integer | null;
  readonly type: IntegerType;
}

interface Narrowing {
  readonly value: Floating;
  readonly from: FloatingType;
  readonly to: IntegerType;
  readonly range: { readonly min: Integer; readonly max: Integer };
}

function spelled({ operator, a, b }: Computation): string {
  return b === null ? `\`${operator}(${a})\`` : `\`${a} ${operator} ${b < 0 ? `(${b})` : b}\``;
}

/** The name of a type without its typedef, enumeration or qualifiers, which one rule for all of them does not know. */
function plainName(type: ArithmeticType): string {
  const bare = { ...type, qualifiers: 0, alias: undefined, enumeration: undefined };
  return `\`${typeName(bare)}\``;
}

const divides = ({ operator }: Computation): boolean => operator === "/" || operator === "%";

/** With no `result`, it is the count that is wrong. */
function shiftProblem({ a, b, type, result }: Computation & { result: bigint | null }): string {
  const name = plainName(type);
  if (result !== null) return a < 0 ? `shifts a negative ${name} left` : `overflows: ${result} does not fit in ${name}`;
  return (b as Integer) < 0 ? "shifts by a negative count" : `shifts by too much: ${name} is ${type.width} bits wide`;
}

export const ARITHMETIC = {
  "signed-overflow": kind({
    clause: "6.5p5",
    annex: [36],
    risk: "medium",
    message: (facts: Computation & { result: bigint }) =>
      `${spelled(facts)} overflows: ${divides(facts) ? "its quotient " : ""}${facts.result} does not fit in ${plainName(facts.type)}`,
    clauseFor: (facts) => (divides(facts) ? "6.5.5p6" : undefined),
    explanation:
      "Arithmetic in a signed type must give a result that the type can hold; only unsigned types wrap around. " +
      "Compilers assume that it does, so they fold `x + 1 > x` to true, delete overflow checks that are made after " +
      "the fact, and turn counted loops into endless ones. Operands narrower than `int` are promoted to `int` first, " +
      "even unsigned ones.",
    fix: "Compute in an unsigned or a wider type, or test the operands first, as `__builtin_add_overflow` does.",
    whenAllowed: "The result wraps around in two's complement, as with `-fwrapv`; so does a signed left shift.",
  }),
  "division-by-zero": kind({
    clause: "6.5.5p5",
    annex: [45],
    message: (facts: Computation) => `${spelled(facts)} divides by zero in ${plainName(facts.type)}`,
    explanation:
      "The right operand of an integer `/` or `%` must not be zero. Some processors trap and others yield a number, " +
      "and a compiler may drop a later test of the divisor because the division has already ruled zero out.",
    fix: "Test the divisor before dividing.",
  }),
  "invalid-shift": kind({
    clause: "6.5.7p3",
    annex: [51, 52],
    risk: "medium",
    message: (facts: Computation & { result: bigint | null }) => `${spelled(facts)} ${shiftProblem(facts)}`,
    clauseFor: ({ result }) => (result === null ? undefined : "6.5.7p4"),
    explanation:
      "A shift count must be at least 0 and less than the width of the promoted left operand. A signed value that is " +
      "shifted left must not be negative, and the result must fit without reaching the sign bit. Processors disagree " +
      "about large counts, and a compiler may fold such a shift to a value that no processor gives. In C89, a signed left " +
      "shift simply wraps.",
    fix: "Shift an unsigned value that is wide enough, such as `1u << 31` or `1ull << 40`, and keep the count in range.",
    whenAllowed: "As on x86: only the low bits of the count are used, and bits that are shifted out are lost.",
  }),
  "float-conversion-overflow": kind({
    clause: "6.3.1.4p1",
    annex: [17],
    risk: "medium",
    message: ({ value, from, to, range }: Narrowing) =>
      `the ${plainName(from)} value ${shortestText(value, from.format)} is converted to ${plainName(to)}, which holds only ${range.min} to ${range.max}`,
    explanation:
      "A floating value that is converted to an integer type loses its fraction, and what is left must fit in the " +
      "type. It does not wrap, even for an unsigned type, and an infinity or a NaN never fits. x86 yields the most " +
      "negative integer, Arm saturates, and constant folding may give something else again.",
    fix: "Compare the value with the limits of the type first. To wrap a negative value, convert it to a signed type first.",
    whenAllowed: "As on x86-64: the most negative value of a 32-bit or 64-bit register, cut down to the type.",
  }),
  "complex-generic-argument": kind({
    clause: "7.25p5",
    annex: [196],
    risk: "medium",
    message: (facts: { macro: string }) =>
      `the type-generic macro \`${facts.macro}\` is given a complex argument, but has only real functions to call`,
    explanation:
      "A macro of <tgmath.h> picks a function by the types of its arguments, and some have no complex function to " +
      "pick. One compiler rejects the call, and another silently drops the imaginary part.",
    fix: "Pass `creal(z)` or `cabs(z)`, or apply the macro to each part.",
  }),
  "mismatched-generic-argument": kind({
    clause: "7.25p2",
    annex: [195],
    risk: "medium",
    message: (facts: { macro: string; type: string }) =>
      `the type-generic macro \`${facts.macro}\` stores an \`int\` through its last argument, but is given ${facts.type}`,
    explanation:
      "Only the floating parameters of a macro of <tgmath.h> are generic. The others keep their types, and since no " +
      "prototype need be in sight, a compiler may pass a wrong pointer on without a word.",
    fix: "Pass the address of an `int`.",
  }),
  "fenv-access-off": kind({
    clause: "7.6.1p2",
    annex: [115],
    risk: "medium",
    message: (facts: { use: keyof typeof ENVIRONMENT_ACTIONS }) =>
      `this code ${ENVIRONMENT_ACTIONS[facts.use]}, but \`#pragma STDC FENV_ACCESS OFF\` governs it`,
    explanation:
      "With `FENV_ACCESS` off, compilers take it that nobody looks at the status flags and that rounding is to " +
      "nearest, so they fold, move and drop floating-point operations. In cexplore it is on unless the program turns it off.",
    fix: "Write `#pragma STDC FENV_ACCESS ON` there, and restore the rounding direction before calling other code.",
    whenAllowed: "The pragma is ignored, as by GCC.",
  }),
  "invalid-exception-mask": kind({
    clause: "7.6.2p1",
    annex: [116],
    risk: "low",
    message: (facts: { function: string; mask: number }) =>
      `\`${facts.function}\` is given ${facts.mask}, which is not a combination of the \`FE_\` exception macros`,
    explanation:
      "The functions that test and change the floating-point status flags take zero, or exception macros joined " +
      "with `|`. Other bits may reach control bits of the processor.",
    fix: "Pass `FE_ALL_EXCEPT`, or macros such as `FE_OVERFLOW | FE_INEXACT`. Mask a complement with `FE_ALL_EXCEPT`.",
    whenAllowed: "The other bits are ignored.",
  }),
  "unsaved-exception-flags": kind({
    clause: "7.6.2.4p2",
    annex: [117],
    message: (facts: { object: string; flags: readonly string[] }) =>
      `\`fesetexceptflag\` restores \`${facts.flags.join(" | ")}\` from ${facts.object}, where \`fegetexceptflag\` did not save it`,
    explanation:
      "An `fexcept_t` records only the flags that `fegetexceptflag` was asked for, in a form of the implementation's " +
      "choosing, so it says nothing about the others.",
    fix: "Save at least the flags that are later restored.",
  }),
  "invalid-floating-environment": kind({
    clause: "7.6.4.3p2",
    annex: [118],
    message: (facts: { function: string; object: string }) =>
      `\`${facts.function}\` is given ${facts.object}, which neither \`fegetenv\` nor \`feholdexcept\` has set`,
    explanation:
      "An `fenv_t` is an image of the processor's control registers. One that was made up may unmask traps or " +
      "change the precision of every later operation.",
    fix: "Pass `FE_DFL_ENV`, or an object that `fegetenv` or `feholdexcept` has filled in.",
  }),
};

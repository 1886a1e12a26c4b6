/** Undefined behaviour of calls, returns and jumps. */

import type { Block } from "../../memory-model/block.js";
import type { Location } from "../../memory-model/location.js";
import type { Pointer } from "../../memory-model/pointer.js";
import type { PointerType, Type } from "../../memory-model/types.js";
import { constantSize } from "../../memory-model/types.js";
import type { FunctionSymbol, Variable } from "../core/program.js";
import { quote } from "../core/spelling.js";
import type { Term } from "../core/traverse.js";
import { typeName } from "../static/type-names.js";
import type { Scene } from "./descriptions.js";
import { countOf, describeBlock, describePointee, extentOf, historyOf } from "./descriptions.js";
import { kind } from "./kind.js";

/** How a call differs from the function that it reaches. */
export type Mismatch =
  | { readonly kind: "result"; readonly expected: Type }
  | { readonly kind: "ellipsis" }
  | { readonly kind: "count"; readonly wanted: number; readonly given: number }
  | { readonly kind: "parameter"; readonly index: number; readonly wanted: Type; readonly given: Type };

interface WrongCall {
  readonly symbol: FunctionSymbol;
  readonly mismatch: Mismatch;
  readonly hasPrototype: boolean;
}

/** Who gave no value: the function that a call names, a callback, or the start routine of a thread. */
type Valueless =
  | { readonly kind: "call"; readonly callee: Term | string; readonly symbol: FunctionSymbol | null }
  | { readonly kind: "callback"; readonly symbol: FunctionSymbol }
  | { readonly kind: "thread"; readonly thread: number };

interface ShortArgument {
  readonly at: Scene;
  readonly parameter: Variable;
  readonly argument: Pointer;
  /** In bytes. */
  readonly needed: number;
}

type WrongArgument = { readonly type: Type } & (
  | { readonly kind: "absent"; readonly passed: number }
  | { readonly kind: "mistyped"; readonly index: number; readonly actual: Type }
);

type Unmatched =
  | { readonly kind: "returns"; readonly function: string; readonly startedAt: Location }
  | { readonly kind: "restarted"; readonly startedAt: Location }
  | { readonly kind: "unstarted" };

type StaleBuffer =
  | { readonly kind: "unfilled" }
  | { readonly kind: "array"; readonly array: Variable }
  | { readonly kind: "returned"; readonly returnedAt: Location | null };

const LIST_FAULTS = {
  "no ellipsis": "is started in a function that has no `...`",
  closed: "has not been started, or has been ended",
  returned: "belongs to a call that has returned",
  borrowed: "is used again after a function that it was passed to took arguments from it",
};

const quoted = (type: Type): string => `\`${typeName(type)}\``;

function mismatchOf({ symbol: { type }, mismatch }: WrongCall): string {
  switch (mismatch.kind) {
    case "result":
      return `it returns ${quoted(type.returns)}, but the call expects ${quoted(mismatch.expected)}`;
    case "ellipsis":
      return type.variadic ? "it takes `...`, which the call does not know" : "the call expects it to take `...`";
    case "count":
      return `it takes ${countOf(mismatch.wanted, "argument")}, but the call passes ${mismatch.given}`;
    case "parameter":
      return `its parameter ${mismatch.index + 1} is ${quoted(mismatch.wanted)}, but the call passes ${quoted(mismatch.given)}`;
  }
}

function valueless(facts: Valueless): string {
  if (facts.kind === "thread") return `the start routine of thread ${facts.thread}`;
  if (facts.kind === "callback") return `\`${facts.symbol.name}\``;
  return typeof facts.callee === "string" ? facts.callee : quote(facts.callee, "the function");
}

function shortArgument({ parameter, argument, needed }: ShortArgument): string {
  const step = constantSize((parameter.type as PointerType).referenced) ?? 0;
  const left = extentOf(argument.high - argument.offset, step);
  const has = argument.isNull ? "is null" : `has ${left} left in ${describePointee(argument)}`;
  return `the \`[static]\` parameter \`${parameter.name}\` needs ${extentOf(needed, step)}, but its argument ${has}`;
}

function staleBuffer(facts: StaleBuffer): string {
  if (facts.kind === "unfilled") return "`setjmp` has not filled";
  if (facts.kind === "returned") return "was filled by a call that has since ended";
  return `was filled in the scope of the variable length array \`${facts.array.name}\`, since left`;
}

export const CALLS = {
  "incompatible-call": kind({
    clause: "6.5.2.2p9",
    annex: [41, 26, 38, 39, 40, 87],
    risk: "low",
    message: (facts: WrongCall) => `\`${facts.symbol.name}\` is called at the wrong type: ${mismatchOf(facts)}`,
    notes: ({ symbol: { name, definition, location } }) =>
      definition ? [{ message: `\`${name}\` is defined here`, location }] : [],
    clauseFor: ({ hasPrototype }) => (hasPrototype ? undefined : "6.5.2.2p6"),
    explanation:
      "Caller and function must agree on the types of the arguments and the result, since the types decide which " +
      "registers carry them. A cast of a function pointer, or a declaration without a prototype, converts nothing.",
    fix: "Declare the function with its prototype, and call it through a pointer of exactly its type.",
    whenAllowed: "Any pointer passes for another, integers are narrowed, and extra arguments are ignored.",
  }),
  "call-of-object": kind({
    clause: "6.5.2.2p9",
    annex: [26],
    message: ({ block }: { block: Block }) =>
      `this calls through a pointer to ${describeBlock(block)}, which is not a function`,
    explanation: "Data is not code. On most systems its memory cannot be executed, and the call crashes.",
    fix: "Call only pointers that were taken from functions; check for a missing or extra `*` or `&`.",
  }),
  "missing-return-value": kind({
    clause: "6.9.1p12",
    annex: [88],
    message: (facts: Valueless) => `${valueless(facts)} ended without returning a value, but its value is used`,
    notes: (facts) => {
      const location = facts.kind !== "thread" && facts.symbol?.definition?.end;
      return location ? [{ message: `${valueless(facts)} can end here without a value`, location }] : [];
    },
    explanation:
      "A function may reach its closing brace only if the caller ignores the result. Otherwise the caller gets " +
      "whatever a register held, and compilers may assume that the path is never taken.",
    fix: "Return a value on every path.",
  }),
  "noreturn-returned": kind({
    clause: "6.7.4p8",
    annex: [71],
    risk: "medium",
    message: (facts: { function: string }) => `\`${facts.function}\` is declared \`_Noreturn\`, but it returns`,
    explanation:
      "Compilers emit no code after a call of such a function, so a return runs into whatever comes next in memory.",
    fix: "End every path with `exit`, `abort` or `longjmp`, or remove `_Noreturn`.",
  }),
  "null-for-nonnull": kind({
    clause: "4p2",
    annex: [],
    risk: "medium",
    message: ({ symbol: { name }, position }: { symbol: FunctionSymbol; position: number | null }) =>
      position === null
        ? `\`${name}\` is declared \`returns_nonnull\`, but it returns a null pointer`
        : `argument ${position} of \`${name}\` is declared \`nonnull\`, but it is a null pointer`,
    explanation:
      "These GNU attributes are promises, not checks. Compilers remove tests of such a pointer against null, both in " +
      "the function and in its callers.",
    fix: "Test the pointer first, or remove the attribute.",
    whenAllowed: "The attributes are ignored.",
  }),
  "short-array-argument": kind({
    clause: "6.7.6.3p7",
    annex: [77],
    risk: "medium",
    message: shortArgument,
    notes: ({ at, argument }) => historyOf(argument.block, at.memory),
    explanation:
      "`int a[static 4]` promises at least four elements. Compilers may load them all in advance, and take the " +
      "pointer to be non-null.",
    fix: "Pass a large enough array, or remove `static`.",
    whenAllowed: "`static` is ignored.",
  }),
  "invalid-va-arg": kind({
    clause: "7.16.1.1p2",
    annex: [141],
    risk: "low",
    message: (facts: WrongArgument) =>
      `\`va_arg\` asks for ${quoted(facts.type)}, but ` +
      (facts.kind === "absent"
        ? `only ${countOf(facts.passed, "variable argument")} ${facts.passed === 1 ? "was" : "were"} passed`
        : `variable argument ${facts.index + 1} has type ${quoted(facts.actual)}`),
    explanation:
      "Nothing converts a variable argument beyond the default promotions, and nothing marks the last. `va_arg` " +
      "takes whatever bytes lie where an argument of its type would be.",
    fix: "Cast each argument to the type that is asked for. Ask for `int` and `double`, not `char`, `short` or `float`.",
    whenAllowed: "Any pointer passes for another, and an integer for one that is no wider.",
  }),
  "invalid-va-list": kind({
    clause: "7.16p3",
    annex: [136, 137, 169],
    risk: "low",
    message: ({ fault }: { fault: keyof typeof LIST_FAULTS }) => `this \`va_list\` ${LIST_FAULTS[fault]}`,
    explanation:
      "A `va_list` is usable from `va_start` or `va_copy` until `va_end`, and only until another function takes " +
      "arguments from it. On some targets that function advances the caller's list, and on others a copy.",
    fix: "Pass each function a list of its own from `va_copy`, or pass a pointer to the list.",
    whenAllowed: "A list that the program's own function has used goes on from where that stopped, as on x86-64.",
  }),
  "unmatched-va-end": kind({
    clause: "7.16.1p1",
    annex: [139, 142],
    risk: "low",
    message: (facts: Unmatched) =>
      facts.kind === "returns"
        ? `\`${facts.function}\` returns without \`va_end\``
        : facts.kind === "restarted"
          ? "a list is started again without `va_end`"
          : "`va_end` is given a list that this function has not started",
    notes: (facts) =>
      facts.kind === "unstarted"
        ? []
        : [
            {
              message: facts.kind === "returns" ? "the list is started here" : "it was started here",
              location: facts.startedAt,
            },
          ],
    clauseFor: ({ kind }) => (kind === "restarted" ? "7.16.1.4p3" : undefined),
    explanation:
      "Each `va_start` and `va_copy` needs one `va_end` in the same function, before the list is started again or " +
      "the function returns. An implementation may hold resources for the list until then.",
    fix: "Call `va_end` once on every path.",
    whenAllowed: "`va_end` only makes the list unusable, as with GCC.",
  }),
  "invalid-longjmp": kind({
    clause: "7.13.2.1p2",
    annex: [126],
    message: (facts: StaleBuffer) => `\`longjmp\` is given a \`jmp_buf\` that ${staleBuffer(facts)}`,
    notes: (facts) =>
      facts.kind === "returned" && facts.returnedAt
        ? [{ message: "the function that called `setjmp` returned here", location: facts.returnedAt }]
        : [],
    explanation:
      "A `jmp_buf` records a position in a stack frame, not the frame itself. Once that function has returned, the " +
      "jump lands in memory that later calls have overwritten.",
    fix: "Call `setjmp` directly in a function that is still running when `longjmp` is called.",
  }),
  "invalid-computed-goto": kind({
    clause: "6.8.6.1p1",
    annex: [],
    message: (facts: { function: string }) =>
      `the operand of \`goto *\` is not the address of a label in \`${facts.function}\``,
    explanation:
      "GNU's computed `goto` can reach only the labels of the function that it is in. Code anywhere else expects " +
      "another stack frame.",
    fix: "Use `&&label` from the same function, or `longjmp` to leave it.",
  }),
};

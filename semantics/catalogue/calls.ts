/** Undefined behaviour of calls, returns and jumps. */
import { kind } from "./kind.js";

interface Problem {
  readonly problem: string;
}

export const CALLS = {
  "incompatible-call": kind({
    clause: "6.5.2.2p9",
    annex: [41, 26, 38, 39, 40, 87],
    message: (facts: Problem & { function: string }) =>
      `\`${facts.function}\` is called at the wrong type: ${facts.problem}`,
    explanation:
      "Caller and function must agree on the types of the arguments and the result, since the types decide which " +
      "registers carry them. A cast of a function pointer, or a declaration without a prototype, converts nothing.",
    fix: "Declare the function with its prototype, and call it through a pointer of exactly its type.",
    whenAllowed: "Any pointer passes for another, integers are narrowed, and extra arguments are ignored.",
  }),
  "call-of-object": kind({
    clause: "6.5.2.2p9",
    annex: [26],
    message: ({ object }: { object: string }) => `this calls through a pointer to ${object}, which is not a function`,
    explanation: "Data is not code. On most systems its memory cannot be executed, and the call crashes.",
    fix: "Call only pointers that were taken from functions; check for a missing or extra `*` or `&`.",
  }),
  "missing-return-value": kind({
    clause: "6.9.1p12",
    annex: [88],
    message: (facts: { function: string }) =>
      `${facts.function} ended without returning a value, but its value is used`,
    explanation:
      "A function may reach its closing brace only if the caller ignores the result. Otherwise the caller gets " +
      "whatever a register held, and compilers may assume that the path is never taken.",
    fix: "Return a value on every path.",
  }),
  "noreturn-returned": kind({
    clause: "6.7.4p8",
    annex: [71],
    message: (facts: { function: string }) => `\`${facts.function}\` is declared \`_Noreturn\`, but it returns`,
    explanation:
      "Compilers emit no code after a call of such a function, so a return runs into whatever comes next in memory.",
    fix: "End every path with `exit`, `abort` or `longjmp`, or remove `_Noreturn`.",
  }),
  "short-array-argument": kind({
    clause: "6.7.6.3p7",
    annex: [77],
    message: (facts: { parameter: string; needed: string; available: string; object: string | null }) =>
      `the \`[static]\` parameter \`${facts.parameter}\` needs ${facts.needed}, but its argument ` +
      (facts.object ? `has ${facts.available} left in ${facts.object}` : "is null"),
    explanation:
      "`int a[static 4]` promises at least four elements. Compilers may load them all in advance, and take the " +
      "pointer to be non-null.",
    fix: "Pass a large enough array, or remove `static`.",
    whenAllowed: "`static` is ignored.",
  }),
  "invalid-va-arg": kind({
    clause: "7.16.1.1p2",
    annex: [141],
    message: (facts: Problem & { type: string }) => `\`va_arg\` asks for \`${facts.type}\`, but ${facts.problem}`,
    explanation:
      "Nothing converts a variable argument beyond the default promotions, and nothing marks the last. `va_arg` " +
      "takes whatever bytes lie where an argument of its type would be.",
    fix: "Cast each argument to the type that is asked for. Ask for `int` and `double`, not `char`, `short` or `float`.",
    whenAllowed: "Any pointer passes for another, and an integer for one that is no wider.",
  }),
  "invalid-va-list": kind({
    clause: "7.16p3",
    annex: [136, 137, 169],
    message: (facts: Problem) => `this \`va_list\` ${facts.problem}`,
    explanation:
      "A `va_list` is usable from `va_start` or `va_copy` until `va_end`, and only until another function takes " +
      "arguments from it. On some targets that function advances the caller's list, and on others a copy.",
    fix: "Pass each function a list of its own from `va_copy`, or pass a pointer to the list.",
    whenAllowed: "A list that the program's own function has used goes on from where that stopped, as on x86-64.",
  }),
  "unmatched-va-end": kind({
    clause: "7.16.1p1",
    annex: [139, 142],
    message: (facts: Problem) => facts.problem,
    explanation:
      "Each `va_start` and `va_copy` needs one `va_end` in the same function, before the list is started again or " +
      "the function returns. An implementation may hold resources for the list until then.",
    fix: "Call `va_end` once on every path.",
    whenAllowed: "`va_end` only makes the list unusable, as with GCC.",
  }),
  "invalid-longjmp": kind({
    clause: "7.13.2.1p2",
    annex: [126],
    message: (facts: Problem) => `\`longjmp\` is given a \`jmp_buf\` that ${facts.problem}`,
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

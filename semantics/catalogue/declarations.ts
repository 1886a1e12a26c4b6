/** Undefined behaviour in declarations, in types and in linking. Nearly all of it is found during translation. */
import type { Location, Note } from "../../memory-model/location.js";
import type { Integer } from "../../memory-model/values.js";
import { kind } from "./kind.js";
import { noteAt } from "./library/wording.js";
import {
  type CallArgument,
  type ConstantRole,
  describeArgument,
  describeConstantRole,
  describeOffsetofFault,
  describeVaStartFault,
  type OffsetofFault,
  type VaStartFault,
} from "./translation.js";

const AGREED = "Where all compilers read the text alike this is only a warning, except under `-pedantic-errors`.";
const EXTENSION = "GNU C gives it a meaning, so it is reported only under `-pedantic-errors`.";

interface Redeclared {
  readonly name: string;
  /** The other declaration, when it is in the same translation unit. */
  readonly earlier?: Location;
  /** The definition, when it is in another. */
  readonly definedAt?: Location;
}

function earlierDeclaration({ earlier, definedAt }: Redeclared): Note[] {
  return [...noteAt(earlier, "the earlier declaration is here"), ...noteAt(definedAt, "it is defined here")];
}

const BRACES = { missing: "needs a list in braces", nested: "takes at most one pair of braces" };
const BY_SPELLING = "names that begin with two underscores, or with one and a capital, are the implementation's";

export const DECLARATIONS = {
  "nonstandard-main": kind({
    clause: "5.1.2.2.1p1",
    annex: [4],
    risk: "medium",
    message: ({ type }: { type: string }) => `\`main\` has the type ${type}, which is not one that C allows`,
    explanation: `The startup code calls \`main\` with a count and an array of strings, and takes an \`int\` back. With another type, the parameters or the exit status may be garbage. ${AGREED}`,
    fix: "Write `int main(void)` or `int main(int argc, char *argv[])`.",
  }),
  "conflicting-linkage": kind({
    clause: "6.2.2p7",
    annex: [8, 105],
    risk: "medium",
    message: ({ name }: Redeclared) => `\`${name}\` has both internal and external linkage in this file`,
    notes: earlierDeclaration,
    explanation:
      "One declaration makes the name private to the file and another makes it public. Compilers reject this, or pick either.",
    fix: "Put `static` on the first declaration, and on every later one of an object that lacks `extern`.",
  }),
  "incompatible-declarations": kind({
    clause: "6.2.7p2",
    annex: [15, 67, 74, 79],
    message: ({ name, type, other }: Redeclared & { type: string; other: string }) =>
      type === other
        ? `\`${name}\` is declared as ${type} in two places, but the parameters or members differ`
        : `\`${name}\` is declared here as ${type}, but elsewhere as ${other}`,
    notes: earlierDeclaration,
    explanation:
      "Linkers match names and not types, so each file goes on using its own idea of the size, the layout and the way to pass arguments.",
    fix: "Declare it once, in a header, and include that wherever it is used or defined.",
  }),
  "unevaluated-array-length": kind({
    clause: "6.2.7p3",
    annex: [16],
    risk: "medium",
    message: (_: undefined) => "the type of this `?:` needs an array length from the operand that is not evaluated",
    explanation: `The result of \`?:\` has a type made from both operands, but only one of them runs. A variable length written in the other is never computed, so arithmetic on the result may use garbage. ${AGREED}`,
    fix: "Name the type with a `typedef` before the expression.",
  }),
  "array-length-mismatch": kind({
    clause: "6.7.6.2p6",
    annex: [76],
    risk: "low",
    message: ({ from, to, converts }: { from: Integer; to: Integer; converts: boolean }) =>
      converts
        ? `a pointer to an array of length ${from} is converted, without a cast, to a pointer to one of length ${to}`
        : `the operands must have compatible types, but point to arrays of lengths ${from} and ${to}`,
    explanation:
      "Array types with variable lengths count as compatible during translation, on the promise that the lengths will be equal. If they are not, a compiler may step through the array by either.",
    fix: "Declare the pointer with the array's own length, or write a cast if the change is meant.",
    whenAllowed: "The pointer is converted as by a cast.",
  }),
  "incomplete-lvalue": kind({
    clause: "6.3.2.1p2",
    annex: [20],
    risk: "medium",
    message: ({ type }: { type: string }) => `an object of the incomplete type ${type} is read`,
    explanation: `The size of an incomplete type is not known, so there is no saying which bytes would be read. ${AGREED}`,
    fix: "Define the type before this use, or use only the object's address.",
  }),
  "register-array-decay": kind({
    clause: "6.3.2.1p3",
    annex: [22],
    risk: "medium",
    message: ({ name }: { name: string }) =>
      `an array is converted to a pointer, but \`${name}\` is declared \`register\``,
    explanation: `A \`register\` object has no address, and even a subscript takes the address of an array. ${AGREED}`,
    fix: "Remove `register`.",
  }),
  "void-value-used": kind({
    clause: "6.3.2.2p1",
    annex: [23],
    risk: "medium",
    message: (argument: CallArgument) =>
      `${describeArgument(argument)} has type \`void\`, so there is no value to pass`,
    explanation:
      "A `void` expression has no value. Most uses of one violate a constraint; an argument that no prototype checks does not, but means nothing.",
    fix: "Evaluate the expression in a statement of its own.",
  }),
  "func-declared": kind({
    clause: "6.4.2.2p1",
    annex: [32],
    risk: "medium",
    message: (_: undefined) => "the program declares `__func__`, which every function already has",
    explanation: "Every function body already declares `__func__`, and compilers treat it as a keyword.",
    fix: "Choose another name.",
  }),
  "atomic-member-access": kind({
    clause: "6.5.2.3p5",
    annex: [42],
    risk: "medium",
    message: ({ member }: { member: string }) => `the member \`${member}\` of an atomic structure or union is accessed`,
    explanation:
      "Only the whole object is atomic, perhaps by means of a lock. An access to one member bypasses that, and may see half of another thread's store.",
    fix: "Copy the whole object to an ordinary one, and use the copy's members.",
  }),
  "invalid-constant-expression": kind({
    clause: "6.6p6",
    annex: [57, 55, 56, 58],
    risk: "medium",
    message: ({ role, integer }: { role: ConstantRole; integer: boolean }) =>
      `${describeConstantRole(role)} can be folded, but is not ${integer ? "an integer" : "a"} constant expression as C defines it`,
    explanation: `C lists what a constant expression may contain; reading an object, even a \`const\` one, is not on the list, nor is floating arithmetic where an integer is required. Other compilers may reject it. ${EXTENSION}`,
    fix: "Use a macro, an enumeration constant or `offsetof`.",
  }),
  "incomplete-object": kind({
    clause: "6.7p7",
    annex: [59, 63, 89],
    message: ({ name, type, advice = "" }: { name: string; type: string; advice?: string }) =>
      `\`${name}\` is defined with the incomplete type ${type}${advice}`,
    explanation: `To set storage aside for an object, the compiler must know its size. ${AGREED}`,
    fix: "Define the structure or union first, or give the array a length or an initializer.",
  }),
  "block-scope-function-storage": kind({
    clause: "6.7.1p7",
    annex: [60],
    risk: "medium",
    message: ({ name, storage }: { name: string; storage: string }) =>
      `the function \`${name}\` is declared \`${storage}\` inside a block`,
    explanation: "Inside a block, a function declaration can have no storage class but `extern`.",
    fix: "Move the declaration to file scope.",
  }),
  "no-named-members": kind({
    clause: "6.7.2.1p8",
    annex: [61],
    risk: "medium",
    message: ({ keyword }: { keyword: string }) => `this \`${keyword}\` has no named member`,
    explanation: `Compilers disagree on the size of such a type: 0, 1 and 4 are all in use. ${EXTENSION}`,
    fix: "Add a member, such as `char unused;`.",
  }),
  "qualified-function-type": kind({
    clause: "6.7.3p9",
    annex: [66],
    risk: "medium",
    message: ({ qualifiers }: { qualifiers: string }) => `a function type is qualified with \`${qualifiers}\``,
    explanation: `Qualifiers are for objects. GCC once took \`const\` here to mean "has no side effects" and \`volatile\` to mean "never returns". ${AGREED}`,
    fix: "Remove the qualifier.",
  }),
  "inline-never-defined": kind({
    clause: "6.7.4p7",
    annex: [70],
    message: ({ name }: { name: string }) => `\`${name}\` is declared \`inline\`, but this file does not define it`,
    explanation: `A function with external linkage that is declared \`inline\` must be defined in the same translation unit. ${AGREED}`,
    fix: "Define it in this file, or remove `inline`.",
  }),
  "conflicting-alignment": kind({
    clause: "6.7.5p7",
    annex: [72, 73],
    risk: "medium",
    message: ({ name }: Redeclared) => `the declarations of \`${name}\` disagree on its alignment`,
    notes: earlierDeclaration,
    explanation: `Code that sees one declaration may use instructions that need an alignment which the definition does not provide. ${AGREED}`,
    fix: "Write the same `_Alignas` on the definition and on every declaration that has one.",
  }),
  "qualified-void-parameter": kind({
    clause: "6.7.6.3p10",
    annex: [78],
    risk: "medium",
    message: (_: undefined) => "the `void` of an empty parameter list has a qualifier or a storage class",
    explanation:
      "Only a plain `void` says that a function has no parameters. Compilers reject anything else, or ignore it.",
    fix: "Write `(void)`.",
  }),
  "invalid-initializer": kind({
    clause: "6.7.9p16",
    annex: [83, 81, 82],
    risk: "medium",
    message: ({ type, braces }: { type: string; braces: keyof typeof BRACES }) =>
      `the initializer of ${type} ${BRACES[braces]}`,
    explanation: `A scalar takes one expression, perhaps in braces. An aggregate takes a list in braces, or else a string or a value of its own type. ${AGREED}`,
    fix: "Use one pair of braces for each array, structure or union, and none for a scalar.",
  }),
  "missing-external-definition": kind({
    clause: "6.9p5",
    annex: [84],
    message: ({ name, inline }: { name: string; inline: boolean; inlineAt?: Location }) =>
      `\`${name}\` is used, but ${inline ? "it has only an inline definition" : "is never defined"}`,
    notes: ({ inlineAt }) => (inlineAt ? [{ message: "this is only an inline definition", location: inlineAt }] : []),
    explanation: `Whatever is used needs an external definition, even in code that never runs, and a plain \`inline\` definition is not one. Without it, the program links only if the optimizer happens to remove every use. ${AGREED}`,
    fix: "Define it. For an inline function, write `static inline`, or declare it `extern` in exactly one file.",
  }),
  "header-after-use": kind({
    clause: "7.1.2p4",
    annex: [103],
    risk: "medium",
    message: ({ name }: { name: string }) => `\`${name}\` is used before the header that declares it is included`,
    explanation: `A header may rename what it declares, or cover it with a macro, so the uses before it and after it can reach different things. ${AGREED}`,
    fix: "Move the `#include` to the top of the file.",
  }),
  "non-scalar-assertion": kind({
    clause: "7.2.1.1p2",
    annex: [111],
    risk: "medium",
    message: ({ type }: { type: string }) => `\`assert\` needs a number or a pointer to test, not ${type}`,
    explanation:
      "`assert` compares its argument with zero, which means nothing for a structure or for `void`. The error, if there is one, comes from inside the macro, and goes away under `NDEBUG`.",
    fix: "Assert a member, or a comparison.",
  }),
  "reserved-identifier": kind({
    clause: "7.1.3p2",
    annex: [106],
    risk: "medium",
    message: ({ name, header }: { name: string; header?: string | null }) =>
      `\`${name}\` is reserved: ${header === undefined ? BY_SPELLING : `the library has a function of that name, in <${header}>`}`,
    explanation: `Compilers assume that a library name means the library's function, and may replace or invent calls of it; the implementation's own names may be keywords or macros. ${AGREED}`,
    fix: "Choose another name.",
  }),
  "suppressed-macro": kind({
    clause: "7.1.4p1",
    annex: [124, 110, 114, 122, 138],
    risk: "medium",
    message: ({ name }: { name: string }) =>
      `\`${name}\` is treated as a real function or object, but it may be only a macro`,
    explanation: `\`assert\`, \`errno\`, \`math_errhandling\`, \`setjmp\` and the macros of <stdarg.h> need not have anything behind them that can be declared, defined or pointed to. ${AGREED}`,
    fix: "Include the header, and use the name only as the macro.",
  }),
  "misplaced-pragma": kind({
    clause: "7.6.1p2",
    annex: [112],
    risk: "medium",
    message: ({ name }: { name: string }) =>
      `\`#pragma STDC ${name}\` is neither outside all declarations nor at the start of a block`,
    explanation:
      "These pragmas govern a whole block or the rest of the file. Anywhere else, compilers reject them or apply them to code that they were not meant for.",
    fix: "Move it to just after the `{`.",
  }),
  "non-floating-argument": kind({
    clause: "7.12.3p1",
    annex: [123],
    risk: "medium",
    message: ({ macro, type }: { macro: string; type: string }) =>
      `\`${macro}\` needs a real floating value, not ${type}`,
    explanation:
      "The classification and comparison macros choose their code by the type or the size of the argument, and have none for other types.",
    fix: "Cast the argument to `double`.",
  }),
  "invalid-setjmp-context": kind({
    clause: "7.13.1.1p5",
    annex: [125],
    risk: "medium",
    message: (_: undefined) => "`setjmp` is used inside a larger expression",
    explanation: `\`setjmp\` returns a second time without the temporaries of the expression around it. It may be only a whole expression statement, or a whole condition, perhaps negated or compared with an integer constant. ${AGREED}`,
    fix: "Write `if (setjmp(buffer))` or `switch (setjmp(buffer))`.",
  }),
  "invalid-va-start": kind({
    clause: "7.16.1.4p4",
    annex: [87, 143],
    risk: "medium",
    message: (fault: VaStartFault) => `\`va_start\` is misused: ${describeVaStartFault(fault)}`,
    explanation: `\`va_start\` may find the variable arguments from the address and the size of the last named parameter, so there must be one, stored just as it was passed. ${AGREED}`,
    fix: "End the parameters with `...`, and name the last one, which should be an `int`, a `double` or a pointer.",
  }),
  "invalid-va-arg-type-name": kind({
    clause: "7.16.1.1p2",
    annex: [140],
    risk: "medium",
    message: ({ type }: { type: string }) => `\`va_arg\` cannot make a pointer to ${type} by adding a \`*\` to it`,
    explanation: `\`va_arg\` may be a macro that writes \`*\` after the type name. ${EXTENSION}`,
    fix: "Name the type with a `typedef`.",
  }),
  "invalid-offsetof": kind({
    clause: "7.19p3",
    annex: [144],
    risk: "medium",
    message: (fault: OffsetofFault) =>
      `\`offsetof\` needs a member that has an address, but ${describeOffsetofFault(fault)}`,
    explanation:
      "`offsetof` counts bytes up to a member's address. A bit-field has none, and what a pointer member points to is not in the structure.",
    fix: "Name an ordinary member, or an element of an array member.",
  }),
};

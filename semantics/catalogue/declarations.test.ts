/** The wording of each sort of fact that the rules of translation raise, from a program that raises it. */
import { expect, test } from "vitest";
import { TARGETS } from "../../memory-model/targets.js";
import { Diagnostics } from "../diagnostics.js";
import { dialectNamed } from "../dialect.js";
import { translateUnits } from "../translate.js";

function findings(source, standard = "c17") {
  const dialect = dialectNamed(standard, true);
  const diagnostics = new Diagnostics(dialect);
  const files = { readFile: () => null, includePaths: [], macros: [], includes: [] };
  const settings = { dialect, target: TARGETS.x86_64, allow: new Set(), ...files };
  const content = `#include <stdarg.h>\n#include <stddef.h>\n${source}\n`;
  translateUnits([{ name: "t.c", content }], settings, diagnostics);
  return diagnostics.undefinedTexts.map(({ behaviour: { message, notes } }) =>
    [message, ...notes.map((note) => `${note.message} (${note.location.line})`)].join("; "),
  );
}

const FOLDED = "(int)(1.0 + 7)";

test.each([
  [`void f(int i) { switch (i) case ${FOLDED}:; }`, "a `case` label"],
  [`_Static_assert(${FOLDED}, "");`, "a static assertion"],
  [`struct s { int a : ${FOLDED}; };`, "the width of a bit-field"],
  [`_Alignas(${FOLDED}) int a;`, "an alignment"],
  [`int a[] = { [${FOLDED}] = 1 };`, "the index in a designator"],
  [`int a[${FOLDED}];`, "the length of an array outside a function"],
  [`enum { A = ${FOLDED} };`, "the value of `A`"],
  [`int a __attribute__((aligned(${FOLDED})));`, "the argument of `aligned`"],
  [`int a = __builtin_choose_expr(${FOLDED}, 1, 2);`, "the condition of `__builtin_choose_expr`"],
  [`void f(void *p) { __builtin_object_size(p, ${FOLDED} - 8); }`, "the kind of size"],
  [`_BitInt(${FOLDED}) a;`, "the width of `_BitInt`"],
])("%s", (source, role) => {
  expect(findings(source, "c23")).toEqual([
    `${role} can be folded, but is not an integer constant expression as C defines it`,
  ]);
});

test.each([
  ["const int a = 1; int b = a;", "the initializer of `b`, which is static,"],
  ["const int a = 1; int *b = &(int){ a };", "the initializer of this compound literal"],
])("%s", (source, role) => {
  expect(findings(source)).toEqual([`${role} can be folded, but is not a constant expression as C defines it`]);
});

test.each([
  ["(int a)", "a", "this function's parameters do not end with `...`"],
  ["(int a, int b, ...)", "a", "its second argument is not `b`, the last parameter"],
  ["(register int a, ...)", "a", "`a` is declared `register`"],
  ["(int a[2], ...)", "a", "`a` is declared as `int[2]`"],
  ["(char a, ...)", "a", "`a` has the type `char`, which promotion changes"],
])("va_start in f%s", (parameters, named, fault) => {
  const source = `void f${parameters} { va_list list; va_start(list, ${named}); }`;
  expect(findings(source)).toEqual([`\`va_start\` is misused: ${fault}`]);
});

test.each([
  [
    "struct s { int b : 1; }; size_t n = offsetof(struct s, b);",
    "`offsetof` needs a member that has an address, but `b` is a bit-field",
  ],
  [
    "struct s { int *p; }; size_t n = offsetof(struct s, p[1]);",
    "`offsetof` needs a member that has an address, but `int *` is not an array",
  ],
  ["void f(void) { int a[2] = 1; }", "the initializer of `int[2]` needs a list in braces"],
  ["int a = {{ 1 }};", "the initializer of `int` takes at most one pair of braces"],
  ["void g(); void f(void) { g(1, f()); }", "argument 2 of `g` has type `void`, so there is no value to pass"],
  ["void g(); void f(void) { (*g)(f()); }", "argument 1 of the function has type `void`, so there is no value to pass"],
  [
    "int _Big;",
    "`_Big` is reserved: names that begin with two underscores, or with one and a capital, are the implementation's",
  ],
  [
    "int a;\nstatic int a;",
    "`a` has both internal and external linkage in this file; the earlier declaration is here (3)",
  ],
  [
    "int a;\nvoid f(void) { extern long a; }",
    "`a` is declared here as `long`, but elsewhere as `int`; the earlier declaration is here (3)",
  ],
  [
    "extern _Alignas(8) int a;\nint a = 1;",
    "the declarations of `a` disagree on its alignment; the earlier declaration is here (3)",
  ],
])("%s", (source, expected) => expect(findings(source)).toEqual([expected]));

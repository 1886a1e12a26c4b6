import { describe, expect, test } from "vitest";
import { TARGETS } from "../memory-model/targets.js";
import { Diagnostics, Incomplete } from "./diagnostics.js";
import { dialectNamed } from "./dialect.js";
import { translate } from "./translate.js";

const MAIN = "\nint main(void) { return 0; }\n";

function translated(texts, { standard = "gnu17", pedantic = false, target = "x86_64", allow = [] } = {}) {
  const dialect = dialectNamed(standard, pedantic);
  const diagnostics = new Diagnostics(dialect);
  const units = [texts].flat();
  const sources = units.map((text, i) => ({
    name: `unit${i}.c`,
    content: i === 0 && !/\bmain\b/.test(units.join()) ? text + MAIN : `${text}\n`,
  }));
  const settings = {
    dialect,
    target: TARGETS[target],
    readFile: () => null,
    includePaths: [],
    macros: [],
    includes: [],
    allow: new Set(allow),
  };
  const program = translate(sources, settings, diagnostics);
  const findings = [
    ...diagnostics.messages.map(({ severity, clause }) => `${severity} ${clause}`),
    ...diagnostics.undefinedTexts.map(({ behaviour }) => behaviour.id),
  ];
  return { program, findings, messages: diagnostics.messages.map(({ message }) => message) };
}

const findings = (texts, options) => translated(texts, options).findings;
const inFunction = (text) => (text.startsWith("{") ? `void f(void) ${text}` : text);
const rows = (table) =>
  table
    .trim()
    .split("\n")
    .map((row) => /^\s*(\S+)\s+(.*)$/.exec(row).slice(1));

test("an empty translation unit is an extension, and one that only includes a header is not empty", () => {
  expect(findings([MAIN, "#define NOTHING"])).toEqual([]);
  expect(findings([MAIN, "#define NOTHING"], { pedantic: true })).toEqual(["error 6.9p1"]);
  expect(findings([MAIN, "#include <stdio.h>"], { pedantic: true })).toEqual([]);
});

describe("constraints that are always errors", () => {
  test.each(
    rows(`
    6.5.1p2     { missing; }
    6.5.1p2     { missing(); }
    6.5.1.1p2   { _Generic(1, long: 0); }
    6.5.1.1p2   { _Generic(1, int: 0, signed: 1); }
    6.5.1.1p2   { _Generic(1, default: 0, default: 1); }
    6.5.1.1p2   { _Generic(1, int: 0, void: 1); }
    6.5.2.1p1   { int a; a[0]; }
    6.5.2.1p1   { int a[1]; a[0.0]; }
    6.5.2.2p1   { int a; a(); }
    6.5.2.2p1   { struct s g(void); g(); }
    6.5.2.2p2   { f(1); }
    6.5.2.2p2   { void g(int *); g(1.0); }
    6.5.2.3p1   { struct { int a; } s; s.b; }
    6.5.2.3p2   { struct { int a; } s; s->a; }
    6.5.2.4p1   { 1++; }
    6.5.2.5p1   { int n = 1; (int[n]){0}; }
    6.5.3.1p1   { struct { int a; } s; ++s; }
    6.5.3.2p1   { &1; }
    6.5.3.2p1   { register int a; &a; }
    6.5.3.2p1   { struct { int a : 1; } s; &s.a; }
    6.5.3.2p2   { *1; }
    6.5.3.3p1   { ~1.0; }
    6.5.3.3p1   { -"a"; }
    6.5.3.4p1   { sizeof(struct s); }
    6.5.3.4p1   { struct { int a : 1; } s; sizeof s.a; }
    6.5.4p2     { (int[1])0; }
    6.5.4p4     { (double)"a"; }
    6.5.5p2     { 1.0 % 2; }
    6.5.6p2     { "a" + "b"; }
    6.5.6p2     { struct s *p; p + 1; }
    6.5.6p3     { int a; &a - "b"; }
    6.5.7p2     { 1 << 1.0; }
    6.5.8p2     { _Complex double z; z < z; }
    6.5.9p2     { "a" == 1.0; }
    6.5.10p2    { 1.0 & 1; }
    6.5.11p2    { 1.0 ^ 1; }
    6.5.12p2    { 1.0 | 1; }
    6.5.13p2    { f() && 1; }
    6.5.14p2    { 1 || f(); }
    6.5.15p2    { f() ? 1 : 2; }
    6.5.15p3    { 1 ? "a" : 1.0; }
    6.5.16p2    { int a[1]; a = 0; }
    6.5.16p2    { struct { const int a; } s; s = s; }
    6.5.16p2    { struct s { int a; } g(void); g().a = 1; }
    6.5.16.1p1  { int *p; p = 1.0; }
    6.7p3       { int a; int a; }
    6.7p3       struct s { int a; struct { int a; }; };
    6.7p3       typedef int t; typedef long t;
    6.7p3       enum { A }; int A;
    6.7p4       int a; long a;
    6.7.1p2     static extern int a;
    6.7.1p3     { _Thread_local int a; }
    6.7.1p3     _Thread_local int a; extern int a;
    6.7.1p4     _Thread_local void g(void);
    6.7.2p2     static a;
    6.7.2p2     long long long a;
    6.7.2p2     unsigned float a;
    6.7.2.1p3   struct s { struct s self; };
    6.7.2.1p3   struct s { int g(void); };
    6.7.2.1p3   struct s { int n, a[], b; };
    6.7.2.1p4   struct s { int a : 33; };
    6.7.2.1p4   struct s { int a : 0; };
    6.7.2.1p5   struct s { float a : 1; };
    6.7.2.2p2   int a; enum { A = a };
    6.7.2.3p1   struct s { int a; }; struct s { int a; };
    6.7.2.3p1   enum e { A }; enum e { B };
    6.7.2.3p2   struct s; union s *p;
    6.7.2.4p3   _Atomic(const int) a;
    6.7.3p2     restrict int a;
    6.7.3p3     typedef int t[1]; _Atomic t a;
    6.7.5p2     typedef _Alignas(8) int t;
    6.7.5p3     _Alignas(3) char a;
    6.7.5p4     _Alignas(1) int a;
    6.7.6.2p1   int a[-1];
    6.7.6.2p1   void a[1];
    6.7.6.2p1   int a[static 1];
    6.7.6.2p2   int n; int a[n];
    6.7.6.2p2   { int n = 1; static int a[n]; }
    6.7.6.2p2   { int n = 1; extern int (*a)[n]; }
    6.7.6.2p4   void g(int a[*]) {}
    6.7.6.3p1   int g(void)[1];
    6.7.6.3p2   void g(static int a);
    6.7.6.3p4   struct s; void g(struct s a) {}
    6.7.6.3p10  void g(int, void);
    6.7.6.3p15  void g(long); void g(a) int a; {}
    6.7.9p3     { int n = 1, a[n] = {0}; }
    6.7.9p4     int a, b = a;
    6.7.9p4     { int a; static int *p = &a; }
    6.7.9p4     _Thread_local int a; int *p = &a;
    6.7.9p4     int a = 1 / 0;
    6.7.9p5     { extern int a = 1; }
    6.7.9p6     int a[2] = {[2] = 1};
    6.7.9p7     struct { int a; } s = {.b = 1};
    6.7.10p2    _Static_assert(0, "no");
    6.8.1p2     { case 1:; }
    6.8.1p3     { a: a:; }
    6.8.4.1p1   { if (f()); }
    6.8.4.2p1   { switch (1.0); }
    6.8.4.2p2   { int n = 1; switch (n) { int a[n]; case 1:; } }
    6.8.4.2p3   { switch (1u) { case -1: case 0xffffffff:; } }
    6.8.4.2p3   { switch (1) { case 1 ... 9: case 5:; } }
    6.8.4.2p3   { switch (1) { default: default:; } }
    6.8.5p2     { while (f()); }
    6.8.5p3     { for (static int i;;); }
    6.8.6.1p1   { goto nowhere; }
    6.8.6.1p1   { int n = 1; goto in; int a[n]; in:; }
    6.8.6.1p1   { goto in; ({ in:; }); }
    6.8.6.2p1   { switch (1) continue; }
    6.8.6.3p1   { break; }
    6.9p2       register int a;
    6.9p3       int a = 1; int a = 1;
    6.9p3       static void g(void); void h(void) { g(); }
    6.9p5       void g(void); void h(void) { g(); }
    6.9.1p3     struct s g(void) {}
    6.9.1p6     void g(a) {}
    6.9.1p6     void g(a) int a, b; {}`),
  )("%s: %s", (clause, text) => {
    expect(translated(inFunction(text))).toMatchObject({ program: null, findings: [`error ${clause}`] });
  });
});

describe("constraints that GCC only warns of", () => {
  test.each(
    rows(`
    6.5.8p2     { int a; &a < "b"; }
    6.5.9p2     { "a" == 1; }
    6.5.15p3    { int a; a ? &a : "b"; }
    6.5.16.1p1  { int *p; p = 1; }
    6.5.16.1p1  { const int *c; int *p; p = c; }
    6.5.16.1p1  { char **p; const char **c; c = p; }
    6.6p4       int a = 2147483647 + 1;
    6.7p2       int;
    6.7.2.1p2   struct s { int a; int; };
    6.7.4p2     inline int a;
    6.7.4p3     static int a; inline int g(void) { return a; }
    6.7.6.3p3   void g(a);
    6.7.9p2     int a[1] = {1, 2};
    6.7.9p2     char a[1] = "ab";
    6.8.6.4p1   { return 1; }
    6.8.6.4p1   int g(void) { return; }`),
  )("%s: %s", (clause, text) => {
    const lenient = translated(inFunction(text));
    expect([lenient.program !== null, lenient.findings]).toEqual([true, [`warning ${clause}`]]);
    expect(findings(inFunction(text), { pedantic: true })).toEqual([`error ${clause}`]);
  });
});

describe("constraints that an extension lifts", () => {
  test.each(
    rows(`
    6.5.3.4p1   { sizeof(void); }
    6.5.4p2     { union u { int a; }; (union u)1; }
    6.5.6p2     { void *p = 0; p + 1; }
    6.5.15p3    { 1 ? f() : 1; }
    6.5.16.1p1  { void *p; p = f; }
    6.6p4       enum { A = 1 << 31 };
    6.7.2.1p3   struct s { int n, a[]; } a[1];
    6.7.2.2p2   enum { A = 0x100000000 };
    6.7.2.3p3   enum e *p;
    6.7.6.2p1   int a[0];
    6.8.6.4p1   { return f(); }`),
  )("%s: %s", (clause, text) => {
    expect(findings(inFunction(text))).toEqual([]);
    expect(findings(inFunction(text), { pedantic: true })).toEqual([`error ${clause}`]);
    expect(findings(`__extension__ ${inFunction(text)}`, { pedantic: true })).toEqual([]);
  });
});

describe("types and constants", () => {
  const holds = (declarations, condition, options) =>
    expect(findings(`${declarations}\n_Static_assert(${condition}, "");`, options)).toEqual([]);

  test.each([
    ["1u + 1L", "long"],
    ["1UL + 1LL", "unsigned long long"],
    ["(char)1 << 1L", "int"],
    ["1.0f * 1ULL", "float"],
    ["(_Complex float)1 + 1.0", "_Complex double"],
    ["1 ? (const int *)0 : (volatile void *)1", "const volatile void *"],
    ["1 ? (int *)0 : (void *)0", "int *"],
    ["1 ? (int *)0 : (void *)(0 * (int)(1.0 + 1))", "void *"],
    ["1 ? (int (*)[])0 : (int (*)[2])0", "int (*)[2]"],
    ['&"ab"', "char (*)[3]"],
  ])("%s has type %s", (expression, type) =>
    holds("", `__builtin_types_compatible_p(__typeof__(${expression}), ${type})`),
  );

  test("promotions depend on the target", () => {
    holds("", "_Generic(1u + 1L, unsigned long: 1)", { target: "i386" });
    holds("", "_Generic(+(unsigned short)1, unsigned: 1)", { target: "avr" });
  });

  test("an enumeration has GCC's underlying type", () => {
    holds("enum a { A }; enum b { B = -1 };", "(enum a)-1 > 0 && (enum b)-1 < 0 && _Generic(A, int: 1)");
    holds("enum __attribute__((packed)) a { A = 256 };", "sizeof(enum a) == 2");
    holds("typedef enum a t; enum a { A = -1 };", "(t)-1 < 0");
  });

  test("an operand that is not evaluated may be undefined", () => holds("", "1 ? 1 : 1 / 0", { pedantic: true }));

  test("addresses fold as in GCC", () => {
    const handmade = 'struct s { int a, b[4]; }; _Static_assert((unsigned long)&((struct s *)0)->b[2] == 12, "");';
    expect(findings(handmade)).toEqual(["warning 6.5.3.2p4"]);
    holds("int a[5];", "&a[4] - &a[1] == 3 && a != 0");
  });

  test("an allowance covers constant expressions", () => {
    expect(findings("int a = 2147483647 + 1;", { allow: ["signed-overflow"] })).toEqual([]);
  });

  test.each([
    ["x86_64", "struct s { char a; int b : 25; short c : 3; }", 8, 4],
    ["x86_64", "struct s { char a; int : 0; char b; }", 5, 1],
    ["aarch64", "struct s { char a; int : 0; char b; }", 8, 4],
    ["win64", "struct s { char a : 1; int b : 1; int c : 31; }", 8, 4],
    ["avr", "struct s { char a : 7; long b : 30; }", 5, 1],
    ["i386", "struct s { char a; double b; }", 12, 4],
    ["x86_64", "struct __attribute__((packed)) s { char a; int b __attribute__((aligned(2))); }", 6, 2],
    ["x86_64", "#pragma pack(push, 2)\n#pragma pack(push, 1)\n#pragma pack(pop)\nstruct s { char a; long b; }", 10, 2],
  ])("on %s, %s", (target, type, size, alignment) =>
    holds(`${type};`, `sizeof(struct s) == ${size} && _Alignof(struct s) == ${alignment}`, { target }),
  );

  test.each(["char a = 300", "unsigned a = -1", "float a = 0.1", "int a = 1.0", "int b, *a = &b"])(
    "constexpr %s is refused",
    (text) => {
      expect(translated(`constexpr ${text};`, { standard: "c23" }).program).toBeNull();
    },
  );
});

describe("core terms", () => {
  const returned = (expression) =>
    translated(`int a, b; double d; int main(void) { return ${expression}; }`).program.main.definition.body.body[0]
      .value;

  test("only arithmetic that is defined and exact is folded", () => {
    expect(returned("6 * 7 + (0.5 + 0.25 > 0)")).toMatchObject({ kind: "constant", value: 43 });
    expect(returned("2147483647 + 1").kind).toBe("binary");
    expect(returned("1.0 / 3 > 0").kind).toBe("compare");
  });

  test("`&&` adds a comparison only where a value needs one", () => {
    expect(returned("a && b < 1")).toMatchObject({ condition: { kind: "load" }, whenTrue: { operator: "<" } });
    expect(returned("d && b")).toMatchObject({ condition: { operator: "!=" }, whenTrue: { operator: "!=" } });
  });

  test("overridden initializers are dropped", () => {
    const { objects } = translated("int a[2][2] = {1, 2, 3, [0] = {4}, [1][0] = 5};").program;
    expect(objects[0].initializer.entries.map(({ offset, value }) => [offset, value.value])).toEqual([
      [0, 4],
      [8, 5],
    ]);
  });

  test.each([
    'asm("nop");',
    "__builtin_nonesuch();",
    "_Decimal32 d = 0;",
    "typedef int v __attribute__((vector_size(16))); v x;",
    "int inner(void) { return 1; } inner();",
  ])("`%s` counts only when it is reached", (text) => {
    const { body } = translated(`int main(void) { ${text} }`).program.main.definition.body;
    expect(body.map(({ expression }) => expression.kind)).toEqual(["unsupported"]);
  });
});

describe("linking", () => {
  const symbol = (texts, name, options) =>
    translated(texts, options).program.functions.find((each) => each.name === name);

  test("units share one object, and each keeps its static ones", () => {
    const { objects } = translated(["extern int a[]; static int s; int *p = a;", "int a[3]; static int s;"]).program;
    expect(objects.map(({ name, size }) => `${name} ${size}`)).toEqual(["s 4", "p 8", "a 12", "s 4"]);
    expect(objects[1].initializer.entries[0].value.place.object).toBe(objects[2]);
  });

  test("structures are compared by content across units", () => {
    const list = (type) => `struct n { struct n *next; ${type} value; }`;
    const user = `extern ${list("int")} a; void *p = &a;`;
    expect(findings([user, `${list("int")} a;`])).toEqual([]);
    expect(findings([user, `${list("unsigned")} a;`])).toEqual(["incompatible-declarations"]);
  });

  test("a name has one definition, unless the others are weak", () => {
    expect(findings(["int a;", "int a;"])).toEqual(["error 6.9p5"]);
    expect(findings(["__attribute__((weak)) int a = 1;", "int a;"])).toEqual([]);
  });

  test("an external definition is preferred to an inline one", () => {
    const units = ["inline int g(void) { return 1; } int main(void) { return g(); }", "int g(void) { return 2; }"];
    expect(symbol(units, "g").location.file).toBe("unit1.c");
  });

  test("the library supplies what the program does not", () => {
    const calls = 'int puts(char *); int main(void) { return puts(""); }';
    expect(symbol(calls, "puts").definedBy).toBe("library");
    expect(findings(calls)).toEqual(["warning 7.1.4p2"]);
    expect(symbol([calls, "int puts(char *s) { return 0; }"], "puts").definedBy).toBe("program");
    expect(symbol("main() { return strlen(0); }", "strlen", { standard: "gnu89" }).type.returns.size).toBe(8);
    expect(symbol("int fork(void); int main(void) { return fork(); }", "fork").definedBy).toBe("unsupported");
  });

  test("an undeclared library name gets its header, and later errors are reported too", () => {
    const { messages } = translated('int main(void) { puts(""); puts(""); return INT_MAX; }');
    expect(messages).toEqual([expect.stringContaining("<stdio.h>"), expect.stringContaining("<limits.h>")]);
  });
});

describe("large programs", () => {
  const repeated = (count, text) => Array.from({ length: count }, (_, i) => text(i)).join("");

  test.each([
    ["operators", `a = 0${repeated(5000, () => " + a")};`],
    ["assignments", `${repeated(5000, () => "a = ")}0;`],
    ["conditionals", `a = ${repeated(5000, (i) => `a == ${i} ? 2 : `)}0;`],
    ["else if", `${repeated(3000, (i) => `if (a == ${i}) a++; else `)};`],
    ["designators", `static int b[] = {${repeated(10000, (i) => `[${10000 - i}] = 1,`)}};`],
  ])(
    "a long chain of %s translates",
    (_, text) => {
      expect(translated(`int main(void) { int a = 0; ${text} }`).program).not.toBeNull();
    },
    30000,
  );

  test("a range that is too large is a located limit", () => {
    expect(() => translated("char a[] = {[0 ... 1000000000] = 1};")).toThrow(Incomplete);
  });
});

import { readFileSync } from "node:fs";
import { describe, expect, test } from "vitest";
import { TARGETS } from "../memory-model/targets.js";
import { Diagnostics, Incomplete, InvalidProgram } from "./diagnostics.js";
import { dialectNamed } from "./dialect.js";
import { Policy } from "./policy.js";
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
    policy: new Policy(allow.map((name) => ({ name }))),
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

test("an empty translation unit is an extension, and one that only includes a header is not empty", () => {
  expect(findings([MAIN, "#define NOTHING"])).toEqual([]);
  expect(findings([MAIN, "#define NOTHING"], { pedantic: true })).toEqual(["error 6.9p1"]);
  expect(findings([MAIN, "#include <stdio.h>"], { pedantic: true })).toEqual([]);
});

describe("constraints", () => {
  const table = readFileSync(new URL("static/constraints.tsv", import.meta.url), "utf8")
    .split("\n")
    .filter((line) => /^\d/.test(line))
    .map((line) => line.split("\t"));
  const program = (text, side) =>
    inFunction(
      text
        .replace(/«(.*?)¦(.*?)»/g, side)
        .replaceAll("⏎", "\n")
        .replaceAll("␌", "\f"),
    );
  // A row need not define the functions that it calls.
  const diagnosed = (text, pedantic, ignored = ["incomplete-lvalue", "error 6.9p5"]) => {
    try {
      return findings(text, { standard: "c17", pedantic }).filter((finding) => !ignored.includes(finding));
    } catch (thrown) {
      if (thrown instanceof InvalidProgram) return [`error ${thrown.diagnostic.clause}`];
      throw thrown;
    }
  };

  test("each paragraph has a row", () => {
    const paragraphs = `
      6.4p2 6.4.3p2 6.4.4p2 6.4.4.4p9 6.4.5p2 6.5.1.1p2 6.5.2.1p1 6.5.2.2p1-2 6.5.2.3p1-2 6.5.2.4p1 6.5.2.5p1-2
      6.5.3.1p1 6.5.3.2p1-2 6.5.3.3p1 6.5.3.4p1 6.5.4p2-4 6.5.5p2 6.5.6p2-3 6.5.7p2 6.5.8p2 6.5.9p2 6.5.10p2
      6.5.11p2 6.5.12p2 6.5.13p2 6.5.14p2 6.5.15p2-3 6.5.16p2 6.5.16.1p1 6.5.16.2p1-2 6.6p3-4 6.7p2-4 6.7.1p2-4
      6.7.2p2 6.7.2.1p2-5 6.7.2.2p2 6.7.2.3p1-3 6.7.2.4p3 6.7.3p2-3 6.7.4p2-4 6.7.5p2-4 6.7.6.2p1-2 6.7.6.3p1-4
      6.7.8p2 6.7.9p2-7 6.7.10p2 6.8.1p2-3 6.8.4.1p1 6.8.4.2p1-3 6.8.5p2-3 6.8.6.1p1 6.8.6.2p1 6.8.6.3p1 6.8.6.4p1
      6.9p2-3 6.9.1p2-6 6.10p5 6.10.1p1-2 6.10.2p1 6.10.3p2-6 6.10.3.2p1 6.10.3.3p1 6.10.4p1`
      .match(/\S+/g)
      .flatMap((range) => {
        const [section, first, last = first] = range.split(/[p-]/);
        return Array.from({ length: last - first + 1 }, (_, i) => `${section}p${Number(first) + i}`);
      });
    const covered = new Set(table.map(([clauses]) => clauses.split(">")[0]));
    expect(paragraphs.filter((paragraph) => !covered.has(paragraph))).toEqual([]);
  });

  test.each(table)("%s %s: %s", (clauses, severity, text) => {
    const cited = clauses.split(">").at(-1).replace("syntax", "undefined");
    const violation = program(text, "$1");
    expect(diagnosed(violation, true)).toEqual([`error ${cited}`]);
    expect(diagnosed(violation, false)).toEqual(severity === "extension" ? [] : [`${severity} ${cited}`]);
    if (text.includes("«")) expect(diagnosed(program(text, "$2"), true, ["error 6.9p5"])).toEqual([]);
    else if (severity === "extension") expect(diagnosed(`__extension__ ${violation}`, true)).toEqual([]);
  });

  test("only an error keeps a program from running", () => {
    expect(translated("int a = 1.0 % 2;").program).toBeNull();
    expect(translated("int *p = 1;").program).not.toBeNull();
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
    ["i386", "struct s { char a; _Atomic long long b; }", 16, 8],
    ["x86_64", "struct s { char a; _Atomic(struct { char c[4]; }) b; }", 8, 4],
    ["avr", "struct s { char a; _Atomic long b; }", 5, 1],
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
    'asm("hlt");',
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
    expect(findings("void g(void); void h(void) { g(); }")).toEqual(["error 6.9p5"]);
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
    expect(symbol("int vfork(void); int main(void) { return vfork(); }", "vfork").definedBy).toBe("unsupported");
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

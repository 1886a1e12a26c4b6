import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { Diagnostics, Incomplete, InvalidProgram } from "../../diagnostics.js";
import { DEFAULT_DIALECT } from "../../dialect.js";
import { parse } from "./index.js";
import { NESTING_LIMIT } from "./limits.js";

const TOKEN =
  /#pragma (.*)|([A-Za-z_]\w*)|(\d[\w.]*)|("[^"]*")|('[^']*')|\.\.\.|->|\+\+|--|&&|\|\||<<=?|>>=?|[-+*/%&|^<>=!]=|\S/g;

function tokenize(source, bundled = false) {
  return source.split("\n").flatMap((text, row) =>
    [...text.matchAll(TOKEN)].map((match) => ({
      kind: ["pragma", "identifier", "number", "string", "character"].find((_, i) => match[i + 1]) ?? "punctuator",
      text: match[1] ?? match[0],
      location: {
        file: "t.c",
        line: row + 1,
        column: match.index + 1,
        endLine: row + 1,
        endColumn: match.index + match[0].length + 1,
      },
      bundled,
    })),
  );
}

function unit(source, changes = {}) {
  const dialect = { ...DEFAULT_DIALECT, ...changes };
  return parse(tokenize(source), dialect, new Diagnostics(dialect)).declarations;
}

const body = (source, changes = {}) => unit(`typedef int T; void f(void) { ${source} }`, changes)[1].body.items;
const kinds = (items) => items.map((item) => item.kind).join(" ");
const derived = ({ declarator }) => kinds(declarator.derivations);

function show(e) {
  switch (e.kind) {
    case "identifier":
      return e.name;
    case "number":
      return e.token.text;
    case "type-name":
      return "type";
    case "parenthesized":
      return show(e.operand);
    case "binary":
      return `(${show(e.left)} ${e.operator} ${show(e.right)})`;
    case "assignment":
      return `(${show(e.left)} ${e.operator ?? ""}= ${show(e.right)})`;
    case "conditional":
      return `(${show(e.condition)} ? ${e.consequent ? show(e.consequent) : ""} : ${show(e.alternative)})`;
    case "unary":
      return `(${e.operator}${show(e.operand)})`;
    case "postfix":
      return `(${show(e.operand)}${e.operator})`;
    case "member":
      return `${show(e.operand)}${e.operator}${e.member.name}`;
    case "subscript":
      return `${show(e.array)}[${show(e.index)}]`;
    case "call":
      return `${show(e.callee)}<${e.arguments.map(show).join("; ")}>`;
    default:
      return e.operand ? `(${e.kind} ${show(e.operand)})` : e.kind;
  }
}

function failure(source, changes = {}) {
  try {
    unit(source, changes);
  } catch (error) {
    if (!(error instanceof InvalidProgram)) throw error;
    const { message, location } = error.diagnostic;
    return `${location.line}:${location.column} ${message}`;
  }
  return "accepted";
}

describe("expressions", () => {
  test.each([
    ["a - b - c * d", "((a - b) - (c * d))"],
    ["a || b && c | d ^ e & f == g < h << i + j", "(a || (b && (c | (d ^ (e & (f == (g < (h << (i + j)))))))))"],
    ["a = b += c, d", "((a = (b += c)) , d)"],
    ["a ? b, c : d ? e : f", "(a ? (b , c) : (d ? e : f))"],
    ["x = a ? b ? c : d : e", "(x = (a ? (b ? c : d) : e))"],
    ["a ?: b", "(a ?  : b)"],
    ["-*p++ * &q->T[1]", "((-(*(p++))) * (&q->T[1]))"],
    ["(T)*p + (x)*p", "((cast (*p)) + (x * p))"],
    ["sizeof (T) * 2", "((sizeof type) * 2)"],
    ["sizeof (x)[1]", "(sizeof x[1])"],
    ["sizeof (T){1}.m", "(sizeof compound-literal.m)"],
    ["f(a, (b, c))()", "f<a; (b , c)><>"],
    ["a && &&T", "(a && label-address)"],
    ["__real__ z + __alignof__ z", "((__real__z) + (gnu-alignof z))"],
    ["({ 1; }) + _Generic(x, T *: 1, default: 2)", "(statement-expression + generic)"],
    ["__builtin_offsetof(T, a.b[1]) + __builtin_va_arg(l, T)", "(offsetof + va-arg)"],
  ])("%s", (source, expected) => expect(show(body(`${source};`)[0].expression)).toBe(expected));

  test("a node spans its tokens", () => {
    expect(unit("int x = -a[1] +\n f(2);")[0].declarators[0].initializer).toMatchObject({
      location: { line: 1, column: 9, endLine: 2, endColumn: 6 },
      operatorLocation: { line: 1, column: 15 },
      left: { location: { column: 9, endColumn: 14 } },
    });
  });
});

describe("declarations", () => {
  test.each([
    ["int *a[3];", "pointer array"],
    ["int (*a)[3];", "array pointer"],
    ["int *(*a[2])(void);", "pointer function pointer array"],
  ])("%s", (source, expected) => expect(derived(unit(source)[0].declarators[0])).toBe(expected));

  test("a parenthesized typedef name is a parameter list", () => {
    const { parameters } = body("int g(int (T), int (x), int (), int (*)[*], ...);")[0].declarators[0].declarator
      .derivations[0];
    expect(parameters.map(derived)).toEqual(["function", "", "function", "array pointer"]);
  });

  test("old-style definitions and implicit int", () => {
    const [f, x] = unit("f(a, b) char *a; register b; { return 0; } x;");
    expect(f.declarator.derivations[0].identifiers.map((id) => id.name)).toEqual(["a", "b"]);
    expect(f.parameterDeclarations).toHaveLength(2);
    expect(x.specifiers.typeSpecifiers).toEqual([]);
  });

  test("each attribute goes once to what it stands beside", () => {
    const at = (name) => `__attribute__((__${name}__))`;
    const names = (node) => node.attributes.map((attribute) => attribute.name).join("");
    const [d] = unit(
      `${at("a")} struct ${at("b")} { int m : 1 ${at("c")}; } ${at("d")} * ${at("e")} (${at("f")} x [[gnu::g(1)]])(${at("h")} int p ${at("i")}) __asm__("y") ${at("j")};`,
    );
    const [record] = d.specifiers.typeSpecifiers;
    const { declarator } = d.declarators[0];
    const [pointer, { parameters }] = declarator.derivations;
    const owners = [
      d.specifiers,
      record,
      record.members[0].declarators[0],
      pointer,
      declarator,
      parameters[0].specifiers,
      parameters[0],
      d.declarators[0],
    ];
    expect(owners.map(names)).toEqual(["a", "bd", "c", "e", "fg", "h", "i", "j"]);
  });

  test("designators, new and old", () => {
    const { items } = unit("int a = { [1].x = 1, [2 ... 3] = {}, y: 2, [4] 5, c ? d : e, };")[0].declarators[0]
      .initializer;
    expect(items.map((item) => kinds(item.designators))).toEqual([
      "index-designator member-designator",
      "range-designator",
      "member-designator",
      "index-designator",
      "",
    ]);
  });

  test("a colon after an enumeration starts a type or a width", () => {
    const [based, field] = unit("struct s { enum e : long { A } m; enum e : 3; };")[0].specifiers.typeSpecifiers[0]
      .members;
    expect(based.specifiers.typeSpecifiers[0].underlyingType.typeSpecifiers[0].name).toBe("long");
    expect(show(field.declarators[0].width)).toBe("3");
  });

  test("keywords follow the dialect", () => {
    expect(unit("int asm, inline, restrict, typeof, bool;", { year: 1989, gnu: false })[0].declarators).toHaveLength(5);
    expect(unit("bool b;", { year: 2023 })[0].specifiers.typeSpecifiers[0].name).toBe("_Bool");
  });

  test("pragmas keep their place among items", () => {
    const items = unit("#pragma a\nstruct s { int x;\n#pragma b\nint y; };\nint z =\n#pragma c\n1;");
    expect(kinds(items)).toBe("pragma declaration declaration pragma");
    expect(kinds(items[1].specifiers.typeSpecifiers[0].members)).toBe("member-declaration pragma member-declaration");
  });
});

describe("the scope of typedef names", () => {
  const stillType = (source, changes = {}) => body(`${source} T * x;`, changes).at(-1).kind === "declaration";
  test.each([
    ["T T = 4, other = T * 1;", false],
    ["enum { T };", false],
    ["struct { enum { T } e; } s;", false],
    ["{ int T; }", true],
    ["int g(int T, int a[T]);", true],
    ["struct T { T T; T : 1; } s;", true],
    ["T: goto T;", true],
    ["for (int T;;) T++;", true],
    ["if (sizeof(enum { T })) T + 1; else T + 2;", true],
    ["int g(int T) { return T * 2; }", true],
    ["int (*g(int a))(int T) { T t; }", true],
  ])("after %s", (source, expected) => expect(stillType(source)).toBe(expected));

  test("a selection statement is no block in C89", () => {
    expect(stillType("if (sizeof(enum { T })) ;", { year: 1989 })).toBe(false);
  });

  test("an enumerator takes effect in the middle of an expression", () => {
    expect(show(body("(enum { T = (T)1 })(T) + (T) * 2;")[0].expression)).toBe("((cast T) + (T * 2))");
  });
});

describe("statements", () => {
  test("every sort", () => {
    const source = `__label__ l; ; do ; while (1); switch (1) case 1 ... 2: default: break; goto *p; return;
      asm goto ("" :: [n] "r"(1) : "cc" : l); __attribute__((fallthrough)); l: int x; m:`;
    expect(kinds(body(source))).toBe(
      "expression-statement do switch computed-goto return asm expression-statement labeled declaration labeled",
    );
  });

  test("else goes with the nearest if", () => {
    expect(body("if (a) if (b) ; else ;")[0]).toMatchObject({
      alternative: null,
      consequent: { alternative: { expression: null } },
    });
  });
});

describe("errors", () => {
  test.each([
    ["int x = 1 + ;", "1:13 expected an expression after `+`, found `;`"],
    ["int x = - ;", "1:11 expected an expression after `-`, found `;`"],
    ["int x = 1\nint y;", "1:10 expected `;` after the declaration, found `int`"],
    ["void f() { break }", "1:18 expected `;` after `break`, found `}`"],
    ["void f() { g(1; }", "1:15 expected `)` after `1`, found `;`"],
    ["void f() { g(1)); }", "1:16 expected `;` after the expression, found `)`"],
    ["void f() { a ? b; }", "1:17 expected `:` after `b`, found `;`"],
    ["void f() { p->; }", "1:15 expected a name after `->`, found `;`"],
    [
      "void f() { if x; }",
      "1:15 expected `(` after `if`, found `x`; the whole condition needs one pair of parentheses around it",
    ],
    ["void f() { if (x) }", "1:19 expected a statement after `)`, found `}`"],
    ["void f() { if (x) int y; }", "1:19 expected a statement, found a declaration: put it in braces"],
    [
      "void f() { ; else ; }",
      "1:14 this `else` has no `if` before it; look for a `;` right after the condition, or for several statements that need braces",
    ],
    ["void f() { return 0;", "1:21 expected `}` after `;`, found the end of the file"],
    ["int x; }", "1:8 expected a declaration after `;`, found `}`"],
    ["int while;", "1:5 expected a name to declare after `int`, found the keyword `while`"],
    ["int a[] = { 1 2 };", "1:15 expected `,` or `}` after `1`, found `2`"],
    ["struct s { static int x; };", "1:12 `static` cannot appear in the declaration of a member"],
    ["int x y;", "1:7 expected `;` after the declaration, found `y`"],
    ["thing *p;", "1:1 unknown type name `thing`"],
    ["void f(int a, thing b);", "1:15 unknown type name `thing`"],
    ["void f() { g((thing *)0); }", "1:15 unknown type name `thing`"],
    ["void f() { size_t n; }", "1:12 unknown type name `size_t`: include <stddef.h>"],
    ["struct node { node *next; };", "1:15 unknown type name `node`: write `struct node`"],
    ["bool b;", "1:1 `bool` is a keyword only from C23 on: include <stdbool.h> or use -std=c23"],
    ["struct s { int *new int x; };", "1:21 expected `;` after the member, found `int`"],
    ["int *p = new int;", "1:10 `new` is C++, and only C is accepted"],
    ["using namespace std;", "1:1 `using` is C++, and only C is accepted"],
    ["void f() { std::cout << 1; }", "1:12 `std::` is C++, and only C is accepted"],
  ])("%s", (source, expected) => expect(failure(source)).toBe(expected));

  test("any tokens give a tree or a located error", () => {
    const words =
      '( ) [ ] { } ? : ; , = * . ... && ++ x T 1 "s" int typedef struct enum static if else do for case goto sizeof asm __attribute__ __extension__ _Generic _Atomic';
    const soup = fc.array(fc.constantFrom(...words.split(" ")), { maxLength: 8 });
    const context = fc.constantFrom("", "void f() {", "struct {", "int f(", "int a = {", "int a[");
    const property = fc.property(context, soup, (before, tokens) => {
      expect(failure(`typedef int T; ${before} ${tokens.join(" ")}`)).toMatch(
        /^(accepted|1:\d+ (?!expected something))/,
      );
    });
    fc.assert(property, { seed: 1, numRuns: 1000 });
  });
});

describe("syntax that the dialect lacks", () => {
  function reported(source, year, bundled = false) {
    const dialect = { year, gnu: false, pedantic: true };
    const diagnostics = new Diagnostics(dialect);
    parse(tokenize(source, bundled), dialect, diagnostics);
    return diagnostics.messages.length;
  }

  test.each([
    ["void f(void) { f(); int x; }", 1989, 1999],
    ["enum { A, };", 1989, 1999],
    ["int x = _Generic(1, int: 1);", 1999, 2011],
    ["int a[1] = {};", 2017, 2023],
    ["void f(void) { l: }", 2017, 2023],
    ["[[deprecated]] int x;", 2017, 2023],
  ])("%s", (source, before, since) => expect([reported(source, before), reported(source, since)]).toEqual([1, 0]));

  test("is excused by __extension__ and in bundled headers", () => {
    expect(reported("int x = ({ 1; });", 2023)).toBe(1);
    expect(reported("int x = ({ 1; });", 2023, true)).toBe(0);
    expect(reported("__extension__ int x = ({ 1; });", 2023)).toBe(0);
    expect(reported("int x = __extension__ (int)({ 1; }) + ({ 2; });", 2023)).toBe(1);
  });
});

describe("size", () => {
  const many = (text) => text.repeat(NESTING_LIMIT * 10);

  test.each(["a + ", "a = ", "a ? b : ", "if (a) b; else ", "case 1: "])("a chain of `%s` is no nesting", (link) => {
    expect(body(`${many(link)} a;`)).toHaveLength(1);
  });

  test.each(["(", "{", "- ", "(int)", "if (a) ", "int *"])("too many of `%s` name the limit", (level) => {
    const attempt = () => body(`${level === "int *" ? `int ${many("*")}` : many(level)} a;`);
    expect(attempt).toThrow(Incomplete);
    expect(attempt).toThrow(`limit of ${NESTING_LIMIT}`);
  });
});

import { describe, expect, test } from "vitest";
import { TARGETS } from "../../../memory-model/targets.js";
import { Diagnostics, Incomplete, InvalidProgram } from "../../diagnostics.js";
import { dialectNamed } from "../../dialect.js";
import { pruneHeaders } from "../prune-headers.js";
import { TokenList } from "../token-list.js";
import { preprocess, printTokens } from "./index.js";

function run(source, { standard = "gnu17", pedantic = false, files = {}, name = "main.c", ...rest } = {}) {
  const dialect = dialectNamed(standard, pedantic);
  const diagnostics = new Diagnostics(dialect);
  const readFile = (path) => files[path] ?? null;
  const settings = { dialect, target: TARGETS.x86_64, readFile, includePaths: [], macros: [], includes: [], ...rest };
  const content = typeof source === "string" ? `${source}\n` : source;
  const tokens = preprocess({ name, content }, settings, diagnostics);
  return {
    tokens,
    messages: diagnostics.messages,
    ids: diagnostics.undefinedTexts.map(({ behaviour }) => behaviour.id),
  };
}
const words = (tokens) => tokens.map(({ text }) => text).join(" ");
const expand = (source, options) => words(run(source, options).tokens);
const place = ({ file, line, column, endLine, endColumn }) => `${file}:${line}:${column}-${endLine}:${endColumn}`;
const QUOTE = "#define S(...) #__VA_ARGS__\n#define Q(...) S(__VA_ARGS__)\n";

describe("replacement", () => {
  test.each([
    ["#define a a + b\n#define b a * 2\na", "a + a * 2"],
    ["#define F(x) x\nF(F)(1) F(F(2)) F", "F ( 1 ) 2 F"],
    ["#define F(x) x\n#define G F\nG(3) G\n(4)", "3 4"],
    ["#define F(x) x\n#define OPEN F(OPEN\nOPEN)", "OPEN"],
    ["#define F(x) x\nF\n#define N\n(1)", "F ( 1 )"],
    ["#define J(a, b, c) [a##b##c]\nJ(,,) J(1,,3) J(,2,) J(p q,r,s t)", "[ ] [ 13 ] [ 2 ] [ p qrs t ]"],
    ["#define N 1\n#define J(a, b) a##b a\nJ(N, N)", "NN 1"],
    [`${QUOTE}#define E\nQ( a E b+E/**/c "x\\n" <: )`, '"a b+ c \\"x\\\\n\\" <:"'],
    ["#define L(f, ...) p(f, ## __VA_ARGS__)\nL(a) L(a,) L(a, b, c)", "p ( a ) p ( a , ) p ( a , b , c )"],
    ["#define L(rest...) p(rest)\nL() L(1, 2)", "p ( ) p ( 1 , 2 )"],
    ["#define E\n#define O(a, ...) a __VA_OPT__(+ a##a) ;\nO(1) O(1, E) O(1, 2)", "1 ; 1 ; 1 + 11 ;"],
    ['__LINE__\n#line 40 "b.c"\n__LINE__ __FILE__ __COUNTER__ __COUNTER__', '1 40 "b.c" 0 1'],
    ['#define A 1\n#pragma push_macro("A")\n#undef A\nA\n_Pragma("pop_macro(\\"A\\")") A', "A 1"],
    ["%:define P(a) a %:%: 1\n<: P(x) :> 1e+x a+++b", "[ x1 ] 1e+x a ++ + b"],
    ["#define caf\\u00e9 1\ncafé", "1"],
  ])("%j", (source, expected) => expect(expand(source)).toBe(expected));

  test("the dialect decides trigraphs, digit separators and prefixes", () => {
    expect(expand("a??(??/\n??)", { standard: "c11" })).toBe("a [ ]");
    expect(expand("??(")).toBe("? ? (");
    expect(expand("1'000 u8'a'", { standard: "c23" })).toBe("1'000 u8'a'");
    expect(expand('u"a" __STDC_VERSION__', { standard: "c99" })).toBe('u "a" 199901L');
  });

  test("-D, -U and -include come first, in order", () => {
    const macros = [{ define: "A" }, { define: "B=x==2" }, { define: "F(n)=-n" }, { define: "C" }, { undefine: "C" }];
    expect(expand("A B F(3) C", { macros, includes: ["a.h"], files: { "a.h": "A\n" } })).toBe("1 1 x == 2 - 3 C");
  });
});

describe("conditions", () => {
  test.each([
    "-1 > 0u && (1 ? -1 : 0u) > 0",
    "0xffffffff > -1 && 1 << 62 >> 61 == 2",
    "-7 / 2 == -3 && -7 % 2 == -1 && ~0 == -1 && 2 - 1 - 1 == 0",
    "'\\377' < 0 && L'\\377' > 0",
    "1 || 1 / 0",
    "(0 ? 1 / 0 : 1 ? 2 : 3) == 2",
    "!defined X && defined(__FILE__) && !unknown",
    '__has_include(<stddef.h>) && !__has_include("no//ne.h")',
    "__has_attribute(__packed__) && !__has_attribute(vector_size) && __has_builtin(__builtin_offsetof)",
  ])("%s", (condition) => expect(expand(`#if ${condition}\nyes\n#else\nno\n#endif`)).toBe("yes"));

  test("skipped groups and later conditions are not examined", () => {
    const source = "#if 0\n#if (\n#bad\n#else\na\n#endif x\n#elifndef X\nb\n#elif 1/0\nc\n#else\nd\n#endif";
    expect(run(source)).toMatchObject({ tokens: [{ text: "b" }], messages: [] });
  });
});

describe("files", () => {
  test("quoted names start beside the includer, and #include_next goes on along the path", () => {
    const files = { "src/a.h": "near\n#include <a.h>\n", "i/a.h": "one\n#include_next <a.h>\n", "j/a.h": "two\n" };
    expect(expand('#include "a.h"', { name: "src/m.c", files, includePaths: ["i", "j"] })).toBe("near one two");
  });

  test("a file is skipped only under #pragma once or a guard that covers all of it", () => {
    const files = {
      "o.h": "#pragma once\no\n",
      "g.h": "#ifndef G\n#define G\ng\n#endif\n",
      "t.h": "#ifndef T\n#define T\n#endif\nt\n",
    };
    const all = '#include "o.h"\n#include "g.h"\n#include "t.h"\n';
    expect(expand(`${all}${all}#undef G\n${all}`, { files })).toBe("o g t t g t");
  });

  test("#embed", () => {
    const files = { d: Uint8Array.of(1, 255, 3), e: "" };
    const source = '#embed "d" limit(1 + 1) suffix(, 0)\n#embed "e" prefix(x) if_empty(none)';
    expect(expand(source, { files, standard: "c23" })).toBe("1 , 255 , 0 none");
  });

  test("a header that real systems have is unsupported, not missing", () => {
    expect(() => run("#include <windows.h>")).toThrow(Incomplete);
    expect(() => run("#include <nonesuch.h>")).toThrow(InvalidProgram);
  });

  test("a Latin-1 literal is text unless it holds a null", () => {
    expect(expand(Uint8Array.from('"\xe9" "\\0\xe9"\n', (c) => c.charCodeAt(0)))).toBe('"é" "\\0\\351"');
  });

  test("only the declarations that are needed outlast pruning", () => {
    const pruned = (source) =>
      words(
        pruneHeaders(TokenList.of(run(source).tokens))
          .slice()
          .filter(({ kind }) => kind !== "pragma"),
      );
    expect(pruned("#include <stdlib.h>\nint x;")).toBe("int x ;");
    expect(pruned("#include <string.h>\nstrlen")).toMatch(
      /^typedef unsigned long size_t ; size_t strlen [^;]*; strlen$/,
    );
    expect(pruned("#include <time.h>\nstruct tm t;")).toMatch(/^struct tm \{.*tm_sec/);
    expect(pruned("#include <time.h>\nint tm;")).toBe("int tm ;");
  });
});

describe("locations", () => {
  test("count characters, across splices", () => {
    const places = run('"😀"\tab\\\ncd\\\n+').tokens.map(({ location }) => place(location));
    expect(places).toEqual(["main.c:1:1-1:4", "main.c:1:5-2:3", "main.c:3:1-3:2"]);
  });

  test("an argument keeps its place, and a replacement is at the outermost invocation", () => {
    const [argument, operator] = run("#define IN(x) x++\n#define OUT(x) IN(x)\n  OUT(n)").tokens;
    expect(argument.location).toEqual({ file: "main.c", line: 3, column: 7, endLine: 3, endColumn: 8 });
    const outer = operator.location.expansion;
    const inner = outer.location.expansion;
    expect([place(operator.location), outer.macro, place(outer.location), inner.macro, place(inner.location)]).toEqual([
      "main.c:3:3-3:9",
      "OUT",
      "main.c:2:16-2:21",
      "IN",
      "main.c:1:16-1:18",
    ]);
  });

  test("printed text keeps its lines, and its tokens apart", () => {
    const { tokens } = run("#define F(x) x\nF(-)-F(a)b;\n\n  __builtin_va_list v;\n#pragma pack(1)");
    expect(printTokens(tokens)).toBe('#line 2 "main.c"\n  - -a b;\n\n  __builtin_va_list v;\n#pragma pack(1)\n');
  });
});

describe("faults", () => {
  test.each([
    ["#define F(a, a) a", /two parameters/],
    ["#define F(a) #b", /followed by a parameter/],
    ["#define F a ##", /each side/],
    ["#define F(a\n", /expected `,` or `\)`/],
    ["#define F(a) a\nF(1, 2)", /takes 1 argument, but is given 2/],
    ["#define F(a) a\nF(1", /lack their/],
    ["#if 1", /no `#endif`/],
    ["#if 1\n#else\n#elif 1\n#endif", /follows an `#else`/],
    ["#endif", /no `#if`/],
    ["#if 1.5\n#endif", /not an integer/],
    ["#if 1 +\n#endif", /expected a value/],
    ["#if 1 / 0\n#endif", /division by zero/],
    ["#inclde <stdio.h>", /no directive/],
    ["#error it's /* so */ wrong", /^#error it's wrong$/],
    ["/* open", /never closed/],
    ["char c = 'a;", /no closing/],
    ["puts(“hi”);", /curly quote/],
    ["int\u00a0x;", /non-breaking space/],
    ["#include <iostream>", /C\+\+/],
    ["using namespace std;", /C\+\+/],
    ["\x7fELF\x02\x01\x01\0\0\0", /binary file/],
  ])("%j is invalid", (source, message) => expect(() => run(source)).toThrow(message));

  test.each([
    ["#define A 1\n#define A 2", "6.10.3p2"],
    ["#define A+", "6.10.3p3"],
    ["#define F(a, ...) a\nF(1)", "6.10.3p4"],
    ["#define A __VA_ARGS__", "6.10.3p5"],
    ["#ifdef A B\n#endif", "6.10p1"],
    ["#define\fA", "6.10p5"],
    ["#if 0x7fffffffffffffff + 1\n#endif", "6.6p4"],
  ])("%j is an error only under -pedantic-errors", (source, clause) => {
    expect(run(source).messages.filter(({ severity }) => severity === "error")).toEqual([]);
    expect(run(source, { pedantic: true }).messages).toMatchObject([{ severity: "error", clause }]);
  });

  test("text that compilers agree on is a warning, and undefined under -pedantic-errors", () => {
    expect(run("#define _GUARD")).toMatchObject({ ids: [], messages: [{ severity: "warning" }] });
    expect(run("#define _GUARD", { pedantic: true }).ids).toEqual(["reserved-macro-name"]);
    expect(run("#define _POSIX_C_SOURCE 200809L", { pedantic: true })).toMatchObject({ ids: [], messages: [] });
  });

  test("every limit is named", () => {
    const files = { "main.c": '#include "main.c"\n' };
    expect(() => run('#include "main.c"', { files })).toThrow(/limit of 200/);
    expect(() => run(`#if ${'__has_embed("main.c" limit('.repeat(600)}1${"))".repeat(600)}`, { files })).toThrow(
      /limit of 500/,
    );
    expect(() => run(`#if ${"(".repeat(1000)}`)).toThrow(/limit of 500/);
    expect(() => run(`#define F(x) x\n${"F(".repeat(600)}${")".repeat(600)}`)).toThrow(/limit of 500/);
    expect(() => run(`#define G(x) x##x\n#define F(x) G(x)\n${"F(".repeat(40)}a${")".repeat(40)}`)).toThrow(
      /12,000,000/,
    );
  });
});

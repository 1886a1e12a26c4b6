/** What errors and warnings tell a newcomer. Each row lists all that is said: a line, and a pattern for the message. */
import { describe, expect, test } from "vitest";
import { type ExploreOptions, explore } from "../../interpreter/index.js";

type Row = readonly [source: string, ...said: string[]];

const STDIO = "#include <stdio.h>\n";
/** The body begins on line 2, and is never run. */
const unreached = (body: string): string => `${STDIO}int f(int n) { ${body} return 0; }\nint main(void) { return 0; }`;
const inMain = (body: string): string => `${STDIO}int main(void) { ${body} }`;

function rows(
  title: string,
  table: readonly Row[],
  { name = "test.c", ...options }: Partial<ExploreOptions> & { name?: string } = {},
): void {
  describe(title, () => {
    test.each(table)("%j", async (source, ...said) => {
      const { diagnostics, outcomes, limit } = await explore({
        sources: [{ name, content: `${source}\n` }],
        ...options,
      });
      const findings = outcomes.filter((outcome) => outcome.kind === "undefined");
      const all = [...diagnostics, ...findings].map(
        ({ location, message, notes = [] }) =>
          `${location?.line}: ${message}${notes.map((note) => ` | ${note.location.line}: ${note.message}`).join("")}`,
      );
      const patterns = said.map((text) => expect.stringMatching(new RegExp(`^${text.replace(": ", ": .*")}`)));
      expect(limit ? [...all, `limit: ${limit}`] : all).toEqual(patterns);
    });
  });
}

rows("input that stored nothing", [
  [inMain('int n; scanf("%d", &n); return n > 0;'), "2: `scanf` stored nothing.*is empty.*--stdin"],
  [inMain('char c; scanf(" %c", &c); return c == 1;'), "2: `scanf` stored nothing"],
  [inMain('char s[9]; scanf("%8s", s); puts(s);'), "2: `scanf` stored nothing"],
  [inMain("char s[9]; fgets(s, 9, stdin); puts(s);"), "2: `fgets` stored nothing.*is empty"],
  [inMain("char *s = 0; size_t n; getline(&s, &n, stdin); puts(s);"), "2: `getline` stored nothing"],
  [inMain("int a[2]; fread(a, 4, 2, tmpfile()); return a[1] > 0;"), "2: `fread` stored nothing.*file had ended"],
  [inMain('int a, b; sscanf("1", "%d%d", &a, &b); return a < b;'), "2: `b`.*`sscanf` stored nothing.*string had ended"],
  [inMain('int a, b; sscanf("1 2", "%d,%d", &a, &b); return a < b;'), "2: did not match `,` at ` `"],
  [inMain('int a, b; scanf("%d", &a); return b > 0;'), "2: `b` is used, but has no value \\|"],
  [inMain('for (int i = 0; i < 2; i++) { int a; if (i) return a > 0; scanf("%d", &a); }'), "2: has no value \\|"],
  [
    "#include <unistd.h>\nint main(void) { char c; read(0, &c, 1); return c > 0; }",
    "2: `read` stored nothing.*is empty",
  ],
  [inMain('int n = 0; if (scanf("%d", &n) != 1) sscanf("", "%d", &n); fread(&n, 4, 1, stdin);')],
  [inMain('int n; scanf("%d", n);'), "2: write `&n`", "2: `scanf` needs its address, so write `&n`"],
  [inMain('float a[1] = {0}; scanf("%f", a[0]);'), "2: write `&a\\[0\\]`"],
]);

rows(
  "input that ran out or did not match",
  [
    [inMain('int a, b; scanf("%d%d", &a, &b); return a < b;'), "2: did not match `%d` at `x`"],
    [inMain('int a, b; scanf("%d x%d", &a, &b); return a < b;'), "2: standard input had ended.*more input"],
  ],
  { stdin: "1 x" },
);

rows(
  "unset bits that were copied",
  [
    [
      inMain('int n; scanf("%d", &n); int m = n + 1; if (m) puts("");'),
      "2: depends on bits of `n`.*`scanf` stored nothing",
    ],
  ],
  { allow: ["indeterminate-copy"] },
);

rows("arguments that were not given", [
  ["int main(int argc, char **argv) { return argv[1][0]; }", "1: not given that argument"],
  ["int main(int argc, char **argv) { return !argv[2]; }", "1: not given that argument"],
  ["#include <string.h>\nint main(int argc, char **argv) { strcpy(0, argv[0]); }", "2: is a null pointer$"],
]);

rows(
  "a file that was not given",
  [
    [inMain('fopen("notes.txt", "r");'), "2: add `--file notes.txt`"],
    [inMain('fopen("data.txt", "r");'), "2: `lab/data.txt` is beside the source"],
    [inMain('fopen("other.txt", "r");')],
  ],
  {
    name: "lab/test.c",
    readFolder: (path) =>
      path === "lab"
        ? [{ name: "data.txt", kind: "file" }]
        : [
            { name: "lab", kind: "folder" },
            { name: "notes.txt", kind: "file" },
          ],
  },
);

const recursion = (locals: string, depth: number): string =>
  `void f(int n) { ${locals} if (n) f(n - 1); }\nint main(void) { f(${depth}); }`;

rows("a usual stack", [
  [inMain("int a[3000000]; a[0] = 0;"), "2: `a` takes 11.4 MB, which overflows a usual stack"],
  [inMain("int n = 3000000; int a[n]; a[0] = 0;"), "2: `a` takes 11.4 MB"],
  [inMain("char a[5 << 20], b[5 << 20]; a[0] = b[0] = 0;"), "2: `b` takes 5 MB, and with the other"],
  [inMain("{ char a[5 << 20]; a[0] = 0; } { char b[5 << 20]; b[0] = 0; }")],
  [inMain("static int a[3000000]; a[0] = 0;")],
  [recursion("char a[4000]; a[0] = 0;", 2400), "1: calls under way at this one of `f` overflow"],
  [recursion("char a[4000]; a[0] = 0;", 2000)],
]);

rows("undefined whenever it is reached", [
  [unreached('printf("%d %s", 1.5, n);'), "2: `%d` needs `int`.*use `%f`", "2: `%s` needs.*use `%d`"],
  [unreached('printf("%d %d %d", n);'), "2: needs an argument of its own"],
  [unreached('size_t s = 0; printf("%d", s);'), "2: use `%zu`"],
  [unreached('printf("%d", &n);'), "2: leave out the `&`"],
  [unreached('char c = 0; printf("%s", c);'), "2: use `%c`"],
  [unreached('fprintf(stderr, "100%");'), "2: ends in the middle"],
  [unreached('double d; scanf("%f", &d);'), "2: use `%lf`"],
  [unreached('char s[9]; scanf("%s", &s);'), "2: leave out the `&`"],
  [unreached('printf("%*d", 1L, n);'), "2: the `\\*` of"],
  [unreached('printf("%u %c %hd %f %p %%\\0%d", n, n, n, 1.0f, &n); scanf("%*d %d", &n);')],
  [unreached('if (sizeof n == 8) printf("%ld", n); n = sizeof printf("%s", 1);')],
  [unreached('switch (sizeof n) { case 4: printf("%d", n); break; case 8: printf("%ld", n); }')],
  ['int printf(const char *s, ...) { return 0; }\nint main(void) { printf("%d"); }', "1: reserved"],
  [inMain('printf("%d", 1.5);'), "2: in this call of `printf`"],
  [unreached("int a[3]; a[3] = 0; a[-1]++;"), "2: index 3 is outside `a`.*0 to 2", "2: index -1"],
  [unreached("struct { int x; } m[2][2]; n = m[2][0].x;"), "2: index 2 is outside `m`"],
  [unreached("int a[3], m[2][2], *p = &a[3], *q = m[2]; n = sizeof a[5]; n = 0 && a[5];")],
  [unreached("struct { int n, a[1]; } *p = 0; p->a[4] = 0;")],
  [inMain("int a[3]; a[3] = 0;"), "2: write"],
  [unreached("n /= 0; n = n % 0; n = n / 0.0; n = 1.0 / 0;"), "2: divides by zero", "2: divides by zero"],
  ["char *f(void) { char s[4]; return s + 1; }\nint main(void) {}", "1: address of the local `s`"],
  ["int *f(int n, int *p) { return p ? p : &n; }\nint main(void) {}", "1: address of the local `n`"],
  [
    "int *f(int a[], int n) { static int s; int *t[1] = {a}; return n ? &a[1] : n > 1 ? t[0] : &s; }\nint main(void) {}",
  ],
]);

rows("an allowed format", [[unreached('printf("%d", 1L);')]], { allow: ["invalid-format"] });

const SLIPS: readonly Row[] = [
  [unreached("if (n = 1) n++;"), "2: `=` assigns"],
  [unreached('char *s = 0; n = s == "yes";'), "2: `strcmp`"],
  [unreached("for (n = 0; n < 3; n++);\n{ n++; }"), "2: whole body of the `for`"],
  [unreached("\nwhile (n < 3);\n  n++;\n"), "3: whole body of the `while`"],
  [unreached("if (n); n++;"), "2: whole body of the `if`"],
  [unreached("n = 0 < n < 9;"), "2: join two comparisons"],
  [unreached("n == 1;"), "2: is not used"],
  [unreached('printf("n: ", n);'), "2: this one is ignored"],
  [unreached("while ((n = getchar()))\n  ;\n\nwhile (n--);\nif (n); else n++;\n")],
  [`#define NONE ""\n#define LOG(x)\n${unreached("char *s = 0; if (s == NONE) LOG(1);")}`],
];

rows("-Wall", SLIPS, { warnsOfSlips: true });
rows(
  "without -Wall",
  SLIPS.slice(0, 3).map(([source]): Row => [source]),
);

rows("names", [
  [inMain("int count; cuont = 1;\n{ cuont++; }"), "2: did you mean `count`"],
  [inMain('{ pritnf("a"); }\npritnf("b");'), "2: did you mean `printf`"],
  [inMain("a = f(b, 1 + c * 2 + d);"), "2: `a`", "2: `f`", "2: `b`", "2: `c`", "2: `d`"],
  [inMain("void *p = null;"), "2: did you mean `NULL`"],
  [`#define LIMIT 3\n${inMain("return LIMT;")}`, "3: did you mean `LIMIT`"],
  [inMain("int a; return b;"), "2: `b` is not declared$"],
  [inMain("swap(1, 2);"), "2: define it above"],
  [inMain("for (int i = 0; i < 3; i++) {}\nreturn i;"), "3: before the block or loop.*\\| 2:"],
  [inMain("struct { int next; } s; s.nxet = 0;"), "2: did you mean `next`"],
  [inMain("struct node { int x; };\nstruct Node n;"), "3: did you mean `struct node`"],
  [inMain("struct node { struct ndoe *next; } n;\nn.next->next = 0;"), "3: did you mean `struct node`"],
  [inMain("enum colour { RED };\nenum color c = RED;"), "3: did you mean `enum colour`"],
  [inMain("typedef struct { struct node *next; } node;\nreturn sizeof(struct node);"), "3: `typedef struct node {`"],
  [inMain("union node { int x; };\nreturn sizeof(struct nod);"), "3: incomplete type `struct nod`$"],
  [inMain("again: goto agian;"), "2: did you mean `again`"],
  [`struct node { int x; };\n${inMain("node *p = 0;\nreturn p->x;")}`, "3: write `struct node`"],
  [
    "int main(void) { return half(4); }\nint half(int n) { return n / 2; }",
    "1: defined further down.*prototype.*\\| 2:",
  ],
  ["int main(void) { return total; }\nint total;", "1: further down"],
  ["int area(void);\nint main(void) { return area(); }\nint aera(void) { return 0; }", "2: did you mean `aera`"],
  ["int mian(void) { return 0; }", "1: was `mian` meant"],
  ["static int main(void) { return 0; }", "1: must not be `static`"],
  [inMain('int n; scanf_s("%d", &n);'), "2: not standard C: use `scanf`"],
  [inMain('printf_s("a");'), "2: use `printf`"],
  [inMain("char s[2]; strrev(s);"), "2: swaps the characters"],
  ["#include <conio.h>", "limit: `getchar` for `getch`"],
  ["#include <Windows.h>", "limit: _WIN32"],
  ['#include "stdafx.h"', "1: precompiled header"],
  ["#include <studio.h>", "1: did you mean <stdio.h>"],
]);

rows(
  "the program's own headers",
  [
    ['#include "lsit.h"', '1: did you mean "list.h"'],
    ["#include <list.h>", '1: did you mean "list.h"'],
    ['#include "config.h"', '1: "config.h"; name its directory'],
  ],
  { readFolder: () => [{ name: "list.h", kind: "file" }] },
);

rows("after a syntax error", [
  [inMain("int x = 1\nint y = 2;\nx += y\ny = z;\nreturn x"), "2: `;`", "4: `;`", "5: `z` is not declared", "6: `;`"],
  [inMain('printf("a";\nint x = = 1;\nputs("b")\nreturn 0;'), "2: `\\)`", "3: an expression", "4: `;`"],
  [inMain('int x = 1;\nprintf("%d", x;\nx = x +;\nreturn y;'), "3: `\\)`", "4: an expression", "5: `y` is not"],
  [inMain('puts("a"\nint y = 2;\nreturn y;'), "2: `\\)`"],
  [inMain("again: puts(;\ngoto again;"), "2: expected"],
  [inMain("while (1) if (1 1) return 0;\nelse break;"), "2: expected"],
  [inMain("if (1 > 2 {\nint x = ;\n} else {\nreturn 1 1;\n}"), "2: `\\)`", "3: an expression", "5: `;`"],
  [inMain("for (int i = 0; i < 3; i++ {\ni++;\n}\nreturn +;"), "2: `\\)`", "5: an expression"],
  [inMain("for (int i = 0, i < 3, i++)\ni++;\nreturn 0;"), "2: `;`"],
  [inMain("if (1) return 1; else return = 2;\nreturn 0;"), "2: an expression"],
  [inMain("int a[] = {1 2};\ndo {} while (0)\nreturn 0;"), "2: `,` or `}`", "3: `;`"],
  [inMain("string a;\nstring b;\nitn c;"), "2: array of `char`", "4: did you mean `int`"],
  [inMain("whlie (1) {\nretrun 0;\n}\nFor (;;) {}"), "2: `while`", "3: `return`", "5: `for`"],
  [inMain("if (1) {\n} elif (2) {\n} else {\n}"), "3: write `else if`"],
  [inMain("if (1);\n{ return 1; }\nelse { return 2; }"), "4: has no `if`"],
  ["typedef struct {\nint a;\nNode *next;\n} Node;\nNode *f(Node *n) { return n }", "3: further down", "5: `;`"],
  ["bool f(int n) {\nreturn n\n}\nbool g(void);", "1: stdbool", "2: `;`"],
  ["#define N = 3\nint a[N];\nint b[N];", "2: the macro `N` brings a `=`"],
  [inMain("If (1) return 1;\nelseif (2)\nreturn 2;"), "2: did you mean `if`", "3: write `else if`"],
  ["int main(void);\n{\nreturn 0;\n}", "2: remove the `;`"],
  ["int f(void)\n  int x = 1;\n  return x;\n}\nint main(void) { return 1 +; }", "\\d: expected", "5: an expression"],
  ["int main(void) {\n  if (1) {\n    return 1;\n  return 0;\n}", "5: end of the file.*\\| 2: this `{` may lack"],
  [
    "int main(void) {\n  if (1)\n    return 1;\n  }\n  puts(1);\n  return 0;\n}",
    "5: \\| 4: this `}` closes the `{` on line 1",
  ],
]);

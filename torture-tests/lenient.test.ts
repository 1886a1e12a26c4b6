// Risks, allowances and --keep-going: under the reference engine, and in generated code.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { WARM_UP } from "../interpreter/fast/warm-up.js";
import { explore, kinds, run, UsageError } from "../interpreter/index.js";
import { describeOutcome, exploreSource, optionsFor } from "./harness.js";

const USUAL = { ...WARM_UP };
beforeAll(() => void Object.assign(WARM_UP, { each: 0, besides: 0 }));
afterAll(() => void Object.assign(WARM_UP, USUAL));

const PRELUDE = `#include <limits.h>
#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
struct all { int i, j; unsigned a : 3, b : 9; _Bool t; char c; double d; long double e; int *p; long l; };
struct old { int n, v[1]; }; struct inner { int n, v[1], after; }; struct nested { int n; struct old last; };
static int g, *gp;
static int same(int n) { return n; }
static char byte(char c) { return c; }
static int *pointer(int *restrict p) { return p; }
static int sum(int n, ...) { va_list l; va_start(l, n); n = va_arg(l, int); va_end(l); return n; }
static int compare(const void *a, const void *b) { int n; return n; }
`;

const programOf = (body) => `${PRELUDE}int main(void) { void *h = malloc(64); struct all u; int x; gp = h; ${body} }`;

const told = (outcome) =>
  outcome.kind === "undefined" ? `${outcome.id} ${outcome.risk} ${outcome.allowance}` : describeOutcome(outcome);

async function outcomesOf(source, options) {
  const found = [];
  for (const engine of ["reference", "fast"]) {
    const { outcomes, diagnostics, complete } = await exploreSource(source, { ...options, engine });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    expect(complete).toBe(true);
    found.push([...new Set(outcomes.map(told))].join(", "));
  }
  expect(found[1]).toBe(found[0]);
  return found[0];
}

/** Each line is the body of `main`, and after `=>` its outcomes. */
function lines(options, table) {
  test.each(table.trim().split(/\n\s*/))("%s", async (line) => {
    const [body, expected] = line.split(" => ");
    expect(await outcomesOf(programOf(body), options)).toBe(expected);
  });
}

const DECIDES = "uninitialized-read high null";

describe("a strict finding has its risk, and its narrowest allowance", () => {
  lines(
    {},
    `g = x; => uninitialized-read low indeterminate-copy
    if (x + 1 > 2) g = 1; => ${DECIDES}
    printf("%d", u.i); => ${DECIDES}
    return gp[x]; => ${DECIDES}
    gp = gp - 1; => out-of-bounds low stray-pointer
    gp[-1] = 0; => out-of-bounds high null
    gp[16] = 0; => out-of-bounds high null
    gp = calloc(7, 1); g = gp[1]; => out-of-bounds high partial-load
    struct old *o = h; o->v[2] = 0; => out-of-subobject low trailing-array
    struct inner *o = h; o->v[1] = 0; => out-of-subobject high out-of-subobject
    int m[2][2]; m[0][2] = 0; => out-of-subobject medium out-of-subobject
    g = INT_MIN; g /= g / INT_MAX; => signed-overflow high signed-overflow
    memcpy(h, 0, g); => invalid-library-argument low null-with-zero-length
    memcpy(h, 0, g + 1); => invalid-library-argument high null
    g = INT_MAX; g++; => signed-overflow medium signed-overflow
    g = 1; g <<= 31; => invalid-shift low invalid-shift
    free(h); return h == 0; => dangling-pointer-value low dangling-pointer-value
    free(h); return *gp; => use-after-free high null
    return ((int (*)(void))same)(); => incompatible-call high null
    int *n = 0; return n[1]; => null-dereference high null`,
  );
});

describe("indeterminate-copy", () => {
  lines(
    { allow: ["indeterminate-copy"] },
    `struct all v; v.i = u.i; v.a = u.b; v.t = u.t; v.d = u.d * 2 + x; v.e = u.e; v.p = u.p + 1; v.l = (long)u.p; => exit 0
    x++; u.i += x; u.b <<= 1; u.c--; u.p++; u.d /= u.i; g = -x; => exit 0
    int y = same(x); gp = pointer(u.p); u.c = byte(u.c) + 1; => exit 0
    g = u.p == 0; g = gp != u.p; int *restrict r = u.p; => exit 0
    g = u.p == gp; if (g) g = 1; => ${DECIDES}
    g = x + 1; fwrite(&g, 1, 1, stdout); => ${DECIDES}
    g = INT_MAX + (x & 1); g = 1 << (x & 64); => exit 0
    g = INT_MAX + (x & 1 | 2); => signed-overflow medium signed-overflow
    g = 1 << (x & 1 | 64); => invalid-shift medium invalid-shift
    return (same(x) << 4 | 5) & 15; => exit 5
    u.i = x & 0xf0; u.j = u.i + 3; return u.j & 15; => exit 3
    u.b = x << 3 | 2; u.a = 1; return (u.b & 7) + u.a; => exit 3
    u.c &= 0x70; return u.c < 0 || u.c > 0x70 || u.c == 1; => exit 0
    if (x | 1) return 7; => exit 7
    return x * 0 + (unsigned)x * 8 % 8; => exit 0
    int y = x; if (y) g = 1; => ${DECIDES}
    u.j = same(x); return u.j ? 1 : 2; => ${DECIDES}
    u.j = x & 1; switch (u.j) { case 1: g = 1; } => ${DECIDES}
    while ((g = same(x))) {} => ${DECIDES}
    g = x && 1; => ${DECIDES}
    g = 1 / x; => ${DECIDES}
    g = gp[x & 1]; => ${DECIDES}
    int *p = u.p; *p = 1; => ${DECIDES}
    int (*f)(int); f(1); => ${DECIDES}
    int v[(x & 3) + 1]; => ${DECIDES}
    if (u.d > 0) g = 1; => ${DECIDES}
    if (byte(u.c)) g = 1; => ${DECIDES}
    u.t = x; g = !u.t; if (g) g = 2; => ${DECIDES}
    putchar(x); => ${DECIDES}
    u.c = x; puts(&u.c); => ${DECIDES}
    g = sum(1, x); => ${DECIDES}
    gp[0] = gp[1] = 0; qsort(h, 2, sizeof(int), compare); => ${DECIDES}
    return x & 1; => ${DECIDES}
    int *p = gp, *q = gp; *p = 0; g = (*p)++ + u.i + (*q)++; => unsequenced-access medium null`,
  );

  test("says where the bits came from", async () => {
    const source = programOf("\nu.j = u.i + 1;\nint y = same(u.j);\nif (y) g = 1;");
    const { outcomes } = await exploreSource(source, { allow: ["indeterminate-copy"] });
    const { message, location, notes } = outcomes[0];
    expect(message).toBe("this condition depends on bits of `u.i` that have no value");
    expect(notes.at(-1)).toMatchObject({
      message: "the unset bits are read here",
      location: { line: location.line - 2 },
    });
  });
});

describe("partial-load", () => {
  const SEVEN = 'gp = memcpy(malloc(7), "abcdefg", 7);';
  lines(
    { allow: ["partial-load", "indeterminate-copy"] },
    `${SEVEN} return (gp[1] & 0xffffff) == 0x676665; => exit 1
    ${SEVEN} return (*(unsigned long *)gp << 8) >> 56; => exit 103
    ${SEVEN} for (int i = 0; i < 2; i++) g += gp[i] & 1; return g; => exit 2
    ${SEVEN} if (gp[1] >> 24) g = 1; => ${DECIDES}
    ${SEVEN} gp[1] = 0; => out-of-bounds high null
    ${SEVEN} gp[1] |= 1; => out-of-bounds high null
    ${SEVEN} float f = ((float *)gp)[1]; => out-of-bounds high null
    ${SEVEN} g = ((struct __attribute__((packed)) { char c[5]; int n; } *)gp)->n; => out-of-bounds high null
    ${SEVEN} int *p = gp + 1; free(gp); g = *p; => use-after-free high null
    gp = malloc(7); ((short *)gp)[2] = 1; g = gp[1]; => strict-aliasing medium strict-aliasing
    _Alignas(4) char text[3] = "ab"; g = *(int *)text; => strict-aliasing medium strict-aliasing
    g = gp[16]; => out-of-bounds high null`,
  );
  lines(
    { keepGoing: true },
    `${SEVEN} g = gp[1]; free(gp); return g & 0xff; => exit 101, out-of-bounds high partial-load, uninitialized-read low indeterminate-copy
    _Alignas(4) char text[3] = "ab"; g = *(int *)text; return g & 0xff; => exit 97, out-of-bounds high partial-load, strict-aliasing medium strict-aliasing, uninitialized-read low indeterminate-copy`,
  );
});

describe("low-risk", () => {
  lines(
    { allow: ["low-risk"] },
    `int *p = gp - 5; p[5] = 3; return p < gp ? *gp : 0; => exit 3
    int *p = gp; *p-- = 2; return *++p; => exit 2
    int *p = gp + (size_t)-1; return (p + 1) == gp; => exit 1
    struct old *o = (struct old *)h - 1; return o->v[0]; => out-of-bounds high null
    struct old *o = (struct old *)h - 1; int *p = &o->n; return *p; => out-of-bounds high null
    struct inner *o = h; int *p = o->v + 2; return p[-1]; => out-of-subobject medium out-of-subobject
    struct nested *o = h; int *p = o->last.v; for (int i = 0; i < 14; i++) *p++ = i; return o->last.v[13]; => exit 13
    struct nested *o = h; struct old *l = &o->last; l->v[3] = 4; return l->v[3]; => exit 4
    struct { struct old first; int after; } *o = h; struct old *l = &o->first; l->v[1] = 0; => out-of-subobject medium out-of-subobject
    struct old two[2], *o = two; o->v[1] = 0; => out-of-subobject medium out-of-subobject
    struct old *o = h; o->v[15] = 0; => out-of-bounds high null
    struct old *o = h; o->v[-1] = 0; => out-of-subobject medium out-of-subobject
    return (memset(0, 1, g) != 0) + memcmp(0, h, g) + fwrite(0, 1, g, stdout) + strncmp(0, 0, g); => exit 0
    qsort(0, g, 4, compare); => exit 0
    qsort(0, g, 4, 0); => invalid-library-argument high null
    g = INT_MAX; g++; => signed-overflow medium signed-overflow`,
  );
  lines({ allow: ["medium-risk"] }, "g = INT_MAX; g++; gp = gp - 1; return *gp; => out-of-bounds high null");
  test("a pointer that is too far away to be followed exactly is unsupported", async () => {
    const source = programOf("char *p = (char *)h + (1L << 60); p += 99; return *(p - (1L << 60));");
    expect((await exploreSource(source, { allow: ["stray-pointer"] })).verdict).toBe("incomplete");
  });
  test("every kind of low risk has an allowance", () => {
    expect(kinds().filter(({ risk, whenAllowed }) => risk === "low" && !whenAllowed)).toEqual([]);
  });
});

describe("--keep-going", () => {
  lines(
    { keepGoing: true },
    `for (int i = 0; i < 9; i++) g = INT_MAX + i; gp = gp - 1; return *gp; => out-of-bounds high null, signed-overflow medium signed-overflow, out-of-bounds low stray-pointer
    int y = x; u.i = y; u.j = u.i; return u.j + 4; => exit 4, ${DECIDES}, uninitialized-read low indeterminate-copy
    if (x) return 1; => exit 0, ${DECIDES}
    struct all *a = h; a->p = &g; a->c = 2; g = 3; free(a); u = *a; return *a->p + a->c + u.c; => exit 7, use-after-free high null
    free(h); *gp = 1; => use-after-free high null
    return strlen(h); => exit 0, ${DECIDES}`,
  );

  test("marks only the outcomes that no sound execution gives", async () => {
    const source = `#include <cexplore.h>
static float f;
static int get(void *p) { return *(int *)p; }
int main(void) { int n = 0, way = cexplore_choose(0, 2); get(way == 1 ? (void *)&n : &f); get(way == 1 ? (void *)&n : &f); return way == 2; }`;
    const { outcomes, verdict } = await exploreSource(source, { keepGoing: true });
    expect(verdict).toBe("undefined");
    expect(outcomes.map((each) => [each.status ?? each.id, each.afterUndefined, each.passed])).toEqual([
      [0, undefined, undefined],
      [1, true, undefined],
      ["strict-aliasing", undefined, true],
    ]);
  });

  test("marks what follows a fault in another process", async () => {
    const source = `#include <sys/wait.h>\n#include <unistd.h>\n${programOf("g = INT_MAX; if (!fork()) _exit(++g < 0); wait(&x); return x != 0;")}`;
    expect((await exploreSource(source, { keepGoing: true })).outcomes[0]).toMatchObject({
      status: 1,
      afterUndefined: true,
    });
  });

  test("lists a race once, with a witness that meets it", async () => {
    const source = `#include <pthread.h>
#include <stdatomic.h>
static int n; static atomic_int go;
static void *work(void *p) { if (!go) n++; return p; }
int main(void) { pthread_t t; pthread_create(&t, 0, work, 0); go = 1; n = 5; pthread_join(t, 0); return 0; }`;
    const options = optionsFor(source, { keepGoing: true });
    const { outcomes, complete } = await explore(options);
    expect([complete, ...outcomes.map(told)]).toEqual([true, "exit 0", "data-race high data-race"]);
    expect((await run({ ...options, witness: outcomes[1].witness })).outcomes.map(told)).toContain(told(outcomes[1]));
  });
});

describe("an allowance by place", () => {
  const HEADER = "static int hash(int n) { return n * 1103515245; }\n";
  const MAIN =
    '#include "vendor/lib/hash.h"\nstatic int area(int n) { return n * n; }\nint main(void) { hash(9); area(1 << 20); }\n';
  const search = (allow, main = MAIN, header = HEADER) =>
    exploreSource(main, { allow, readFile: (path) => (path === "vendor/lib/hash.h" ? header : null) });
  const stopsIn = async (...given) => (await search(...given)).outcomes[0].stack?.[0].function;

  test.each([
    ["signed-overflow@vendor/**", "area"],
    ["signed-overflow@./vendor", "area"],
    ["signed-overflow@*.h:hash", "area"],
    ["medium-risk@:hash", "area"],
    ["signed-overflow@vendor/*.h", "hash"],
    ["signed-overflow@endor/**", "hash"],
    ["signed-overflow@*.h:area", "hash"],
    ["low-risk@:hash", "hash"],
  ])("%s stops in %s", async (allowance, name) => expect(await stopsIn([allowance])).toBe(name));

  test.each([0, 99])("does not cover the next copy of the unset element %d", async (index) => {
    const main = `int g[100]; void f(void) { int x; for (int i = 0; i < 100; i++) g[i] = x; }
int main(void) { f(); int y = g[${index}]; }`;
    expect(await stopsIn(["indeterminate-copy@:f"], main)).toBe("main");
  });

  test("lets no race pass in another place", async () => {
    const source = `#include <pthread.h>
int g; void *set(void *p) { g = 2; return p; }
int main(void) { pthread_t t; pthread_create(&t, 0, set, 0); g = 1; pthread_join(t, 0); }`;
    expect(await outcomesOf(source, { allow: ["data-race@:other"] })).toBe("data-race high data-race");
    expect(await outcomesOf(source, { allow: ["data-race@:set"] })).toBe("exit 0");
  });

  test("does not cover the access that follows the allowed one", async () => {
    const source = `#include <pthread.h>
int g, go;
void *set(void *p) {
  g = 1; // cexplore: allow data-race
  g = 3; __atomic_store_n(&go, 1, __ATOMIC_RELAXED); return p;
}
int main(void) { pthread_t t; pthread_create(&t, 0, set, 0); if (__atomic_load_n(&go, __ATOMIC_RELAXED)) g = 2; }`;
    expect(await outcomesOf(source, {})).toBe("exit 0, data-race high data-race");
  });

  test("is given by a comment in any file, but not by a string", async () => {
    const ending = (text) => HEADER.replace("\n", ` ${text}\r\n`);
    expect(await stopsIn([], MAIN, ending("// cexplore: allow stray-pointer, signed-overflow (a hash)"))).toBe("area");
    expect(await stopsIn([], MAIN, ending("/* cexplore: allow signed-overflow */"))).toBe("area");
    expect(await stopsIn([], MAIN, ending('char *s = "// cexplore: allow signed-overflow";'))).toBe("hash");
    expect(await stopsIn([], MAIN, ending("/* don't */ // cexplore: allow signed-overflow (can't be helped)"))).toBe(
      "area",
    );
    expect(await stopsIn([], MAIN, ending("/* was: // cexplore: allow signed-overflow */"))).toBe("hash");
    expect((await search([], MAIN, ending("// cexplore: allow overflow"))).diagnostics).toMatchObject([
      { severity: "warning", message: expect.stringContaining("allows nothing"), location: { line: 1 } },
    ]);
  });

  test.each(["signed-overflow@", "signed-overflow@a.c:12", "signed-overflow@:", "out-of-bounds@a.c", "@a.c"])(
    "%s is refused",
    (allowance) => expect(search([allowance])).rejects.toThrow(UsageError),
  );
});

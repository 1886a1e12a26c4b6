// Each program runs twice: walked, which applies only the rules, and generated. A fault that tuned code missed would
// show as one more defined outcome, since every outcome prints the choices that led to it.
import { afterEach, describe, expect, test, vi } from "vitest";
import { exploreSource } from "../../torture-tests/harness.js";
import { WARM_UP } from "./warm-up.js";

vi.setConfig({ testTimeout: 120_000 });

const USUAL = { ...WARM_UP };
afterEach(() => Object.assign(WARM_UP, USUAL));

const PRELUDE = ["cexplore", "limits", "math", "stdio", "stdlib", "string"]
  .map((name) => `#include <${name}.h>\n`)
  .join("");

async function outcomesOf(source, besides, options) {
  Object.assign(WARM_UP, { each: 0, besides });
  const report = await exploreSource(PRELUDE + source, { maxSteps: 1e8, ...options });
  expect(report.diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
  expect(report.complete).toBe(true);
  return report.outcomes.map(({ witness: _, ...outcome }) => outcome);
}

/** Returns the ids of the faults that were met. */
async function expectAgreement(source, options = {}, warmUps = [0]) {
  const walked = await outcomesOf(source, Number.POSITIVE_INFINITY, options);
  for (const besides of warmUps) expect(await outcomesOf(source, besides, options)).toEqual(walked);
  expect(walked.some(({ kind }) => kind === "exit")).toBe(true);
  return [...new Set(walked.flatMap(({ id }) => id ?? []))].sort();
}

const WIDE =
  "0, 1, -1, 31, 64, INT_MIN, UINT_MAX, 1LL << 53, 1 - (1LL << 53), 0x7654321fedcba987, LLONG_MIN, LLONG_MAX";
const EDGES = {
  int: "0, 1, -1, -2, 31, 32, 46341, 1 << 30, INT_MIN, INT_MAX",
  unsigned: "0, 1, 31, 32, 65537, 1u << 31, UINT_MAX",
  "long long": WIDE,
  "unsigned long long": WIDE,
  double: "0.0, -0.0, 0.1, -0.9, 1e308, 2147483647.5, -2147483648.5, -2147483649.0, INFINITY, -NAN",
  float: "0.0f, -0.0f, 0.1f, 3e38f, 16777216.0f, 2147483648.0f, INFINITY, NAN",
};

/** Prints the bytes of each expression for each pair of edges. The `safe` ones cannot fail, so they need no choice. */
function overEdges(type, safe, risky) {
  const shown = (text) => `{ __typeof__(${text}) r = ${text}; show(&r, sizeof r); }`;
  return `${type} edges[] = {${EDGES[type]}}; enum { N = sizeof edges / sizeof *edges };
    void show(void *bytes, int size) { unsigned long long n = 0; memcpy(&n, bytes, size); printf(" %llx", n); }
    int main(void) {
      int which = cexplore_choose(-1, ${risky.length - 1});
      if (which < 0) {
        for (int i = 0; i < N * N; i++) { ${type} a = edges[i / N], b = edges[i % N], c; ${safe.map(shown).join("\n")} }
        return 0;
      }
      int i = cexplore_choose(0, N * N - 1);
      ${type} a = edges[i / N], b = edges[i % N], c;
      switch (which) { ${risky.map((text, index) => `case ${index}: ${shown(text)} break;`).join("\n")} }
      printf(" %d %d", which, i);
    }`;
}

const COMPARISONS = ["==", "!=", "<", "<=", ">", ">="].map((operator) => `a ${operator} b`);
const INTEGERS = [
  "_Bool",
  "signed char",
  "unsigned char",
  "short",
  "int",
  "unsigned",
  "long long",
  "unsigned long long",
];
const WRAPPING = ["a + b", "a - b", "a * b", "-a", "(c = a, c++, c)"];
const IN_HALVES = [
  ...[1, 31, 32, 33, 63].flatMap((count) => [`a >> ${count}`, `(a + 0ull) << ${count}`]),
  ...["+", "-", "*"].flatMap((operator) => [`((a + 0ull) ^ 1) ${operator} b`, `a ${operator} 0xfedcba9876543211u`]),
  ...INTEGERS.map((type) => `(${type})(a ^ b)`),
  // The product of these halves rounds to just below a power of two.
  "((a & 0ull) | 3000000007) * 3074457339",
  ...["~(a | b)", "(a & b) < 0", "(double)(a ^ b)", "(__int128)(a ^ b) < 0"],
];

describe("arithmetic", () => {
  test.each(["int", "unsigned", "long long", "unsigned long long"])("on %s", async (type) => {
    const signed = !type.startsWith("unsigned");
    const casts = [...INTEGERS, "float", "double"].map((to) => `(${to})a`);
    const safe = [
      "a & b",
      "a | b",
      "a ^ b",
      "~a",
      ...COMPARISONS,
      ...casts,
      ...(type.endsWith("long") ? IN_HALVES : []),
    ];
    const risky = ["a / b", "a % b", "a << b", "a >> b"];
    const faults = await expectAgreement(
      signed ? overEdges(type, safe, [...risky, ...WRAPPING]) : overEdges(type, [...safe, ...WRAPPING], risky),
    );
    expect(faults).toEqual(["division-by-zero", "invalid-shift", ...(signed ? ["signed-overflow"] : [])]);
  });

  test.each(["double", "float"])("on %s", async (type) => {
    const safe = [...WRAPPING, "a / b", ...COMPARISONS, "(_Bool)a", "(float)a", "(double)a"];
    expect(await expectAgreement(overEdges(type, safe, ["(int)a", "(unsigned)a"]))).toEqual([
      "float-conversion-overflow",
    ]);
  });

  test("keeps the sign of a NaN through calls", async () => {
    const source = `double same(double x) { return x; }
      int main(void) { for (int i = 0; i < 3; i++) printf("%f %f ", copysign(1, -NAN), copysign(-NAN, -1) + same(same(-NAN))); }`;
    for (const besides of [0, Number.POSITIVE_INFINITY])
      expect(await outcomesOf(source, besides)).toMatchObject([{ stdout: "-1.000000 -nan ".repeat(3) }]);
  });

  test("heeds the floating environment", async () => {
    await expectAgreement(`#include <fenv.h>
      #pragma STDC FENV_ACCESS ON
      int main(void) { double one = 1; fesetround(FE_UPWARD); printf("%a %a", one / 3, (float)(one / 10));
        printf(" %d", fetestexcept(FE_INEXACT)); }`);
  });
});

/** `statement` runs on the pointer `p` with a `good` value, so that its memos are set, and then with each other one. */
function overPointers(type, statement, declarations, good, others) {
  return `${declarations.global ?? ""} typedef ${type} T; T sink;
    void shared(T *p, int i) { ${statement}; }
    void in_line(T *p, int i) { for (int n = 0; n < 2; n++) ${statement}; }
    int main(void) {
      int how = cexplore_choose(0, 1), which = cexplore_choose(0, ${others.length});
      void (*run)(T *, int) = how ? in_line : shared;
      ${declarations.local}
      run(${good}); run(${good});
      switch (which) { ${others.map((text, index) => `case ${index}: ${text}; break;`).join("\n")} }
      printf("%d %d", how, which);
      for (unsigned char *byte = (void *)&sink; ${declarations.shown ?? 1} && byte < (unsigned char *)(&sink + 1); byte++) printf(" %d", *byte);
    }`;
}

describe("accesses", () => {
  const objects = (type) => ({
    local: `T named[2] = {0}, *heap = calloc(2, sizeof(T)), *fresh = malloc(sizeof(T)), *big = calloc(9000, 1);
      static const T fixed[1]; static volatile T shaky[1]; struct { T first[1], second; } pair = {0};
      union { T one; long double other; } both = {0}; long double wrong[1] = {0}, *retyped = malloc(32);
      *retyped = 1; named[1] = heap[1] = (T)${type.endsWith("*") ? "&sink" : "-77"};`,
    shown: type.endsWith("*") ? 0 : 1,
  });
  const OTHERS = [
    ...["named, 1", "named, 2", "named, -1", "named, 3", "heap, 1", "heap, 2", "fresh, 0", "NULL, 0", "(T *)8, 0"],
    ...["big, 4096 / sizeof(T)", "pair.first, 1", "(T *)fixed, 0", "(T *)shaky, 0", "(T *)wrong, 0", "(T *)retyped, 0"],
  ]
    .map((operands) => `run(${operands})`)
    .concat("free(heap); run(heap, 0)", "both.other = 1; run(&both.one, 0)", "memset(heap, 2, 1); run(heap, 0)");

  test.each(["signed char", "_Bool", "short", "unsigned", "long long", "double", "void *"])("of %s", async (type) => {
    const faults = [];
    for (const statement of ["sink = p[i]", "p[i] = sink", ...(type.endsWith("*") ? [] : ["sink = p[i] += 1"])])
      for (const good of ["named, 0", "heap, 1"].slice(0, type === "unsigned" ? 2 : 1))
        faults.push(...(await expectAgreement(overPointers(type, statement, objects(type), good, OTHERS))));
    const common = ["modify-const", "null-dereference", "out-of-bounds", "out-of-subobject", "use-after-free"];
    expect(faults).toEqual(expect.arrayContaining(type === "signed char" ? common : [...common, "strict-aliasing"]));
  });

  test.each([{ target: "powerpc" }, { strictUnions: true }, { allow: ["out-of-subobject", "strict-aliasing"] }])(
    "under %j",
    async (options) => {
      for (const statement of ["sink = p[i]", "sink = p[i] = 258"])
        await expectAgreement(overPointers("int", statement, objects("int"), "heap, 1", OTHERS), options);
    },
  );

  test("of whole structs, and of their members", async () => {
    const declarations = {
      global: "struct s { char tag; int *link; int bits : 5; unsigned more : 30; short row[2]; };",
      local: `int x = 1; T named[3] = {{1, &x, -3, 77, {4, 5}}}, *heap = malloc(3 * sizeof(T)); static const T fixed[2];
        double *retyped = calloc(2, sizeof(T)); retyped[1] = 1; heap[0] = named[0];`,
      shown: 0,
    };
    const others = [
      'run(heap, 1); printf("%d %d %d", *heap[1].link, heap[1].bits, heap[1].more)',
      'run(named, 1); printf("%d", ((char *)&named[1])[1] + 1)',
      'run(heap, 1); printf("%f", *(double *)&heap[1].link)',
      ...["named, 0", "named, 3", "named + 3, -1", "heap + 1, 1", "(T *)fixed, 1", "(T *)retyped, 1", "NULL, 0"].map(
        (operands) => `run(${operands})`,
      ),
    ];
    for (const statement of ["p[i] = *p", "p[i].row[i] = p->row[1]", "p[i].bits = p->bits + 17, p[i].more = p->more"])
      expect(await expectAgreement(overPointers("struct s", statement, declarations, "heap, 1", others))).toContain(
        "out-of-bounds",
      );
  });

  test("that are unsequenced, or through restricted pointers", async () => {
    const faults = await expectAgreement(`
      void plain(int *a, char *b, int c) { *a = (c ? (*b)++ : 0) + 1; *b = ++*a && 1; }
      void restricted(int *restrict a, char *b) { for (int i = 0; i < 2; i++) *a += *b; }
      int main(void) {
        int x[3] = {0}, at = cexplore_choose(0, 11), how = cexplore_choose(0, 2);
        for (int i = 0; i < 3; i++)
          if (how < 2) plain(x + 1, (char *)x + (i < 2 ? 0 : at), how); else restricted(x + 1, (char *)x + (i < 2 ? 0 : at));
        printf("%d %d %d", at, how, x[1]);
      }`);
    expect(faults).toEqual(["restrict-violation", "unsequenced-access"]);
  });
});

test("pointers are compared and moved alike", async () => {
  const faults = await expectAgreement(`int main(void) {
    int a[2], b[2], *dead = malloc(4), *all[] = {a, a + 1, a + 2, b, NULL, (int *)8, dead};
    free(dead);
    int i = cexplore_choose(0, 6), j = cexplore_choose(0, 4), which = cexplore_choose(0, 4), *p = all[i], *q = all[j];
    printf("%d %d %d ", i, j, which);
    printf("%d", which == 0 ? p == q : which == 1 ? p <= q : which == 2 ? p != NULL : which == 3 ? (p -= j) == a : &p[1ull << 15 * j] == q);
  }`);
  expect(faults).toEqual(expect.arrayContaining(["dangling-pointer-value", "out-of-bounds", "unrelated-pointers"]));
});

test("the shortcuts into the library agree with it", async () => {
  const source = `int probe(char *s, char *t, char *victim) {
      int order = strcmp(s, t); size_t length = strlen(s); free(victim); free(malloc(length)); return 100 * order + (int)length;
    }
    int main(void) {
      char unended[2] = "ab", partial[4], *heap = calloc(5000, 1); partial[0] = 'a'; strcpy(heap + 4094, "abc");
      char *all[] = {"", "ab", "abc", "a\\377", unended, partial, heap + 4094, NULL}, *victims[] = {NULL, heap, heap + 1, partial};
      int i = cexplore_choose(0, 7), j = cexplore_choose(0, 7), k = i || j ? 0 : cexplore_choose(0, 3);
      for (int n = 0; n < 9; n++) probe("x", "y", NULL);
      for (int n = 0; n < 2; n++) { int result = probe(all[i], all[j], victims[k]); printf("%d %d %d %d;", i, j, k, result); }
    }`;
  const faults = await expectAgreement(source, {}, [60]);
  expect(faults).toEqual(expect.arrayContaining(["invalid-free", "out-of-bounds", "uninitialized-read"]));
});

test("control goes the same way, wherever the generated code takes over", async () => {
  const filler = Array.from(
    { length: 70 },
    (_, n) => `if (x % ${n + 2} == 0) x += ${n}; else if (x == ${n}) goto again;`,
  );
  const source = `#include <setjmp.h>
    jmp_buf back;
    int depth(int n) { return n ? 1 + depth(n - 1) : 0; }
    int leave(int n) { if (n == 70) longjmp(back, 1); return n + leave(n + 1); }
    int some(int n) { if (n != 3) return n; }
    int choose(long n) {
      switch (n) { case 0: n += 5; case 1: break; case 2 ... 4: return 7; case 1L << 60: return 8; default: n = -n; }
      switch (n) { case 5: { int unset; if (n == 1) case 1: unset = 2; else unset = 3; return unset; } }
      return (int)n;
    }
    unsigned lengthy(unsigned x) {
      static void *const next[] = {&&again, &&done};
      int rounds = 0;
      again: if (++rounds > 5) goto *next[1];
      ${filler.join("\n")}
      x += ({ unsigned twice = 2 * x; if (twice % 3 == 0) goto again; twice; });
      goto *next[rounds > 3];
      done: return x;
    }
    int main(void) {
      int last = cexplore_choose(2, 4);
      for (volatile int i = 0; i < 6; i++) {
        if (!setjmp(back)) leave(0);
        int n = i, sum = n * 3 + (n % 2 ? depth(40 * n) + choose(n) : choose(1L << 60)) - depth(2), unset;
        for (int j = 0; j < n; j++) { int local[2] = {j, sum}; if (j == 1) continue; if (j == 3) break; sum += local[j % 2]; }
        if (last != 4) unset = 0;
        printf("%d %u %d;", sum + unset, lengthy(n), some(n == 5 ? last : 0));
      }
    }`;
  expect(await expectAgreement(source, {}, [0, 30, 200])).toEqual(["missing-return-value", "uninitialized-read"]);
});

test("the copy of a signalling NaN does not change once its code is hot", async () => {
  await expectAgreement(`void copy(float *to, float *from) { *to = *from; }
    int main(void) {
      unsigned bits = 0x7fa00001; float from, to; memcpy(&from, &bits, 4);
      for (int i = 0; i < 3; i++) { copy(&to, &from); memcpy(&bits, &to, 4); printf("%x ", bits); }
    }`);
});

test("what is too large to have code is walked, and calls code that is generated", async () => {
  const source = `int twice(int n) { return 2 * n; }
    int calls(int n) { return ${"twice(n) + ".repeat(70)} 1; }
    int statements(int n) { ${"n += twice(1) * 3;".repeat(2000)} return n; }
    int main(void) {
      int last = cexplore_choose(0, 1) ? INT_MAX - 9000 : 7;
      for (int i = 0; i < 3; i++) printf("%d %d;", calls(i), statements(i == 2 ? last : i));
    }`;
  expect(await expectAgreement(source)).toEqual(["signed-overflow"]);
});

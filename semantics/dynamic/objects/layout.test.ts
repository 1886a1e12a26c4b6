import { describe } from "vitest";
import { outcomeTable } from "../../../torture-tests/tables.js";

const PRELUDE = `#include <stdatomic.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <threads.h>
#define N(p) ((uintptr_t)(p))
static int a, b, c;
static int ab(void *unused) { return &a + 1 == &b; }
static int ac(void *unused) { return &a + 1 == &c; }`;

describe("adjacency", () =>
  outcomeTable(
    PRELUDE,
    `
    MAIN return ab(0) + (&b == &a + 1) + !(&a + 1 != &b); => exit 0, exit 3
    MAIN return ab(0) + 2 * ac(0); => exit 0, exit 1, exit 2
    MAIN return ac(0) + 2 * (&b + 1 == &c); => exit 0, exit 1, exit 2
    MAIN return ab(0) + (&b + 1 == &a); => exit 0, exit 1
    MAIN return ab(0) + (&b + 1 == &c) + (&c + 1 == &a); => exit 0, exit 1, exit 2
    MAIN char *p = malloc(4), *q = malloc(4); int r = p + 4 == q; free(p); free(q); return r; => exit 0
    MAIN char *p = malloc(32), *q = malloc(4); int r = p + 32 == q; free(p); free(q); return r; => exit 0, exit 1
    MAIN char x; return ((void *)(&a + 1) == &x) + ((void *)(&x + 1) == &b); => exit 0, exit 1
    MAIN int r = ab(0); return r + (N(&a + 1) == N(&b)); => exit 0, exit 2
    MAIN int r = ab(0); N(&b); N(&c); return r + (N(&a + 1) == N(&b)); => exit 0, exit 2
    MAIN N(&a); int r = ab(0); return r + (N(&a + 1) == N(&b)); => exit 0, exit 2
    MAIN N(&b); int r = ab(0); return r + (N(&a + 1) == N(&b)); => exit 0, exit 2
    MAIN int r = N(&a + 1) == N(&b); return r + ab(0); => exit 0
    MAIN N(&a); N(&c); int r = ab(0); return r && N(&b + 1) > N(&c); => exit 0
    MAIN int r = ab(0); N(&b); int *end = (int *)N(&a + 1); return r + end[-1] + (end - &a) + (&a < end); => exit 2, exit 3
    MAIN return ab(0) ? *(int *)(N(&a) + 4) : 0; => exit 0, out-of-bounds
    MAIN int r; { int x; r = &a + 1 == &x; } return r + ab(0); => exit 0, exit 1
    MAIN int r = 0; for (int i = 0; i < 2; i++) { int x; r += &a + 1 == &x; } return r; => exit 0, exit 1, exit 2
    MAIN int r; { int x; r = &a + 1 == &x && &x + 1 == &b; } return r + (&b + 1 == &a); => exit 0, exit 1
    MAIN for (;;) { int x, y; c = &a + 1 == &x || &x + 1 == &y; } => diverges
    MAIN for (char *p = malloc(16), *q;; free(p), p = q) q = malloc(16), c = p + 16 == q; => diverges
    MAIN ab(0); for (int i = 0; i < 2; i++) c += ac(0); return 4 * ab(0) + c; => exit 0, exit 2, exit 4
    MAIN int r = 0; for (int i = 0; i < 3000; i++) r += &a + 1 == &b; return r / 1000; => exit 0, exit 3
    MAIN return (N(&a), N(&b), 0) + (&a + 1 == &b); => exit 0, exit 1
    int show(void) { return N(&a) == N(&b); } MAIN return show() + ab(0); => exit 0, exit 1
    MAIN int *p = &b; N(&a); return (*(char *)&p & 0) + ab(0); => exit 0, exit 1
    MAIN char *p = malloc(16), *q = malloc(16), *r; if (p + 16 != q) return 0; (r = malloc(1), 0) + (free(q), 0); return p + 16 == r; => exit 0, exit 1
    int beside(void) { int x; return &a + 1 == &x; } MAIN int *p, r = (p = malloc(4), 0) + beside(); return r + (&a + 1 == p); => exit 0, exit 1, exit 2
    MAIN thrd_t t; int r, s; thrd_create(&t, ab, 0); s = ab(0); thrd_join(t, &r); return r + s; => exit 0, exit 2
    MAIN thrd_t t; int r, s; thrd_create(&t, ab, 0); s = ac(0); thrd_join(t, &r); return r + 2 * s; => exit 0, exit 1, exit 2`,
  ));

describe("equal literals", () =>
  outcomeTable(
    PRELUDE,
    `
    MAIN const char *p = "x", *q = "x", *r = "x"; return (p == q) + !(q != r) + (p + 1 == r + 1) + ("y" == "y"); => exit 0, exit 4
    MAIN const char *p = "xy"; return (p == "xz") + (p + 1 == "xy") + (p == p) + (__func__ == "main"); => exit 1
    MAIN const char *p = "x"; return p < "x" + 1; => exit 1, unrelated-pointers
    MAIN const char *p = "xy"; return "xy" + 2 - p; => exit 2, unrelated-pointers
    MAIN const char *p = "x", *q = "x"; int r = N(p) == N(q); return r + (p == q); => exit 0, exit 2
    MAIN const char *p = "x", *q = "x"; int r = p == q; return r + !memcmp(&p, &q, sizeof p) + *(char *)N(q + 1); => exit 0, exit 2
    MAIN const char *p = "x", *q = "x"; return (p == q) + (p + 2 == q); => exit 0, exit 1
    MAIN char x; const char *p = "x", *q = "x"; return p == q && (p + 2 == &x) != (q + 2 == &x); => exit 0
    MAIN const void *p = L"x"; return (p == L"x") + 2 * (p == "x\\0\\0\\0\\0\\0\\0"); => exit 0, exit 1
    const char *f(void) { return "x"; } UNIT const char *f(void); MAIN return f() == "x"; => exit 0, exit 1
    MAIN return (const char[]){"x"} == "x"; => exit 0, exit 1
    MAIN return &(const int){1} == &(const int){2} || &(int){1} == &(int){1}; => exit 0
    const int *p = &(const int){1}, *q = &(const int){1}; MAIN return p == q; => exit 0, exit 1
    MAIN char *p = "x"; { const char *q = (const char[]){"x"}; N(q); N(p); } return *(char *)N(p + 1); => exit 0
    int folded = "x" == "x"; MAIN return folded + ("y" == "y"); => exit 0, exit 2
    enum { folded = "x" == "x" }; MAIN return folded; => incomplete
    enum { folded = "x" == "y" }; MAIN return folded; => exit 0
    MAIN _Atomic(const char *) p = "x"; const char *q = "x"; return atomic_compare_exchange_strong(&p, &q, 0) + ("y" == "y"); => exit 0, exit 2
    MAIN for (;;) c = "x" == "x"; => diverges`,
  ));

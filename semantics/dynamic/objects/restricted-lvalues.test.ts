import { describe } from "vitest";
import { outcomeTable, twinTable } from "../../../torture-tests/tables.js";

const PRELUDE = `#include <stdlib.h>
#include <string.h>
#include <threads.h>
static int a[4], b[4];
struct two { int *restrict p, *restrict q; };
#define RUN(f, argument) do { thrd_t t; thrd_create(&t, f, argument); thrd_join(t, 0); } while (0)`;

const violations = (table) => twinTable(PRELUDE, "restrict-violation", table);

describe("elements", () =>
  violations(`
    MAIN int *restrict r[2] = {a, «a¦b»}; *r[0] = 1; *r[1] = 2;
    MAIN int *restrict r[2][2]; r[1][1] = a; «*a¦*b» = 1; return *r[1][1];
    int *restrict r[3] = {b, b + 1, a}; MAIN a[«0¦1»] = 1; return *r[2];
    void f(int *restrict *r) { *r[0] = 1; *r[1] = 2; } MAIN int *r[] = {a, «a¦b»}; f(r); return *a;
    MAIN struct { int *restrict r[2]; } s = {{a, b}}; *s.r[0] = 1; return «*a¦*s.r[0]»;
    MAIN { int *restrict r[] = {a}; **r = 1; «*a = 2; }¦} *a = 2;»
    MAIN int n = 2, *restrict r[n]; r[0] = a; r[1] = a + «0¦1»; *r[0] = *r[1];`));

describe("static locals", () =>
  violations(`
    void f(void) { static int *restrict p = a; *p = 1; «*a;¦» } MAIN f(); *a = 2; f();
    void f(void) { static int *restrict p; p = a; *p = 1; «*a;¦» } MAIN f(); *a = 2; f();
    int f(void) { static int *const restrict p = a; a[«0¦1»] = 1; return *p; } MAIN f();
    MAIN { static int *restrict p = a; *p = 1; «*a = 2; }¦} *a = 2;»
    void f(int n) { static int *restrict p = a; *p = n; if (n) f(n - 1); «*a¦*p»; } MAIN f(2);
    void f(void) { static struct two s = {a, «a¦b»}; *s.p = *s.q; } MAIN f(); *a = 1; f();`));

describe("members", () =>
  violations(`
    MAIN struct two s = {a}, *h = &s; *h->p = 1; return «*a¦*s.p»;
    struct two s = {a, «a¦b»}; MAIN *s.p = 1; *s.q = 2;
    void f(struct two *s) { *s->p = 1; *s->q = 2; } MAIN struct two s = {a, «a¦b»}; f(&s); return *a;
    int f(struct two *s, int *o) { *o = 1; return *s->p; } MAIN f(&(struct two){a}, «a¦b»);
    int f(struct two s) { struct two *h = &s; «*a¦*b» = 1; return *h->p; } MAIN f((struct two){a});
    MAIN struct two *s = malloc(sizeof *s); s->p = s->q = a; «*s->p¦s->p[1]» = *s->q; free(s);
    MAIN struct two *s = malloc(sizeof *s); int *o = s->p = a; *s->p = 1; *«a¦o» = 2; free(s);
    MAIN struct two *s = malloc(sizeof *s); s->p = a; *s->p++ = 1; s->p = s->p - 1; *«a¦s->p» = 2; free(s);
    void g(struct two t) { *t.p = 2; } void f(struct two *s) { *s->p = 1; g(«(struct two){a}¦*s»); } MAIN struct two s = {a}; f(&s);
    int *get(void *s) { return ((struct two *)s)->p; } MAIN struct two s = {a}; int *o = «a¦get(&s)»; *s.p = 1; *o = 2;
    MAIN struct two s = {a}; int *o; memcpy(&o, &s, sizeof o); *s.p = 1; *«a¦o» = 2;
    MAIN struct two *v = malloc(sizeof *v); v->p = a; *v->p = 1; v = realloc(v, 64); *v->p = 2; «*a;¦» free(v);
    void set(struct two *s) { s->p = a; } MAIN struct two s = {a}; *s.p = 1; set(&s); *s.p = 2; «*a;¦»
    void swap(struct two *s) { int *t = s->p; s->p = s->q; s->q = t; } MAIN struct two s = {a, b}; for (int i = 0; i < 5; i++) { *s.p = *s.q + 1; swap(&s); } *s.p = 1; «*b;¦»`));

describe("threads", () =>
  violations(`
    int w(void *o) { return *(int *)o = 2; } void f(int *restrict p) { *p = 1; RUN(w, «a¦p»); } MAIN f(a); RUN(w, a);
    int w(void *o) { return a[«0¦1»] = 2; } int f(int *restrict p) { RUN(w, 0); return *p; } MAIN f(a);
    int *restrict p = a; int w(void *o) { p = a + 1; return *p = 2; } MAIN int *o = p; RUN(w, 0); return «a¦o»[1];
    int w(void *o) { struct two *s = o; return *«a¦s->p» = 2; } MAIN struct two s = {a}; *s.p = 1; RUN(w, &s);
    _Thread_local int *restrict p; int w(void *o) { p = o; return *p = 2; } MAIN p = a; *p = 1; RUN(w, a + «0¦1»);`));

describe("assignments", () =>
  twinTable(
    PRELUDE,
    "restrict-assignment",
    `
    MAIN int *restrict r[2] = {a}; r[«1¦0»] = r[0] + 1;
    void f(struct two *s, int *restrict p) { s->p = p; s->q = s->p; } MAIN struct two s = {a}; «s.q = s.p;¦» f(&s, b);`,
  ));

describe("loops close", () =>
  outcomeTable(
    PRELUDE,
    `
    MAIN for (struct two *s;;) { s = malloc(sizeof *s); s->p = malloc(4); *s->p = 1; free(s->p); free(s); } => diverges
    void swap(struct two *s) { int *t = s->p; s->p = s->q; s->q = t; } MAIN for (struct two s = {a, b};; swap(&s)) *s.p = 1; => diverges
    MAIN for (struct two s, *h = &s;;) h->p = a, *h->p = 1; => diverges`,
  ));

describe("an access beside the operand with which a promise begins", () =>
  outcomeTable(
    `${PRELUDE}
    struct two *make(int *p) { struct two *s = malloc(sizeof *s); s->p = p; return s; }
    int get(void) { return *a; }`,
    `
    MAIN struct two *s = make(a); *a + *s->p; *s->p = 1; => exit 0, restrict-violation
    MAIN struct two *s = make(a); get() + *s->p; *s->p = 1; => exit 0, restrict-violation
    MAIN struct two *s = make(b); get() + *a + *s->p; *s->p = 1; => exit 0
    MAIN int *restrict p; *a + *(p = a); *p = 1; => exit 0, restrict-violation`,
  ));

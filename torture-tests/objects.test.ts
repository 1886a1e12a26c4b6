// Each rule on objects, by each route that leads to it: under the reference engine, and in generated code.
import { afterAll, beforeAll, describe, expect, test } from "vitest";
import { WARM_UP } from "../interpreter/fast/warm-up.js";
import { exploreSource, optionsFor } from "./harness.js";

const USUAL = { ...WARM_UP };
beforeAll(() => void Object.assign(WARM_UP, { each: 0, besides: 0 }));
afterAll(() => void Object.assign(WARM_UP, USUAL));

const PRELUDE = `#include <stdlib.h>
#include <string.h>
struct pair { int a, b; }; struct twin { int a, b; }; struct row { int v[2]; }; struct column { int v[2]; };
struct bits { unsigned a : 4, b : 20; }; struct flags { unsigned a : 4, b : 20; }; struct spare { struct spare *next; };
`;

/** `h` is allocated storage that is zero. A header is named as `<name.h>`. */
function programOf(text, side) {
  const body = text.replace(/«(.*?)¦(.*?)»/g, side).replace(/<\w+\.h>/g, "\n#include $&\n");
  const [outside, inside] = body.includes("MAIN") ? body.split("MAIN") : ["", body];
  return `${PRELUDE}${outside} int main(void) { void *h = calloc(1, 64); { ${inside} } free(h); }`;
}

async function faultsOf(source, options) {
  const found = [];
  for (const engine of ["reference", "fast"]) {
    const { outcomes, diagnostics, complete } = await exploreSource(source, { ...options, engine });
    expect(diagnostics.filter(({ severity }) => severity === "error")).toEqual([]);
    expect(complete).toBe(true);
    found.push([...new Set(outcomes.flatMap(({ id, kind }) => id ?? (kind === "exit" ? [] : kind)))]);
  }
  expect(found[1]).toEqual(found[0]);
  return found[0];
}

/** In each line, «a¦b» is `a` in a program that has the fault, and `b` in one that has none. Without that, it has none. */
function lines(id, table, options = {}) {
  test.each(table.trim().split(/\n\s*/))(
    "%s",
    async (text) => {
      if (text.includes("«")) expect(await faultsOf(programOf(text, "$1"), options)).toEqual([id]);
      expect(await faultsOf(programOf(text, "$2"), options)).toEqual([]);
    },
    60_000,
  );
}

describe("the declared type", () =>
  lines(
    "strict-aliasing",
    `
    struct row r = {0}; struct «column¦row» *p = (void *)&r; p->v[1] = 1;
    struct row r[2] = {0}; struct «column¦row» *p = (void *)r; (*(p[1].v + 1))++;
    int a[2] = {0}; struct row *p = (void *)a; «p->v[1]¦int *q = &p->v[1]; *q» = 1;
    struct a { struct pair m[2][2]; } a = {0}; struct b { struct pair m[2][2]; }; struct «b¦a» *p = (void *)&a; p->m[1][1].b++;
    struct a { char c[4]; } a = {0}; struct b { char c[4]; }; struct «b¦a» *p = (void *)&a; p->c[1]++;
    struct { struct row r; struct column c; } s = {0}; for (int i = 0; i < 3; i++) ((struct row *)&s)[«i / 2¦0»].v[0]++;
    struct a { char c[4]; }; struct { struct a a; char b[4]; } s = {0}; for (int i = 0; i < 3; i++) ((struct a *)&s)[«i / 2¦0»].c[0]++;
    struct bits s = {0}; ((struct «flags¦bits» *)&s)->b++;
    struct «¦__attribute__((may_alias))» any { int v[2]; }; float f[2] = {0}; ((struct any *)f)->v[1]++;
    struct m { int n, v[]; }; union { struct m m; char room[32]; } u; struct m *p = &u.m; p->v[5] = 1; p->v[5]++;
    struct pair s = {0}; { «struct pair { int a, b; };¦» ((struct pair *)(void *)&s)->a++; }
    struct pair s, *p = &s; { «struct pair { float f; };¦» *(struct pair **)(void *)&p = 0; }
    struct { int a; } s = {0}; typedef «struct { int a; }¦__typeof__(s)» T; ((T *)&s)->a++;
    `,
  ));

describe("allocated storage", () =>
  lines(
    "strict-aliasing",
    `
    ((struct row *)h)->v[1] = 1; ((struct «column¦row» *)h)->v[1]++;
    *(struct row *)h = (struct row){0}; ((struct «column¦row» *)h)->v[1]++;
    ((struct row *)h)->v[1] = 1; struct «column¦row» copy = *(struct «column¦row» *)h;
    struct a { struct pair p; } *a = h; struct b { struct pair p; } *b = h; a->p = (struct pair){0}; «b¦a»->p.a++;
    struct a { struct pair p; } *a = h; struct b { struct pair p; } *b = h; a->p.a = 1; struct pair copy = «b¦a»->p;
    struct { int n; struct pair m[3]; } *s = h; s->m[2].b = 1; ((struct «twin¦pair» *)&s->m[2])->b++;
    struct a { double _Complex z; } *a = h; struct b { double _Complex z; } *b = h; a->z = 1; __imag__ «b¦a»->z += 1; *(double *)h += 1;
    *(float *)h = 1; «¦((struct bits *)h)->a = 0;» ((struct bits *)h)->a++;
    *(float *)h = 1; «((struct bits *)h)->b = 0;¦» *(float *)h += 1;
    ((struct bits *)h)->b = 1; ((struct «flags¦bits» *)h)->b++;
    *(struct bits *)h = (struct bits){0}; «*(unsigned *)h¦((struct bits *)h)->a» += 1;
    struct { unsigned a : 4; _Bool b; struct { unsigned char x : 1; } c, d; } *s = h; s->a = s->c.x = 1; s->a = s->b + s->d.x + s->c.x;
    long long *w = h; for (int i = 0; i < 3; i++) { *w = 0; if (i == 2) «((short *)h)[1]¦((char *)h)[2]» = 1; ++*w; }
    long long *w = h; for (int i = 0; i < 3; i++) { *w = 0; if (i == 2) ((short *)h)[«2¦4»] = 1; ++*w; }
    *(long double *)h = 0; ((int *)h)[«1¦4»] = 1; *(long double *)h += 1;
    int n = 0; for (int i = 0; i < 3; i++) { if (i == 2) *(«int¦char» *)h = 0; n += ((_Bool *)h)[1]; }
    ((struct pair *)h)->a = 1; { «struct pair { int a, b; };¦» ((struct pair *)h)->a++; }
    *(«double¦float» *)h = 0; union { int i; float f; } *u = h; u->i++;
    *(«double¦float» *)h = 0; union u { int i; float f; } copy = *(union u *)h;
    union u { int i; float f; }; struct a { union u u; } *a = h; struct b { union u u; } *b = h; a->u.f = 0; «b¦a»->u.i++;
    int f(struct pair p) { return 0; } MAIN *(«float¦int» *)h = 0; f(*(struct pair *)h);
    struct pair f(void *p) { return *(struct pair *)p; } MAIN *(«float¦int» *)h = 0; f(h);
    int *a = h; a[0] = a[1] = 1; struct s { int a; «float¦int» b; } copy = *(struct s *)h;
    «float¦int» n = 0; __atomic_fetch_add((int *)&n, 1, __ATOMIC_SEQ_CST);
    union { long whole; int half[2]; } *u = h; u->half[1] = 1; __atomic_fetch_add(&u->whole, 1, __ATOMIC_SEQ_CST);
    *(«float¦int» *)h = 0; *(_Atomic int *)h += 1;
    struct s { int n, v[2]; } s = {0}; struct t { int n, v[2]; }; memcpy(h, &s, sizeof s); ((struct «t¦s» *)h)->v[1]++;
    struct { struct pair p; } s = {0}; memcpy(h, &s.p, sizeof s.p); ((struct «twin¦pair» *)h)->a++;
    struct bits s = {0}; memcpy(h, &s, sizeof s); ((struct «flags¦bits» *)h)->b++;
    struct s { char c, d; } *s = h; for (int i = 0; i < 3; i++) { if (i == 2) «((struct pair *)h)->a¦s->c» = 1; int n = s->d; }
    struct s { int n; struct { char c; } e[4]; } *s = h; ((struct pair *)h)->«b¦a» = 1; s->e[2].c++;
    ((struct row *)h)->v[1] = 1; h = realloc(h, 128); ((struct «column¦row» *)h)->v[1]++;
    `,
  ));

describe("ordinary code", () =>
  lines(
    null,
    `
    struct row r = {0}; memcpy(((struct column *)h)->v, r.v, sizeof r.v); ((struct column *)h)->v[1]++;
    struct { struct pair p; } s = {0}; struct { int n; struct pair p; } *t = h; memcpy(&t->p, &s.p, sizeof s.p); t->p.b++;
    struct { int n, v[]; } *s = h; for (int i = 0; i < 8; i++) s->v[i] = i; struct { int v[8]; } *t = malloc(32); memcpy(t->v, s->v, 32); t->v[7]++; free(t);
    struct { int n, v[]; } *s = h; for (int i = 0; i < 8; i++) s->v[i] = i; s = h = realloc(h, 128); s->v[7]++;
    struct { int n, v[]; } *s = h; s->v[5] = 1; struct { int v[8]; } *t = malloc(32); memcpy(t->v, s->v, 32); t->v[5]++; free(t);
    struct { long n; struct pair p; } *s = h; s->p.a = 1; ((union { struct pair p; struct twin t; } *)&s->p)->t.a++;
    int set(int *p) { return *p = 2; } MAIN struct { int a, b, c; } s = {set(&s.b)}; if (s.b != 2 || s.c) abort();
    union { double d; long long n; } *u = h; long long *n = malloc(8); u->d = 1; memcpy(n, &u->n, 8); ++*n; free(n);
    union { int v[2]; struct pair p; } *u = h; u->v[1] = 1; struct pair *p = &u->p; p->b++;
    union { struct row r; struct pair p; } *u = h; struct row *r = &u->r; struct pair *p = &u->p; r->v[1] = 1; p->b++; r->v[1]++;
    union { struct bits b; struct flags f; } *u = h; struct bits *b = &u->b; struct flags *f = &u->f; b->b = 1; f->b++;
    union u { int i; struct pair p; }; struct { union u u; } *a = h; struct { long n; union u u; } *b = malloc(16); b->u.p.b = 1; a->u = b->u; a->u.p.b++; free(b);
    struct s { int tag; union { long n; double d; } as; } *s = h, t = {1, {.d = 2}}; s[0] = t; s[1] = s[0]; s[1].as.n++; t = s[1];
    ((struct spare *)h)->next = 0; struct s { char name[4]; int n; } *s = h; strcpy(s->name, "abc"); struct s copy = *s;
    struct { long a, b; } *old = h; old->a = old->b = 1; struct s { char name[8]; long n; } *s = h; strcpy(s->name, "abcdefg"); struct s copy = *s;
    struct { long a, b; } *old = h; old->a = old->b = 1; struct s { char used; long n; } *s = h; s->used = 0; struct s copy = *s;
    struct { void *p; char c; long n; } *old = h; old->p = 0; old->n = 1; struct s { _Bool used; long a, b; } *s = h; s->used = 1; struct s copy = *s;
    struct s { char c, bytes[15]; } *s = h; ((struct pair *)h + 1)->a = 1; int n = s->bytes[7] + s->c;
    struct s { char r, g, b, a; } *s = h; int word = 1; memcpy(s, &word, sizeof word); s->g++;
    struct s { char c; }; union { struct s s; struct pair p; } *u = h; u->p.a = 1; struct s *s = &u->s; s->c++;
    struct s { char c; } *s = h; struct __attribute__((packed)) t { int n; } *t = (void *)(s + 1); s->c = 1; t->n = 1; s->c++; s[5].c++; *t = *t; s->c++; s[5].c++;
    struct s { unsigned a : 4; char c; } *s = h; s->a = 1; s->c++;
    *(void **)h = 0; struct s { long a, b; } *s = h; long *b = &s->b; *b = 1; struct s copy = *s; copy.b++;
    ((struct spare *)h)->next = 0; struct s { unsigned a : 4; int n; } *s = h; s->a = 1; struct s copy = *s; copy.a++;
    struct base { int v[2]; }; struct more { struct base base; int n; } *m = h; m->base.v[1] = 1; ((struct base *)m)->v[1]++; m->base.v[1]++;
    struct job { struct spare link; int n; } job = {0}, *p; union { void *any; struct job *job; } u = {&job.link}; u.job->n++; void *any = &job.link; memcpy(&p, &any, sizeof p); p->n++;
    <stdarg.h> struct job { struct spare link; int n; } job; void f(int n, ...) { va_list l; va_start(l, n); va_arg(l, struct job *)->n++; va_end(l); } MAIN f(0, (void *)&job.link); void *any = &job.link; f(0, any);
    struct job { struct spare link; int n; } job = {0}, *p; for (int i = 0; i < 3; i++) { *(void **)&p = &job.link; p->n++; }
    `,
  ));

describe("an array that is overrun by leave", () =>
  lines(null, "struct { int v[1], w; } *s = h; s->v[1] = 1; s->w++;", { allow: ["out-of-subobject"] }));

describe("inactive members", () => {
  lines(
    "inactive-union-member",
    `
    union { float f; struct pair p; } u; «u.f¦u.p.a» = 1; struct pair *p = &u.p, copy = *p;
    union { float f; struct pair p; } *u = h; «u->f¦u->p.a» = 1; struct pair *p = &u->p, copy = *p;
    union { struct { int a; float b; } s; struct pair p; } u = {«.s¦.p» = {1, 2}}; struct pair *p = &u.p, copy = *p;
    union { float f[2]; struct pair p; } u = {{1, 2}}; «¦u.p.a = 1;» struct pair *p = &u.p, copy; for (int i = 0; i < 3; i++) copy = *p;
    union { float f; struct row r; } u = {1}; struct row *r = &u.r; «r->¦u.r.»v[0]++;
    union { float f; struct bits b; } u = {1}; struct bits *b = &u.b; «b->¦u.b.»a++;
    union { float f; struct bits b; } u = {.b = {1, 2}}; float *f = &u.f; «*f¦u.f» += 1;
    union { int i; _Bool b; } u = {0}; _Bool *b = &u.b; int n = «*b¦u.b»;
    union { long long n; float _Complex z; } u = {.z = 1}; long long *n = &u.n; «*n¦u.n» += 1;
    `,
  );
  lines(
    "inactive-union-member",
    "union { float f; struct pair p; } u = {1}; struct pair *p = &u.p; «*p¦u.p» = (struct pair){0};",
    {
      strictUnions: true,
    },
  );
});

describe("what has no value", () =>
  lines(
    "uninitialized-read",
    `
    struct pair *p = h; p->a = 1; *(float *)&p->b = 1; struct pair copy = *p; copy.«b¦a»++;
    struct pair s = {«s.b, 2¦2, s.a»};
    int a[3] = {1, a[«2¦0»]}; if (a[1] != 1 || a[2]) abort();
    struct { struct pair p, q; } s = {«.p.a = 1¦{1}», .q = s.p}; s.q.b++;
    struct { int n; struct pair p; } s = {«.n = s.p.b, .p = {1}¦.p = {1}, .n = s.p.b»};
    struct { char name[8]; int last, other; } s = {"ab", .last = s.«other¦name[7]»}; if (s.last) abort();
    struct { size_t length; int n, room; } s = {.length = strlen(h), «.room = s.n, .n = 2¦.n = 2, .room = s.n»};
    struct pair s = {.b = «s.a¦(&s != h)»}; if (s.a) abort();
    union { int i; float f; } u = {«u.i¦sizeof u»};
    struct pair s = «s¦(struct pair){0}»; s.a++;
    struct spare ring = {«ring.next¦&ring»};
    int get(struct pair *p) { return p->b; } MAIN struct pair t = {0}, s = {get(&«s¦t»), 2}; if (s.b != 2) abort();
    int n = 1, *p = &n; struct { unsigned a : 3, b : 7, c : 9, d : 3; int e; } s = {.b = *p, .d = «s.c¦*p», 5}, *q = &s; if (q->a || q->b != 1 || q->c || q->d != 1 || q->e != 5) abort();
    int i = 0; again:; int n = i ? «n¦i» : 0; if (++i < 3) goto again;
    int i = 0, *p = &i; again:; int n = *p; p = &«n¦i»; if (++i < 3) goto again;
    struct pair t = {0}, *p = &t; int i = 0; again:; struct pair s = {p->b, p->a}; p = &«s¦t»; if (++i < 3) goto again;
    struct pair t = {0}, *p = &t; for (int i = 0; i < 3; i++, p = &(struct pair){«p->¦t.»b, 1}) {}
    union { char c; long n; } u = {«0¦»}; u.n++;
    «¦static» union { char c; long n; } u = {0}; u.n++;
    union { char c; long n; } u = {«.c¦.n» = 1}; u.n++;
    union { unsigned a : 4; unsigned char c; } u = {0}; u.«c¦a»++;
    union { struct pair p; int v[3]; } u = {{1}}; u.v[«2¦1»]++;
    union u { char c; long n; }; struct { union u a, b; } s = {0}; s.«a¦b».n++;
    union { char c; long n; } a[2] = {0}; a[«0¦1»].n++;
    union u { char c; long n; }; *(union u *)h = (union u){«0¦»}; ((union u *)h)->n++;
    union u { char c; long n; } u = {*(char *)h}, *p = &u; p->«n¦c»++;
    `,
  ));

describe("volatile objects", () =>
  lines(
    "non-volatile-access",
    `
    «volatile¦» int v = 1; memcpy((void *)&v, h, sizeof v);
    struct { int a; «volatile¦» int b; } s = {0}; memset(&s, 0, sizeof s);
    struct { int a; volatile int b; } s = {0}; memcmp(&s, h, «8¦4»);
    volatile int v = 1; memmove(h, (void *)&v, «1¦0»);
    volatile char v[] = "ab"; char *all[] = {h, h, (char *)v}; for (int i = 0; i < «3¦2»; i++) strlen(all[i]);
    «volatile¦» char v[4]; strcpy((char *)v, "ab");
    <stdio.h> MAIN «volatile¦» int v; sscanf("1", "%d", (int *)&v);
    <stdio.h> MAIN «volatile¦» char v[] = "ab"; snprintf(h, 8, "%s", (char *)v);
    <stdio.h> MAIN «volatile¦» int v = 1; fwrite((void *)&v, sizeof v, 1, stdout);
    <wchar.h> MAIN «volatile¦» wchar_t v[] = L"ab"; wcslen((wchar_t *)v);
    volatile int v = 1; __atomic_fetch_add(&v, 1, __ATOMIC_SEQ_CST); __sync_fetch_and_add(&v, 1); __builtin_add_overflow(1, 2, &v);
    `,
  ));

describe("assignment between objects that overlap", () => {
  lines(
    "overlapping-assignment",
    `
    float _Complex *p = h; for (int i = 0; i < 3; i++) *p = *(float _Complex *)((float *)h + (i < 2 ? 2 * i : «1¦2»));
    union { int i; short s; } u = {0}; u.i = «¦(int)»u.s;
    union { int i; short s; } u = {0}; u.s = «¦(int)»u.i;
    union { int i; double d; } u = {.d = 1}; u.i = «¦+»u.d;
    union { int i; double d; } u = {0}; u.d = «¦(int)»(h ? u.i : 0);
    union { int i; float f; } u = {0}; u.f «=¦+=» u.i;
    union { int i; unsigned n; char c; } u = {0}; u.«c¦n» = u.i;
    union { int i; struct { unsigned a : 2, b : 2; }; } u = {0}; u.a = u.«i¦b»;
    union { void *p; struct __attribute__((packed)) { char c; void *q; }; } u; u.q = 0; u.«p¦q» = u.q;
    union { int i; short s; } u = {0}; u.i = h ? (0, «u.s¦u.i») : 0;
    int f(void) { return 0; } MAIN int *p = h; p[f()] = ((char *)h)[«3¦4»];
    union { struct pair p; struct { int skip; struct pair q; }; } u = {.q = {0}}; u.p = h ? u.«q¦p» : u.p;
    union { struct pair p; struct { int skip; struct pair q; }; } u = {.q = {0}}; struct pair *p = &u.p, *q = &u.q; for (int i = 0; i < 3; i++) *(i < «2¦3» ? q : p) = *q;
    `,
  );
  lines("overlapping-assignment", "*(double *)h = *(double *)((int *)h + «1¦2»);", { target: "i386" });
});

describe("a flexible array member with no element", () =>
  lines(
    "unrelated-pointers",
    `
    struct m { int n; char v[]; } *m = malloc(4); if (m->v - (char *)«h¦m» != 4 || (char *)m - m->v != -4 || m->v <= (char *)m) abort(); free(m);
    struct m { int n, v[0]; } s, *m = &s; if (m->v - (int *)m != 1 || (int *)(m + 1) - m->v || m->v != (int *)(m + 1)) abort();
    struct { int n; char v[]; } *m = malloc(4); memcpy(m->v, h, 0); memset(m->v, 0, 0); strncpy(m->v, "", 0); memchr(m->v, 0, 0); strncmp(m->v, "", 0); free(m);
    struct { char a[2], b[2]; } s; s.«b¦a» - s.a;
    `,
  ));

test("a tag names one type across translation units only if its members agree", async () => {
  const user = `struct item { int count; }; int get(void *); int main(void) { return get(&(struct item){1}); }`;
  const verdicts = [];
  for (const member of ["count", "weight"]) {
    const content = `struct item { int ${member}; }; int get(void *p) { return ((struct item *)p)->${member}; }\n`;
    const sources = [...optionsFor(user).sources, { name: "other.c", content }];
    verdicts.push(await faultsOf("", { sources }));
  }
  expect(verdicts).toEqual([[], ["strict-aliasing"]]);
});

test("the report on the rest of a union suggests `{}`", async () => {
  const { outcomes } = await exploreSource("int main(void) { union { char c; int n; } u = {0}; return u.n; }");
  expect(outcomes[0].notes.map(({ message }) => message)).toContainEqual(expect.stringContaining("`{}`"));
});

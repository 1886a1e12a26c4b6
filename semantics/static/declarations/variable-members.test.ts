import { describe } from "vitest";
import { outcomeTable, twinTable } from "../../../torture-tests/tables.js";

const PRELUDE = `#include <stdarg.h>
#include <stddef.h>
#include <stdlib.h>
#include <setjmp.h>
static int k = 3, m = 2;
struct P { short x; int y; };
#define DEF struct S { int n; int a[k]; char c; struct P p; double d; }
#define UNI union U { int a[k]; float f[m]; struct P p; struct { short s[k]; long l; } v; }
#define NEW(type) type *p = malloc(sizeof *p)`;

describe("structs and unions of variable size", () => {
  outcomeTable(
    PRELUDE,
    `
    MAIN DEF; k = 9; return sizeof(struct S) + _Alignof(struct S); => exit 48
    MAIN DEF; return offsetof(struct S, p.y) + offsetof(struct S, a[m]); => exit 36
    MAIN struct { char a[k++]; } x, y; return sizeof x + sizeof y + k; => exit 10
    MAIN typedef short T[k]; k = 0; struct { char c; T t, u; } s; return sizeof s; => exit 14
    MAIN return sizeof(struct { char a[k]; int i; }) + offsetof(struct { char a[m]; short s; }, s); => exit 10
    MAIN UNI; return sizeof(union U); => exit 16
    MAIN int sum = 0; for (int i = 1; i < 6; i++) { struct { char a[i]; int z; } s; s.z = sizeof s; sum += s.z; } return sum; => exit 44
    MAIN DEF s; s.n = 1; s.a[2] = 2; s.c = 3; s.p.y = 4; s.d = 5; s.n += s.a[2]; s.n += s.c; s.n += s.p.y; return s.n + s.d; => exit 15
    MAIN DEF s[m]; s[1].d = 7; struct S *p = s; p++; p->d += p - s; return p->d; => exit 8
    MAIN DEF s; struct P *q = &s.p; *q = (struct P){1, 2}; int *a = s.a; a[1] = 4; return s.p.y + s.a[1]; => exit 6
    MAIN DEF; NEW(struct S); struct P *q = &p->p; q->y = 2; p->p.x = 1; struct P r = p->p; return r.y + q->x; => exit 3
    MAIN DEF; struct T { char c[k]; struct S s; } *p = malloc(sizeof *p); struct S *q = &p->s; q->d = 2; p->s.n = 1; int d = p->s.d; return d + q->n; => exit 3
    MAIN DEF s; s.c = 6; char *c = (char *)&s.c; return ((struct S *)(c - offsetof(struct S, c)))->c; => exit 6
    MAIN struct __attribute__((packed)) { char a[k]; int i; long l[m]; } s; s.i = 1; s.l[1] = 2; int sum = s.l[1]; sum += s.i; return sum + sizeof s + __alignof__(s.i); => exit 27
    MAIN struct { char a[k]; _Alignas(16) char c; } s; return (&s.c - (char *)&s) + sizeof s; => exit 48
    MAIN struct { unsigned b : 3, c : 7; char a[k]; struct { char d[m]; int e; }; } s; s.c = 9; s.e = 1; s.c += s.e; return s.c + sizeof s; => exit 26
    MAIN struct F { char a[k]; int rest[]; } *p = malloc(sizeof *p + 8), *q = malloc(sizeof *q); p->rest[1] = 5; int *none = q->rest; return p->rest[1]; => exit 5
    MAIN struct L { char a[k]; struct L *next; } x, y; x.next = &y; y.a[2] = 4; return x.next->a[2]; => exit 4
    MAIN UNI u; u.f[0] = 0; u.v.l = 3; return u.a[0] + u.a[2] + u.p.x; => exit 3
    MAIN UNI; NEW(union U); p->p = (struct P){1, 2}; p->v.l = 3; int sum = p->a[1]; sum += p->a[2]; return sum + p->v.s[0]; => exit 6
    MAIN DEF a, b, c; a.a[1] = 2; a.d = 3; c = b = a; a = a; return c.a[1] + b.d; => exit 5
    MAIN DEF a; NEW(struct S); a.p.y = 2; a.d = 3; *p = a; struct P *q = &p->p; return q->y + p->p.y + p->d; => exit 7
    MAIN DEF; NEW(struct S); struct S *q = malloc(sizeof *q); p->p.y = 2; p->d = 3; *q = *p; return q->p.y + q->d; => exit 5
    MAIN DEF a; struct { char c[m]; struct S s; } b; a.d = 3; for (b.s = a; 0;); (void)(a = b.s), m++; return a.d; => exit 3
    MAIN DEF s = {}; (void)s; return s.a[2] + s.d; => exit 0
    MAIN DEF s; NEW(struct S); (void)s.d; (void)p->d; __typeof__(((struct S *)0)->a) a; return sizeof a; => exit 12
    MAIN DEF s; s.d = 2; return ({ s.c = 1; s.d + s.c; }); => exit 3
    MAIN jmp_buf j; struct { char a[k]; volatile int v; } s; s.v = 0; if (!setjmp(j)) { s.v = 4; longjmp(j, 1); } return s.v; => exit 4
    int f(int n, void *v) { struct S { char a[n]; int z; } s, *p = v; s.z = n; return n > 5 ? p->z : f(n + 1, &s); } MAIN return f(5, 0); => exit 5
    int set(char *c) { return *c = 2; } MAIN DEF s; s.c = 1; return s.c + set(&s.c); => exit 3, exit 4
    MAIN DEF s; s.d = 1; return s.d++ + s.d; => unsequenced-access
    MAIN DEF s; struct S *p = 0; return p->d; => null-dereference
    MAIN DEF; NEW(struct S); free(p); p->a[0] = 1; => use-after-free
    MAIN struct { int a[k - 4]; } s; => invalid-vla-size
    MAIN DEF; char *b = calloc(2, sizeof(struct S)); *(struct S *)b = *(struct S *)(b + 8); => overlapping-assignment
    MAIN struct { int a[k]; int b : 1; } s; => incomplete
    MAIN struct { int a[k]; int *restrict r; } s; => incomplete
    MAIN DEF; _Atomic struct S s; => incomplete
    int f(int n, ...) { return n; } MAIN DEF s = {}; f(1, s); => incomplete
    int f(int n, ...) { va_list l; va_start(l, n); DEF; va_arg(l, struct S); return 0; } MAIN f(1, 2); => incomplete
    MAIN DEF a = {}, b; b = m ? a : a; => incomplete
    MAIN DEF a = {}, b; b = ({ a; }); => incomplete
    MAIN DEF a = {}, b; return (b = a).n; => incomplete
    MAIN DEF a = {}; volatile struct S b; b = a; => incomplete
    MAIN UNI u; u = (union U)(struct P){1, 2}; => incomplete
    MAIN DEF; return (size_t)&((struct S *)0)->d; => incomplete
    MAIN int i = _Alignof(DEF); return sizeof(struct S); => incomplete
    MAIN return ((struct { int a[k]; int z; } *)calloc(4, 4))->z; => incomplete
    MAIN long big = 1L << 60; return sizeof(struct { int a[big]; }); => incomplete`,
  );
  twinTable(
    PRELUDE,
    "out-of-subobject",
    `
    MAIN DEF s; s.a[«3¦2»] = 1;
    MAIN DEF s; s.a[«-1¦0»] = 1;
    MAIN DEF; NEW(struct S); int *a = p->a; a[«3¦2»] = 1;
    MAIN DEF s; (&s.c)[«1¦0»] = 1;
    MAIN UNI u; u.f[«2¦1»] = 1;
    MAIN struct { char a[k]; char b[2]; char c; } s; s.b[«2¦1»] = 1;
    MAIN struct { int a[k][m]; } s; s.a[0][«2¦1»] = 1;
    MAIN DEF; struct { struct S s[m]; char rest[99]; } t; t.s[«2¦1»].n = 1;
    MAIN DEF a = {}; struct { struct S s[m]; char rest[99]; } t; t.s[«2¦1»] = a;`,
  );
  twinTable(
    PRELUDE,
    "out-of-bounds",
    `
    MAIN DEF s[m]; s[«2¦1»].a[0] = 1;
    MAIN DEF *p = malloc(«39¦40»); p->d = 1;
    MAIN DEF *p = malloc(12); p->a[«2¦1»] = 1;
    MAIN DEF a = {}, *p = malloc(«39¦40»); *p = a;`,
  );
  twinTable(
    PRELUDE,
    "strict-aliasing",
    `
    MAIN DEF s = {}; return *(«float¦int» *)s.a;
    MAIN DEF; NEW(struct S); p->d = 1; return *(«long¦double» *)&p->d;
    MAIN DEF s; _Alignas(8) int cells[10] = {0}; struct S *p = «(void *)cells¦&s»; p->a[0] = 1;
    MAIN DEF; NEW(struct S); p->n = 1; struct Q { int n; }; return ((struct «Q¦S» *)p)->n;`,
  );
  twinTable(PRELUDE, "uninitialized-read", "MAIN DEF a, b; a.a[1] = 1; b = a; return b.a[«2¦1»];");
  twinTable(PRELUDE, "modify-const", "MAIN struct { char a[k]; «const¦» int c; } s = {}; *(int *)&s.c = 1;");
  twinTable(PRELUDE, "inactive-union-member", "MAIN UNI u; float *f = u.f; u.«a¦f»[0] = 1; return *f;");
});

import { describe, expect, test } from "vitest";
import { exploreSource } from "../../../torture-tests/harness.js";

const HEADERS = "stdio stdlib string stdarg setjmp wchar uchar time inttypes".split(" ");
const PRELUDE = `${HEADERS.map((name) => `#include <${name}.h>\n`).join("")}int a[4]; char s[16]; wchar_t w[8];\n`;

/** In each line, «a¦b» is `a` in the program that breaks its promise, and `b` in the one that keeps it. */
function pairs(id, table) {
  test.each(table.trim().split(/\n\s*/))("%s", async (text) => {
    const [dishonest, honest] = await Promise.all(
      ["$1", "$2"].map((side) =>
        exploreSource(`${PRELUDE}${text.replace(/«(.*?)¦(.*?)»/g, side).replace("MAIN", "int main(void) {")}}`),
      ),
    );
    expect(dishonest.outcomes.map((outcome) => outcome.id)).toEqual([expect.stringMatching(id)]);
    expect(honest.verdict).toBe("defined");
  });
}

describe("accesses", () =>
  pairs(
    /restrict-violation/,
    `
    void f(int *restrict p, int *restrict q) { *p = 1; *q; } MAIN f(a, «a¦a + 1»);
    int f(int *restrict p, int *restrict q) { return «(*p = 0),¦» *p + *q; } MAIN f(a, a);
    void f(int p[restrict], int q[static restrict 1]) { p[1] = *q; } MAIN f(a, a + «1¦2»);
    void f(int n, int p[restrict n][n], int q[n][n]) { p[0][1] = q[«0¦1»][1]; } MAIN int m[2][2] = {0}; f(2, m, m);
    typedef int *restrict R; typedef int *P; void f(«R¦P» p) { *p = 1; *a = 2; } MAIN f(a);
    typedef int *P; void f(P «restrict¦const» p) { *a = 1; *p = 2; } MAIN f(a);
    void f(p) int *restrict p; { *p = a[«0¦1»]; } MAIN f(a);
    void f(int *restrict p); void f(int *«restrict¦» p) { *p = *a; } MAIN f(a);
    void f(const int *restrict p) { «*p;¦» *(int *)«p¦a» = 1; } MAIN f(a);
    void f(const int (*restrict p)[4]) { ((int *)«p¦a»)[0] = 1; } MAIN f((void *)a);
    void g(void) { *a = 1; } void f(int *restrict p) { p[«0¦1»]; g(); } MAIN f(a);
    void f(char *restrict p) { p[«3¦4»] = 1; *a; } MAIN f((char *)a);
    MAIN { int *restrict p = a; *p = 1; «*a = 2; }¦} *a = 2;»
    MAIN int *restrict p = a; { int *restrict q = p; *q = 1; «*p = 2; }¦} *p = 2;»
    MAIN int *restrict p = a; { int *restrict q = p; { int *restrict r = q; *r = 1; } } *«a¦p»;
    MAIN for (int i = 0; i < 3; i++) { int *restrict p = a + i; *p = a[i + «0¦1»]; }
    MAIN «int *restrict p;¦» for (int i = 0; i < 3; i++) { «¦int *restrict» p = a + i; *p = a[i + 1]; }
    MAIN int i = 0; «¦again:» { «again:;¦» int *restrict p = a + i; *p = a[i + 1]; if (++i < 3) goto again; }
    MAIN for (int *restrict p = a; p < a + 3; p++) *p = «a[2]¦a[3]»; *a = 1;
    MAIN for (;;) { int *restrict p = a; *p = 1; «*a;¦» break; } *a = 2;
    MAIN switch (*a) { int *restrict p; case 0: p = a; *p = 1; «*a;¦» } *a = 2;
    MAIN int n = ({ int *restrict p = a; *p = 1; *«a¦p»; }); *a = n;
    MAIN int *kept = a; for (int i = 0; i < 2; i++) { int *restrict p = a; *p = 1; «*kept = 2; kept = p;¦kept = p; *kept = 2;» }
    MAIN int *kept = 0; for (int i = 0; i < 2; i++) { int *restrict p = a; *p = 1; if (kept) kept[«0¦1»] = 2; kept = p; }
    int *g; void f(int *restrict p) { g = «a¦p»; *p = 1; *g = 2; } MAIN f(a);
    void f(int *restrict p) { struct { int *q; } s = {«a¦p»}, t; t = s; *p = 1; *t.q = 2; } MAIN f(a);
    void f(int *restrict p) { int *o = «a¦p», *q; memcpy(&q, &o, sizeof q); *p = 1; *q = 2; } MAIN f(a);
    void f(int *restrict p) { int *o = «a¦p», *q; for (int i = 0; i < sizeof q; i++) ((char *)&q)[i] = ((char *)&o)[i]; *p = 1; *q = 2; } MAIN f(a);
    void f(int *restrict p) { int **h = malloc(sizeof *h); *h = «a¦p»; h = realloc(h, 64); *p = 1; **h = 2; free(h); } MAIN f(a);
    void f(int *restrict p) { union { int *i; void *v; } u = {«a¦p»}; *p = 1; *(int *)u.v = 2; } MAIN f(a);
    void f(int *restrict p) { _Atomic(int *) q = «a¦p»; q++; p[1] = 1; *q = 2; } MAIN f(a);
    void g(int n, ...) { va_list l; va_start(l, n); *va_arg(l, int *) = 2; va_end(l); } void f(int *restrict p) { *p = 1; g(0, «a¦p»); } MAIN f(a);
    void f(int *restrict p) { *p = 1; *(«a¦(int *)(unsigned long)p») = 2; } MAIN f(a);
    void f(int *restrict p) { *p = 1; *(«0¦1» ? p : a) = 2; } MAIN f(a);
    struct s { int x, y[2]; } o; void f(struct s *restrict p) { int *y = «o.¦p->»y; p->y[1] = 1; y[1] = 2; } MAIN f(&o);
    struct s { int x, y; } o; void f(struct s *restrict p) { p->x = 1; «struct s t = o¦o.y»; } MAIN f(&o);
    void f(int *restrict p, int n) { *p = n; if (n) f(«a¦p», n - 1); *p; } MAIN f(a, 3);
    void f(int *restrict p, int *up, int n) { *p = n; if (up) «*up = 1¦up[1] = 1»; if (n) f(p, p, n - 1); } MAIN f(a, 0, 1);
    int *f(int *restrict p) { *p = 1; return p; } MAIN int *restrict r = a; r = f(r); *r = 2; *«a¦f(r)» = 3;
    int *f(int *restrict p) { *p = 1; return p; } void g(int *restrict p, int *q) { *p = q[«0¦1»]; } MAIN int *r = f(a); *a = *r; g(r, r);
    jmp_buf b; void f(int *restrict p) { *p = 1; «*a;¦» longjmp(b, 1); } MAIN if (!setjmp(b)) f(a); *a = 2;
    void f(int *restrict p, int *q) { for (int i = 0; i < 9000; i++) p[i & 1] += q[i == 8999 ? «0¦2» : 3] & 1; } MAIN f(a, a);
    void f(int *restrict p, int *q) { *p = *q; } MAIN for (int i = 0; i < 9000; i++) f(a, a + (i < «8999¦9000»));
    MAIN for (int i = 0; i < 9000; i++) { int *restrict p = a + (i & 1); *p = a[i == «8999¦9000» ? 1 : !(i & 1)]; }
    struct t { int *restrict p; }; void f(void *o, int i) { struct t *h = o; *h->p = 1; a[i < 8999]; } MAIN struct t o = {a}; for (int i = 0; i < «9000¦8999»; i++) f(&o, i);
    struct t { int *restrict p; }; MAIN void *o = malloc(8); ((struct t *)o)->p = a; for (int i = 0; i < «9000¦8999»; i++) { struct t *h = o; *h->p = 1; a[i < 8999]; } free(o);
    MAIN for (int i = 0; i < «9001¦9000»; i++) { if (i % 2 == 0) { static int *restrict p = a; a[i < 9000] = 1; *p; } *a = 2; }
    void f(int *restrict p) { *p = 1; memset(«a¦p», 0, 4); } MAIN f(a);
    void f(char *restrict p) { *p = 0; strlen(«s¦p»); } MAIN f(s);
    void f(char *restrict p) { sprintf(p, "x"); puts(«s¦p»); } MAIN f(s);
    void f(int *restrict p) { *p; sscanf("1", "%d", «a¦p»); } MAIN f(a);
    int *restrict p = a; MAIN *p = 1; *«a¦p» = 2;
    int *restrict p; void f(void) { p = a; *p = 1; } MAIN f(); *«a¦p» = 2;
    void set(int *restrict *to) { *to = a; } MAIN int *restrict p = a; *p = 1; «*a;¦» set(&p); *p = 2;
    int *restrict p = a; MAIN int *o = a; *p = 1; «*a;¦» memcpy((void *)&p, &o, sizeof p); *p = 2;
    MAIN int *restrict p = a, *restrict *h = &p; *p = 1; *«a¦*h» = 2;
    struct n { struct n *next; int v; } *h; void f(struct n *restrict p) { for (; p; p = p->next) p->v++; «h->v;¦» } MAIN for (int i = 0; i < 40; i++) { struct n *n = malloc(sizeof *n); *n = (struct n){h}; h = n; } f(h);
    MAIN int *o = malloc(1 << 26), *restrict p = o; p[9] = 1; «o¦p»[9]; free(p);
    void f(char *restrict p) { struct { char text[4], *end; } o = {"1"}; strtol(o.text, &o.end, 10); *o.end = *p = 0; *«s¦p»; } MAIN f(s);
    struct t { char text[4], *end; } o = {"1"}; void f(struct t *restrict p) { strtol(p->text, &p->end, 10); *p->end = 0; «o.¦p->»text[1]; } MAIN f(&o);`,
  ));

describe("assignments", () =>
  pairs(
    /restrict-assignment/,
    `
    void f(int *restrict p, int *«restrict¦» q) { q = p; } MAIN f(a, a + 1);
    void f(int *restrict p) { «¦{» int *restrict q; q = p; «¦}» } MAIN f(a);
    MAIN int *restrict p; int *o; { int *restrict q = a; «p = q;¦o = q;» } «¦p = o;»
    int *«restrict¦» g; void f(int *restrict p) { g = p + 1; } MAIN f(a);
    MAIN int *restrict p = a, *restrict q = a + 1, *t = q; p = «t¦p + 1»;
    void f(int *restrict p) { «¦if (p) {» int *restrict q; q = p + 1; «¦}» } MAIN f(a);`,
  ));

describe("the library's parameters", () =>
  pairs(
    /restrict-violation|overlapping-copy/,
    `
    MAIN union { char c[16]; char *end; } u[2] = {"12"}; strtol(u->c, &u[«0¦1»].end, 10);
    MAIN union { char c[16]; char *end; } u[2] = {"12"}; strtod(u->c, &u[«0¦1»].end);
    MAIN union { char c[16]; char *end; } u[2] = {"12"}; strtoumax(u->c, &u[«0¦1»].end, 10);
    MAIN union { wchar_t c[4], *end; } u[2] = {L"12"}; wcstoul(u->c, &u[«0¦1»].end, 10);
    MAIN strcpy(s, "%hhn"); printf(s, (signed char *)s + «1¦9»);
    MAIN sprintf(s, "abc%hhn", (signed char *)s + «1¦9»);
    MAIN strcpy(s, "ab"); sprintf(s + «1¦3», s);
    MAIN strcpy(s, "ab"); snprintf(s + «2¦3», 9, "%s", s);
    MAIN strcpy(s, "%c"); sscanf("x", s, s + «0¦3»);
    MAIN strcpy(s, "12"); sscanf(s, "%s", s + «1¦3»);
    MAIN strcpy(s, "12"); sscanf(s, "%hhn", (signed char *)s + «0¦3»);
    MAIN FILE *f = tmpfile(); fputs("x", f); rewind(f); strcpy(s, "%c"); fscanf(f, s, s + «0¦3»); fclose(f);
    void f(char *t, ...) { va_list l; va_start(l, t); vsscanf("x", t, l); va_end(l); } MAIN strcpy(s, "%c"); f(s, s + «0¦3»);
    void f(char *t, ...) { va_list l; va_start(l, t); vsprintf(t, "%s", l); va_end(l); } MAIN strcpy(s, "ab"); f(s, s + «0¦3»);
    MAIN swprintf(w + «1¦3», 4, L"%ls", wcscpy(w, L"ab"));
    MAIN swscanf(L"x", wcscpy(w, L"%lc"), w + «0¦4»);
    MAIN *(char *)w = 'a'; mbtowc(w + «0¦1», (char *)w, 8);
    MAIN *(char *)w = 'a'; mbrtowc(w + «0¦1», (char *)w, 8, 0);
    MAIN char32_t c[2] = {'a'}; mbrtoc32(c + «0¦1», (char *)c, 8, 0);
    MAIN *(char *)w = 'a'; mbstowcs(w + «0¦1», (char *)w, 2);
    MAIN *w = 'a'; wcstombs((char *)(w + «0¦2»), w, 2);
    MAIN union { const char *p; wchar_t w[4]; } u[2] = {"a"}; mbsrtowcs(u[«0¦1»].w, &u->p, 2, 0);
    MAIN union { const wchar_t *p; char c[8]; } u[2] = {L"a"}; wcsrtombs(u[«0¦1»].c, &u->p, 2, 0);
    MAIN struct tm t[2] = {0}; strftime((char *)&t[«0¦1»], 9, "%S", t);
    MAIN struct tm t = {0}; strftime(s + «1¦3», 9, strcpy(s, "%S"), &t);
    MAIN memcpy(s + «1¦2», s, 2);
    MAIN strcpy(s + «2¦3», strcpy(s, "ab"));
    MAIN strncpy(s + «1¦2», strcpy(s, "abc"), 2);
    MAIN strcpy(s, "ab"); strcat(s, s + «1¦9»);
    MAIN strcpy(s, "ab"); strncat(s, s + «2¦9», 1);
    MAIN strxfrm(s + «2¦3», strcpy(s, "ab"), 9);
    MAIN strcpy(s, "a,b"); strtok(s + «0¦2», s + «1¦9»);
    MAIN wmemcpy(w + «1¦2», w, 2);
    MAIN wcscpy(w + «2¦3», wcscpy(w, L"ab"));
    MAIN wcsxfrm(w + «2¦3», wcscpy(w, L"ab"), 4);
    MAIN union { wchar_t w[4], *p; } u[2] = {L"a"}; wcstok(u->w, L",", &u[«0¦1»].p);
    void f(char *t, ...) { va_list l; va_start(l, t); vprintf(t, l); va_end(l); } MAIN strcpy(s, "%hhn"); f(s, (signed char *)s + «0¦9»);`,
  ));

import { describe, expect, it } from "vitest";
import { describeOutcome, exploreSource } from "../../torture-tests/harness.js";

const PROLOGUE = `${"ctype limits locale signal stdlib string time uchar wchar wctype"
  .split(" ")
  .map((name) => `#include <${name}.h>\n`)
  .join("")}
static int ascending(const void *a, const void *b) { return *(const int *)a - *(const int *)b; }
static int cyclic(const void *a, const void *b) { return (*(const int *)a - *(const int *)b + 4) % 3 - 1; }
static int less(const void *a, const void *b) { return -1; }
static int erasing(const void *a, const void *b) { return *(int *)b = 0; }
static int depth;
static void again(int signal) { if (++depth == 1) raise(signal), depth += 10; }
`;

async function outcomes(body, options) {
  const report = await exploreSource(`${PROLOGUE}int main(void) { ${body} }`, options);
  expect(report.complete || report.verdict === "undefined").toBe(true);
  return report.outcomes.map(describeOutcome);
}

const UTF8 = 'setlocale(LC_ALL, "C.UTF-8");';
const RECORD = "struct { char name[4]; char rest[8]; } r = {{1, 1, 1, 1}};";

describe("a broken precondition", () => {
  it.each([
    ["invalid-library-argument", "memset(NULL, 0, 0);"],
    ["invalid-library-argument", 'memcmp("", NULL, 0);'],
    ["invalid-library-argument", 'strncmp(NULL, "", 0);'],
    ["invalid-library-argument", "wmemchr(NULL, 0, 0);"],
    ["invalid-library-argument", "toupper(256);"],
    ["invalid-library-argument", "iswalpha(0x80000000);"],
    ["invalid-library-argument", "iswctype(L'a', 99);"],
    ["invalid-library-argument", 'strtol("1", NULL, 1);'],
    ["invalid-library-argument", "qsort(NULL, 0, 4, ascending);"],
    ["invalid-library-argument", "int a[1]; bsearch(a, a, 0, 4, NULL);"],
    ["invalid-library-argument", "atexit(NULL);"],
    ["invalid-library-argument", "signal(SIGINT, SIG_ERR);"],
    ["invalid-library-argument", "setlocale(-1, NULL);"],
    ["invalid-library-argument", "__builtin_ctz(0);"],
    ["invalid-library-argument", "long long a; __builtin_assume_aligned((char *)&a + 1, 8);"],
    ["invalid-library-argument", "realloc(malloc(1), 0);", { standard: "c23" }],
    ["overlapping-copy", 'char s[8] = "abc"; strcpy(s, s + 1);'],
    ["overlapping-copy", 'char s[8] = "abc"; strcat(s, s);'],
    ["overlapping-copy", 'char s[8] = "a"; strncpy(s + 1, s, 2);'],
    ["overlapping-copy", 'wchar_t s[8] = L"abc"; wmemcpy(s + 1, s, 2);'],
    ["overlapping-copy", 'char s[16] = "%Y"; struct tm t = {0}; strftime(s, 16, s, &t);'],
    ["out-of-subobject", `${RECORD} strlen(r.name);`],
    ["out-of-subobject", `${RECORD} strcpy(r.name, "four");`],
    ["out-of-bounds", "char s[2] = {1, 1}; strchr(s, 1);"],
    ["out-of-bounds", "char s[999]; memset(s, 1, 999); strchr(s, 1);"],
    ["out-of-bounds", 'char s[2] = "b"; memcmp(s, "abc", 3);'],
    ["out-of-bounds", 'char s[2]; strncpy(s, "", 3);'],
    ["out-of-bounds", 'char s[2]; memcpy(s, "ab", -1);'],
    ["out-of-bounds", "int a[2] = {0}; qsort(a, 3, sizeof *a, ascending);"],
    ["out-of-bounds", "*(char *)malloc(0) = 0;"],
    ["uninitialized-read", "char s[2]; s[0] = 1; strlen(s);"],
    ["uninitialized-read", 'char s[2]; s[0] = 97; memcmp(s, "ab", 2);'],
    ["uninitialized-read", 'char s[2] = ""; strxfrm(s, "abc", 2); return *s + 1;'],
    ["uninitialized-read", 'char s[2] = ""; struct tm t = {0}; strftime(s, 2, "%Y", &t); return *s + 1;'],
    ["uninitialized-read", "int *p = realloc(calloc(1, sizeof *p), 2 * sizeof *p); return p[1];"],
    ["uninitialized-read", 'mbstate_t m; mbrlen("a", 1, &m);'],
    [
      "uninitialized-read",
      "struct tm t; t.tm_year = t.tm_mon = t.tm_mday = t.tm_hour = t.tm_min = t.tm_sec = 1; mktime(&t);",
    ],
    ["strict-aliasing", "float f = 1; int *p = malloc(4); memcpy(p, &f, 4); p = realloc(p, 8); return *p;"],
    ["modify-string-literal", 'strtok("a b", " ");'],
    ["modify-const", "static const int a[] = {2, 1}; qsort((void *)a, 2, sizeof *a, ascending);"],
    ["modify-library-result", '*getenv("A") = 0;', { environment: { A: "b" } }],
    ["modify-library-result", "*strerror(1) = 0;"],
    ["modify-library-result", "*setlocale(LC_ALL, NULL) = 0;"],
    ["modify-library-result", "localeconv()->frac_digits = 2;"],
    ["double-free", "char *p = malloc(1); free(p); realloc(p, 2);"],
    ["invalid-free", "int a; free(&a);"],
    ["invalid-free", "free(alloca(1));"],
    ["invalid-free", "free(strerror(1));"],
    ["invalid-free", "free((void *)16);"],
    ["invalid-allocation-alignment", "aligned_alloc(3, 3);", { standard: "c11" }],
    ["unrepresentable-result", 'atoi("2147483648");'],
    ["unrepresentable-result", 'atoi("32768");', { target: "avr" }],
    ["unrepresentable-result", "lldiv(LLONG_MIN, -1);"],
    ["division-by-zero", "div(1, 0);"],
    ["inconsistent-comparison", "int a[] = {0, 1, 2}; qsort(a, 3, sizeof *a, cyclic);"],
    ["inconsistent-comparison", "int a[] = {0, 1}; qsort(a, 2, sizeof *a, less);"],
    ["comparison-alters-array", "int a[] = {1}; bsearch(a, a, 1, sizeof *a, erasing);"],
    [
      "unsorted-search",
      "int a[200], k = 0; for (int i = 0; i < 200; i++) a[i] = 99 - i; bsearch(&k, a, 200, 4, ascending);",
    ],
    ["invalid-conversion-state", `${UTF8} mbrlen("\\xc3", 1, NULL); setlocale(LC_ALL, "C"); mbrlen("a", 1, NULL);`],
    ["invalid-conversion-state", "mbstate_t m; memset(&m, 0x55, sizeof m); mbsinit(&m);"],
    ["invalid-token-sequence", 'wchar_t s[] = L"a b", *p; wcstok(s, L" ", &p); p--; wcstok(NULL, L" ", &p);'],
    ["invalid-broken-down-time", "time_t t = 400000000000; ctime(&t);"],
    ["invalid-time-format", 'char s[9]; struct tm t = {0}; strftime(s, 9, "%", &t);'],
    ["invalid-time-format", 'char s[9]; struct tm t = {0}; strftime(s, 9, "%-d", &t);', { standard: "c17" }],
    ["invalid-time-format", `${UTF8} char s[9]; struct tm t = {0}; strftime(s, 9, "\\xff", &t);`],
    ["stale-locale-descriptor", `wctrans_t up = wctrans("toupper"); ${UTF8} towctrans(L'a', up);`],
  ])("is %s: %s", async (id, body, options) => {
    expect(await outcomes(body, options)).toEqual([`undefined ${id}`]);
  });

  it.each([
    `char *name = ${UTF8} setlocale(LC_ALL, "C"); return *name;`,
    "char *message = strerror(-1); strerror(-2); return *message;",
  ])("is the use of a result that was replaced: %s", async (body) => {
    expect(await outcomes(body)).toEqual([expect.stringMatching(/^undefined (use-after|dangling)/)]);
  });
});

describe("a near miss", () => {
  it.each([
    `${RECORD} memset(r.name, 0, sizeof r); return *(char *)memchr(r.name, 0, 12);`,
    'char s[4]; memcpy(s + 4, "", 0); return strncmp(s + 4, "", 0);',
    'char s[8] = "abc"; memcpy(s + 4, s, 4); strcpy(s, s + 4); return strcmp(s, "abc");',
    'char s[8] = "ab"; strncat(s, s, 2); return strcmp(s, "abab");',
    "struct { char c; int i; } a, b; a.c = 0; memcpy(&b, &a, sizeof a); return b.c;",
    "void *a = &a, *b = &a; return memcmp(&a, &b, sizeof a);",
    `char *name = setlocale(LC_ALL, NULL); ${UTF8} return !setlocale(LC_ALL, name);`,
    `${UTF8} wchar_t w; return mbtowc(&w, "a", 99) != 1;`,
    "return isalpha(-1) || iswalpha(WEOF) || aligned_alloc(3, 3);",
    'struct tm t; t.tm_isdst = 0; char s[16]; strftime(s, 16, "%z %Z", &t); return strcmp(s, "+0000 UTC");',
    'struct tm t = {.tm_gmtoff = -16200}; char s[16]; strftime(s, 16, "%z", &t); return strcmp(s, "-0430");',
  ])("is defined: %s", async (body) => {
    expect(await outcomes(body)).toEqual(["exit 0"]);
  });
});

describe("an allowance", () => {
  it.each([
    ["overlapping-copy", 'char s[] = "abc"; memcpy(s + 1, s, 2); return strcmp(s, "aab");'],
    ["unrepresentable-result", 'return abs(INT_MIN) != INT_MIN || atoi("4294967296") || div(INT_MIN, -1).rem;'],
    ["raise-in-signal-handler", "signal(SIGINT, again); raise(SIGINT); return depth != 12;"],
    ["signal-handler-returned", "depth = 5; signal(SIGFPE, again); return raise(SIGFPE);"],
    ["inconsistent-comparison", "int a[] = {0, 1}; qsort(a, 2, sizeof *a, less); return a[0];"],
    ["unsorted-search", "int a[] = {7, 2, 3}; return bsearch(a, a, 3, sizeof *a, ascending) != NULL;"],
  ])("gives %s its usual meaning", async (id, body) => {
    expect(await outcomes(body, { allow: [id] })).toEqual(["exit 0"]);
  });
});

it("explores each failure of allocation, after which the old block lives on", async () => {
  const body = `char *p = strdup("a"); if (!p) return 1;
    char *q = realloc(p, 9); if (!q) return *p == 'a' ? (free(p), 2) : 9; free(q);`;
  expect(await outcomes(body, { mallocMayFail: true })).toEqual(["exit 0", "exit 1", "exit 2"]);
});

it("reports a failed assertion as glibc does", async () => {
  const { outcomes } = await exploreSource('#include <assert.h>\nint main(void) { assert(!"é"); }');
  expect(outcomes).toMatchObject([{ kind: "abort", assertion: true, message: 'assertion `!"é"` failed' }]);
  expect(outcomes[0].stderr).toMatch(/: test\.c:2: main: Assertion `!"é"' failed\.\n$/);
});

/** What generated code does to many bytes at once: functions of the library and copies of structs, made hot and then given edge cases. */
import { fork, sequential } from "./common.js";
import type { Dice } from "./dice.js";
import { few, type Grammar, type Program } from "./grammar.js";

const STRINGS: Grammar = {
  symbols: {
    Array: `fixed | fixed | box.first | box.second | own | malloc(4) | calloc(1, 4) | (char *)calloc(1, 8192) + {{4092|4094|8188}}
      (char *)malloc(8) + {{0|4}} | (char *)box.first + 0 * sizeof box`,
    Filling: `memset(s, 'a', {{3|4|4}}); | memcpy(s, "{{abc|abcd|ab\\0d|\\377bc}}", 4); | strcpy(s, "{{a|ab|abc}}"); | s[0] = 'a'; s[2] = 0;
      memset(s, 'a', 4); s += {{3|4}};`,
    Use: "length(s) | length(s) | order(s, $Other) | order($Other, s)",
    Other: '"{{|a|aaa|aaaa|aaaaa|abc|abcd|b}}" | s',
  },
  declarations: {
    fixed: "static char fixed[4];",
    box: "static struct { char first[4], second[4]; } box;",
    length: "static int length(const char *s) { return strlen(s); }",
    order:
      "static int order(const char *s, const char *t) { int sign = strcmp(s, t); return (sign > 0) - (sign < 0); }",
  },
};

function strings(dice: Dice): Program {
  const start = `
    int main(void) {
      char own[4], *s;
      for (int i = 0; i < @Rounds; i++) { length("ab"); order("ab", "ac"); }
      ${fork(12, 's = $Array; $Filling printf("%case %d", $Use);')}
    }`;
  return sequential(dice, start, STRINGS);
}

const COPIES: Grammar = {
  symbols: {
    Members: `char a; int b; | short a; long b; | int a; char b; | unsigned a : 3; int b : 9; | int a, b; | char a; long double b;
      int a; union { char b; int wide; }; | char a; void *link; int b;`,
    Object:
      "&fixed[{{0|1}}] | &own[{{0|1}}] | calloc(1, sizeof *to) | malloc(sizeof *to) | (void *)((char *)calloc(1, 8192) + 4096 - _Alignof(struct record))",
    Filling:
      "memset(from, {{0|1}}, sizeof *from); | memset(from, 0, sizeof *from); | from->a = 1; from->b = 2; | from->a = 1;",
    Look: "to->a | (int)to->b | ((unsigned char *)to)[{{1|1|3|sizeof *to - 1}}] + 1 | !memcmp(to, from, sizeof *to)",
  },
  declarations: {
    record: "struct record { $Members };",
    fixed: "static struct record fixed[2];",
    same: "static struct record same(struct record s) { return s; }",
    copy: "static void copy(struct record *to, struct record *from) { {{*to = *from|*to = *from|*to = same(*from)|struct record t = *from; *to = t}}; }",
  },
};

/** The first store to a page after a fork is left to the rule, so each copy is made twice. */
function copies(dice: Dice): Program {
  const start = `
    int main(void) {
      struct record own[2], *to, *from;
      for (int i = 0; i < @Rounds; i++) copy(fixed, fixed + 1);
      ${fork(12, 'to = $Object; from = $Object; $Filling copy(to, from); copy(to, from); printf("%case %d", $Look);')}
    }`;
  return sequential(dice, start, COPIES);
}

/** Each tuned function has one site, in a wrapper, which `%setup` warms. */
const TUNED: Grammar = {
  symbols: {
    Area: `calloc(1, 16) | calloc(2, 8) | malloc(16) | malloc(16) | (char *)calloc(1, 8192) + 4088 | own[{{0|1}}] | bytes[{{0|1}}]
      (char *)&mixed | (char *)&either | {{calloc(1, 16)|(char *)&guarded|(char *)&touchy}}`,
    Contents: `memcpy(p, "abcdefg\\0\\377ijklmn", 16); | memcpy(p, "abcdefgh\\0bcdefgh", {{16|16|9}}); | memset(p, 'b', 16);
      for (int i = 0; i < 4; i++) ((int *)p)[i] = i; | ((int **)p)[0] = ((int **)p)[1] = &target;
      *(struct mixed *)p = mixed; | ((struct mixed *)p)->number = 1; ((struct mixed *)p)->link = &target; | p[0] = 'a'; p[2] = 0;`,
    Place: "{{s|t}} | {{s|t}} | {{s|t}} + {{1|2|4|8|8|15|16}}",
    Size: "{{0|1|2|3|4|7|8|8|8|9|12|15|16|16|17}}",
    Sought: "{{0|'a'|'b'|'h'|'n'|'z'|-1|256 + 'b'}}",
    Call: few(
      3,
      `move(t, s, $Size) | move($Place, $Place, $Size) | copy(t, s, $Size) | copy($Place, $Place, $Size) | set($Place, $Sought, $Size)
      copy_text($Place, $Place) | compare($Place, $Place, $Size) | compare_text($Place, $Place, $Size) | collate($Place, $Place)
      find($Place, $Sought, $Size) | find_in_text($Place, $Sought) | !(t = duplicate($Place)) | !(t = resize({{s|s|s|s + 1|0}}, {{$Size|32|4096|4097}}))
      !(t = obtain({{$Size|4096|4097}})) | !(t = obtain_zeros({{0|1|2|0x8000}}, {{0|1|8}})) | release({{s|t|t + 1|0}}) + release({{s|0|0}})
      magnitude($Edge) | classify({{-2|-1|0|'a'|'Z'|255|256}}) | rounded($Real) | expected($Edge)`,
    ),
    Look: `t[{{0|1|3|7|8|15|16}}] + 0 | s[{{0|7|15}}] + 0 | ((int *)t)[{{0|1|2}}] | ((float *)t)[{{0|1|2}}] > 0 | *((int **)t)[{{0|1}}]
      ((struct mixed *)t)->number | ((struct other *)t)->number | 0`,
  },
  declarations: {
    target: "static int target = 5;",
    mixed: "static struct mixed { int number; short small; int *link; long long end[0]; } mixed = {1, 2, &target};",
    other: "struct other { int number; short small; };",
    either: "static union { long long wide[2]; float real[4]; } either;",
    guarded: "static struct { _Alignas(8) char open[12]; const int closed; } guarded;",
    touchy: "static struct { _Alignas(8) char calm[12]; volatile int moving; } touchy;",
    bytes: "static _Alignas(8) char bytes[2][16];",
    warm: 'static char warm[8] = "ab";',
    move: "static int move(char *a, char *b, size_t n) { return memmove(a, b, n) == a; } ==> move(warm + 4, warm, 3);",
    copy: "static int copy(char *a, char *b, size_t n) { return memcpy(a, b, n) == a; } ==> copy(warm + 4, warm, 3);",
    set: "static int set(char *a, int c, size_t n) { return memset(a, c, n) == a; } ==> set(warm + 4, 0, 3);",
    copy_text: "static int copy_text(char *a, char *b) { return strcpy(a, b) == a; } ==> copy_text(warm + 4, warm);",
    compare:
      "static int compare(char *a, char *b, size_t n) { int d = memcmp(a, b, n); return (d > 0) - (d < 0); } ==> compare(warm, warm, 2);",
    compare_text:
      "static int compare_text(char *a, char *b, size_t n) { int d = strncmp(a, b, n); return (d > 0) - (d < 0); } ==> compare_text(warm, warm, 2);",
    collate:
      "static int collate(char *a, char *b) { int d = strcoll(a, b); return (d > 0) - (d < 0); } ==> collate(warm, warm);",
    find: "static int find(char *a, int c, size_t n) { char *at = memchr(a, c, n); return at ? at - a : -1; } ==> find(warm, 'b', 2);",
    find_in_text:
      "static int find_in_text(char *a, int c) { char *at = strchr(a, c); return at ? at - a : -1; } ==> find_in_text(warm, 'b');",
    duplicate: "static char *duplicate(char *a) { return strdup(a); } ==> duplicate(warm);",
    resize: "static char *resize(char *a, size_t n) { return realloc(a, n); } ==> resize(malloc(1), 2);",
    obtain: "static char *obtain(size_t n) { return malloc(n); } ==> obtain(1);",
    obtain_zeros: "static char *obtain_zeros(size_t m, size_t n) { return calloc(m, n); } ==> obtain_zeros(1, 1);",
    release: "static int release(char *a) { free(a); return 0; } ==> release(malloc(1));",
    magnitude: "static int magnitude(int n) { return abs(n); } ==> magnitude(1);",
    classify: "static int classify(int c) { return toupper(c) + 1000 * !isalpha(c); } ==> classify(1);",
    rounded:
      'static int rounded(double x) { errno = 0; x = {{sqrt|fabs|floor|ceil}}(x); printf("%a ", x == x ? x : 7); return errno; } ==> rounded(1);',
    expected: "static int expected(long n) { return __builtin_expect(n, 1) >> 1; } ==> expected(1);",
  },
};

/** The areas are made by one loop, since the code allocates and frees only where the rule has done so before. */
function tunedCalls(dice: Dice): Program {
  const arm = `for (int k = 0; k < 4; k++) { p = k % 2 ? $Area : $Area; if (k == 2) { s = p; $Contents } if (k == 3) { t = p; {{|$Contents}} } }
    int result = $Call; printf("%case %d", result); printf(" %d", $Look);`;
  const start = `
    int main(void) {
      _Alignas(8) char own[2][16]; char *p, *s, *t;
      for (int i = 0; i < @Rounds; i++) { %setup }
      ${fork(12, arm)}
    }`;
  return sequential(dice, start, TUNED);
}

export const bulk = (dice: Dice): Program => dice.pick([strings, copies, tunedCalls, tunedCalls, tunedCalls])(dice);

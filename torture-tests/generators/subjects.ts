/**
 * Things that have a state: in memory, in a pointer, or hidden in the library. Each has ways to `Change` it and to
 * `Observe` it, which are expressions of type `int` that any function can evaluate.
 */
import type { Dice } from "./dice.js";
import { few, type Grammar } from "./grammar.js";
import { RECORDS } from "./objects.js";

/** `Pointer` is one whose target a change may end. */
function subject(changes: string, observations: string, declarations: Record<string, string> = {}): Grammar {
  const pointer = Object.keys(declarations).find((name) => /\*\w+; ==>/.test(declarations[name]));
  return {
    symbols: {
      Change: few(3, changes),
      Observe: few(2, observations),
      AnyChange: changes,
      AnyObserve: observations,
      Pointer: pointer ?? "0",
    },
    declarations: { ...RECORDS.declarations, ...declarations },
  };
}

const COUNTERS = subject(
  `level++ | level-- | level += {{1|2|-1}} | level -= 1 | level {{*=|^=}} 2 | level = $N | ++*alias | *alias {{+=|-=}} {{1|2}}
  *alias -= 1 | (*(unsigned char *)&level)++ | level += {{1u|1LL|0.5}} | level++, level++ | *alias += 1, level++`,
  "level > 0 | (int)(level & 3) | level++ & 1 | (int)(*alias >> 4 & 7) | (level++, 0) | (*alias -= 1, 0)",
  {
    level: "static @Counter level = {{0|-1|@Most|@Most|@Most|-@Most}} - {{0|0|1}};",
    alias: "static unsigned @Counter *alias = (void *)&level;",
  },
);

/** Each thread has these for itself. */
export const SUBJECTS_OF_A_THREAD: readonly Grammar[] = [
  subject(
    `fesetround({{FE_UPWARD|FE_DOWNWARD|FE_TONEAREST}}) | rounding(FE_UPWARD) | upward() | direct() | feclearexcept(FE_ALL_EXCEPT)
    quotient = one / {{three|0}} | feraiseexcept(FE_INEXACT)`,
    `one / three > 0.33333333333333332 | one / three > 0.33333333333333332 | (int)rint(one / 2) | fegetround() == FE_UPWARD
    !fetestexcept(FE_INEXACT) | !testing(FE_INEXACT) | (float)(16777216 + (int)one) > 16777216`,
    {
      one: "static volatile double one = 1;",
      three: "static volatile double three = 3;",
      quotient: "static volatile double quotient;",
      rounding: "static int (*rounding)(int) = fesetround;",
      testing: "static int (*testing)(int) = fetestexcept;",
      direct: "static int direct(void) { return fesetround(FE_UPWARD); }",
      upward: "static int (*upward)(void) = direct;",
    },
  ),
  subject(
    `pthread_setspecific(slot, {{0|&mine|&slot}}) | pthread_setspecific(slot, &mine) | mine = $N | errno = $N
    sigprocmask({{SIG_BLOCK|SIG_UNBLOCK}}, &signals, 0)`,
    "!pthread_getspecific(slot) | pthread_getspecific(slot) == &mine | mine + 3 * errno | ({ sigset_t now; sigprocmask(SIG_BLOCK, 0, &now); sigismember(&now, SIGINT); })",
    {
      mine: "static _Thread_local int mine;",
      slot: "static pthread_key_t slot; ==> pthread_key_create(&slot, 0);",
      signals: "static sigset_t signals; ==> sigemptyset(&signals); sigaddset(&signals, SIGINT);",
    },
  ),
];

export const SUBJECTS: readonly Grammar[] = [
  ...["int", "int | long long | short"].map((Counter) => ({
    ...COUNTERS,
    symbols: { ...COUNTERS.symbols, Counter, Most: "(@Counter)(-1ull >> 65 - 8 * sizeof level)" },
  })),
  subject(
    `tally{{++|--| += 2| -= 3| += 255}} | small.{{a|b}}{{++|--| += 3}} | truth{{++|--| -= 1| += 1}} | fraction += {{1|1e8|0.1}}`,
    "tally | small.a + 4 * small.b | truth | (int)fraction % 64",
    {
      tally: "static {{unsigned char|signed char|unsigned short}} tally = 126;",
      small: "static struct { unsigned a : 2; int b : 3; } small;",
      truth: "static _Bool truth;",
      fraction: "static float fraction;",
    },
  ),
  // Values that are nearly alike.
  subject(
    `real = {{0.0|-0.0|1e-320|1|1 + 0x1p-52}} | wide = {{0|1LL << 32|1LL << 53|(1LL << 53) + 1|-1|1LL << 62}}
    large[{{0|1023|1024|2047}}] = $N | memset(large + {{0|1020}}, $N, {{16|4096}}) | memmove(large + {{1|1024}}, large, 4096)
    odd[{{0|4|5|6}}] = $N`,
    "!!signbit(real) + 2 * (real > 0) + 4 * (real > 1) | (int)(wide % 61) | large[{{0|1023|1024|2047}}] % 7 | odd[{{0|4|5|6}}]",
    {
      real: "static {{double|long double}} real;",
      wide: "static long long wide;",
      large: "static int large[2048] = {1};",
      odd: "static char odd[7];",
    },
  ),
  // Where a pointer points, and how far it may move.
  subject(
    `at = {{box.lower|box.lower + 1|box.lower + 2|box.upper|&box.upper[1]|(int *)&box|(int *)&box + 2|(int *)&box + 1}}
    at = {{box.lower + 2|box.upper|(int *)&box + 2}} | at = {{box.lower|(int *)&box}} | at = box.lower | at = (int *)&box | at = {{box.upper|(int *)&box + 2}}
    at = {{&alone|&alone + 1|0|(int *)(uintptr_t)&alone}} | at++ | *at = $N | memcpy(&at, &(int *){box.upper}, sizeof at)`,
    "*at | at[{{1|2|-1}}] | at[{{2|-1}}] | at == box.upper | at == &alone | (int)(at - box.lower) | at < box.upper",
    {
      box: "static struct { int lower[2], upper[2]; } box = { {1, 2}, {3, 4} };",
      at: "static int *at = box.lower;",
      alone: "static int alone = 9;",
    },
  ),
  // Lifetimes, sizes and the bytes of pointers.
  subject(
    `free(heap) | free(heap), heap = 0 | heap = calloc({{1|2}}, 4) | heap = {{malloc(8)|calloc(2, 4)|aligned_alloc(16, 16)}}
    heap = realloc(heap, {{4|8|12}}) | key.pointer = heap | heap[$N % 2] = $N | free(key.pointer) | key.bits = 0`,
    `*heap | heap[1] | !heap | heap == key.pointer | (int)(key.bits % 2) | key.bytes[0] % 2 | *key.pointer | (int)((uintptr_t)heap % 2)
    !memcmp(&heap, &key, sizeof heap) | (memcpy(&(int *){0}, &heap, sizeof heap), 0) | snprintf(0, 0, "%p", (void *)heap) > 0`,
    {
      heap: "static int *heap; ==> heap = calloc(2, 4);",
      key: "static union { int *pointer; uintptr_t bits; unsigned char bytes[8]; } key; ==> key.pointer = heap;",
    },
  ),
  // Effective types, and what has been set.
  subject(
    `*({{int|float|unsigned|short|char|long long}} *)raw = 0 | *({{int|float}} *)raw = 0 | (({{int|float|short}} *)raw)[1] = 0
    ((struct {{pair|twin}} *)raw)->{{a|b}} = 0 | *(struct pair *)raw = (struct pair){0} | ((struct row *)raw)->v[$N % 2] = 0
    ((struct flags *)raw)->{{low|high}} = 0 | ((union number *)raw)->{{i|f}} = 0 | memset(raw, 0, {{1|4|8}})
    memcpy(raw, &({{int|float}}){0}, 4) | raw = {{malloc(8)|calloc(1, 8)}} | *(void **)raw = 0`,
    `(int)*({{int|float|short|long long}} *)raw | (int)(({{int|float}} *)raw)[1] | ((struct {{pair|twin}} *)raw)->{{a|b}}
    ((struct row *)raw)->v[0] | ((struct flags *)raw)->{{low|high}} | ((char *)raw)[{{0|3|7}}] + 1 | (int)*({{int|float}} *)raw`,
    { raw: "static void *raw; ==> raw = {{malloc(8)|calloc(1, 8)}};" },
  ),
  subject(
    "either.{{i|f}} = 0 | either.halves[$N % 2] = $N | *(&either.{{i|f}}) = 0 | either = (union number){.{{i|f}} = 0}",
    "either.i | (int)*({{int|float}} *)&either | *either.halves | *(short *)&either",
    { either: "static union number either;" },
  ),
  subject(
    `strcpy(text, "{{|a|abc|abcdefgh}}") | strcat(text, "{{x|xyz}}") | text[{{0|1|3|7}}] = {{0|'b'}} | strncpy(text, "pq", {{1|2|8}})
    memmove(text + 1, text, {{2|7}}) | memcpy(text + {{1|4}}, text, 3) | snprintf(text, {{2|8}}, "%d", {{7|-123}}) | memset(text, 'z', {{3|8}})
    qsort(text, 3, 1, descending) | sscanf("{{uv|uvwxyzabc}}", "%s", text) | text[1] = -{{1|100}}`,
    `(int)strlen(text) | strcmp(text, "{{ab|abc|b}}") > 0 | !strchr(text, 'b') | !strstr(text, "bc") | atoi(text) | text[2]
    (int)strspn(text, "ab") | !memcmp(text, "ab", 2) | toupper(*text) | (int)strlen(text + {{4|7}})`,
    {
      text: 'static char text[8] = "ab";',
      descending: "static int descending(const void *a, const void *b) { return *(const char *)b - *(const char *)a; }",
    },
  ),
  subject(
    `token = strtok({{line|line + 2|spare}}, " ") | token = strtok(0, "{{ |,}}") | strtok({{line|spare}}, " ") | strtok(0, " ")`,
    '(token ? *token : 0) | ({ char *next = strtok(0, " "); next ? *next : 0; }) | line[1]',
    {
      line: 'static char line[] = "a b,c d";',
      spare: 'static char spare[] = "x y";',
      token: 'static char *token; ==> strtok((char[]){"p"}, " "); strtok(line, "{{ |,}}");',
    },
  ),
  // Strings that the library owns.
  subject(
    `setlocale(LC_{{ALL|CTYPE}}, "{{C|C.UTF-8}}") | setlocale(LC_ALL, "C") | name = setlocale(LC_ALL, {{0|"C.UTF-8"}})
    name = strerror({{1|1000|1001}}) | strerror({{1000|1001}}) | strerror(1001), setlocale(LC_ALL, "C") | strerror(1001), setlocale(LC_ALL, "C")`,
    "*name | *name | name[1] | (int)strlen(name) | (int)MB_CUR_MAX | !name | (int)strlen(setlocale(LC_ALL, 0))",
    { name: 'static const char *name; ==> name = {{setlocale(LC_ALL, "C.UTF-8")|strerror(1000)}};' },
  ),
  subject(
    'setenv("{{MODE|LEVEL}}", "{{a|b}}", {{0|1|1}}) | unsetenv("MODE") | value = getenv("MODE")',
    '!getenv("{{MODE|LEVEL}}") | (value ? *value : 0) | (getenv("MODE") ? *getenv("MODE") : 0)',
    { value: 'static const char *value; ==> setenv("MODE", "z", 1); value = getenv("MODE");' },
  ),
  subject(
    "srand({{1|2}}) | rand() | errno = $N | strtol(\"99999999999999999999\", 0, 10) | getchar() | ungetc('{{5|6}}', stdin)",
    'rand() % 8 | errno | getchar() | scanf("%*d")',
  ),
  ...SUBJECTS_OF_A_THREAD,
  // Streams that differ only in the objects that they were lent.
  subject(
    `borrower = open_memstream(&{{front|rear}}, &{{few|many}}) | borrower = fmemopen({{north|south}}, 4, "w") | setvbuf(borrower = tmpfile(), {{north|south}}, _IOFBF, 4)`,
    "(borrower && fputc('c', borrower) && !fflush(borrower)) + 2 * (int)few + 4 * !front + 8 * !*north",
    {
      borrower: "static FILE *borrower;",
      front: "static char *front;",
      rear: "static char *rear;",
      few: "static size_t few;",
      many: "static size_t many;",
      north: "static char north[4];",
      south: "static char south[4];",
    },
  ),
  // A stream that stores its buffer and its size through two pointers.
  subject(
    `sink = open_memstream(&{{buffer|another}}, {{&size|&length|lost}}) | sink = open_memstream(&buffer, {{&size|&length}})
    sink = open_memstream(&{{buffer|another}}, &size) | fputs("{{a|b|ab}}", sink) | fflush(sink) | free(lost) | fclose(sink)`,
    "(fputc('c', sink), fflush(sink), (int)size) | (fflush(sink), !buffer) | (int)ftell(sink) | (fclose(sink), (int)length) | (int)size",
    {
      sink: "static FILE *sink; ==> {{sink = open_memstream(&another, &length);|sink = tmpfile();}}",
      buffer: "static char *buffer;",
      another: "static char *another;",
      size: "static size_t size = 9;",
      length: "static size_t length = 9;",
      lost: "static size_t *lost; ==> lost = malloc(sizeof *lost);",
    },
  ),
  subject(
    `fseek(file, $N, SEEK_SET) | fgetc(file) | ungetc('{{x|y}}', file) | rewind(file) | fseek(file, 0, SEEK_END), fgetc(file)
    clearerr(file) | fseek(file, 0, SEEK_CUR), fputc('{{x|y}}', file), fflush(file) | fclose(file) | file = fmemopen(store + $N, {{2|4}}, "r{{|+}}")`,
    "fgetc(file) | (int)ftell(file) | !feof(file) | !ferror(file) | store[$N] | (int)fread((char[8]){0}, 1, 8, file)",
    {
      store: 'static char store[8] = "abcdefg";',
      file: 'static FILE *file; ==> {{file = fmemopen(store, 4, "r+");|file = tmpfile(); fputs("abc", file); rewind(file);}}',
    },
  ),
  // What is printed, and what is to be called later.
  subject(
    `putchar('{{a|b}}') | fputc('{{a|b}}', {{stdout|stderr}}) | printf("%d", $N) | atexit({{hello|goodbye}}) | hook = {{hello|goodbye}}
    signal(SIGINT, {{SIG_IGN|handle}})`,
    "putchar('c') | (hook(), 0) | (exit($N), 0) | raise(SIGINT)",
    {
      hello: "static void hello(void) { putchar('h'); }",
      goodbye: "static void goodbye(void) { putchar('g'); }",
      handle: "static void handle(int signal) { hello(); }",
      hook: "static void (*hook)(void) = hello;",
    },
  ),
];

/** One subject, or now and then two. */
export function someSubjects(dice: Dice): Grammar[] {
  return dice.several(1, dice.oneIn(4) ? 2 : 1, () => dice.pick(SUBJECTS));
}

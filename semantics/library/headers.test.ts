import { describe, expect, it } from "vitest";
import { preprocessOnly } from "../../interpreter/index.js";
import { TARGETS } from "../../memory-model/targets.js";
import { describeOutcome, exploreSource } from "../../torture-tests/harness.js";
import { HEADERS, libraryFunction } from "./index.js";

const words = (text) => text.trim().split(/\s+/);
const inThreePrecisions = (text) => words(text).flatMap((name) => [name, `${name}f`, `${name}l`]);
const CLASSES = words("alnum alpha blank cntrl digit graph lower print punct space upper xdigit");

/** The functions of C17's clause 7, those of threads and atomics aside. */
const CLAUSE_7 = {
  "complex.h": inThreePrecisions(`cacos casin catan ccos csin ctan cacosh casinh catanh ccosh csinh ctanh cexp clog cabs
    cpow csqrt carg cimag conj cproj creal`),
  "ctype.h": [...CLASSES.map((name) => `is${name}`), "tolower", "toupper"],
  "fenv.h":
    words(`feclearexcept fegetexceptflag feraiseexcept fesetexceptflag fetestexcept fegetround fesetround fegetenv
    feholdexcept fesetenv feupdateenv`),
  "inttypes.h": words("imaxabs imaxdiv strtoimax strtoumax wcstoimax wcstoumax"),
  "locale.h": words("setlocale localeconv"),
  "math.h":
    inThreePrecisions(`acos asin atan atan2 cos sin tan acosh asinh atanh cosh sinh tanh exp exp2 expm1 frexp ilogb
    ldexp log log10 log1p log2 logb modf scalbn scalbln cbrt fabs hypot pow sqrt erf erfc lgamma tgamma ceil floor
    nearbyint rint lrint llrint round lround llround trunc fmod remainder remquo copysign nan nextafter nexttoward fdim
    fmax fmin fma`),
  "setjmp.h": words("setjmp longjmp"),
  "signal.h": words("signal raise"),
  "stdio.h": words(`remove rename tmpfile tmpnam fclose fflush fopen freopen setbuf setvbuf fprintf fscanf printf scanf
    snprintf sprintf sscanf vfprintf vfscanf vprintf vscanf vsnprintf vsprintf vsscanf fgetc fgets fputc fputs getc
    getchar putc putchar puts ungetc fread fwrite fgetpos fseek fsetpos ftell rewind clearerr feof ferror perror`),
  "stdlib.h": words(`atof atoi atol atoll strtod strtof strtold strtol strtoll strtoul strtoull rand srand aligned_alloc
    calloc free malloc realloc abort atexit at_quick_exit exit _Exit getenv quick_exit system bsearch qsort abs labs
    llabs div ldiv lldiv mblen mbtowc wctomb mbstowcs wcstombs`),
  "string.h": words(`memcpy memmove strcpy strncpy strcat strncat memcmp strcmp strcoll strncmp strxfrm memchr strchr
    strcspn strpbrk strrchr strspn strstr strtok memset strerror strlen`),
  "time.h": words("clock difftime mktime time timespec_get asctime ctime gmtime localtime strftime"),
  "uchar.h": words("mbrtoc16 c16rtomb mbrtoc32 c32rtomb"),
  "wchar.h":
    words(`fwprintf fwscanf swprintf swscanf vfwprintf vfwscanf vswprintf vswscanf vwprintf vwscanf wprintf wscanf
    fgetwc fgetws fputwc fputws fwide getwc getwchar putwc putwchar ungetwc wcstod wcstof wcstold wcstol wcstoll wcstoul
    wcstoull wcscpy wcsncpy wmemcpy wmemmove wcscat wcsncat wcscmp wcscoll wcsncmp wcsxfrm wmemcmp wcschr wcscspn wcspbrk
    wcsrchr wcsspn wcsstr wcstok wmemchr wcslen wmemset wcsftime btowc wctob mbsinit mbrlen mbrtowc wcrtomb mbsrtowcs
    wcsrtombs`),
  "wctype.h": [...CLASSES.map((name) => `isw${name}`), ...words("iswctype wctype towlower towupper towctrans wctrans")],
};

/** The functions that a translation unit declares, read from its preprocessed text. */
function declaredFunctions(content, standard) {
  const { text, diagnostics } = preprocessOnly({ sources: [{ name: "test.c", content }], standard });
  expect(diagnostics).toEqual([]);
  return text
    .replace(/^#.*/gm, "")
    .replace(/\{[^{}]*\}/g, "")
    .replace(/\{[^{}]*\}/g, "")
    .replace(/\{[^{}]*\}/g, "")
    .replace(/\((\w+)\)\s*\(/g, "$1(")
    .split(";")
    .filter((declaration) => !/\btypedef\b/.test(declaration))
    .flatMap((declaration) => /(\w+)\s*\((?!\s*\*)/.exec(declaration)?.[1] ?? []);
}

const ISO_HEADERS = Object.keys(CLAUSE_7)
  .map((name) => `#include <${name}>\n`)
  .join("");
const EVERY_HEADER = HEADERS.filter(({ name }) => !name.startsWith("bits/"))
  .map(({ name }) => `#include <${name}>\n`)
  .join("");

describe("the bundled headers", () => {
  it.each(Object.entries(CLAUSE_7))("<%s> declares its functions in strict C17", (header, names) => {
    const declared = declaredFunctions(`#include <${header}>\n`, "c17");
    expect(names.filter((name) => !declared.includes(name))).toEqual([]);
  });

  it.each([
    ["c89", EVERY_HEADER],
    ["gnu17", EVERY_HEADER],
    ["gnu23", `#define _GNU_SOURCE\n${EVERY_HEADER}`],
  ])("can all be included together in %s", async (standard, includes) => {
    const report = await exploreSource(`${includes}int main(void) { struct stat s; return stat(".", &s); }`, {
      standard,
      pedanticErrors: true,
    });
    expect(report).toMatchObject({ diagnostics: [], outcomes: [{ status: 0 }] });
  });

  it.each(["c89", "c17", "c23"])("of ISO C declare no function without a meaning in %s", (standard) => {
    const declared = declaredFunctions(`${ISO_HEADERS}int meaningless(void);\n`, standard);
    expect(declared.filter((name) => !libraryFunction(name))).toEqual(["meaningless"]);
  });

  it("give no two meanings to one name", () => {
    const functions = HEADERS.flatMap((header) => header.functions);
    expect(functions.filter((one) => functions.find(({ name }) => name === one.name).meaning !== one.meaning)).toEqual(
      [],
    );
  });

  it.each(Object.keys(TARGETS))("have prototypes that translate and link on %s", async (target) => {
    const prologue = `#define _GNU_SOURCE\n${EVERY_HEADER}`;
    // 7.13p3: `setjmp` has no address to take.
    const uses = declaredFunctions(prologue, "gnu17")
      .filter((name) => name !== "setjmp")
      .map((name) => `(void (*)(void))${name}`);
    const report = await exploreSource(`${prologue}void (*all[])(void) = {${uses}};\nint main(void) {}`, { target });
    expect(report.diagnostics).toEqual([]);
    expect(report.outcomes.map(describeOutcome)).toEqual(["exit 0"]);
  });
});

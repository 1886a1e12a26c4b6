import { expect, it } from "vitest";
import { TARGETS } from "../../memory-model/targets.js";
import { exploreSource } from "../../torture-tests/harness.js";

/** Everything here depends on a width, a layout or the byte order. */
const PROGRAM = String.raw`
#include <assert.h>
#include <ctype.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <locale.h>
#include <signal.h>
#include <stdbit.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <uchar.h>
#include <wchar.h>
#include <wctype.h>
static int ascending(const void *a, const void *b) { return *(const long *)a - *(const long *)b; }
int main(void) {
  char text[64];
  assert(strtol("99999999999999999999", NULL, 10) == LONG_MAX && errno == ERANGE);
  assert(strtoul("-1", NULL, 0) == ULONG_MAX && strtod("0.1", NULL) == 0.1 && strtold("0.1", NULL) == 0.1L);
  assert(ldiv(-100000, 7).rem == -5 && imaxdiv(INTMAX_MAX, 2).quot == INTMAX_MAX / 2);
  assert(rand() == (1804289383 & RAND_MAX) && isgraph('a') > 0 && drand48() < 1);
  assert(!malloc(SIZE_MAX) && !calloc(SIZE_MAX / 2, 2) && signal(0, SIG_IGN) == SIG_ERR);
  assert(__builtin_clzl(1) == sizeof(long) * CHAR_BIT - 1 && stdc_count_zeros(0u) == sizeof(int) * CHAR_BIT);
  assert(localeconv()->p_sign_posn == CHAR_MAX);

  sprintf(text, "%" PRId32 " %" PRIu64 " %" PRIdFAST16 " %" PRIxPTR, (int32_t)1, (uint64_t)2, (int_fast16_t)3, (uintptr_t)4);
  int16_t a; uint32_t b; int_fast8_t c; intmax_t d;
  assert(sscanf(text, "%" SCNd16 "%" SCNu32 "%" SCNdFAST8 "%" SCNdMAX, &a, &b, &c, &d) == 4 && a + b + c + d == 10);

  long numbers[] = {300, -2, 7};
  qsort(numbers, 3, sizeof *numbers, ascending);
  assert(numbers[0] == -2 && numbers[2] == 300);

  time_t now = time(NULL);
  assert(strcmp(ctime(&now), "Mon Jan  1 00:00:00 2024\n") == 0 && mktime(localtime(&now)) == now);
  struct tm late = {.tm_year = 200, .tm_mday = 1};
  assert((mktime(&late) == -1) == (sizeof(time_t) == 4) && difftime(1, 3) == -2);

  wchar_t wide[4];
  char32_t whole;
  setlocale(LC_ALL, "C.UTF-8");
  assert(mbstowcs(wide, "\xe2\x82\xac!", 4) == 2 && wide[0] == 0x20ac && wcscmp(wide, L"\x20ab") > 0);
  assert(mbtowc(wide, "\xf0\x9f\x98\x80", 4) == (WCHAR_MAX > 0xffff ? 4 : -1) && mbrlen("\xc3", 1, NULL) == (size_t)-2);
  assert(mbrtoc32(&whole, "\xf0\x9f\x98\x80", 4, NULL) == 4 && whole == 0x1f600);
  assert(btowc(EOF) == WEOF && towupper(WEOF) == WEOF && !iswalpha(WEOF) && towupper(0xe9) == 0xc9);
}`;

it.each(Object.keys(TARGETS))("the library follows the sizes and layouts of %s", async (target) => {
  const report = await exploreSource(PROGRAM, { target });
  expect(report.diagnostics).toEqual([]);
  expect(report.outcomes.map((outcome) => outcome.message ?? outcome.status)).toEqual([0]);
});

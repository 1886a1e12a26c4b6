// expect: exit 0
#include <assert.h>
#include <errno.h>
#include <inttypes.h>
#include <limits.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static void reads(const char *text, int base, long value, int length, int error) {
  char *end;
  errno = 0;
  assert(strtol(text, &end, base) == value);
  assert(end == text + length && errno == error);
}

int main(void) {
  reads(" \t-42x", 10, -42, 5, 0);
  reads("0x1F", 0, 31, 4, 0);
  reads("0xg", 16, 0, 1, 0);
  reads("0178", 0, 15, 3, 0);
  reads("Zz", 36, 1295, 2, 0);
  reads("  +", 10, 0, 0, 0);
  reads("0b1", 0, 0, 1, 0);
  reads("99999999999999999999", 10, LONG_MAX, 20, ERANGE);
  reads("-99999999999999999999", 10, LONG_MIN, 21, ERANGE);
  errno = 0;
  assert(strtoul("-1", NULL, 10) == ULONG_MAX && strtoll("-9223372036854775808", NULL, 10) == LLONG_MIN && !errno);
  assert(strtoumax("18446744073709551616", NULL, 10) == UINTMAX_MAX && errno == ERANGE);
  assert(atoi("12abc") == 12 && atoi("") == 0 && atoll("-5000000000") == -5000000000 && atof("1.5e1") == 15);

  char *end;
  assert(strtod("0x1.8p1,", &end) == 3 && *end == ',' && strtof("0.1", NULL) == 0.1f && strtold("0.1", NULL) == 0.1L);
  errno = 0;
  assert(strtod("1e99999", NULL) == HUGE_VAL && errno == ERANGE);

  div_t small = div(-7, 2);
  lldiv_t large = lldiv(LLONG_MIN, 10);
  assert(small.quot == -3 && small.rem == -1 && large.quot == LLONG_MIN / 10 && large.rem == -8);
  assert(ldiv(0, -1).quot == 0 && imaxdiv(9, -1).quot == -9);
  assert(abs(-INT_MAX) == INT_MAX && labs(0) == 0 && imaxabs(-INTMAX_MAX) == INTMAX_MAX);

  char text[80];
  int8_t tiny;
  uint_fast16_t fast;
  sprintf(text, "%" PRId64 " %" PRIx32 " %" PRIuPTR " %" PRIdLEAST8, INT64_MIN, UINT32_MAX, (uintptr_t)7, (int_least8_t)-1);
  assert(strcmp(text, "-9223372036854775808 ffffffff 7 -1") == 0);
  assert(sscanf("-3 ff", "%" SCNd8 " %" SCNxFAST16, &tiny, &fast) == 2 && tiny == -3 && fast == 255);
}

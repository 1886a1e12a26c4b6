// Only C99 made it undefined to shift a negative value, or into the sign bit.
// flags: -std=c89
// expect: exit 0 stdout "-8 1 -256 -2 1\n"
#include <limits.h>
#include <stdio.h>
int main(void) {
  int negative = -1, one = 1;
  short narrow = -1;
  negative <<= 3;
  narrow <<= 1;
  printf("%d %d %d ", negative, (one << 31) == INT_MIN, (128 * one << 24) / (1 << 23));
  printf("%d %d\n", narrow, (-1L << one) < 0);
  return 0;
}

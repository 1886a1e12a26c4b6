// reference: too large, its loops have too many orders of evaluation
// expect: undefined invalid-library-argument
// expect: undefined unrepresentable-result
#include <cexplore.h>
#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
int main(void) {
  int total = 0;
  for (int c = -1; c < 256; c += 16) total += toupper(c) + !isalpha(c) + abs(c - 99) + __builtin_expect(c, 0);
  for (double x = -1.5; x < 2; x += 0.5) total += floor(x) + 3 * ceil(x) + 2 * fabs(x) + (sqrt(x) >= 0);
  printf("%d", total);
  for (int i = 0, k = cexplore_choose(0, 2); i < 3; i++) total += abs(i == 2 && k == 1 ? -0x7fffffff - 1 : 1) + toupper(i == 2 && k == 2 ? 256 : 0);
}

// expect: exit 0
// expect: exit 1
// 7.6p1: the rounding direction is changed by a function that only the library calls.
#include <fenv.h>
#include <stdlib.h>
#pragma STDC FENV_ACCESS ON
static volatile double one = 1, three = 3;
static int compare(const void *a, const void *b) { return fesetround(FE_UPWARD); }
int main(void) {
  int item = 0;
  double nearest = one / three;
  double either = one / three + !bsearch(&item, &item, 1, sizeof item, compare);
  return either > nearest;
}

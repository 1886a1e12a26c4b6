// A comparison that never says "less" contradicts itself even in the few answers that a sort needs.
// expect: undefined inconsistent-comparison
#include <stdlib.h>
static int comparisons;
static int greater(const void *left, const void *right) {
  comparisons++;
  return *(const int *)left > *(const int *)right;
}
int main(void) {
  int values[] = {2, 1, 3};
  qsort(values, 3, sizeof *values, greater);
}

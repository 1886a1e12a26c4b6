// Ties of a consistent comparison are no contradiction.
// expect: exit 0
// reference: too large, the orders of its operands make over 25,000 states
#include <stdlib.h>
static int comparisons;
static int order(const void *left, const void *right) {
  comparisons++;
  return *(const int *)left - *(const int *)right;
}
int main(void) {
  int values[40];
  for (int count = 2; count <= 40; count++) {
    for (int i = 0; i < count; i++) values[i] = rand() % 5;
    qsort(values, count, sizeof *values, order);
  }
}

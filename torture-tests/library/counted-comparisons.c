// A comparison function with effects sees only the comparisons that glibc makes.
// expect: exit 0 stdout "5:2 1:4 9:1 9:4 2:1 2:4 5:4 5:9 \n2 probes\n"
#include <stdio.h>
#include <stdlib.h>
static int probes;
static int traced(const void *left, const void *right) {
  int a = *(const int *)left, b = *(const int *)right;
  printf("%d:%d ", a, b);
  return a - b;
}
static int counted(const void *key, const void *element) {
  probes++;
  return *(const int *)key - *(const int *)element;
}
int main(void) {
  int values[] = {5, 2, 9, 1, 4}, key = 9;
  qsort(values, 5, sizeof *values, traced);
  int *found = bsearch(&key, values, 5, sizeof *values, counted);
  printf("\n%d probes\n", probes);
  return found != values + 4;
}

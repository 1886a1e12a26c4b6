// expect: undefined inconsistent-comparison
#include <stdlib.h>
static int ascending(const void *left, const void *right) {
  int a = *(const int *)left, b = *(const int *)right;
  return a > b;
}
int main(void) {
  int ages[] = {31, 4, 15};
  qsort(ages, 3, sizeof *ages, ascending); // <- here
  return ages[0] != 4;
}

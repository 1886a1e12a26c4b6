// expect: exit 0
#include <stdlib.h>
static int ascending(const void *left, const void *right) {
  int a = *(const int *)left, b = *(const int *)right;
  return (a > b) - (a < b);
}
int main(void) {
  int ages[] = {31, 4, 15};
  qsort(ages, 3, sizeof *ages, ascending);
  return ages[0] != 4;
}

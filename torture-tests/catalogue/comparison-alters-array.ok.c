// expect: exit 0
#include <stdlib.h>
struct entry { int key, visits; };
static int by_key(const void *left, const void *right) {
  return ((const struct entry *)left)->key - ((const struct entry *)right)->key;
}
int main(void) {
  struct entry entries[] = {{2, 0}, {1, 0}};
  qsort(entries, 2, sizeof *entries, by_key);
}

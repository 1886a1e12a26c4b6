// expect: undefined comparison-alters-array
// 7.22.5p3 says that a comparison function shall not change the array, and is no constraint.
#include <stdlib.h>
struct entry { int key, visits; };
static int compare(const void *key, const void *element) {
  ((struct entry *)element)->visits++;
  return *(const int *)key - ((const struct entry *)element)->key;
}
int main(void) {
  struct entry entries[1] = {{7}};
  int key = 7;
  return !bsearch(&key, entries, 1, sizeof *entries, compare); // <- here
}

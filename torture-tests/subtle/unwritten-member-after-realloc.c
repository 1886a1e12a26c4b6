// expect: undefined uninitialized-read
#include <stdlib.h>
struct item { int id, count; };
int main(void) {
  struct item *items = malloc(sizeof *items);
  items[0].id = 0;
  items = realloc(items, 2 * sizeof *items);
  items[1] = items[0];
  int value = items[1].count; // <- here
  free(items);
  return value;
}

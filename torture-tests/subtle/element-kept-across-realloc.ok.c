// expect: exit 0
#include <stdlib.h>
int main(void) {
  int *items = calloc(2, sizeof *items), *last = &items[1];
  items = realloc(items, 4 * sizeof *items);
  last = &items[1];
  int value = *last;
  free(items);
  return value;
}

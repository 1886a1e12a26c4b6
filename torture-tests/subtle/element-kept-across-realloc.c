// expect: undefined use-after-free
#include <stdlib.h>
int main(void) {
  int *items = calloc(2, sizeof *items), *last = &items[1];
  items = realloc(items, 4 * sizeof *items);
  int value = *last; // <- here
  free(items);
  return value;
}

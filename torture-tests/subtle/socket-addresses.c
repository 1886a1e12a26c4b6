// expect: exit 0
#include <stdlib.h>
#include <string.h>
struct any { short family; char data[6]; };
struct inet { short family; unsigned short port; unsigned host; };
union address { struct any any; struct inet inet; };
static int family_of(const struct any *a) { return a->family; }
int main(void) {
  union address local, *heap = malloc(sizeof *heap);
  local.inet = (struct inet){2, 80, 1};
  struct inet *inet = &heap->inet;
  inet->family = 2;
  int failed = family_of(&local.any) != 2 || family_of(&heap->any) != 2;
  free(heap);
  return failed;
}

// expect: exit 0
#include <stddef.h>
static int is_empty(const int *items, size_t count) {
  const int *end = items ? items + count : NULL;
  return items == end;
}
int main(void) { return !is_empty(NULL, 0); }

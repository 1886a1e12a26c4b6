// expect: undefined null-pointer-arithmetic
#include <stddef.h>
static int is_empty(const int *items, size_t count) {
  const int *end = items + count; // <- here
  return items == end;
}
int main(void) { return !is_empty(NULL, 0); }

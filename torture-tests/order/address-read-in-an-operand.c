// expect: undefined dangling-pointer-value
// expect: exit 0
// 6.2.4p2: the union is local and its address is not taken, but `drop` may end what it points to first.
#include <stdint.h>
#include <stdlib.h>
static char *buffer;
static int drop(void) { free(buffer); return 0; }
int main(void) {
  union { char *pointer; uintptr_t bits; } key = {buffer = malloc(1)};
  return (key.bits == 0) + drop(); // <- here
}

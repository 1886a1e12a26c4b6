// expect: undefined dangling-pointer-value
// expect: exit 0
// 6.2.4p2: `hash` reads nothing but its parameter, and still relies on the block.
#include <stdint.h>
#include <stdlib.h>
union key { char *pointer; uintptr_t bits; };
static char *buffer;
static int hash(union key key) { return key.bits == 0; } // <- here
static int drop(void) { free(buffer); return 0; }
int main(void) {
  union key key = {buffer = malloc(1)};
  return hash(key) + drop();
}

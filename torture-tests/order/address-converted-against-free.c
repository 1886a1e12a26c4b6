// expect: undefined dangling-pointer-value
// expect: exit 0
// 6.3.2.3p5: if `convert` runs first, its pointer is to the block, and dangles afterwards.
#include <stdint.h>
#include <stdlib.h>
static char *buffer, *found;
static uintptr_t address;
static int convert(void) { found = (char *)address; return 0; }
static int drop(void) { free(buffer); return 0; }
int main(void) {
  address = (uintptr_t)(buffer = malloc(1));
  int sum = drop() + convert();
  return found ? sum : 1; // <- here
}

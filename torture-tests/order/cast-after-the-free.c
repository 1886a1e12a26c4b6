// expect: exit 0
// expect: undefined dangling-pointer-value
// 6.2.4p2, 6.5.2.2p10: the call can come between the read of the pointer and its conversion.
#include <stdint.h>
#include <stdlib.h>
static int *heap;
static int drop(void) { free(heap), heap = 0; return 0; }
int main(void) {
  heap = malloc(sizeof *heap);
  return drop() + (uintptr_t)heap % 2;
}

// Interpreters measure their recursion depth this way.
// expect: exit 0 stdout "1\n"
// reference: too large, for the block that stands for the stack
#include <stdint.h>
#include <stdio.h>
static char *deeper(void) { return __builtin_frame_address(0); }
int main(void) {
  uintptr_t here = (uintptr_t)__builtin_frame_address(0);
  printf("%d\n", here == (uintptr_t)__builtin_frame_address(0) && (uintptr_t)deeper() < here);
  return 0;
}

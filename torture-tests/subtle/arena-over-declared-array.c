// expect: undefined strict-aliasing
#include <stdlib.h>
static _Alignas(16) char space[64];
int main(void) {
  char *arena = space;
  int *count = (int *)arena;
  *count = 0; // <- here
}

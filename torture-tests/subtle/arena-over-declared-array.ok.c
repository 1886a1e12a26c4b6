// expect: exit 0
#include <stdlib.h>
static _Alignas(16) char space[64];
int main(void) {
  char *arena = malloc(sizeof space);
  int *count = (int *)arena;
  *count = 0;
  free(arena);
}

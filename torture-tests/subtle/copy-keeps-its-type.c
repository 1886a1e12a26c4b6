// expect: undefined strict-aliasing
#include <stdlib.h>
#include <string.h>
int main(void) {
  float one = 1;
  unsigned *copy = memcpy(malloc(sizeof one), &one, sizeof one);
  int failed = *copy == 0; // <- here
  free(copy);
  return failed;
}

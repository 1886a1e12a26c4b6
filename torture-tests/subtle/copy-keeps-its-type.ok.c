// expect: exit 0
#include <stdlib.h>
#include <string.h>
int main(void) {
  float one = 1;
  float *copy = memcpy(malloc(sizeof one), &one, sizeof one);
  int failed = *copy == 0;
  free(copy);
  return failed;
}

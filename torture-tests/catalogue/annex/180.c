// expect: undefined uninitialized-read
#include <stdlib.h>
int main(void) {
  int *count = malloc(sizeof *count);
  int result = *count; // <- here
  free(count);
  return result;
}

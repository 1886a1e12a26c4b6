// expect: undefined uninitialized-read
#include <stdlib.h>
int main(void) {
  int *counts = realloc(calloc(1, sizeof(int)), 2 * sizeof(int));
  int result = counts[1]; // <- here
  free(counts);
  return result;
}

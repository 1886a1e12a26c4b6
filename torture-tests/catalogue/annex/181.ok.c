// expect: exit 0
#include <stdlib.h>
int main(void) {
  int *counts = realloc(calloc(1, sizeof(int)), 2 * sizeof(int));
  int result = counts[0];
  free(counts);
  return result;
}

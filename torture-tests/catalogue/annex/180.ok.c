// expect: exit 0
#include <stdlib.h>
int main(void) {
  int *count = calloc(1, sizeof *count);
  int result = *count;
  free(count);
  return result;
}

// flags: -std=c11
// expect: exit 0
#include <stdlib.h>
int main(void) {
  float *samples = aligned_alloc(32, 16 * sizeof *samples);
  free(samples);
}

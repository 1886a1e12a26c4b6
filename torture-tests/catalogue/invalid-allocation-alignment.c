// flags: -std=c11
// expect: undefined invalid-allocation-alignment
#include <stdlib.h>
int main(void) {
  float *samples = aligned_alloc(32, 10 * sizeof *samples); // <- here
  free(samples);
}

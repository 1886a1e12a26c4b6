// expect: exit 0
#define _GNU_SOURCE
#include <assert.h>
#include <complex.h>
#include <math.h>
#include <stdlib.h>
int main(void) {
  _Float128 root = sqrtf128(2);
  assert(fabsf128(root - M_SQRT2f128) < 1e-33f128 && root != sqrtl(2));
  assert(sinf32(1) == sinf(1) && expf64(1) == exp(1) && floorf32x(1.5) == 1 && cbrtf64x(27) == 3);
  assert(strtof128("0.1", 0) == 0.1f128 && isinf(HUGE_VAL_F128) && cabsf128(3 + 4 * I) == 5);
  assert(lroundf128(2.5) == 3 && M_PIf32x == M_PI && M_PIf64x == M_PIl);
}

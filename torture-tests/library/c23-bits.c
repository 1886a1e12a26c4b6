// flags: -std=c23
// expect: exit 0
#include <assert.h>
#include <limits.h>
#include <stdbit.h>
#include <stdckdint.h>
#include <string.h>
int main(void) {
  unsigned char byte = 0b11010000;
  assert(stdc_leading_zeros(byte) == 0 && stdc_leading_ones(byte) == 2 && stdc_trailing_zeros(byte) == 4);
  assert(stdc_trailing_ones(7u) == 3 && stdc_trailing_zeros(0ull) == 64);
  assert(stdc_first_leading_zero(byte) == 3 && stdc_first_leading_one(byte) == 1 && stdc_first_leading_one(0u) == 0);
  assert(stdc_first_trailing_zero(byte) == 1 && stdc_first_trailing_one(byte) == 5);
  assert(stdc_first_trailing_zero(ULLONG_MAX) == 0 && stdc_count_zeros(byte) == 5 && stdc_count_ones(byte) == 3);
  assert(stdc_has_single_bit(64ul) && !stdc_has_single_bit(0u) && stdc_bit_width_us(256) == 9);
  assert(stdc_bit_floor(byte) == 128 && stdc_bit_ceil(0u) == 1 && stdc_bit_ceil((1ull << 62) + 1) == 1ull << 63);

  int result;
  assert(ckd_add(&result, INT_MAX, 1) && !ckd_sub(&result, 1u, 2u) && result == -1 && !ckd_mul(&result, 6, 7));
  assert((int[]){0, 1}[1]);
  memset_explicit(&result, 0, sizeof result);
  return result;
}

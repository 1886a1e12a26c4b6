// expect: exit 0
#include <assert.h>
#include <limits.h>
int main(void) {
  assert(__builtin_popcount(0xf0f0) == 8 && __builtin_popcountll(-1) == 64 && __builtin_parityl(7) == 1);
  assert(__builtin_clzll(1) == 63 && __builtin_clz(UINT_MAX) == 0 && __builtin_ctzll(1ULL << 40) == 40);
  assert(__builtin_ffs(INT_MIN) == sizeof(int) * CHAR_BIT && __builtin_ffsll(LLONG_MIN) == 64 && __builtin_ffsl(0) == 0);
  assert(__builtin_clrsbll(0) == 63 && __builtin_clrsbll(-2) == 62 && __builtin_clrsb(INT_MIN) == 0);
  assert(__builtin_bswap16(0x1234) == 0x3412 && __builtin_bswap32(0xff) == 0xff000000);
  assert(__builtin_bswap64(0x0102030405060708) == 0x0807060504030201);

  int sum;
  unsigned char byte;
  unsigned long long product;
  assert(__builtin_sadd_overflow(INT_MAX, 1, &sum) && sum == INT_MIN);
  assert(!__builtin_umulll_overflow(1ULL << 32, 1ULL << 31, &product) && product == 1ULL << 63);
  assert(__builtin_sub_overflow(1, 2, &byte) && byte == 255 && !__builtin_add_overflow(-1LL, 1ULL, &byte));
  assert(__builtin_mul_overflow_p(16, 16, byte) && !__builtin_mul_overflow_p(16, 16, sum));

  __builtin_prefetch((char *)0, 1, 3);
  assert(__builtin_assume_aligned(&sum, __alignof__(int)) == &sum && __builtin_expect(sum, 0) == INT_MIN);
  *(char *)__builtin_alloca(1) = 0;
}

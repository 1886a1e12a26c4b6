// expect: exit 0
// Each limit has the promoted type and the extreme value of its type, whatever the target.
#include <float.h>
#include <limits.h>
#include <stddef.h>
#include <stdint.h>

#define HAS_TYPE(value, type) _Generic((value), __typeof__(+(type)0): 1, default: 0)
#define UNSIGNED(type, max) _Static_assert(HAS_TYPE(max, type) && max == (type)-1, #type)
#define SIGNED(type, min, max) \
  _Static_assert(HAS_TYPE(min, type) && HAS_TYPE(max, type) && min + max == -1 && \
                 max == (1ULL << (CHAR_BIT * sizeof(type) - 1)) - 1, #type)
#define WIDTH(n) \
  SIGNED(int##n##_t, INT##n##_MIN, INT##n##_MAX); \
  SIGNED(int_least##n##_t, INT_LEAST##n##_MIN, INT_LEAST##n##_MAX); \
  SIGNED(int_fast##n##_t, INT_FAST##n##_MIN, INT_FAST##n##_MAX); \
  UNSIGNED(uint##n##_t, UINT##n##_MAX); \
  UNSIGNED(uint_least##n##_t, UINT_LEAST##n##_MAX); \
  UNSIGNED(uint_fast##n##_t, UINT_FAST##n##_MAX); \
  _Static_assert(sizeof(int##n##_t) * CHAR_BIT == n && HAS_TYPE(INT##n##_C(1), int_least##n##_t) && \
                 HAS_TYPE(UINT##n##_C(1), uint_least##n##_t), #n)

WIDTH(8);
WIDTH(16);
WIDTH(32);
WIDTH(64);
SIGNED(short, SHRT_MIN, SHRT_MAX);
SIGNED(int, INT_MIN, INT_MAX);
SIGNED(long, LONG_MIN, LONG_MAX);
SIGNED(long long, LLONG_MIN, LLONG_MAX);
SIGNED(intmax_t, INTMAX_MIN, INTMAX_MAX);
SIGNED(intptr_t, INTPTR_MIN, INTPTR_MAX);
SIGNED(ptrdiff_t, PTRDIFF_MIN, PTRDIFF_MAX);
UNSIGNED(unsigned char, UCHAR_MAX);
UNSIGNED(unsigned short, USHRT_MAX);
UNSIGNED(unsigned, UINT_MAX);
UNSIGNED(unsigned long, ULONG_MAX);
UNSIGNED(size_t, SIZE_MAX);
_Static_assert((CHAR_MIN < 0) == ((char)-1 < 0), "char");
_Static_assert(_Alignof(max_align_t) >= _Alignof(long double), "max_align_t");

#define EXTREMES(type, T) \
  ((type)1 + T##_EPSILON > 1 && (type)1 + T##_EPSILON / 2 == 1 && T##_MIN * T##_EPSILON == T##_TRUE_MIN && \
   T##_TRUE_MIN > 0 && T##_MAX * T##_MIN == 4 - 2 * T##_EPSILON)

int main(void) { return !(EXTREMES(float, FLT) && EXTREMES(double, DBL) && EXTREMES(long double, LDBL)); }

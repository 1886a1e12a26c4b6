// expect: exit 0
#include <assert.h>
#include <math.h>
#include <stdatomic.h>
struct tagged { int *pointer; long count; };
int main(void) {
  _Atomic double real = 0.0;
  double expected = -0.0;
  assert(!atomic_compare_exchange_strong(&real, &expected, NAN) && !signbit(expected));
  assert(atomic_compare_exchange_strong(&real, &expected, NAN));
  expected = NAN;
  assert(atomic_compare_exchange_strong(&real, &expected, 1.0));

  int a = 1, b = 2;
  _Atomic struct tagged top;
  atomic_init(&top, ((struct tagged){&a, 1}));
  struct tagged seen = {&b, 1};
  assert(!atomic_compare_exchange_strong(&top, &seen, seen) && seen.pointer == &a);
  assert(atomic_compare_exchange_strong(&top, &seen, ((struct tagged){&b, 2})));
  assert(*atomic_load(&top).pointer == 2);
}

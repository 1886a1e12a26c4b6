// expect: exit 0
// expect: exit 1
#include <stdatomic.h>
struct padded { char tag; int value; };
int main(void) {
  struct padded expected;
  expected.tag = 1, expected.value = 2;
  _Atomic struct padded object = expected;
  return atomic_compare_exchange_strong(&object, &expected, expected);
}

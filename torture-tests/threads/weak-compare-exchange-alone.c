// expect: exit 0
// expect: exit 1
#include <stdatomic.h>
int main(void) {
  atomic_int n = 0;
  int expected = 0;
  return atomic_compare_exchange_weak(&n, &expected, 1);
}

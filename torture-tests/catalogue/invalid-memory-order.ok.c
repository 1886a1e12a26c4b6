// expect: exit 0
#include <stdatomic.h>
static atomic_int ready;
static int message;
int main(void) {
  message = 42;
  atomic_store_explicit(&ready, 1, memory_order_release);
}

// expect: exit 0
// expect: exit 1
// The load of `own` commutes with everything, which says nothing about the load after it.
#include <stdatomic.h>
#include <threads.h>
static atomic_int own, shared;
static int reader(void *unused) {
  atomic_load_explicit(&own, memory_order_relaxed);
  return atomic_load_explicit(&shared, memory_order_relaxed);
}
static int writer(void *unused) { return atomic_store_explicit(&shared, 1, memory_order_relaxed), 0; }
int main(void) {
  thrd_t first, second;
  int seen;
  thrd_create(&first, reader, NULL);
  thrd_create(&second, writer, NULL);
  thrd_join(first, &seen);
  thrd_join(second, NULL);
  return seen;
}

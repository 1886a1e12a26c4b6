// expect: exit 0
// reference: too large, a thread can fall behind without end
// The same value is stored again and again without a fence.
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
static atomic_int stop, busy;
static int work(void *unused) {
  while (!atomic_load_explicit(&stop, memory_order_acquire)) atomic_store_explicit(&busy, 1, memory_order_release);
  return 0;
}
int main(void) {
  thrd_t t;
  thrd_create(&t, work, 0);
  (void)atomic_load_explicit(&busy, memory_order_acquire);
  atomic_store_explicit(&stop, 1, memory_order_release);
  thrd_join(t, 0);
}

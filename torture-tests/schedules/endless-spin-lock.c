// expect: diverges
// reference: too large, a thread can fall behind without end
// Neither thread ever stops, and the lock uses only acquire and release.
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
static atomic_int held;
static int inside;
static int work(void *unused) {
  for (;;) {
    while (atomic_exchange_explicit(&held, 1, memory_order_acquire)) {}
    inside++;
    assert(inside == 1);
    inside--;
    atomic_store_explicit(&held, 0, memory_order_release);
  }
}
int main(void) {
  thrd_t t;
  thrd_create(&t, work, 0);
  work(0);
}

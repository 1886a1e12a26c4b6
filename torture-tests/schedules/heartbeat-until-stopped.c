// expect: exit 0
// expect: exit 1
// reference: too large, a thread can fall behind without end
// The worker may store any number of times before the reader looks.
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
static atomic_int stop, beat;
static int work(void *unused) {
  for (int phase = 0; !atomic_load_explicit(&stop, memory_order_relaxed); phase = !phase)
    atomic_store_explicit(&beat, phase, memory_order_relaxed);
  return 0;
}
int main(void) {
  thrd_t t;
  thrd_create(&t, work, 0);
  int seen = atomic_load_explicit(&beat, memory_order_relaxed);
  atomic_store_explicit(&stop, 1, memory_order_relaxed);
  thrd_join(t, 0);
  return seen;
}

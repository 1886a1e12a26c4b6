// flags: --ltl seen
// expect: exit 0
// property: seen holds
// A stale value is not read for ever.
#pragma cexplore ltl seen: <> {done}
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
static atomic_int flag;
static int done;
static int work(void *unused) {
  while (!atomic_load_explicit(&flag, memory_order_relaxed)) {}
  return done = 1;
}
int main(void) {
  thrd_t t;
  thrd_create(&t, work, 0);
  atomic_store_explicit(&flag, 1, memory_order_relaxed);
  thrd_join(t, 0);
}

// flags: --ltl ends
// expect: exit 0
// property: ends holds
// Spurious wake-ups do not recur for ever, so the wait times out in the end.
#include <stdatomic.h>
#include <threads.h>
static atomic_int done;
#pragma cexplore ltl ends: <> {done == 1}
int main(void) {
  mtx_t lock;
  cnd_t never;
  const struct timespec deadline = {0};
  mtx_init(&lock, mtx_plain), cnd_init(&never);
  mtx_lock(&lock);
  while (cnd_timedwait(&never, &lock, &deadline) == thrd_success) {}
  done = 1;
}

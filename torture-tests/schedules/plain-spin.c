// expect: undefined data-race
// The spinning thread makes no call, yet the other must get to run.
#include <threads.h>
static int ready;
static int work(void *unused) { return ready = 1; }
int main(void) {
  thrd_t t;
  thrd_create(&t, work, 0);
  while (!ready) {}
  thrd_join(t, 0);
}

// expect: undefined data-race
// The plain read may come before the call that waits.
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
static atomic_int ready;
static int data;
static int work(void *unused) { data = 1; return ready = 1; }
static int await(void) { while (!ready) {} return 0; }
int main(void) {
  thrd_t t;
  thrd_create(&t, work, 0);
  int sum = await() + data;
  thrd_join(t, 0);
  return sum;
}

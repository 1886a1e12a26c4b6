// expect: diverges
// Thread numbers, clocks and blocks all grow, yet the states repeat.
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
static int shared;
static _Thread_local int own = 4;
static int work(void *unused) { return shared = own++ - shared; }
int main(void) {
  for (;;) {
    thrd_t t;
    thrd_create(&t, work, 0);
    thrd_join(t, 0);
    assert(own == 4 && shared % 4 == 0);
  }
}

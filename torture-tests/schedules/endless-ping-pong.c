// expect: diverges
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
static atomic_int turn;
static int ball;
static int play(void *side) {
  int me = side != 0;
  for (;;) {
    while (atomic_load_explicit(&turn, memory_order_acquire) != me) {}
    assert(ball == me);
    ball = !me;
    atomic_store_explicit(&turn, !me, memory_order_release);
  }
}
int main(void) {
  thrd_t t;
  thrd_create(&t, play, &t);
  play(0);
}

// expect: diverges
// reference: too large, a thread can fall behind without end
// The flags are lowered by release stores; all else is seq_cst.
#include <assert.h>
#include <stdatomic.h>
#include <threads.h>
static atomic_int wants[2], turn;
static int inside;
static int enter(void *side) {
  int me = side != 0;
  for (;;) {
    wants[me] = 1;
    turn = !me;
    while (wants[!me] && turn != me) {}
    assert(++inside == 1);
    inside--;
    atomic_store_explicit(&wants[me], 0, memory_order_release);
  }
}
int main(void) {
  thrd_t t;
  thrd_create(&t, enter, &t);
  enter(0);
}

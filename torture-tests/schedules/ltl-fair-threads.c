// flags: --ltl answered --ltl exclusive --ltl served
// expect: diverges
// property: answered holds
// property: exclusive holds
// property: served fails
// A thread that is always able to run does; one that waits for a lock need never get it.
#pragma cexplore ltl answered: <> {answer == 1}
#pragma cexplore ltl exclusive: [] !({inside[0]} && {inside[1]})
#pragma cexplore ltl served: [] <> {inside[1]}
#include <threads.h>
static mtx_t lock;
static int inside[2], answer;
static int work(void *side) {
  int me = side != 0;
  if (me) answer = 1;
  for (;;) {
    mtx_lock(&lock);
    inside[me] = 1;
    inside[me] = 0;
    mtx_unlock(&lock);
  }
}
int main(void) {
  thrd_t t;
  mtx_init(&lock, mtx_plain);
  thrd_create(&t, work, &t);
  work(0);
}

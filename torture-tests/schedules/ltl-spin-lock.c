// flags: --ltl alone --ltl progress
// expect: diverges
// property: alone holds
// property: progress holds
// reference: too large, a thread can fall behind without end
#include <pthread.h>
#include <stdatomic.h>
#pragma cexplore ltl alone: [] {inside < 2}
#pragma cexplore ltl progress: [] <> {inside}
atomic_int locked;
int inside;
void *work(void *arg) {
  for (;;) {
    while (atomic_exchange_explicit(&locked, 1, memory_order_acquire)) {}
    inside++;
    inside--;
    atomic_store_explicit(&locked, 0, memory_order_release);
  }
}
int main(void) {
  pthread_t threads[2];
  int ids[2];
  for (int i = 0; i < 2; i++) {
    ids[i] = i;
    pthread_create(&threads[i], NULL, work, &ids[i]);
  }
  for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
}

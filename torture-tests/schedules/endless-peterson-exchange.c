// expect: diverges
// reference: too large, a thread can fall behind without end
#include <pthread.h>
#include <stdatomic.h>
atomic_int flag[2], turn;
int inside;
void *work(void *arg) {
  int me = *(int *)arg;
  for (;;) {
    atomic_store_explicit(&flag[me], 1, memory_order_relaxed);
    atomic_exchange_explicit(&turn, !me, memory_order_acq_rel);
    while (atomic_load_explicit(&flag[!me], memory_order_acquire) && atomic_load_explicit(&turn, memory_order_acquire) != me) {}
    inside = me;
    atomic_store_explicit(&flag[me], 0, memory_order_release);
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

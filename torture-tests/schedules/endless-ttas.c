// expect: diverges
// reference: too large, a thread can fall behind without end
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
atomic_bool locked;
int inside;
void *work(void *arg) {
  for (;;) {
    do {
      while (atomic_load_explicit(&locked, memory_order_relaxed)) {}
    } while (atomic_exchange_explicit(&locked, 1, memory_order_acquire));
    assert(!inside);
    inside = 1;
    inside = 0;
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

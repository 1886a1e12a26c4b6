// flags: --model tso
// expect: exit 0
// expect: exit 1
// expect: exit 2
// expect: exit 3
// expect: exit 4
#include <pthread.h>
#include <stdatomic.h>
atomic_int x;
int count;
void *work(void *arg) {
  for (int i = 0; i < 4; i++) if (*(int *)arg) atomic_store_explicit(&x, 1, memory_order_relaxed);
  else count += atomic_exchange(&x, 0);
  return NULL;
}
int main(void) {
  pthread_t threads[2];
  int ids[2];
  for (int i = 0; i < 2; i++) {
    ids[i] = i;
    pthread_create(&threads[i], NULL, work, &ids[i]);
  }
  for (int i = 0; i < 2; i++) pthread_join(threads[i], NULL);
  return count;
}

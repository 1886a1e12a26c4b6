// expect: exit 0
// reference: too large, its schedules make over 20,000 states
#include <pthread.h>
#include <stdatomic.h>
atomic_int total;
void *sum(void *arg) {
  for (int i = 0; i < 10; i++) atomic_fetch_add_explicit(&total, 1, memory_order_relaxed);
  return NULL;
}
int main(void) {
  pthread_t threads[3];
  int ids[3];
  for (int i = 0; i < 3; i++) {
    ids[i] = i;
    pthread_create(&threads[i], NULL, sum, &ids[i]);
  }
  for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
  return total != 30;
}

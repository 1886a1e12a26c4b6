// flags: --ltl ordered
// expect: exit 0
// property: ordered fails
#include <pthread.h>
#include <stdatomic.h>
#pragma cexplore ltl ordered: [] ({b} -> {a})
atomic_int one = 1, two = 1;
int a, b;
void *work(void *arg) {
  if (*(int *)arg) atomic_compare_exchange_strong(&one, &b, 5);
  else atomic_compare_exchange_strong(&two, &a, 5);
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
}

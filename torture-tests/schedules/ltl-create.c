// flags: --ltl ordered
// expect: exit 0
// property: ordered fails
#include <pthread.h>
#pragma cexplore ltl ordered: [] ({b != 0} -> {a != 0})
pthread_t a, b;
void *idle(void *arg) {
  return arg;
}
void *work(void *arg) {
  pthread_t *t = *(int *)arg ? &b : &a;
  pthread_create(t, NULL, idle, NULL);
  pthread_join(*t, NULL);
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

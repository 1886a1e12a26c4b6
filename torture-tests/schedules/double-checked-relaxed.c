// flags: -DORDER=memory_order_relaxed
// expect: undefined data-race
#include <assert.h>
#include <pthread.h>
#include <stdatomic.h>
#include <stdlib.h>
int *_Atomic instance;
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
void *use(void *arg) {
  int *p = atomic_load_explicit(&instance, memory_order_acquire);
  if (!p) {
    pthread_mutex_lock(&lock);
    p = atomic_load_explicit(&instance, memory_order_relaxed);
    if (!p) {
      p = malloc(sizeof *p);
      *p = 42;
      atomic_store_explicit(&instance, p, ORDER);
    }
    pthread_mutex_unlock(&lock);
  }
  assert(*p == 42);
  return arg;
}
int main(void) {
  pthread_t threads[3];
  int ids[3];
  for (int i = 0; i < 3; i++) {
    ids[i] = i;
    pthread_create(&threads[i], NULL, use, &ids[i]);
  }
  for (int i = 0; i < 3; i++) pthread_join(threads[i], NULL);
}

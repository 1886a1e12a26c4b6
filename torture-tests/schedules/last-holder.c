// expect: undefined data-race
// Both orders leave the same memory, but only when the worker comes second does its write race with the last read.
#include <pthread.h>
#include <stdatomic.h>
pthread_mutex_t lock = PTHREAD_MUTEX_INITIALIZER;
atomic_int finished;
int value;
void set(void) {
  pthread_mutex_lock(&lock);
  value = 1;
  pthread_mutex_unlock(&lock);
}
void *work(void *arg) {
  set();
  atomic_store_explicit(&finished, 1, memory_order_relaxed);
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, NULL, work, NULL);
  set();
  while (!atomic_load_explicit(&finished, memory_order_relaxed)) {}
  return value;
}

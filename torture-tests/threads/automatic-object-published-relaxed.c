// expect: undefined data-race
// expect: exit 0
// Nothing orders the store after the beginning of the object's lifetime.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static _Atomic(int *) shared;
static atomic_int done;
static void *publish(void *arg) {
  int local;
  atomic_store_explicit(&shared, &local, memory_order_relaxed);
  while (!atomic_load_explicit(&done, memory_order_acquire)) {}
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, publish, 0);
  int *p = atomic_load_explicit(&shared, memory_order_relaxed);
  if (p) *p = 1; // <- here
  atomic_store_explicit(&done, 1, memory_order_release);
  pthread_join(t, 0);
}

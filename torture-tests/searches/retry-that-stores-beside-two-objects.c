// expect: exit 0
// reference: too large, since each attempt adds to a history.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
static atomic_int node, lock = 1, hint;
static void *other(void *arg) {
  atomic_store_explicit(&hint, 1, memory_order_relaxed);
  int free_now;
  do {
    atomic_store_explicit(&node, 0, memory_order_relaxed);
    free_now = 0;
  } while (!atomic_compare_exchange_strong(&lock, &free_now, 1));
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, other, 0);
  atomic_load_explicit(&hint, memory_order_relaxed);
  atomic_fetch_sub_explicit(&lock, 1, memory_order_release);
  pthread_join(t, 0);
}

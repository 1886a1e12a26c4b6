// flags: --allow data-race
// expect: deadlock
// The stores to `expected` are the thread's own.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static atomic_int lock = 1;
static void *work(void *arg) {
  for (int expected = 0; !atomic_compare_exchange_strong(&lock, &expected, 1);) expected = 0;
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  sched_yield();
  pthread_join(t, 0);
}

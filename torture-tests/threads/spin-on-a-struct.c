// expect: deadlock
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static _Atomic struct pair { int a, b; } lock;
static void *work(void *arg) {
  while (atomic_exchange(&lock, ((struct pair){1, 1})).a) {}
  return arg;
}
int main(void) {
  pthread_t t;
  lock = (struct pair){1, 1};
  pthread_create(&t, 0, work, 0);
  sched_yield();
  pthread_join(t, 0);
}

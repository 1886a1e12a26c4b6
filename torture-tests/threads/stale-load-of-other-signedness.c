// expect: exit 0
// An older store gives the bits that it stored, whatever the type of the load.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static int x = -1;
static void *other(void *arg) { __atomic_store_n(&x, -2, __ATOMIC_RELAXED); return arg; }
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, other, 0);
  long long seen = __atomic_load_n((unsigned *)&x, __ATOMIC_RELAXED);
  pthread_join(t, 0);
  return seen < 0;
}

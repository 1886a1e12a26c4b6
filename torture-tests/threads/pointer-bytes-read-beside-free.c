// expect: undefined dangling-pointer-value
// 6.2.4p2: the bytes of a pointer are its value too.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int *shared, *none;
static void *work(void *arg) {
  if (!memcmp(&shared, &none, sizeof none)) abort();
  return arg;
}
int main(void) {
  pthread_t t;
  int *own = shared = malloc(1);
  pthread_create(&t, 0, work, 0);
  sched_yield();
  free(own);
  pthread_join(t, 0);
}

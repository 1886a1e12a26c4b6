// expect: deadlock
// Nobody else waits for the mutex, so taking it releases nobody.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static int ready;
static void *work(void *arg) {
  for (int seen = 0; !seen; pthread_mutex_unlock(&m)) pthread_mutex_lock(&m), seen = ready;
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  sched_yield();
  pthread_join(t, 0);
}

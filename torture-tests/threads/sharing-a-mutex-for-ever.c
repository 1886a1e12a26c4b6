// expect: diverges
// Each lets the other have it in turn.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static pthread_mutex_t m = PTHREAD_MUTEX_INITIALIZER;
static void serve(void) {
  for (;;) pthread_mutex_lock(&m), pthread_mutex_unlock(&m);
}
static void *work(void *arg) {
  serve();
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  serve();
  pthread_join(t, 0);
}

// expect: undefined dangling-pointer-value
// 7.21.3p4: nothing orders the test of the pointer before the stream is closed.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static FILE *file;
static void *work(void *arg) {
  if (!file) abort();
  return arg;
}
int main(void) {
  pthread_t t;
  file = tmpfile();
  pthread_create(&t, 0, work, 0);
  sched_yield();
  fclose(file);
  pthread_join(t, 0);
}

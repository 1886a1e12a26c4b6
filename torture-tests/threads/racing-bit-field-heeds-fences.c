// flags: --allow data-race
// expect: exit 0
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int data;
static struct { unsigned ready : 1; } flags;
static void *work(void *arg) {
  data = 1;
  __sync_synchronize();
  flags.ready = 1;
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  if (flags.ready && (__sync_synchronize(), !data)) abort();
  pthread_join(t, 0);
}

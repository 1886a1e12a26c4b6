// flags: --allow data-race --model tso
// expect: exit 0
// A store by the library does not overtake the buffered ones before it.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
static int data, ready;
static void *work(void *arg) {
  data = 1;
  memcpy(&ready, &(int){1}, sizeof ready);
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  if (ready && !data) abort();
  pthread_join(t, 0);
}

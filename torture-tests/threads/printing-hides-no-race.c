// expect: undefined data-race
// expect: exit 0 stdout "ab"
// Only one of the two orders of the calls orders the accesses.
#include <pthread.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
static int data;
static void *work(void *arg) {
  data = 1;
  putchar('a');
  return arg;
}
int main(void) {
  pthread_t t;
  pthread_create(&t, 0, work, 0);
  putchar('b');
  data = 2;
  pthread_join(t, 0);
}
